#pragma once
// Adapters and judges of the volume family. The base is height 0, or a TIN of as many points of
// herva-tilted, stretched over the data.

#include "algorithms/measure/volume.hpp"
#include "harness/module.hpp"

namespace tinbench::volumes {

Volume by_overlay(const Terrain& surface, const VolumeOptions& options, double cell);
Volume by_squares(const Terrain& surface, const VolumeOptions& options, double cell);

/// Measures the data's Delaunay TIN. Building the TINs is off the clock.
std::function<Answer(Trial&)> on_tin(MeasureVolume measure);
/// Resamples the data onto a regular grid, off the clock, and measures that by overlay.
Answer run_on_grid(Trial& trial);

/// Compares the volumes with closed forms on CGAL's triangles.
Verdict judge_volume(const Dataset& data, const Settings& settings, Answer& answer);
/// For approximate methods: reports the error, and checks that no volume is negative.
Verdict judge_rough_volume(const Dataset& data, const Settings& settings, Answer& answer);

}  // namespace tinbench::volumes
