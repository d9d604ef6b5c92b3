#pragma once
// Sweeps of surface methods.

#include "harness/accuracy/interpolate_report.hpp"

namespace tinbench::accuracy {

/// Replaces each cell's one time by those of the whole job, from the points to a map, in paired
/// rounds.
void time_whole_jobs(std::span<const Selection> methods, Runner& runner,
                     HeightMeasurements& measured);

/// Adds each option's effect, and the error of tuning each swept method: half the check points
/// pick a variant, the other half score it, and then they change places.
void add_tuning(HeightMeasurements& measured, reports::Results& results);

}  // namespace tinbench::accuracy
