#pragma once

#include "harness/module.hpp"

namespace tinbench {

/// Turns triangles that index the module's own vertices, `answer.points`, into ones that index the
/// input and then any added points. A vertex stands for the input point at its position, or for one
/// that nothing else does and that it is a rounding of. Triangles on a vertex beyond the input's
/// bounding box, as of a frame or at infinity, are dropped. `metrics` counts those two kinds.
/// Throws MalformedOutput for an index that names no vertex.
void match_vertices(Answer& answer, Points input, std::map<std::string, double>& metrics);

/// Words to add to a message if these indices into so many points start at 1; else none.
std::string hint_on_numbering(std::span<const VertexId> corners, std::size_t points);

}  // namespace tinbench
