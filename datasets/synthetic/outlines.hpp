// Generators whose points are joined into the rings of polygons.
#pragma once

#include "datasets/synthetic/generators.hpp"

namespace tinbench::outlines {

/// A ring with bays and capes at every scale down to its edges. It does not cross itself, and lies
/// within 1 of the origin. `share` runs from 0 to 1 around it.
Point shore(double share, std::uint64_t corners, std::uint64_t seed);

/// One such ring.
Point3 coast(const Draw& draw);
std::uint64_t next_on_coast(const Draw& draw);

/// Small ones side by side.
Point3 islets(const Draw& draw);
std::uint64_t next_on_islet(const Draw& draw);

/// The same, as holes in a square.
Point3 lakes(const Draw& draw);
std::uint64_t next_on_lake(const Draw& draw);
std::optional<Point> middle_of_lake(const Draw& draw);

}  // namespace tinbench::outlines
