#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

enum class Rule {
  index,           ///< Every index names a point.
  orientation,     ///< Every triangle turns strictly counter-clockwise.
  pairing,         ///< Stored twins run between the same points, in opposite directions.
  overlap,         ///< No edge is used twice in one direction, and the boundary winds once.
  unused_point,    ///< Every distinct point is a vertex.
  hull,            ///< The boundary is the convex hull.
  triangle_count,  ///< There are 2n - 2 - h triangles, with h of the n points on the hull.
  empty_circle,    ///< No inner edge has a point inside the circle across it.
  constraint,      ///< Every segment is a chain of edges.
  criterion,       ///< A rule of the module's own kind of result.
  // What a surface method may promise.
  samples,  ///< It gives each point's own height there.
  planes,   ///< It reproduces a plane.
  range,    ///< It stays between the lowest and the highest point.
  order,    ///< The order of the points does not matter.
  offset,   ///< Nor does a shift of all coordinates.
};

std::string_view name_of(Rule rule);

/// One thing wrong with an answer.
struct Violation {
  Rule rule;
  /// The points involved. For empty_circle: a triangle, then the point inside its circle.
  std::vector<VertexId> points;
  std::string detail;
  std::optional<Point> place;  ///< Of a query, which is none of the points.
};

using Violations = std::vector<Violation>;

/// A violation in words, such as "empty circle: point 7 is inside the circle of triangle (1, 4,
/// 2)".
std::string describe(const Violation& violation);

/// A check stops listing violations of one rule after this many.
inline constexpr std::size_t max_violations_per_rule = 100;

/// Adds a violation unless its rule has reached the limit.
void add_violation(Violations& violations, Rule rule, std::vector<VertexId> points,
                   std::string detail, std::optional<Point> place = {});

}  // namespace tinbench
