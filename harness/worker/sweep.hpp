#pragma once
// Runs modules at every combination of some values of their options.

#include "harness/worker/worker.hpp"

namespace tinbench {

/// Replaces each module by its variants. A sweep is NAME=V1,V2. It goes to our modules that have
/// the option, to commands with {NAME}, to Python functions with that keyword, and to plug-ins
/// unless one of ours has it. Throws InputError for a bad sweep, and for one that goes to no
/// module.
std::vector<Selection> sweep_modules(std::vector<Selection> modules,
                                     std::span<const std::string> sweeps, const Limits& limits);

}  // namespace tinbench
