#pragma once

// Elementary functions from +, -, * and / alone. The C library's differ in the last bit from one
// system to the next, and generated data must not. These are good to a few ulps.

#include "algorithms/core/point.hpp"

namespace tinbench::portable {

/// (cos, sin) of an angle given in whole turns.
Point direction(double turns);
inline double sin_turns(double turns) { return direction(turns).y; }

/// The natural logarithm. Requires: x > 0.
double log(double x);
double exp(double x);

}  // namespace tinbench::portable
