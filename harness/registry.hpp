#pragma once

#include "harness/module.hpp"

namespace tinbench {

/// Every family and its modules. The command line, the tests and the benchmarks all read this.
const std::vector<Family>& families();

/// Null if there is no family of that name.
const Family* family_named(std::string_view name);

// The families that terrain/ builds its products from.
const Family& triangulate_family();
const Family& constrain_family();
const Family& interpolate_family();
const Family& grid_family();
const Family& volume_family();
const Family& simplify_family();

}  // namespace tinbench
