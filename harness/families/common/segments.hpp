#pragma once
// What the families with segments have in common.

#include "algorithms/edit/refine.hpp"
#include "harness/families/common/types.hpp"
#include "oracles/editing_peers.hpp"

namespace tinbench {

/// Adds a point wherever a Pslg's segments cross, and splits them there.
void split_crossings(Problem& problem);

/// Splits a Pslg's segments where they cross, or if it has none, makes up n / 10 short ones.
void supply_segments(Problem& problem);

Tin constrained_tin(const Pslg& input, const SegmentOptions& options = {});

/// The TIN's triangles outside the holes, and the points that it has gained.
MeshAnswer answer_of(Tin tin, const Pslg& input);

/// Throws Refused, with the cause, if a refinement stopped short of its goal.
void decline_if_unmet(const RefineReport& report);

/// CGAL's answer. Taking the holes out is off the clock, as copying the result is.
MeshAnswer by_cgal(const Pslg& input, Trial& trial, oracle::CgalGoal goal, double angle = 0);

}  // namespace tinbench
