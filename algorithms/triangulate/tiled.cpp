#include "algorithms/triangulate/tiled.hpp"

#include <atomic>
#include <bit>
#include <chrono>
#include <cstring>
#include <numeric>

#include "algorithms/core/parallel.hpp"
#include "algorithms/core/repeats.hpp"
#include "algorithms/core/tuning.hpp"
#include "algorithms/triangulate/cavity_inserter.hpp"
#include "algorithms/triangulate/convex_curve.hpp"
#include "algorithms/triangulate/fringes.hpp"
#include "algorithms/triangulate/hull_merge.hpp"
#include "algorithms/triangulate/tiling.hpp"
#include "algorithms/triangulate/triangle_store.hpp"

namespace tinbench::tiled {
namespace {

/// Larger tiles have fewer seams, but there should be enough for many threads.
std::size_t tile_size_for(Points points, const Options& options) {
  constexpr std::size_t usual = Options().tile_size;
  return options.tile_size == usual ? std::clamp(points.size() / 32, usual / 2, usual)
                                    : options.tile_size;
}

/// What one thread keeps from tile to tile.
struct alignas(64) Workspace {
  Buffer<Point> points;
  Sites sites;
  SiteOrderer orderer;
  CavityInserter inserter;
};

/// A tile with n points owns 2n triangles of the result. Its own triangulation takes 2n - 2 with
/// ghosts, and the last two go to the seam with the next tile. Until then the same memory holds
/// the tile's points, so the algorithm needs little beyond its result.
class Builder {
 public:
  /// With `sorted`, the mesh's vertices are the sites that it leaves there, unless those are none.
  Builder(Points points, const Options& options, Sites* sorted = nullptr)
      : points_(points),
        sorted_(sorted),
        timeline_(options.timeline),
        counters_(options.counters),
        threads_(options.counters != nullptr || timeline_ != nullptr ? 1 : options.threads),
        tiling_(points,
                tuning.tile_points > 0 ? tuning.tile_points : tile_size_for(points, options)),
        starts_(tiling_.tile_count() + 1),
        used_(tiling_.tile_count()),
        boundaries_(2 * tiling_.tile_count(), none),
        chains_(boundaries_.size()),
        fringes_(tiling_) {}

  [[nodiscard]] bool may_have_repeats() const { return may_have_repeats_; }

  Mesh run() {
    if (const std::optional<Point> centre = tiling_.centre_of_curve()) return along_curve(*centre);
    resize_triangles(mesh_, 2 * points_.size());
    if (sorted_ != nullptr)
      *sorted_ = {Buffer<Point>(points_.size()), Buffer<VertexId>(points_.size())};
    const double dealing = seconds_of([&] { distribute_points(); });
    std::vector<Workspace> workspaces(threads_);
    std::vector<std::atomic<bool>> is_half_done(tiling_.tile_count());
    parallel_for(threads_, tiling_.tile_count(), [&](std::size_t tile, std::size_t worker) {
      time_node(tiling_.tile_count() + tile, [&] { triangulate_tile(tile, workspaces[worker]); });
      // Whoever finishes the second half of a piece joins the two, while they are in cache.
      for (std::size_t node = (tiling_.tile_count() + tile) / 2;
           node >= 1 && is_half_done[node].exchange(true); node /= 2)
        time_node(node, [&] { mend_seam(node); });
    });
    if (timeline_ != nullptr) timeline_->dealing = dealing;
    if (boundaries_[1] == none) return {};
    remove_triangles(mesh_, leftovers());
    return std::move(mesh_);
  }

 private:
  static constexpr std::size_t record_words = 5;  // A point, then its id.

  Mesh along_curve(Point centre) {
    check_points(points_);
    if (std::optional<Mesh> mesh = triangulate_convex_curve(points_, centre, counters_))
      return std::move(*mesh);
    resize_triangles(mesh_, 2 * points_.size());  // Fallback: the curve is rough.
    Sites sites;
    SiteOrderer().arrange_around(points_, centre, sites);
    resize_triangles(mesh_, CavityInserter().triangulate(sites, mesh_, 0, counters_,
                                                         CavityInserter::Pace::along_hull));
    sites = {};
    remove_ghosts(mesh_);
    return std::move(mesh_);
  }

  template <class Work>
  [[nodiscard]] double seconds_of(const Work& work) const {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = timeline_ != nullptr ? Clock::now() : Clock::time_point();
    work();
    return timeline_ != nullptr ? std::chrono::duration<double>(Clock::now() - start).count() : 0;
  }

  template <class Work>
  void time_node(std::size_t node, const Work& work) {
    const double seconds = seconds_of(work);
    if (timeline_ == nullptr) return;
    const bool is_tile = node >= tiling_.tile_count();
    chains_[node] = seconds + (is_tile ? 0 : std::max(chains_[2 * node], chains_[2 * node + 1]));
    timeline_->tiles += seconds;
    timeline_->longest_chain = chains_[node];
  }

  /// Where the points of a tile wait.
  [[nodiscard]] std::size_t first_word(std::size_t tile) const {
    return 6 * std::size_t{starts_[tile]};
  }

  /// A stable counting sort by tile, with one chunk of the input per thread.
  void distribute_points() {
    const std::size_t chunks = std::min<std::size_t>(threads_, tiling_.tile_count());
    const auto chunk_start = [&](std::size_t chunk) { return points_.size() * chunk / chunks; };
    Buffer<std::uint16_t> tiles(points_.size());
    std::vector<std::vector<std::size_t>> cursors(chunks);
    parallel_for(threads_, chunks, [&](std::size_t chunk, std::size_t /*worker*/) {
      cursors[chunk] = count_tiles(chunk_start(chunk), chunk_start(chunk + 1), tiles.data());
    });

    for (std::size_t tile = 0; tile < tiling_.tile_count(); ++tile) {
      std::size_t size = 0;
      for (std::vector<std::size_t>& cursor : cursors) {
        size += std::exchange(cursor[tile], first_word(tile) + record_words * size);
      }
      starts_[tile + 1] = starts_[tile] + static_cast<std::uint32_t>(size);
    }

    parallel_for(threads_, chunks, [&](std::size_t chunk, std::size_t /*worker*/) {
      std::size_t* cursor = cursors[chunk].data();
      std::uint32_t* words = mesh_.origin.data();
      const Points points = points_;
      for (std::size_t i = chunk_start(chunk), end = chunk_start(chunk + 1); i < end; ++i) {
        std::uint32_t* record = words + cursor[tiles[i]];
        cursor[tiles[i]] += record_words;
        __builtin_prefetch(record + 16, 1);
        std::memcpy(record, &points[i], sizeof(Point));
        record[4] = static_cast<VertexId>(i);
      }
    });
  }

  /// Checks and classifies points in blocks that stay in cache; returns the count for each tile.
  std::vector<std::size_t> count_tiles(std::size_t begin, std::size_t end,
                                       std::uint16_t* tiles) const {
    constexpr std::size_t block_size = 1024;
    std::vector<std::size_t> counts(tiling_.tile_count());
    for (; begin < end; begin += block_size) {
      const Points block = points_.subspan(begin, std::min(block_size, end - begin));
      if (!std::ranges::all_of(block, is_valid_point)) check_points(points_);
      tiling_.classify(block, tiles + begin);
      for (std::size_t i = 0; i < block.size(); ++i) ++counts[tiles[begin + i]];
    }
    return counts;
  }

  void triangulate_tile(std::size_t tile, Workspace& work) {
    const std::uint32_t* records = mesh_.origin.data() + first_word(tile);
    work.points.resize(starts_[tile + 1] - starts_[tile]);
    for (std::size_t i = 0; i < work.points.size(); ++i) {
      std::memcpy(&work.points[i], records + record_words * i, sizeof(Point));
    }
    work.orderer.arrange(work.points, Order::brio, work.sites);
    for (VertexId& id : work.sites.ids) id = records[record_words * id + 4];
    if (sorted_ != nullptr) number_in_order(tile, work.sites);
    used_[tile] = work.inserter.triangulate(work.sites, mesh_, 2 * starts_[tile], counters_,
                                            CavityInserter::Pace::in_batches);
    if (sorted_ != nullptr && used_[tile] + 2 < 2 * work.sites.size()) name_repeats_by_first(tile);
    if (tiling_.tile_count() > 1) fringes_.find(tile, work.sites, 2 * starts_[tile]);
    HalfedgeId& boundary = boundaries_[tiling_.tile_count() + tile];
    if (used_[tile] == 0) {
      boundary = chain_collinear(tile, work.sites);  // Fallback: a tile without a triangle.
    } else {
      boundary = 3 * (2 * starts_[tile] + used_[tile]) - 1;
      while (mesh_.origin[boundary] != ghost) --boundary;
      boundary = next(boundary);
    }
  }

  void number_in_order(std::size_t tile, Sites& sites) {
    std::ranges::copy(sites.points, sorted_->points.begin() + starts_[tile]);
    std::ranges::copy(sites.ids, sorted_->ids.begin() + starts_[tile]);
    std::iota(sites.ids.begin(), sites.ids.end(), starts_[tile]);
  }

  /// The mesh has the first of repeated sites, which takes the lowest of their ids.
  void name_repeats_by_first(std::size_t tile) {
    const Buffer<VertexId> first = first_occurrences(
        Points(sorted_->points).subspan(starts_[tile], starts_[tile + 1] - starts_[tile]));
    VertexId* ids = sorted_->ids.data() + starts_[tile];
    for (std::size_t v = 0; v < first.size(); ++v) ids[first[v]] = std::min(ids[first[v]], ids[v]);
    may_have_repeats_ = true;
  }

  [[nodiscard]] const Point* positions() const {
    return sorted_ != nullptr ? sorted_->points.data() : points_.data();
  }

  /// Joins collinear sites by bare edges; returns one, or none for fewer than two sites.
  HalfedgeId chain_collinear(std::size_t tile, const Sites& sites) {
    Sites sorted = ordered_sites(sites.points, Order::x);
    for (VertexId& id : sorted.ids) id = sites.ids[id];
    drop_adjacent_repeats(sorted);
    const Buffer<VertexId>& ids = sorted.ids;
    if (ids.size() < 2) return none;

    TriangleStore store(mesh_);
    HalfedgeId edge = store.add_edge(starts_[tile], ids[0], ids[1]);
    for (std::uint32_t i = 2; i < ids.size(); ++i) {
      edge = store.attach(starts_[tile] + i - 1, edge, ids[i]);
    }
    used_[tile] = static_cast<std::uint32_t>(2 * ids.size() - 2);
    return edge;
  }

  void mend_seam(std::size_t node) {
    const std::size_t level = std::bit_floor(node);
    const std::size_t i = node - level;
    boundaries_[node] = boundaries_[2 * node];
    // Fallback: one side is empty.
    if (std::max(boundaries_[2 * node], boundaries_[2 * node + 1]) == none) return;
    const std::size_t first_right_tile = (2 * i + 1) * (tiling_.tile_count() / (2 * level));
    TriangleStore store(mesh_);
    const auto position = [points = positions()](VertexId v) { return points[v]; };
    fringes_.fetch_seam(node, positions(), mesh_);
    boundaries_[node] = with_kernel(counters_, [&](auto kernel) {
      return HullMerger(kernel, store, position)
          .merge(boundaries_[2 * node], boundaries_[2 * node + 1], tiling_.axis(node),
                 starts_[first_right_tile] - 1);
    });
  }

  /// The ghost triangles, and the slots that repeated points left unused, in ascending order.
  std::vector<TriangleId> leftovers() {
    std::vector<TriangleId> slots;
    const TriangleStore store(mesh_);
    HalfedgeId edge = boundaries_[1];
    do {
      slots.push_back(edge / 3);
      edge = store.after(edge);
    } while (edge != boundaries_[1]);

    for (std::size_t tile = 0; tile < tiling_.tile_count(); ++tile) {
      const TriangleId seam = starts_[tile + 1] == points_.size() ? 0 : 2;
      for (TriangleId t = 2 * starts_[tile] + used_[tile]; t + seam < 2 * starts_[tile + 1]; ++t) {
        std::fill_n(&mesh_.twin[3 * t], 3, none);
        slots.push_back(t);
      }
    }
    if (slots.size() < points_.size() / 16) {  // Fallback: many slots are left over.
      std::ranges::sort(slots);
      return slots;
    }
    // With most points on the hull, marking is quicker than sorting.
    std::vector<bool> marks(mesh_.triangle_count());
    for (const TriangleId t : std::exchange(slots, {})) marks[t] = true;
    for (TriangleId t = 0; t < marks.size(); ++t) {
      if (marks[t]) slots.push_back(t);
    }
    return slots;
  }

  Points points_;
  Sites* sorted_;
  Timeline* timeline_;
  Counters* counters_;
  int threads_;
  Tiling tiling_;
  std::vector<std::uint32_t> starts_;   ///< Per tile: the number of points in the tiles before it.
  std::vector<std::uint32_t> used_;     ///< Per tile: the triangles that it filled.
  std::vector<HalfedgeId> boundaries_;  ///< Per node of the tiling: a boundary edge of its piece.
  std::vector<double> chains_;  ///< Per node: the seconds from the start of its slowest tile.
  Fringes fringes_;
  std::atomic<bool> may_have_repeats_ = false;
  Mesh mesh_;
};

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_point_count(points.size());
  check_thread_count(options.threads);
  return points.empty() ? Mesh{} : Builder(points, options).run();
}

SortedMesh triangulate_sorted(Points points, const Options& options) {
  check_point_count(points.size());
  check_thread_count(options.threads);
  SortedMesh sorted;
  if (points.empty()) return sorted;
  Builder builder(points, options, &sorted.sites);
  sorted.mesh = builder.run();
  sorted.uses_all =
      sorted.sites.size() > 0 && !builder.may_have_repeats() && !sorted.mesh.origin.empty();
  if (sorted.sites.size() == 0) sorted.sites = ordered_sites(points, Order::input);
  return sorted;
}

}  // namespace tinbench::tiled
