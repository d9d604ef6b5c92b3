#pragma once

#include <deque>

#include "harness/family.hpp"

namespace tinbench {

/// Every family and its modules. The command line, the tests and the benchmarks all read this.
const std::deque<Family>& families();

/// Registers a family that is not in registry.cpp, for a program that links one of its own. Call it
/// before main(), so that workers have it too.
const Family& add_family(Family family);

/// Null if there is no family of that name.
const Family* family_named(std::string_view name);

}  // namespace tinbench
