#pragma once

#include "datasets/dataset.hpp"

namespace tinbench {

/// Gathers the faces of a mesh file, which may have any number of corners and may precede their
/// vertices.
class FaceList {
 public:
  static constexpr std::size_t max_corners = 20'000;

  /// What a dataset lists as left out when it had inner nodes.
  static constexpr std::string_view inner_nodes = "node* between the corners of elements";

  /// Why a face cannot have this many corners; empty if it can.
  static std::string fault(std::int64_t corners);

  void add(std::span<const VertexId> corners);

  /// Adds a finite element of any order, whose first nodes are its corners; with two corners, as a
  /// segment of `mesh`. move_into() removes its other nodes, unless they are corners elsewhere.
  void add_element(std::span<const VertexId> nodes, std::size_t corners, Dataset& mesh);

  /// Appends the faces to the mesh, each polygon cut into triangles that stay inside it.
  /// Requires: every corner is a point of `mesh`.
  void move_into(Dataset& mesh);

 private:
  Buffer<VertexId> triangles_;
  std::vector<std::vector<VertexId>> polygons_;
  std::vector<VertexId> inner_nodes_;
};

}  // namespace tinbench
