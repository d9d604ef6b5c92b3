#pragma once

// The rows that most text mesh formats have in common.

#include "datasets/dataset.hpp"
#include "datasets/io/output.hpp"
#include "datasets/meshes/face_list.hpp"
#include "datasets/text/tokens.hpp"

namespace tinbench {

inline void write_vertex_rows(const Dataset& mesh, OutputFile& out, std::string_view prefix = "") {
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    out.print("{}{} {} {}\n", prefix, mesh.points[i].x, mesh.points[i].y, mesh.heights[i]);
  }
}

inline void write_triangle_rows(const Dataset& mesh, OutputFile& out, std::string_view prefix,
                                VertexId base = 0, std::string_view suffix = "") {
  const std::span<const VertexId> v = mesh.corners();
  for (std::size_t h = 0; h < v.size(); h += 3) {
    out.print("{}{} {} {}{}\n", prefix, v[h] + base, v[h + 1] + base, v[h + 2] + base, suffix);
  }
}

inline void read_vertex(Tokens& tokens, Dataset& mesh) {
  const Point p = tokens.point();
  mesh.add(p, tokens.number("z"));
}

/// Reads "n a b c ...". `corners` is working storage.
inline void read_counted_face(Tokens& tokens, std::size_t vertices, std::vector<VertexId>& corners,
                              FaceList& faces) {
  const std::int64_t count = tokens.integer("a face's corner count");
  if (const std::string fault = FaceList::fault(count); !fault.empty()) tokens.fail(fault);
  corners.resize(count);
  for (VertexId& v : corners) v = tokens.index(vertices);
  faces.add(corners);
}

}  // namespace tinbench
