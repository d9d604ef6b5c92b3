#pragma once
// Natural-neighbour grids in space and time.

#include "harness/families/common/types.hpp"
#include "oracles/space_time.hpp"
#include "terrain/methods/space_time_methods.hpp"

namespace tinbench::family::grid {

struct Input {
  std::vector<Point> points;
  std::vector<double> heights;
  std::vector<double> times;  ///< In years; empty for one survey.

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions},
            {"heights", heights, per_point},
            {"times", times, per_point}};
  }
};

struct Output {
  Buffer<double> values;           ///< By slice, row and column.
  Buffer<std::uint32_t> vertices;  ///< From a peer that only triangulates: how many it has.

  Arrays arrays() { return {{"indices", vertices}, {"values", values}}; }
};

/// The gridding problem, with yearly steps and the module's cell size or the default.
terranni::Problem problem_of(const Input& data, const OptionValues& values);

/// The problem as its oracles take it.
oracle::SpaceTime in_grid_units(const terranni::Problem& problem, const terranni::Model& model);

/// What TerraNNI approximates, from CGAL: natural neighbours in three dimensions, where a step
/// counts as `omega` cells, or in two for one survey. NaN outside the hull.
std::vector<double> exact_sibson(const terranni::Problem& problem, double omega, Clock& clock);

/// Compares with brute force at every query, or on large data at a sample that it reports.
Verdict judge(const Input& data, const Settings& settings, Output& answer);

Family describe();

}  // namespace tinbench::family::grid
