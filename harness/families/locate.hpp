#pragma once

#include "algorithms/locate/locate.hpp"
#include "harness/module.hpp"

namespace tinbench::locate {

/// Builds the mesh off the clock. Any index is built on it.
std::function<Answer(Trial&)> adapt(Buffer<TriangleId> (*method)(const Problem&));
Answer run_cgal(Trial& trial);
Verdict judge(const Dataset& data, const Settings& settings, Answer& answer);

}  // namespace tinbench::locate
