#include "tests/support/brute_force.hpp"

#include <Eigen/Dense>
#include <numbers>

#include "algorithms/core/convex_polygon.hpp"
#include "harness/families/edit/family.hpp"
#include "harness/families/grid/family.hpp"
#include "harness/families/interpolate/family.hpp"
#include "harness/families/locate/family.hpp"
#include "harness/families/polygon/family.hpp"
#include "harness/families/refine/family.hpp"
#include "harness/families/simplify/family.hpp"
#include "harness/families/voronoi/family.hpp"
#include "tests/support/brute_meshes.hpp"

namespace tinbench::test {
namespace {

using brute::Triangle;
using Reals = std::vector<double>;
using Ring = std::vector<Point>;

/// The part of a convex ring where a linear function is not negative.
template <class Linear>
Ring clipped(const Ring& ring, const Linear& f) {
  Ring part;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const auto [a, b] = std::array{ring[i], ring[(i + 1) % ring.size()]};
    if (f(a) >= 0) part.push_back(a);
    if (f(a) * f(b) < 0) part.push_back(a + f(a) / (f(a) - f(b)) * (b - a));
  }
  return part;
}

Ring cell_within(Ring ring, Point site, Points others) {
  for (const Point other : others)
    ring = clipped(ring, [&](Point p) { return dot(site - other, p - 0.5 * (site + other)); });
  return ring;
}

Ring ring_of(const Box& box) {
  return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
}

double area_of(const Ring& ring) {
  double sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    sum += cross(ring[i - 1] - ring[0], ring[i] - ring[0]) / 2;
  return sum;
}

struct Samples {
  Points points;
  std::span<const double> heights;
  std::vector<Triangle> triangles = brute::delaunay(points);

  [[nodiscard]] double height_of(Point vertex) const {
    return heights[std::ranges::find(points, vertex) - points.begin()];
  }
  [[nodiscard]] double plane(const Triangle& t, Point p) const {
    double sum = 0;
    for (int k = 0; k < 3; ++k)
      sum += height_of(t[k]) * cross(t[(k + 1) % 3] - p, t[(k + 2) % 3] - p);
    return sum / cross(t[1] - t[0], t[2] - t[0]);
  }
  [[nodiscard]] double facet(Point p) const {
    const auto found =
        std::ranges::find_if(triangles, [&](const Triangle& t) { return brute::holds(t, p); });
    return found != triangles.end() ? plane(*found, p) : no_value;
  }
  /// The heights, weighted by the areas that a cell around p would take from their cells.
  [[nodiscard]] double natural_neighbor(Point p) const {
    const Ring own = cell_within(ring_of(bounding_box(points).grown(1e4)), p, points);
    double sum = 0;
    for (const Point site : points)
      sum += height_of(site) * area_of(cell_within(own, site, points));
    return sum / area_of(own);
  }
  [[nodiscard]] double inverse_distance(Point p, std::size_t count) const {
    Ring nearest(points.begin(), points.end());
    std::ranges::sort(nearest, {}, [&](Point q) { return squared_length(q - p); });
    Point sums{0, 0};
    for (const Point q : std::span(nearest).first(count))
      sums = sums + (1 / squared_length(q - p)) * Point{height_of(q), 1};
    return sums.x / sums.y;
  }
  [[nodiscard]] double smoothed(Point p) const {
    std::set<Point> near;
    for (const Triangle& t : triangles) {
      if (std::ranges::count(t, p) > 0) near.insert(t.begin(), t.end());
    }
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    Eigen::Vector3d right = Eigen::Vector3d::Zero();
    for (const Point q : near) {
      const Eigen::Vector3d terms(1, q.x - p.x, q.y - p.y);
      normal += terms * terms.transpose();
      right += height_of(q) * terms;
    }
    return (normal.inverse() * right)[0];
  }
  [[nodiscard]] Reals volumes() const {
    Reals sums(3);
    for (const Triangle& t : triangles) {
      for (const int sign : {1, -1}) {
        const Ring part =
            clipped({t.begin(), t.end()}, [&](Point p) { return sign * plane(t, p); });
        for (std::size_t i = 2; i < part.size(); ++i)
          sums[sign > 0 ? 0 : 1] += sign * area_of({part[0], part[i - 1], part[i]}) *
                                    plane(t, brute::centroid({part[0], part[i - 1], part[i]}));
      }
      sums[2] += area_of({t.begin(), t.end()});
    }
    return sums;
  }
};

/// TerraNNI on one survey, with a pixel for each cell: the mean of the nearest heights of the
/// pixels within the radius that are nearer to the node. Positions are rounded to 64ths of a pixel.
Reals pixelised(const Samples& samples, const Lattice& grid, double radius) {
  const auto owner_of = [&](Point pixel) {
    std::pair best{Box::infinity, no_value};
    for (const Point p : samples.points) {
      const Point at = (64 / grid.step.x) * (p - grid.origin);
      const double distance = squared_length(
          (1.0 / 64) * Point{std::floor(at.x + 0.5), std::floor(at.y + 0.5)} - pixel);
      const double height = samples.height_of(p);
      const bool wins_tie = distance == best.first &&
                            (std::fmod(pixel.x + pixel.y, 2) == 0) == (height < best.second);
      if (distance <= radius * radius && (distance < best.first || wins_tie))
        best = {distance, height};
    }
    return best;
  };
  Reals values;
  const Lattice nodes{{0, 0}, {1, 1}};
  for (std::size_t i = 0; i < grid.size(); ++i) {
    const Point node = nodes.node(i % grid.columns, i / grid.columns);
    Point sums{0, 0};
    for (std::size_t k = 0; k < 121; ++k) {
      const Point offset = nodes.node(k % 11, k / 11) - Point{5, 5};
      const auto [distance, height] = owner_of(node + offset);
      if (!std::isnan(height) && squared_length(offset) < distance) sums = sums + Point{height, 1};
    }
    values.push_back(sums.y > 0 ? sums.x / sums.y : owner_of(node).second);
  }
  return values;
}

Reals right_values(const Selection& module, const Problem& problem, const std::string& method) {
  const Samples samples{problem.points(), problem.items<double>("heights")};
  const std::string& family = module.family->name;
  Reals values;
  if (family == "volume") return samples.volumes();
  if (family == "grid")
    return pixelised(samples, family::grid::problem_of(problem, module.settings).lattice, 5);
  if (family == "interpolate") {
    for (const Point p : family::interpolate::queries_for(problem)) {
      const double facet = samples.facet(p);
      values.push_back(method == "facet" || std::isnan(facet) ? facet
                       : method == "natural-neighbor"
                           ? samples.natural_neighbor(p)
                           : samples.inverse_distance(p, method == "idw" ? 7 : 1));
    }
    return values;
  }
  for (const Point p : samples.points)
    values.push_back(family == "filter" ? samples.smoothed(p)
                                        : area_of(cell_within(ring_of(bounding_box(samples.points)),
                                                              p, samples.points)));
  return values;
}

bool has_right_values(const Selection& module, const Problem& problem,
                      std::span<const double> values) {
  const Contract& contract = module.settings.contract;
  const std::string method = contract.like.empty() ? module.module.name : contract.like;
  const bool has_oracle = !module.module.is(Module::external) || !contract.like.empty() ||
                          module.family->name == "volume";
  const Reals right = right_values(module, problem, has_oracle ? method : "facet");
  if (values.size() != right.size()) return false;
  if (contract.approximate)
    return std::ranges::all_of(values, [](double v) { return v >= 0 && std::isfinite(v); });
  if (has_oracle) {
    const double slack = std::max(1e-8, contract.allowances.tolerance);
    return std::ranges::equal(values, right, [&](double found, double wanted) {
      return std::isnan(wanted)
                 ? std::isnan(found) || (!contract.like.empty() && std::isfinite(found))
                 : std::abs(found - wanted) <= slack;
    });
  }
  const auto [low, high] = std::ranges::minmax(problem.items<double>("heights"));
  return std::ranges::none_of(values, [&, least = low, most = high](double v) {
    return std::isinf(v) || (contract.within_range && (v < least - 1e-9 || v > most + 1e-9));
  });
}

bool has_right_locations(Points points, std::span<const VertexId> corners) {
  const std::vector<Point> queries = family::locate::queries_for(points);
  const std::vector<Triangle> all = brute::delaunay(points);
  if (corners.size() != 3 * queries.size()) return false;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const auto named = corners.subspan(3 * i, 3);
    const auto holds_query = [&](const Triangle& t) { return brute::holds(t, queries[i]); };
    if (std::ranges::count(named, none) == 3 && std::ranges::none_of(all, holds_query)) continue;
    if (std::ranges::max(named) >= points.size()) return false;
    const Triangle given{points[named[0]], points[named[1]], points[named[2]]};
    if (std::ranges::none_of(all, [&](const Triangle& t) {
          return holds_query(t) && std::ranges::is_permutation(t, given);
        }))
      return false;
  }
  return true;
}

bool is_right_simplification(const Selection& module, const Problem& problem,
                             const std::vector<Triangle>& triangles) {
  const Samples surface{problem.points(), problem.items<double>("heights"), triangles};
  std::set<Point> used;
  for (const Triangle& t : triangles) used.insert(t.begin(), t.end());
  if (!brute::is_right(triangles, Ring(used.begin(), used.end()), {{.any_edges = true}}))
    return false;
  const auto goal = family::simplify::goal_of(surface.points.size(), module.settings);
  const double allowed =
      goal.max_error > 0 && !module.settings.contract.approximate ? goal.max_error : Box::infinity;
  const auto fits = [&](Point p) {
    return std::abs(surface.facet(p) - surface.height_of(p)) <= allowed;
  };
  return std::ranges::all_of(surface.points, fits) && used.size() <= goal.vertices;
}

/// Each polygon has the true corners, with no others, and the true area.
bool has_right_cells(Points points, const family::voronoi::Output& answer) {
  std::size_t used = 0;
  for (std::size_t v = 0; v < points.size(); ++v) {
    Ring ring;
    for (const auto [point, position] : answer.corners) {
      if (point == static_cast<double>(v)) ring.push_back(position);
    }
    const Ring right = cell_within(ring_of(bounding_box(points)), points[v], points);
    const auto is_a_corner = [&](Point p) {
      return std::ranges::any_of(right, [&](Point q) { return squared_length(p - q) < 1e-20; });
    };
    if (!std::ranges::all_of(ring, is_a_corner) || std::abs(area_of(ring) - area_of(right)) > 1e-9)
      return false;
    used += ring.size();
  }
  return used == answer.corners.size();
}

/// Triangles that do not overlap or cross a ring, lie inside, and have the whole area.
bool covers_polygon(const family::polygon::Input& input, const std::vector<Triangle>& triangles,
                    brute::MeshTerms terms) {
  std::map<std::uint32_t, Ring> rings;
  for (std::size_t v = 0; v < input.points.size(); ++v)
    rings[input.ring_of[v]].push_back(input.points[v]);
  double area = 0;
  for (const auto& [number, ring] : rings) {
    area += (number == 0 ? 1 : -1) * std::abs(area_of(ring));
    for (std::size_t i = 0; i < ring.size(); ++i)
      terms.segments.push_back({ring[i], ring[(i + 1) % ring.size()]});
  }
  for (const Triangle& t : triangles) {
    const Point p = brute::centroid(t);
    const auto is_overhead = [&](const brute::Edge& e) {
      return (e[0].x < p.x) != (e[1].x < p.x) && (orientation(e[0], e[1], p) > 0) == (e[1].x < p.x);
    };
    if (std::ranges::count_if(terms.segments, is_overhead) % 2 == 0) return false;
    area -= area_of({t.begin(), t.end()});
  }
  terms.contract.trimmed = true;
  return std::abs(area) < 1e-9 && brute::is_right(triangles, input.points, terms);
}

bool is_last_state(const family::edit::Input& input, const std::vector<Triangle>& triangles,
                   brute::MeshTerms terms) {
  std::set<Point> present;
  for (const auto [a, b, kind] : input.operations) {
    const brute::Edge edge{input.points[a], input.points[b]};
    if (kind == Operation::insert_point) present.insert(edge[0]);
    if (kind == Operation::remove_point) present.erase(edge[0]);
    if (kind == Operation::insert_segment) terms.segments.push_back(edge);
    if (kind == Operation::remove_segment) std::erase(terms.segments, edge);
  }
  return std::ranges::all_of(triangles,
                             [&](const Triangle& t) {
                               return std::ranges::all_of(
                                   t, [&](Point p) { return present.contains(p); });
                             }) &&
         brute::is_right(triangles, Ring(present.begin(), present.end()), terms);
}

double least_angle(const std::vector<Triangle>& triangles) {
  double least = 180;
  for (const Triangle& t : triangles) {
    for (int k = 0; k < 3; ++k) {
      const auto [u, v] = std::array{t[(k + 1) % 3] - t[k], t[(k + 2) % 3] - t[k]};
      least = std::min(least, std::atan2(cross(u, v), dot(u, v)) * 180 / std::numbers::pi);
    }
  }
  return least;
}

}  // namespace

double facet_by_brute_force(Points points, std::span<const double> heights, Point p) {
  return Samples{points, heights}.facet(p);
}

bool is_right_by_brute_force(const Selection& module, const Problem& problem,
                             const Answer& answer) {
  const std::string& family = module.family->name;
  const Points given = problem.points();
  if (family == "locate") return has_right_locations(given, answer.items<VertexId>("indices"));
  if (family == "voronoi") {
    const auto& cells = answer.as<family::voronoi::Output>();
    return (cells.values.empty() ? !cells.corners.empty()
                                 : has_right_values(module, problem, cells.values)) &&
           (cells.corners.empty() || has_right_cells(given, cells));
  }
  if (answer.mesh() == nullptr)

    return has_right_values(module, problem, answer.items<double>("values"));

  Ring points(given.begin(), given.end());
  const std::vector<Triangle> hull = brute::delaunay(answer.added().empty() ? Points() : given);
  for (const Point p : answer.added()) {
    if (!is_valid_point(p) ||
        std::ranges::none_of(hull, [&](const Triangle& t) { return brute::holds(t, p); }))
      return false;
    points.push_back(p);
  }
  brute::MeshTerms terms{
      module.settings.contract, {}, family != "conform", problem.items<Point>("holes")};
  for (const auto [a, b] : problem.items<Segment>("segments"))
    terms.segments.push_back({given[a], given[b]});
  const auto triangles = brute::triangles_in(*answer.mesh(), points, terms.contract.any_turn);
  if (!triangles) return false;
  // Two copies of a point make a crack, which counts as closed only in a mesh that may have gaps.
  const Buffer<VertexId>& corners = answer.mesh()->origin;
  const bool may_have_gaps =
      terms.contract.trimmed || terms.contract.allowances.partial_hull || !terms.holes.empty();
  for (const VertexId v : corners) {
    if (!may_have_gaps &&
        std::ranges::any_of(corners, [&](VertexId w) { return w != v && points[w] == points[v]; }))
      return false;
  }
  if (family == "polygon") return covers_polygon(problem, *triangles, terms);
  if (family == "edit") return is_last_state(problem, *triangles, terms);
  for (const VertexId v : corners) {
    const auto holds = [&](const brute::Edge& e) {
      return e[0] != e[1] && squared_distance_to_segment(points[v], e[0], e[1]) < 1e-24;
    };
    if (family == "crossing" && v >= given.size() && std::ranges::none_of(terms.segments, holds))
      return false;
  }
  if (family == "simplify") return is_right_simplification(module, problem, *triangles);
  if (family == "remove") {
    if (std::ranges::any_of(answer.mesh()->origin, [](VertexId v) { return v % 4 == 3; }))
      return false;
    for (std::size_t v = 3; v < points.size(); v += 4) points[v] = points[0];
  }
  return brute::is_right(*triangles, points, terms) &&
         (family != "refine" ||
          least_angle(*triangles) >= module.settings[family::refine::angle] - 1e-6);
}

}  // namespace tinbench::test
