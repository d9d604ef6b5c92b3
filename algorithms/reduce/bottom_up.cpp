

#include "algorithms/edit/regions.hpp"
#include "algorithms/interpolate/terrain.hpp"
#include "algorithms/reduce/candidates.hpp"
#include "algorithms/reduce/offer_queue.hpp"

namespace tinbench::simplify {
namespace {

/// A TIN of some of the source's points.
class PartialTin {
 public:
  /// The skeleton, and as many of the seeds as `limit` vertices leave room for.
  PartialTin(const Source& source, Skeleton skeleton, std::span<const VertexId> seeds,
             std::size_t limit, double tolerance = 0)
      : source_(source), ids_(std::move(skeleton.vertices)) {
    const std::vector<VertexId> sorted = ids_;
    for (const VertexId v : seeds) {
      if (ids_.size() < limit && !std::ranges::binary_search(sorted, v)) ids_.push_back(v);
    }
    std::vector<Point> points;
    std::vector<double> heights;
    for (const VertexId v : ids_) {
      points.push_back(source.points[v]);
      heights.push_back(source.heights[v]);
    }
    tin_ = Tin(points, heights);
    const auto place = [&](VertexId v) {
      return static_cast<VertexId>(std::ranges::lower_bound(sorted, v) - sorted.begin());
    };
    for (const auto [a, b] : skeleton.edges) tin_.insert_segment(place(a), place(b));
    if (!mesh().origin.empty()) candidates_ = make_candidates(source, tin_, ids_, tolerance);
  }

  [[nodiscard]] double largest_error() const {
    double largest = 0;
    for (TriangleId t = 0; t < mesh().triangle_count(); ++t) {
      if (!mesh().is_ghost(t)) largest = std::max(largest, candidates_->worst_in(t).deviation);
    }
    return largest;
  }

  void grow(const Goal& goal, Rank rank) {
    BucketQueue queue;
    const auto review = [&](TriangleId t) {
      queue.withdraw(t);
      const auto [deviation, point] = mesh().is_ghost(t) ? Candidate() : candidates_->worst_in(t);
      if (point == none || deviation <= goal.max_error) return;
      queue.offer(
          t, point,
          deviation *
              (rank == Rank::volume ? std::abs(triangle_area(mesh(), tin_.points(), t)) : 1));
    };
    for (TriangleId t = 0; t < mesh().triangle_count(); ++t) review(t);

    std::vector<HalfedgeId> fan;
    while (ids_.size() < goal.vertices) {
      const std::optional<BucketQueue::Offer> best = queue.take_best();
      if (!best) return;
      const VertexId point = best->point;
      prefetch(queue.likely_next().value_or(*best));
      // A node on an edge is offered by both sides, and rounding may put it on only one.
      const VertexId v = tin_.insert(source_.points[point], source_.heights[point],
                                     mesh().origin[3 * best->triangle]);
      if (v == ids_.size()) {
        ids_.push_back(point);
        collect_fan(v, fan);
        candidates_->inserted(point, fan);
        for (const HalfedgeId h : fan) review(h / 3);
      }
      if (queue.stands(*best)) review(best->triangle);
    }
  }

  Mesh finish() && {
    const std::vector<Segment> walls = tin_.segments();
    Mesh result = tin_.mesh();
    if (source_.mesh != nullptr) {
      const Terrain full(source_.points, source_.heights, *source_.mesh, {}, true);
      const Regions regions = find_regions(result, tin_.points(), edges_among(result, walls));
      std::vector<bool> covered;
      for (HalfedgeId hint = 0; const Regions::Region& region : regions.list)
        covered.push_back(!region.open && full.locate(region.inside, hint).edge != none);
      std::vector<bool> kept;
      for (const std::uint32_t region : regions.of_triangle) kept.push_back(covered[region]);
      keep_triangles(result, kept);
    }
    for (VertexId& v : result.origin) v = ids_[v];
    return result;
  }

 private:
  [[nodiscard]] const Mesh& mesh() const { return tin_.triangulation().mesh; }

  void prefetch(const BucketQueue::Offer& offer) const {
    __builtin_prefetch(&source_.points[offer.point]);
    __builtin_prefetch(&source_.heights[offer.point]);
    __builtin_prefetch(&mesh().origin[3 * offer.triangle]);
    __builtin_prefetch(&mesh().twin[3 * offer.triangle]);
  }

  void collect_fan(VertexId v, std::vector<HalfedgeId>& fan) const {
    fan.clear();
    std::ptrdiff_t after_ghost = 0;
    tin_.triangulation().for_edges_from(v, [&](HalfedgeId h) {
      if (mesh().is_ghost(h / 3)) {
        after_ghost = std::ssize(fan);
      } else {
        fan.push_back(h);
      }
    });
    std::ranges::rotate(fan, fan.begin() + after_ghost);
  }

  const Source& source_;
  std::vector<VertexId> ids_;  ///< The source's point at each vertex.
  Tin tin_;
  std::unique_ptr<Candidates> candidates_;
};

/// In each bin, the point nearest its centre.
std::vector<VertexId> bin_centres(const Source& source, std::size_t bins) {
  const Box box = bounding_box(source.points);
  if (bins == 0 || !(box.width() > 0 && box.height() > 0)) return {};
  const auto count = static_cast<double>(std::min(bins, source.points.size()));
  const double side = std::max(std::sqrt(box.width() * box.height() / count),
                               std::max(box.width(), box.height()) / count);
  const Lattice lattice = lattice_from_corner(box, side);
  std::vector<VertexId> nearest(lattice.size(), none);
  for (const VertexId v : in_hilbert_order(source)) {
    const Point place = (1 / side) * (source.points[v] - box.low);
    const std::size_t column = std::min(static_cast<std::size_t>(place.x), lattice.columns - 1);
    const std::size_t row = std::min(static_cast<std::size_t>(place.y), lattice.rows - 1);
    const auto distance = [&](VertexId u) {
      return squared_length(source.points[u] - lattice.node(column, row));
    };
    VertexId& best = nearest[row * lattice.columns + column];
    if (best == none || distance(v) < distance(best)) best = v;
  }
  std::erase(nearest, none);
  return nearest;
}

}  // namespace

Mesh bottom_up(const Source& source, const Goal& goal, Rank rank, std::size_t bins) {
  Skeleton skeleton = skeleton_of(source);
  PartialTin tin(source, std::move(skeleton), bin_centres(source, std::min(bins, goal.vertices)),
                 goal.vertices, std::max(goal.max_error, 0.0));
  tin.grow(goal, rank);
  return std::move(tin).finish();
}

Mesh hilbert_thinning(const Source& source, const Goal& goal) {
  const Skeleton skeleton = skeleton_of(source);
  std::vector<VertexId> order = in_hilbert_order(source);
  std::erase_if(order,
                [&](VertexId v) { return std::ranges::binary_search(skeleton.vertices, v); });
  const std::size_t most =
      std::min(order.size(), goal.vertices - std::min(goal.vertices, skeleton.vertices.size()));
  // The error does not fall steadily with the count, so counts are tried in rising order.
  for (std::size_t count = goal.max_error > 0 ? 0 : most;;
       count = std::min(most, count + count / 2 + 16)) {
    std::vector<VertexId> seeds;
    for (std::size_t i = 0; i < count; ++i)
      seeds.push_back(order[(2 * i + 1) * order.size() / (2 * count)]);
    PartialTin tin(source, skeleton, seeds, goal.vertices);
    if (count == most || tin.largest_error() <= goal.max_error) return std::move(tin).finish();
  }
}

}  // namespace tinbench::simplify
