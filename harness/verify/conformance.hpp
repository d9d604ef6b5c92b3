#pragma once

#include "harness/worker/worker.hpp"

namespace tinbench {

/// Runs each module once on each dataset, untimed, and adds the cells and a scorecard to `results`.
/// A dataset's first note says what makes it hard. Anything but a right answer fails, even for an
/// inexact peer.
void run_conformance(const std::vector<Selection>& modules, const std::vector<Dataset>& suite,
                     const Limits& limits, reports::Results& results);

}  // namespace tinbench
