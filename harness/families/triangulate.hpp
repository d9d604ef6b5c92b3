#pragma once

// Adapters from the library's functions to the registry, and the family's oracles.

#include "harness/module.hpp"

namespace tinbench::triangulate {

/// Adapts a triangulation function whose only option is the counters.
template <class Options>
auto plain(Mesh (*function)(Points, const Options&)) {
  return [function](Trial& t) { return Answer{function(t.data.points, {.counters = t.counters})}; };
}

Answer run_tiled(Trial& trial);
Answer run_bowyer_watson(Trial& trial);
Answer run_lawson(Trial& trial);
Answer run_divide_and_conquer(Trial& trial);
Answer run_streaming(Trial& trial);
Answer run_radial_sweep(Trial& trial);
Answer run_grid_tin(Trial& trial);
Answer run_greedy(Trial& trial);
Answer run_spherical(Trial& trial);
Answer run_cgal(Trial& trial);
Answer run_qhull(Trial& trial);

/// Verifies a constrained Delaunay triangulation. A clockwise mesh is reversed and accepted.
Verdict judge_mesh(Mesh& mesh, Points points, std::span<const Segment> segments,
                   const Contract& contract);

Verdict judge_delaunay(const Dataset& data, const Settings& settings, Answer& answer);
Verdict judge_radial_sweep(const Dataset& data, const Settings& settings, Answer& answer);
Verdict judge_grid_tin(const Dataset& data, const Settings& settings, Answer& answer);
Verdict judge_greedy(const Dataset& data, const Settings& settings, Answer& answer);
Verdict judge_spherical(const Dataset& data, const Settings& settings, Answer& answer);

}  // namespace tinbench::triangulate
