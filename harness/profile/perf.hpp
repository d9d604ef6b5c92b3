#pragma once

// Sampled profiles of processor time, from Linux's `perf`.

#include "harness/profile/profile.hpp"
#include "platform/timed_region.hpp"

namespace tinbench::profile {

/// Whether `perf` is installed, and the machine lets it record.
bool perf_works();

/// What goes before a command to record it into `file`.
std::vector<std::string> perf_command(const std::string& file);

/// The samples of a recording that fall in the regions, each with a cost of 1. The regions are in
/// order of time. Throws ChildFailure.
Profile read_perf(const std::string& file, std::span<const TimedRegion> regions);

/// The same from the text of `perf script -F time,ip,sym,dso`.
Profile parse_perf_script(std::string_view text, std::span<const TimedRegion> regions);

}  // namespace tinbench::profile
