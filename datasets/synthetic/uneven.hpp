#pragma once

#include "datasets/synthetic/generators.hpp"

namespace tinbench {

/// A point of a survey that the seed composes of one to four shapes of very different density:
/// sparse ground, dense patches, survey lines, rings, corridors, fans and lattices with gaps. The
/// seed also chooses the scale and the offset, and whether coordinates are rounded to a lattice.
Point3 uneven_point(const Draw& draw);

}  // namespace tinbench
