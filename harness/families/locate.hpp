#pragma once

#include "algorithms/locate/locate.hpp"
#include "harness/module.hpp"

namespace tinbench::locate {

/// Makes a module of a location method. Building the mesh is not timed; building an index is.
std::function<Answer(Trial&)> adapt(Buffer<TriangleId> (*method)(const Problem&));
Answer run_cgal(Trial& trial);
Verdict judge(const Dataset& data, const Settings& settings, Answer& answer);

}  // namespace tinbench::locate
