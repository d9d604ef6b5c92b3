// Pairs come in rounds of doubling length, and only from points that can still take an edge. A
// scaffold triangulation, in which the accepted edges are fixed, answers each crossing test by a
// short walk. The scaffold has no say in the result.

#include "algorithms/triangulate/greedy.hpp"

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/core/triangulation.hpp"
#include "algorithms/triangulate/tiled.hpp"

namespace tinbench::greedy {
namespace {

struct Candidate {
  double squared_length;
  VertexId a;
  VertexId b;
};

class Builder {
 public:
  explicit Builder(Triangulation scaffold)
      : scaffold_(std::move(scaffold)), open_(numbered(scaffold_.points)) {}

  Mesh run() && {
    for (double reach = shortest_loose_edge(); !open_.empty();) {
      // Lengths near the reach may be rounded either way. Those wait for the next round, and
      // pairs that were tried before are merely tried again.
      for (const Candidate& pair : sorted_pairs(reach)) try_pair(pair);
      std::erase_if(open_, [&](const Site& site) { return is_finished(site.id); });
      reach = std::max(2 * reach, shortest_loose_edge());
    }
    return std::move(scaffold_.mesh);
  }

 private:
  [[nodiscard]] const Point& at(VertexId v) const { return scaffold_.points[v]; }

  /// Visits the real edges that leave v or face it.
  template <class Visit>
  void for_edges_near(VertexId v, const Visit& visit) const {
    const Mesh& mesh = scaffold_.mesh;
    scaffold_.for_edges_from(v, [&](HalfedgeId h) {
      if (mesh.target(h) == ghost) return;
      visit(h);
      if (mesh.apex(h) != ghost) visit(next(h));
    });
  }

  [[nodiscard]] bool is_finished(VertexId v) const {
    bool finished = true;
    for_edges_near(v, [&](HalfedgeId h) { finished = finished && scaffold_.fixed[h] != 0; });
    return finished;
  }

  [[nodiscard]] double shortest_loose_edge() const {
    double shortest = Box::infinity;
    for (const Site& site : open_) {
      for_edges_near(site.id, [&](HalfedgeId h) {
        if (scaffold_.fixed[h] != 0) return;
        const Point along = at(scaffold_.mesh.origin[h]) - at(scaffold_.mesh.target(h));
        shortest = std::min(shortest, squared_length(along));
      });
    }
    return std::sqrt(shortest) * 1.01;
  }

  /// The pairs of open points that are no longer than `reach` and not yet blocked or joined.
  std::vector<Candidate> sorted_pairs(double reach) {
    const double limit = reach * reach * (1 + 16 * roundoff);
    const KdTree tree(open_);
    std::vector<Candidate> pairs;
    for (const Site& from : open_) {
      tree.search(
          from.point, [&](const Box& box) { return squared_distance(box, from.point) <= limit; },
          [&](const Site& to) {
            const double length = squared_length(to.point - from.point);
            if (from.id >= to.id || length > limit) return;
            if (scaffold_.trace(from.id, to.id, crossed_) == to.id) {
              pairs.push_back({length, from.id, to.id});
            }
          });
    }
    std::ranges::sort(pairs, [&](const Candidate& p, const Candidate& q) {
      const double gap = p.squared_length - q.squared_length;
      if (std::abs(gap) > 16 * roundoff * p.squared_length) return gap < 0;
      const int order = compare_lengths(at(p.a), at(p.b), at(q.a), at(q.b));
      return order != 0 ? order < 0 : std::pair(p.a, p.b) < std::pair(q.a, q.b);
    });
    const auto beyond = std::ranges::find_if(
        pairs, [&](const Candidate& pair) { return pair.squared_length > reach * reach; });
    pairs.erase(beyond, pairs.end());
    return pairs;
  }

  void try_pair(const Candidate& pair) {
    if (scaffold_.trace(pair.a, pair.b, crossed_) != pair.b) return;
    scaffold_.set_fixed(scaffold_.force_edge(pair.a, pair.b, crossed_), 1);
  }

  Triangulation scaffold_;
  Buffer<Site> open_;
  std::vector<HalfedgeId> crossed_;
};

}  // namespace

Mesh triangulate(Points points) {
  check_points(points);
  Sites sites = sorted_distinct_sites(points);
  Mesh mesh = tiled::triangulate(sites.points);
  if (mesh.origin.empty()) return {};
  mesh = Builder(Triangulation(std::move(sites.points), std::move(mesh))).run();
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace tinbench::greedy
