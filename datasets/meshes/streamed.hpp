#pragma once

#include "datasets/dataset.hpp"
#include "datasets/io/output.hpp"

namespace tinbench {

/// Writes a mesh that is never in memory: all its vertices in blocks, then its triangles.
class StreamedMesh {
 public:
  /// Whether the name ends in .ply, .off or .obj, and the file can be gone back to if need be.
  static bool can_write(const std::string& path);

  StreamedMesh(const std::string& path, std::uint64_t vertices, bool binary);

  void add_vertices(const Dataset& block);
  /// The block's triangles index all the vertices.
  void add_triangles(const Dataset& block);
  void commit();

  [[nodiscard]] std::uint64_t triangle_count() const { return triangles_; }

 private:
  /// Its length does not depend on the number of triangles.
  [[nodiscard]] std::string header() const;

  std::string extension_;
  bool binary_;
  std::uint64_t vertices_;
  std::uint64_t triangles_ = 0;
  OutputFile out_;
};

}  // namespace tinbench
