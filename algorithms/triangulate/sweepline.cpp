#include "algorithms/triangulate/sweepline.hpp"

#include <memory_resource>
#include <queue>
#include <set>

#include "algorithms/core/circumcircle.hpp"
#include "algorithms/core/conflict.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/sweep_events.hpp"
#include "algorithms/triangulate/triangle_store.hpp"

namespace tinbench::sweepline {
namespace {

/// Where two arcs of the beach line meet. Its dual is the boundary edge from `upper` to `lower`.
struct Breakpoint {
  VertexId upper;
  mutable VertexId lower;
  HalfedgeId edge;
};

/// Breakpoints run from top to bottom. They are placed by position, never compared to each other.
struct BeachOrder {
  using is_transparent = void;
  const Point* points;

  bool operator()(const Breakpoint& /*a*/, const Breakpoint& /*b*/) const { return false; }
  bool operator()(const Breakpoint& b, Point site) const {
    return is_below_breakpoint(site, points[b.upper], points[b.lower]);
  }
};

using Beach = std::pmr::multiset<Breakpoint, BeachOrder>;

/// The moment when the arc below `above` vanishes, known to lie from `earliest` to `latest`.
struct CircleEvent {
  double earliest;
  double latest;
  Beach::iterator above;
  Corners corners;
  HalfedgeId edge;
  mutable CloseEvent close;  ///< Worked out when the bounds first fail to decide.
};

template <class Kernel>
class Sweep {
 public:
  Sweep(Kernel kernel, Points points)
      : kernel_(kernel),
        points_(points),
        beach_(BeachOrder{points.data()}, &pool_),
        events_(Later{this}) {
    resize_triangles(mesh_, 2 * (points.size() - 1));
  }

  Mesh run() {
    for (VertexId v = start_beach(); v < points_.size(); ++v) {
      while (!events_.empty() && is_due(events_.top(), points_[v].x)) take_circle_event();
      take_site_event(v);
    }
    while (!events_.empty()) take_circle_event();
    remove_ghosts(mesh_);
    // Events at one moment came in any order. Make that choice the canonical one.
    flip_until_stable(mesh_, [&](HalfedgeId h) {
      const auto [a, b, c] = triple(corners(mesh_, h));
      const Point d = points_[mesh_.apex(mesh_.twin[h])];
      const bool flips = kernel_.side_of_circle(a, b, c, d) == 0 && in_circle(a, b, c, d);
      kernel_.count(&Counters::flips, flips ? 1 : 0);
      kernel_.count(&Counters::edges_replaced, flips ? 1 : 0);
      return flips;
    });
    return std::move(mesh_);
  }

 private:
  struct Later {
    const Sweep* sweep;
    bool operator()(const CircleEvent& a, const CircleEvent& b) const {
      if (a.earliest > b.latest || a.latest < b.earliest) [[likely]]
        return a.earliest > b.latest;
      if (const int sign = sweep->closely(a).compare(sweep->closely(b)); sign != 0) return sign > 0;
      sweep->kernel_.count(&Counters::exact_fallbacks);
      return compare_events(sweep->triple(a.corners), sweep->triple(b.corners)) > 0;
    }
  };

  [[nodiscard]] Triple triple(Corners c) const {
    return {points_[c.a], points_[c.b], points_[c.c]};
  }

  [[nodiscard]] const CloseEvent& closely(const CircleEvent& event) const {
    if (event.close.error == 0) event.close = close_event(triple(event.corners));
    return event.close;
  }

  [[nodiscard]] bool is_due(const CircleEvent& event, double x) const {
    if (event.earliest > x || event.latest <= x) return event.latest <= x;
    if (const int sign = closely(event).compare({{x}}); sign != 0) return sign < 0;
    kernel_.count(&Counters::exact_fallbacks);
    return compare_event(triple(event.corners), x) <= 0;
  }

  /// Sites that share the least x have parallel bisectors, and split no arc. Returns the next site.
  VertexId start_beach() {
    HalfedgeId edge = store_.add_edge(0, 0, 1);
    beach_.insert({1, 0, mesh_.twin[edge]});
    if (points_[1].x != points_[0].x) beach_.insert(beach_.begin(), {0, 1, edge});
    VertexId v = 2;
    for (; v < points_.size() && points_[v].x == points_[0].x; ++v) {
      edge = store_.attach(v - 1, edge, v);
      beach_.insert(beach_.begin(), {v, v - 1, mesh_.twin[edge]});
    }
    return v;
  }

  void take_site_event(VertexId v) {
    const auto below = beach_.lower_bound(points_[v]);
    const HalfedgeId into_arc =
        below == beach_.begin() ? store_.before(below->edge) : std::prev(below)->edge;
    const VertexId arc = store_.target(into_arc);
    const HalfedgeId out = store_.attach(v - 1, into_arc, v);
    const auto lower = beach_.insert(below, {v, arc, mesh_.twin[out]});
    const auto upper = beach_.insert(lower, {arc, v, out});
    if (upper != beach_.begin()) predict(std::prev(upper), v);
    if (below != beach_.end()) predict(lower, below->lower);
  }

  void take_circle_event() {
    const CircleEvent event = events_.top();
    events_.pop();
    // An event is stale once its three arcs are no longer neighbours.
    const auto [a, b, c] = event.corners;
    if (mesh_.apex(event.edge) != ghost || store_.origin(event.edge) != a ||
        store_.target(event.edge) != b || store_.target(store_.after(event.edge)) != c) {
      return;
    }
    store_.close(event.edge);
    event.above->lower = c;
    const auto below = beach_.erase(std::next(event.above));
    if (event.above != beach_.begin()) predict(std::prev(event.above), c);
    if (below != beach_.end()) predict(event.above, below->lower);
  }

  /// Queues the end of the arc below `above`, if its breakpoints converge. `third` is the next arc.
  void predict(Beach::iterator above, VertexId third) {
    const Corners corners{above->upper, above->lower, third};
    const auto [a, b, c] = triple(corners);
    if (corners.a == third || kernel_.orientation(a, b, c) <= 0) return;
    const Circle circle = circumcircle(a, b, c);
    const double x = circle.centre.x + circle.radius;
    events_.push({x - circle.slack, x + circle.slack, above, corners, above->edge});
  }

  Kernel kernel_;
  Points points_;
  Mesh mesh_;
  TriangleStore store_{mesh_};
  std::pmr::unsynchronized_pool_resource pool_;
  Beach beach_;
  std::priority_queue<CircleEvent, std::vector<CircleEvent>, Later> events_;
};

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  const Sites sites = sorted_distinct_sites(points);
  if (sites.size() < 3) return {};
  Mesh mesh =
      with_kernel(options.counters, [&](auto kernel) { return Sweep(kernel, sites.points).run(); });
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace tinbench::sweepline
