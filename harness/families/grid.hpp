#pragma once

#include "algorithms/grid/terranni.hpp"
#include "harness/module.hpp"
#include "oracles/space_time.hpp"

namespace tinbench::space_time {

terranni::Model model_of(const Settings& settings);
terranni::Plan plan_of(const Settings& settings, int threads);

/// Steps that cover the times, on multiples of `step`.
terranni::TimeAxis axis_for(std::span<const double> times, double step);
/// About one cell for each point, or for repeated surveys, for every five.
double default_cell(const Dataset& data);
/// With yearly steps, and the module's own cell size or else the default.
terranni::Problem problem_of(const Dataset& data, const Settings& settings);
/// The problem as its oracles take it.
oracle::SpaceTime in_grid_units(const terranni::Problem& problem, const terranni::Model& model);

Answer run_terranni(Trial& trial);
Answer run_cgal(Trial& trial);

/// Against brute force, at 24 of the queries.
Verdict judge(const Dataset& data, const Settings& settings, Answer& answer);
/// Only that it has every distinct point.
Verdict judge_cgal(const Dataset& data, const Settings& settings, Answer& answer);

}  // namespace tinbench::space_time
