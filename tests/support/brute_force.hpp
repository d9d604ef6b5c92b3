#pragma once
// Second judges for small inputs. They work from the definitions, over all pairs and triples, and
// share no code with oracles/.

#include "harness/selection.hpp"

namespace tinbench::test {

/// Whether an answer is right, by the module's definition and under its contract. Requires: apart
/// from ties in a mesh, nothing in the input is within rounding of going either way.
bool is_right_by_brute_force(const Selection& module, const Problem& problem, const Answer& answer);

/// The height of the points' Delaunay TIN at p; NaN outside it.
double facet_by_brute_force(Points points, std::span<const double> heights, Point p);

}  // namespace tinbench::test
