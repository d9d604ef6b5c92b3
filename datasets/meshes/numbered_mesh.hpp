#pragma once

#include <unordered_map>

#include "datasets/meshes/face_list.hpp"
#include "datasets/text/tokens.hpp"

namespace tinbench {

/// Gathers a finite element mesh whose nodes have numbers of their own, in any order and with gaps.
class NumberedMesh {
 public:
  /// Errors name the line that `tokens` is at.
  explicit NumberedMesh(const Tokens& tokens) : tokens_(tokens) {}

  /// The caller adds the points, in the order of the calls to add_number().
  Dataset& mesh() { return mesh_; }
  void add_number(std::int64_t number);

  /// Takes the numbers of an element's nodes, with its corners first.
  void add_element(std::span<const std::int64_t> numbers, std::size_t corners);

  /// The mesh. If it has faces, the nodes that belong to no face or line are left out.
  Dataset take() &&;

 private:
  const Tokens& tokens_;
  std::unordered_map<std::int64_t, VertexId> index_of_;
  std::vector<VertexId> nodes_;
  Dataset mesh_;
  FaceList faces_;
};

}  // namespace tinbench
