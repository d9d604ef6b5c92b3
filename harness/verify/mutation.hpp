#pragma once

#include "datasets/synthetic/dice.hpp"
#include "harness/records.hpp"

namespace tinbench {

/// Makes one or a few small changes to the geometry of a problem: it copies a coordinate, snaps a
/// point to a line or a circle, moves one by an ulp or to one of the sorted `constants`, or adds or
/// removes a point or a segment. Segments may then cross. The points from `focus` on are changed
/// most often.
void mutate(Problem& problem, VertexId focus, std::span<const double> constants, Dice& dice);

}  // namespace tinbench
