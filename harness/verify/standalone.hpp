#pragma once

#include "harness/worker/worker.hpp"

namespace tinbench {

/// Writes STEM_test.cpp and STEM_test.py, which hold a failing input, call an outside module on it,
/// and check its answer without tinbench. False, with nothing written, for a module of ours or an
/// input that is large or takes several calls.
bool write_standalone_tests(const Selection& module, const Problem& posed, const Outcome& outcome,
                            std::span<const Segment> segments, const std::string& stem);

}  // namespace tinbench
