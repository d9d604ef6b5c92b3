#pragma once

#include "algorithms/interpolate/terrain.hpp"
#include "datasets/dataset.hpp"

namespace tinbench::accuracy {

/// A finished surface as cross-validation sees it: samples that may be held out, and edges that
/// stay.
class Survey {
 public:
  /// `breaklines` are numbered as the terrain's input was. The terrain must outlive this.
  explicit Survey(const Terrain& terrain, std::span<const Segment> breaklines = {});

  [[nodiscard]] const Terrain& terrain() const { return terrain_; }
  /// The terrain's vertices, in the order of its input.
  [[nodiscard]] const Dataset& samples() const { return samples_; }
  [[nodiscard]] VertexId size() const { return static_cast<VertexId>(ids_.size()); }
  /// A sample's index in that input.
  [[nodiscard]] VertexId id_of(VertexId v) const { return ids_[v]; }
  /// Whether it is on a breakline or on a trimmed boundary, which would change without it.
  [[nodiscard]] bool is_fixed(VertexId v) const { return fixed_[v]; }
  [[nodiscard]] bool is_on_boundary(VertexId v) const { return on_boundary_[v]; }
  [[nodiscard]] bool is_hull_corner(VertexId v) const { return hull_corners_[v]; }
  [[nodiscard]] std::span<const VertexId> neighbours(VertexId v) const {
    return std::span(neighbours_).subspan(starts_[v], starts_[v + 1] - starts_[v]);
  }

  /// The breaklines, boundary edges and stored edges that leave a sample.
  [[nodiscard]] std::span<const Segment> walls_from(VertexId v) const {
    return std::ranges::equal_range(walls_, v, {}, &Segment::a);
  }

  /// The TIN of some samples, in rising order. It keeps the breaklines, the boundary and the stored
  /// edges between them.
  [[nodiscard]] Terrain with_only(std::span<const VertexId> kept, int threads = 1) const;
  /// The same for all but some, in any order.
  [[nodiscard]] Terrain without(std::span<const VertexId> held_out, int threads = 1) const;

 private:
  void link(std::span<const VertexId> number);
  void find_hull_corners();

  const Terrain& terrain_;
  Dataset samples_;
  std::vector<VertexId> ids_;
  std::vector<bool> on_boundary_;
  std::vector<bool> fixed_;
  std::vector<bool> hull_corners_;
  std::vector<Segment> walls_;  ///< Each both ways, and sorted.
  std::vector<std::size_t> starts_;
  std::vector<VertexId> neighbours_;
};

}  // namespace tinbench::accuracy
