#pragma once

#include "datasets/dataset.hpp"

namespace tinbench {

/// Gathers the faces of a mesh file, which may have any number of corners and may precede their
/// vertices.
class FaceList {
 public:
  static constexpr std::size_t max_corners = 20'000;

  /// Why a face cannot have this many corners; empty if it can.
  static std::string fault(std::int64_t corners);

  void add(std::span<const VertexId> corners);

  /// Appends the faces to the mesh, each polygon cut into triangles that stay inside it.
  /// Requires: every corner is a point of `mesh`.
  void move_into(Dataset& mesh);

 private:
  Buffer<VertexId> triangles_;
  std::vector<std::vector<VertexId>> polygons_;
};

}  // namespace tinbench
