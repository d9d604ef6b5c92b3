#include "algorithms/locate/grid_index.hpp"

#include "algorithms/locate/answer_queries.hpp"

namespace tinbench::locate {

GridIndex::GridIndex(const Mesh& mesh, Points points) : box_(bounding_box(points)) {
  constexpr double triangles_per_cell = 16;
  constexpr TriangleId sampled = 4;
  if (!mesh.origin.empty()) {
    const double cells = mesh.triangle_count() / triangles_per_cell + 1;
    const double columns = std::clamp(std::sqrt(cells * box_.width() / box_.height()), 1.0, cells);
    columns_ = static_cast<std::size_t>(columns);
    rows_ = static_cast<std::size_t>(cells / columns);
    scale_ = {static_cast<double>(columns_) / box_.width(),
              static_cast<double>(rows_) / box_.height()};
  }
  starts_.assign(columns_ * rows_, none);
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3 * sampled) {
    starts_[cell(points[mesh.origin[h]])] = h;
  }
  // Empty cells borrow from the nearest filled one in their row, or else from another row.
  const auto spread = [&](std::size_t from, std::size_t to) {
    if (starts_[to] == none) starts_[to] = starts_[from];
  };
  for (std::size_t row = 0; row < starts_.size(); row += columns_) {
    for (std::size_t i = row + 1; i < row + columns_; ++i) spread(i - 1, i);
    for (std::size_t i = row + columns_ - 1; i > row; --i) spread(i, i - 1);
  }
  for (std::size_t i = columns_; i < starts_.size(); ++i) spread(i - columns_, i);
  for (std::size_t i = starts_.size() - 1; i >= columns_; --i) spread(i, i - columns_);
}

std::size_t GridIndex::cell(Point p) const {
  const auto index = [](double position, std::size_t count) {
    return static_cast<std::size_t>(std::clamp(position, 0.0, static_cast<double>(count - 1)));
  };
  return index((p.y - box_.low.y) * scale_.y, rows_) * columns_ +
         index((p.x - box_.low.x) * scale_.x, columns_);
}

Buffer<TriangleId> by_grid(const Problem& problem) {
  const GridIndex index(problem.mesh, problem.points);
  return jump_and_walk(problem, [&](HalfedgeId /*last*/, Point p) { return index.near(p); });
}

}  // namespace tinbench::locate
