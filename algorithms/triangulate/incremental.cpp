#include "algorithms/triangulate/incremental.hpp"

#include "algorithms/triangulate/flip_insertion.hpp"
#include "algorithms/triangulate/incremental_kernels.hpp"
#include "algorithms/triangulate/incremental_walks.hpp"

namespace tinbench::incremental {
namespace {

template <class Kernel>
class Builder {
 public:
  Builder(Kernel kernel, Sites& sites, const Options& options)
      : kernel_(kernel), sites_(sites), points_(sites.points.data()), options_(options) {}

  /// Requires: the first three sites turn counter-clockwise.
  Mesh run() && {
    reserve_triangles(mesh_, 2 * std::size_t{sites_.size()});
    if (rounds) removed_by_.resize(2 * std::size_t{sites_.size()});
    HalfedgeId start = add_triangle(mesh_, 0, 1, 2);
    add_ghosts(mesh_);
    for (VertexId v = 3; v < sites_.size() && start != none; ++v) {
      if constexpr (rounds) kernel_.limit_tests(4 * std::size_t{mesh_.halfedge_count()});
      const WalkEnd end = locate(points_[v], start);
      if (merge_with_corner(end.edge, v)) continue;
      const HalfedgeId within = end.outside ? mesh_.twin[end.edge] : end.edge;
      if (options_.update == Update::flip) {
        lawson::split(mesh_, within, v, pending_);
        lawson::flip_around(kernel_, mesh_, points_, v, pending_);
      } else if (find_cavity(within, v)) {
        fill_cavity(v);
      }
      start = finite_near(within);
    }
    return std::move(mesh_);
  }

 private:
  static constexpr bool rounds = requires(Kernel kernel) { kernel.limit_tests(0); };

  struct RimEdge {
    VertexId from;
    VertexId to;
    HalfedgeId beyond;
  };

  [[nodiscard]] WalkEnd locate(Point p, HalfedgeId start) const {
    const Walker walker(kernel_, mesh_, points_, p);
    if (options_.walk == Walk::straight) return walker.straight(start);
    if (options_.walk == Walk::visibility) return walker.visibility(start);
    return stochastic_walk(kernel_, mesh_, points_,
                           options_.walk == Walk::jump ? walker.jump(start) : start, p);
  }

  /// Whether v repeats a corner of h's triangle. The lower id of the two stays.
  bool merge_with_corner(HalfedgeId h, VertexId v) {
    VertexId same = lawson::corner_at(mesh_, points_, h, points_[v]);
    if constexpr (rounds) {
      for (const VertexId corner : {mesh_.origin[h], mesh_.target(h), mesh_.apex(h)}) {
        if (same == none && kernel_.merges(points_[corner], points_[v])) return true;
      }
    }
    if (same != none) sites_.ids[same] = std::min(sites_.ids[same], sites_.ids[v]);
    return same != none;
  }

  /// Lists the triangles in conflict with v, and their rim in order. False if they are not a disc
  /// with every vertex on its rim, which only wrong signs can cause; v is then left out.
  bool find_cavity(HalfedgeId within, VertexId v) {
    cavity_.assign({within / 3});
    if (rounds) removed_by_[within / 3] = v;
    rim_.clear();
    pending_.assign({previous(within), next(within), within});
    while (!pending_.empty()) {
      const HalfedgeId h = pending_.back();
      pending_.pop_back();
      const HalfedgeId beyond = mesh_.twin[h];
      if (rounds && removed_by_[beyond / 3] == v) return false;
      if (in_conflict(kernel_, points_, corners(mesh_, beyond), points_[v])) {
        cavity_.push_back(beyond / 3);
        if (rounds) removed_by_[beyond / 3] = v;
        pending_.push_back(previous(beyond));
        pending_.push_back(next(beyond));
        kernel_.count(&Counters::edges_replaced);
      } else {
        rim_.push_back({mesh_.origin[h], mesh_.target(h), beyond});
      }
    }
    return !rounds || std::ranges::none_of(rim_, [&](const RimEdge& edge) {
      return removed_by_[edge.beyond / 3] == v;
    });
  }

  /// Joins v to the rim, in the cavity's triangles and two new ones.
  void fill_cavity(VertexId v) {
    for (int i = 0; i < 2; ++i) cavity_.push_back(add_triangle(mesh_, v, v, v) / 3);
    HalfedgeId before = 3 * cavity_.back();
    for (std::size_t i = 0; i < rim_.size(); ++i) {
      const HalfedgeId h = 3 * cavity_[i];
      set_corners(mesh_, h, rim_[i].from, rim_[i].to, v);
      link(mesh_, h, rim_[i].beyond);
      link(mesh_, h + 2, before + 1);
      before = h;
    }
  }

  /// A half-edge of a finite triangle, at h or beside it. Wrong signs can leave none there, or none
  /// at all.
  [[nodiscard]] HalfedgeId finite_near(HalfedgeId h) const {
    for (const HalfedgeId g : {h, mesh_.twin[h], mesh_.twin[next(h)], mesh_.twin[previous(h)]}) {
      if (!mesh_.is_ghost(g / 3)) return g;
    }
    for (TriangleId t = 0; t < mesh_.triangle_count(); ++t) {
      if (!mesh_.is_ghost(t)) return 3 * t;
    }
    return none;
  }

  Kernel kernel_;
  Sites& sites_;
  const Point* points_;
  const Options& options_;
  Mesh mesh_;
  std::vector<HalfedgeId> pending_;
  std::vector<TriangleId> cavity_;
  std::vector<RimEdge> rim_;
  std::vector<VertexId> removed_by_;  ///< The last vertex whose cavity held each triangle.
};

/// Puts three sites first, 20 times the data's size away, as Bourke's program does. Their id is
/// none.
void add_super_triangle(const Box& box, Sites& sites) {
  const double size = std::max(box.width(), box.height());
  const Point centre = box.centre();
  sites.points.insert(sites.points.begin(),
                      {centre + Point{-20 * size, -size}, centre + Point{20 * size, -size},
                       centre + Point{0, 20 * size}});
  sites.ids.insert(sites.ids.begin(), 3, none);
}

template <bool Counting>
Mesh build(Points points, Sites& sites, const Options& options) {
  if (options.kernel == Arithmetic::filtered)
    return Builder(Kernel<Counting>(options.counters), sites, options).run();
  if (options.kernel == Arithmetic::exact)
    return Builder(ExactKernel<Counting>(options.counters), sites, options).run();
  Thresholds thresholds;
  if (options.kernel == Arithmetic::thresholds) {
    const Box box = bounding_box(points);
    thresholds = Thresholds::for_spacing(
        std::sqrt(box.width() * box.height() / static_cast<double>(points.size())));
  }
  return Builder(RoundingKernel<Counting>(options.counters, thresholds), sites, options).run();
}

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  Sites sites = ordered_sites(points, options.order);
  const bool is_framed = options.frame == Frame::super_triangle && !points.empty();
  if (is_framed) add_super_triangle(bounding_box(points), sites);
  if (!move_triangle_to_front(sites)) return {};
  Mesh mesh = options.counters != nullptr ? build<true>(points, sites, options)
                                          : build<false>(points, sites, options);
  if (is_framed) {
    for (VertexId& v : mesh.origin) v = v == ghost || sites.ids[v] == none ? ghost : v;
  }
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace tinbench::incremental
