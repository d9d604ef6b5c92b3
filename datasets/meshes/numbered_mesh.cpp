#include "datasets/meshes/numbered_mesh.hpp"

#include <fmt/format.h>

namespace tinbench {

void NumberedMesh::add_number(std::int64_t number) {
  if (!index_of_.emplace(number, index_of_.size()).second)
    tokens_.fail(fmt::format("node {} is defined twice", number));
}

void NumberedMesh::add_element(std::span<const std::int64_t> numbers, std::size_t corners) {
  nodes_.clear();
  for (const std::int64_t number : numbers) {
    const auto found = index_of_.find(number);
    if (found == index_of_.end())
      tokens_.fail(fmt::format("an element has node {}, which is not defined", number));
    nodes_.push_back(found->second);
  }
  faces_.add_element(nodes_, corners, mesh_);
}

Dataset NumberedMesh::take() && {
  faces_.move_into(mesh_);
  if (mesh_.corners().empty()) return std::move(mesh_);
  const std::vector<VertexId> lone = lone_points(mesh_);
  std::vector<bool> dropped(mesh_.points.size());
  for (const VertexId v : lone) dropped[v] = true;
  remove_points(mesh_, dropped);
  mesh_.leave_out("node* of no face or line", lone.size());
  return std::move(mesh_);
}

}  // namespace tinbench
