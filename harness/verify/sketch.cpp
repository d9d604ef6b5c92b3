#include "harness/verify/sketch.hpp"

#include <fmt/core.h>

#include "algorithms/edit/resolution.hpp"
#include "oracles/exact.hpp"
#include "oracles/rational.hpp"

namespace tinbench {
namespace {

/// How far b is from the line through a and c.
double offset_of(Point a, Point b, Point c) {
  if (a == c || oracle::turn(a, b, c) == 0) return 0;
  const Point beside = a + Point{a.y - c.y, c.x - a.x};
  return is_valid_point(beside) && oracle::turn(a, c, beside) != 0
             ? std::abs(oracle::barycentric_weights({a, c, beside}, b)[2]) *
                   std::sqrt(squared_length(c - a))
             : 0;
}

/// How far the ends of an edge that crosses a segment must move to clear it, at most.
double depth_of_crossing(Point a, Point b, const Mesh& mesh, Points points) {
  double depth = 0;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (std::max(mesh.origin[h], mesh.target(h)) >= points.size()) continue;
    const Point c = points[mesh.origin[h]];
    const Point d = points[mesh.target(h)];
    if (oracle::turn(a, b, c) * oracle::turn(a, b, d) < 0 &&
        oracle::turn(c, d, a) * oracle::turn(c, d, b) < 0)
      depth = std::max(depth, std::min(offset_of(a, c, b), offset_of(a, d, b)));
  }
  return depth;
}

/// A sentence with {} for the distance, and the distance; or no sentence.
std::pair<const char*, double> measure(const Violation& violation, const Mesh& mesh,
                                       Points points) {
  std::vector<Point> p;
  for (const VertexId v : violation.points) {
    if (v >= points.size()) return {};
    p.push_back(points[v]);
  }
  if (violation.rule == Rule::empty_circle && p.size() == 4)
    return {"moving one point by {} would put the four on a circle",
            oracle::distance_from_cocircular(p[0], p[1], p[2], p[3])};
  if (violation.rule == Rule::hull && p.size() == 3)
    return {"the dent is {} deep", offset_of(p[0], p[1], p[2])};
  if ((violation.rule == Rule::orientation || violation.rule == Rule::triangle_count) &&
      p.size() == 3)
    return {"the triangle is {} high",
            std::min({offset_of(p[0], p[1], p[2]), offset_of(p[1], p[2], p[0]),
                      offset_of(p[2], p[0], p[1])})};
  if (violation.rule == Rule::constraint && p.size() == 2)
    return {"an edge reaches {} past the segment", depth_of_crossing(p[0], p[1], mesh, points)};
  if (violation.rule != Rule::unused_point || p.size() != 1) return {};
  double nearest = Box::infinity;
  for (const Point other : points)
    nearest = other != p[0] ? std::min(nearest, squared_length(other - p[0])) : nearest;
  return {"the nearest other point is {} away", std::sqrt(nearest)};
}

std::string size_in_words(const Violation& violation, const Mesh& mesh, Points points) {
  const auto [sentence, distance] = measure(violation, mesh, points);
  if (sentence == nullptr || !(distance > 0 && std::isfinite(distance))) return "";
  const Box box = bounding_box(points);
  const double ulps = distance / resolution_at(points[violation.points.back()]);
  return fmt::format("{} ({:.2g} of the extent{})",
                     fmt::format(fmt::runtime(sentence), fmt::format("{:.2g}", distance)),
                     distance / std::max(box.width(), box.height()),
                     ulps < 1000 ? fmt::format(", {:.3g} ulp", ulps) : "");
}

}  // namespace

reports::Sketch sketch_of(Points points, std::span<const Segment> segments, const Mesh& mesh,
                          const Violations& violations, const std::string& caption) {
  using Fault = reports::Sketch::Fault;
  reports::Sketch sketch{caption,
                         {points.begin(), points.end()},
                         {segments.begin(), segments.end()},
                         {},
                         {mesh.origin.begin(), mesh.origin.end()}};
  if (violations.empty()) return sketch;
  sketch.involved = violations[0].points;
  sketch.place = violations[0].place;
  if (violations[0].rule == Rule::empty_circle) sketch.fault = Fault::circle;
  if (violations[0].rule == Rule::hull) sketch.fault = Fault::bend;
  if (std::ranges::all_of(points, is_valid_point))
    sketch.size = size_in_words(violations[0], mesh, points);
  return sketch;
}

}  // namespace tinbench
