#pragma once

// Other programs' triangulations, as references and as timed peers. Each runs by its fastest
// documented route. The meshes have corners but no twins.

#include <string>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"
#include "oracles/clock.hpp"

namespace tinbench::oracle {

/// Delaunay_triangulation_2 on the Epick kernel, by range insertion.
Mesh cgal_delaunay(Points points, Clock& clock);

/// CGAL's locate(), from the previous answer. Three corners for each query, or none three times
/// outside the hull. Building the triangulation is off the clock.
Buffer<VertexId> cgal_locate(Points points, Points queries, Clock& clock);

/// Reentrant Qhull with "d Qt Qbb Qc Qz Q12", on centred input. It is inexact.
/// Throws std::runtime_error with Qhull's message if it gives up.
Mesh qhull_delaunay(Points points, Clock& clock);

std::string qhull_version();

}  // namespace tinbench::oracle
