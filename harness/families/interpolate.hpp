#pragma once

#include "algorithms/interpolate/interpolator.hpp"
#include "harness/module.hpp"

namespace tinbench::interpolation {

/// A module made from a surface method. In `compare` it grids the data's bounds with about as many
/// cells as there are points. Building the TIN is not timed; building the method's own index is.
Module method(std::string name, std::string summary, MakeInterpolator make,
              Support (*support)(const Settings&), Judge judge, unsigned traits,
              std::vector<Option> options = {});

AnyInterpolator facet(const Terrain& terrain, const Settings& settings, bool extrapolate);
AnyInterpolator nearest(const Terrain& terrain, const Settings& settings, bool extrapolate);
AnyInterpolator idw(const Terrain& terrain, const Settings& settings, bool extrapolate);
AnyInterpolator grid_tin(const Terrain& terrain, const Settings& settings, bool extrapolate);
AnyInterpolator natural_neighbor(const Terrain& terrain, const Settings& settings,
                                 bool extrapolate);
AnyInterpolator sibson_c1(const Terrain& terrain, const Settings& settings, bool extrapolate);
AnyInterpolator gwr(const Terrain& terrain, const Settings& settings, bool extrapolate);
inline Support near_triangles(const Settings& /*settings*/) { return {}; }
inline Support support_of_sibson_c1(const Settings& /*settings*/) { return {.stars = true}; }
Support support_of_idw(const Settings& settings);
Support support_of_gwr(const Settings& settings);

Answer run_cgal(Trial& trial);

// These compare with CGAL, to 1e-9 of the range of heights.
Verdict judge_facet(const Dataset& data, const Settings& settings, Answer& answer);
Verdict judge_sibson(const Dataset& data, const Settings& settings, Answer& answer);
/// Compares with brute force at 100 of the queries.
Verdict judge_idw(const Dataset& data, const Settings& settings, Answer& answer);
/// Checks only that there is a value exactly where there should be, for methods with no second
/// source.
Verdict judge_coverage(const Dataset& data, const Settings& settings, Answer& answer);

}  // namespace tinbench::interpolation
