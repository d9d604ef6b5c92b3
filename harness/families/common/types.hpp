#pragma once
// Problems, answers and ports that several families share.

#include "harness/family.hpp"

namespace tinbench {

struct PointSet {
  std::vector<Point> points;

  Arrays arrays() { return {{"points", points, ArrayRef::Role::positions}}; }
};

/// A planar straight-line graph. As in a .poly file, a hole is the region around a point, as far as
/// the segments.
struct Pslg {
  std::vector<Point> points;
  std::vector<Segment> segments;
  std::vector<Point> holes;

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions}, {"segments", segments, pairs}, {"holes", holes, places}};
  }
};

struct HeightSamples {
  std::vector<Point> points;
  std::vector<double> heights;
  std::string surface;  ///< The analytic surface that they sample, if any. Only judges know it.

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions}, {"heights", heights, per_point}};
  }
};

struct MeshAnswer {
  Mesh mesh;
  Buffer<Point> added;  ///< Vertices that follow the problem's points.

  Arrays arrays() {
    return {
        {Answer::corners_array, mesh.origin}, {"twins", mesh.twin}, {Answer::added_array, added}};
  }
};

struct Values {
  Buffer<double> values;

  Arrays arrays() { return {{"values", values}}; }
};

namespace ports {

inline InputPort positions() { return {{"points", Port::Type::reals, 2, "x y"}}; }

/// Rows of x, y, and an item of each list, or 0 from an empty one.
inline Rows joined(Points points, std::initializer_list<std::span<const double>> lists) {
  std::vector<double> numbers;
  for (std::size_t i = 0; i < points.size(); ++i) {
    numbers.insert(numbers.end(), {points[i].x, points[i].y});
    for (const std::span<const double> list : lists) numbers.push_back(list.empty() ? 0 : list[i]);
  }
  return rows_of(numbers);
}

inline InputPort samples() {
  return {{"points", Port::Type::reals, 3, "x y z"}, [](const Problem& problem, const Settings&) {
            return joined(problem.points(), {problem.items<double>("heights")});
          }};
}

inline InputPort segments() {
  return {{"segments", Port::Type::indices, 2, "the two ends, as indices of points; none cross"}};
}

inline InputPort holes() {
  return {
      {"holes", Port::Type::reals, 2, "optional: x y inside each region that needs no triangles"},
      {},
      true};
}

inline InputPort number(const OptionOf<double>& option, std::string_view help) {
  return {{option.name, Port::Type::number, 1, help},
          [option](const Problem&, const Settings& settings) {
            return rows_of(std::array{settings[option]});
          }};
}

inline std::vector<OutputPort> mesh() {
  return {
      {{"triangles", Port::Type::indices, 3, "three corners, as indices of points or of vertices"},
       Answer::corners_array},
      {{"vertices", Port::Type::reals, 2,
        "optional: x y of its own vertices, in any order, with any that it adds"},
       Answer::added_array}};
}

inline OutputPort values(std::string_view name, std::string_view help, std::size_t columns = 1) {
  return {{name, Port::Type::reals, columns, help}, "values"};
}

}  // namespace ports
}  // namespace tinbench
