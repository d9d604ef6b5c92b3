#include "algorithms/triangulate/divide_and_conquer.hpp"

#include <bit>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/hull_merge.hpp"
#include "algorithms/triangulate/quad_edge_store.hpp"
#include "algorithms/triangulate/triangle_store.hpp"

namespace tinbench::divide_and_conquer {
namespace {

/// The sites from `begin` to `end`, and the axis that they are cut across.
struct Range {
  VertexId begin;
  VertexId end;
  Axis axis;

  [[nodiscard]] VertexId size() const { return end - begin; }
  [[nodiscard]] VertexId middle() const { return begin + size() / 2; }
};

template <class Kernel, class EdgeStore>
class Builder {
 public:
  Builder(Kernel kernel, std::span<Site> sites, Cuts cuts)
      : kernel_(kernel), sites_(sites), alternate_(cuts == Cuts::alternating) {}

  /// Builds the top of the recursion level by level, so that each level can use every thread.
  /// Returns a boundary edge.
  HalfedgeId build_all(EdgeStore& store, int threads) {
    const auto count = static_cast<VertexId>(sites_.size());
    const std::size_t wanted = threads == 1 ? 1 : 4 * static_cast<std::size_t>(threads);
    const std::size_t leaves = std::bit_floor(std::clamp<std::size_t>(count / 8, 1, wanted));
    std::vector<Range> ranges(2 * leaves, {0, count, Axis::x});
    std::vector<EdgeStore> stores(2 * leaves, store);
    std::vector<HalfedgeId> boundaries(2 * leaves);

    for (std::size_t level = 1; level < leaves; level *= 2) {
      parallel_for(threads, level, [&](std::size_t i, std::size_t /*worker*/) {
        std::tie(ranges[2 * (level + i)], ranges[2 * (level + i) + 1]) = divide(ranges[level + i]);
      });
    }
    for (std::size_t level = leaves; level >= 1; level /= 2) {
      parallel_for(threads, level, [&](std::size_t i, std::size_t /*worker*/) {
        const std::size_t node = level + i;
        EdgeStore own = level == leaves ? store : stores[2 * node];
        if (level == leaves) {
          boundaries[node] = build(own, ranges[node]);
        } else {
          own.absorb(stores[2 * node + 1]);
          boundaries[node] =
              merge(own, ranges[node], boundaries[2 * node], boundaries[2 * node + 1]);
        }
        stores[node] = own;
      });
    }
    return boundaries[1];
  }

 private:
  std::pair<Range, Range> divide(Range range) {
    // Vertical cuts need no work: the sites come sorted by x.
    if (alternate_)
      split_at(sites_.subspan(range.begin, range.size()), range.size() / 2, range.axis);
    const Axis axis = alternate_ && range.axis == Axis::x ? Axis::y : Axis::x;
    return {{range.begin, range.middle(), axis}, {range.middle(), range.end, axis}};
  }

  HalfedgeId merge(EdgeStore& store, Range range, HalfedgeId left, HalfedgeId right) {
    const auto position = [sites = sites_.data()](VertexId v) { return sites[v].point; };
    return HullMerger(kernel_, store, position).merge(left, right, range.axis, range.middle() - 1);
  }

  HalfedgeId build(EdgeStore& store, Range range) {
    if (range.size() <= 3) return build_leaf(store, range);
    const auto [first, second] = divide(range);
    const HalfedgeId left = build(store, first);
    return merge(store, range, left, build(store, second));
  }

  HalfedgeId build_leaf(EdgeStore& store, Range range) {
    const VertexId v = range.begin;
    if (range.size() == 2) return store.add_edge(v, v, v + 1);
    const int turn = kernel_.orientation(sites_[v].point, sites_[v + 1].point, sites_[v + 2].point);
    if (turn < 0) std::swap(sites_[v], sites_[v + 1]);
    if (turn == 0) std::ranges::sort(sites_.subspan(v, 3), std::less<>(), &Site::point);
    const HalfedgeId first = store.add_edge(v, v, v + 1);
    store.attach(v + 1, first, v + 2);
    return turn == 0 ? first : store.close(first);
  }

  Kernel kernel_;
  std::span<Site> sites_;
  bool alternate_;
};

Buffer<Site> distinct_by_x(Points points) {
  const Sites sorted = sorted_distinct_sites(points);
  Buffer<Site> sites(sorted.size());
  for (VertexId i = 0; i < sorted.size(); ++i) sites[i] = {sorted.points[i], sorted.ids[i]};
  return sites;
}

template <class EdgeStore>
HalfedgeId build(EdgeStore& store, std::span<Site> sites, const Options& options) {
  return with_kernel(options.counters, [&](auto kernel) {
    return Builder<decltype(kernel), EdgeStore>(kernel, sites, options.cuts)
        .build_all(store, options.counters != nullptr ? 1 : options.threads);
  });
}

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  check_thread_count(options.threads);
  Buffer<Site> sites = distinct_by_x(points);
  if (sites.size() < 3) return {};

  Mesh mesh;
  if (options.store == Store::triangles) {
    resize_triangles(mesh, 2 * (sites.size() - 1));
    TriangleStore store(mesh);
    build(store, sites, options);
    remove_ghosts(mesh);
  } else {
    if (sites.size() > none / 12) throw InputError("too many points for 32-bit quad-edges");
    Buffer<QuadEdge> records(3 * (sites.size() - 1));
    QuadEdgeStore store(records);
    mesh = store.to_mesh(build(store, sites, options));
  }
  for (VertexId& v : mesh.origin) v = sites[v].id;
  return mesh;
}

}  // namespace tinbench::divide_and_conquer
