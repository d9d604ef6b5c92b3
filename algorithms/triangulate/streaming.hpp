#pragma once

// Streaming Delaunay triangulation with spatial finalisation (Herva 2009, 4.1.7). Points arrive in
// cells whose bounding boxes are known in advance. A triangle is final once its circumcircle meets
// no box that is still to come; it is handed out and forgotten. Only the front stays in memory: the
// vertices of unfinished triangles, and the hull.

#include <functional>

#include "algorithms/core/box_tree.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench::streaming {

/// Triangles that have become final. Valid during the call that gets them.
struct Triangles {
  std::span<const VertexId>
      corners;  ///< Counter-clockwise triples of indices into `points` and `ids`.
  Points points;
  std::span<const std::uint64_t> ids;
};

struct Options {
  std::size_t batch = 65536;  ///< Points to gather before they are joined to the front.
  int threads = 1;
};

/// Takes cells of points in turn, and emits triangles as they become final. Ensures: the triangles
/// are those of the other Delaunay modules. Of repeated points, the one that arrives first is used.
class Triangulator {
 public:
  Triangulator(std::span<const Box> cells, std::function<void(const Triangles&)> take,
               const Options& options = {});

  /// Adds the points of the next cell, each with the caller's id. The last cell emits all remaining
  /// triangles. Throws InputError for a point outside its box, or a cell too many.
  void add_cell(Points points, std::span<const std::uint64_t> ids);

  /// The most points that were held at once.
  [[nodiscard]] std::size_t peak_points() const { return peak_points_; }

 private:
  void advance();
  [[nodiscard]] Buffer<std::uint8_t> mark_given(const Mesh& mesh) const;
  void give_final(const Mesh& mesh, std::span<std::uint8_t> given) const;
  void keep_front(const Mesh& mesh, std::span<const std::uint8_t> given);

  BoxTree boxes_;
  std::size_t cell_count_;
  std::size_t next_cell_ = 0;
  std::function<void(const Triangles&)> take_;
  Options options_;
  Buffer<Point> points_;  ///< The front, followed by the points not yet inserted.
  Buffer<std::uint64_t> ids_;
  std::size_t front_size_ = 0;
  std::vector<Segment> frontier_;  ///< Sorted edges that have the final triangles on their left.
  std::size_t peak_points_ = 0;
};

/// Triangulates points in memory by sorting them into cells and streaming those.
Mesh triangulate(Points points, const Options& options = {}, std::size_t* peak_points = nullptr);

}  // namespace tinbench::streaming
