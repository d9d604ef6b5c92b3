#include <fmt/core.h>

#include <array>

#include "oracles/exact.hpp"
#include "oracles/other_triangulations.hpp"
#include "oracles/verify.hpp"

namespace tinbench::oracle {
namespace {

using Triangle = std::array<VertexId, 3>;

Triangle lowest_first(const VertexId* corners) {
  Triangle t{corners[0], corners[1], corners[2]};
  std::ranges::rotate(t, std::ranges::min_element(t));
  return t;
}

/// The boundary as its lower and upper chains, each in order along the boundary.
class Outline {
 public:
  Outline(const Mesh& mesh, Points points) {
    Violations ignored;
    const Buffer<HalfedgeId> twin = match_edges(mesh, points.size(), ignored);
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
      if (twin[h] != none) continue;
      const Point a = points[mesh.origin[h]];
      const Point b = points[mesh.target(h)];
      (a < b ? lower_ : upper_).emplace_back(std::minmax(a, b));
    }
    std::sort(lower_.begin(), lower_.end());
    std::sort(upper_.begin(), upper_.end());
  }

  [[nodiscard]] bool holds(Point p) const {
    if (lower_.empty() || p < lower_.front().first || lower_.back().second < p) return false;
    const auto side = [&](const Chain& chain) {
      const auto edge =
          std::ranges::lower_bound(chain, p, std::less<>(), &Chain::value_type::second);
      return turn(edge->first, edge->second, p);
    };
    return side(lower_) >= 0 && side(upper_) <= 0;
  }

 private:
  using Chain = std::vector<std::pair<Point, Point>>;
  Chain lower_;
  Chain upper_;
};

}  // namespace

Violations verify_locations(const Mesh& reference, Points points, Points queries,
                            std::span<const VertexId> corners) {
  if (corners.size() != 3 * queries.size())
    return {{Rule::index, {}, "there is not one answer for each query"}};
  std::vector<Triangle> triangles;
  for (HalfedgeId h = 0; h < reference.halfedge_count(); h += 3)
    triangles.push_back(lowest_first(&reference.origin[h]));
  std::ranges::sort(triangles);
  const Outline outline(reference, points);

  Violations violations;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Point p = queries[i];
    const Triangle t = lowest_first(&corners[3 * i]);
    const auto report = [&](std::string_view cause) {
      add_violation(violations, Rule::criterion, {},
                    fmt::format("query ({}, {}) {}", p.x, p.y, cause), p);
    };
    if (t[0] == none) {
      if (outline.holds(p)) report("is said to be outside the hull, but is not");
    } else if (!std::ranges::binary_search(triangles, t)) {
      report("got a triangle that is not in the mesh");
    } else if (turn(points[t[0]], points[t[1]], p) < 0 || turn(points[t[1]], points[t[2]], p) < 0 ||
               turn(points[t[2]], points[t[0]], p) < 0) {
      report("is not in the triangle that it got");
    }
  }
  return violations;
}

}  // namespace tinbench::oracle
