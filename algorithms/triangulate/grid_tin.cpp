#include "algorithms/triangulate/grid_tin.hpp"

#include <array>
#include <bit>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/hash.hpp"

namespace tinbench::grid_tin {
namespace {

constexpr std::size_t sparsest = 64;
const char* const too_sparse = "not a regular grid: the points fill under 1/64 of any lattice";

/// The distinct values of one coordinate, in a growing hash table.
class ValueSet {
 public:
  explicit ValueSet(Points points) : points_(points) {}

  /// Row by row, a value repeats the last, or comes after the same one as before.
  void add(double value) {
    if (value == last_) return;
    last_ = value;
    if (++cursor_ >= values_.size()) cursor_ = 0;
    if (values_.empty() || values_[cursor_] != value) insert(value);
  }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

 private:
  [[gnu::noinline]] void insert(double value) {
    if (!is_valid_coordinate(value)) check_points(points_);
    double& slot = find(value);
    if (slot == value) return;
    cursor_ = values_.size();
    slot = value;
    values_.push_back(value);
    if (8 * values_.size() <= table_.size()) return;
    table_.assign(4 * table_.size(), no_value);
    for (const double known : values_) find(known) = known;
  }

  double& find(double value) {
    std::size_t slot = hash(std::bit_cast<std::uint64_t>(value + 0.0));
    while (true) {
      double& entry = table_[slot++ & (table_.size() - 1)];
      if (entry == value || std::isnan(entry)) return entry;
    }
  }

  Points points_;  ///< To name one that is not valid.
  std::vector<double> table_ = std::vector<double>(1024, no_value);
  std::vector<double> values_;
  double last_ = no_value;
  std::size_t cursor_ = 0;
};

/// Evenly spaced lines through all the values.
struct Lines {
  double step = 1;
  std::vector<double> positions;

  Lines(std::vector<double> values, std::size_t most, const std::string& name) {
    std::ranges::sort(values);
    double gap = Box::infinity;
    for (std::size_t i = 1; i < values.size(); ++i) gap = std::min(gap, values[i] - values[i - 1]);
    double steps = 0;
    for (std::size_t i = 1; i < values.size(); ++i) {
      steps += std::round((values[i] - values[i - 1]) / gap);
    }
    if (steps >= static_cast<double>(most)) throw NotApplicable(too_sparse);
    if (steps > 0) step = (values.back() - values.front()) / steps;
    for (std::size_t i = 0; i <= static_cast<std::size_t>(steps); ++i) {
      positions.push_back(values.front() + static_cast<double>(i) * step);
    }
    for (const double value : values) {
      const double offset = (value - values.front()) / step;
      if (std::abs(offset - std::round(offset)) > 0.01) {
        throw NotApplicable("not a regular grid: the " + name + " values are unevenly spaced");
      }
      positions[static_cast<std::size_t>(std::round(offset))] = value;
    }
  }
};

/// Builds cells row by row. Sides are numbered counter-clockwise from the bottom, and side k runs
/// from corner k to corner k + 1.
class CellWriter {
 public:
  CellWriter(Mesh& mesh, std::size_t columns) : mesh_(mesh), tops_(columns, none) {}

  void add_cell(std::size_t column, const std::array<VertexId, 4>& corners) {
    std::array<HalfedgeId, 4> sides{none, none, none, none};
    const auto add_half = [&](std::size_t k) {
      const HalfedgeId h = std::exchange(end_, end_ + 3);
      set_corners(mesh_, h, corners[k], corners[(k + 1) % 4], corners[(k + 2) % 4]);
      mesh_.twin[h] = mesh_.twin[h + 1] = mesh_.twin[h + 2] = none;
      sides[k] = h;
      sides[(k + 1) % 4] = h + 1;
      return h + 2;
    };
    const auto missing = std::ranges::count(corners, none);
    if (missing == 0) {
      // The diagonal that avoids the top right corner is the Delaunay modules' choice in a tie.
      const HalfedgeId diagonal = add_half(3);
      link(mesh_, diagonal, add_half(1));
    } else if (missing == 1) {
      add_half((std::ranges::find(corners, none) - corners.begin() + 1) % 4);
    }
    if (sides[0] != none) link(mesh_, sides[0], tops_[column]);
    if (sides[3] != none && column > 0) link(mesh_, sides[3], right_);
    right_ = sides[1];
    tops_[column] = sides[2];
  }

  [[nodiscard]] std::size_t triangle_count() const { return end_ / 3; }

 private:
  Mesh& mesh_;
  std::vector<HalfedgeId> tops_;
  HalfedgeId right_ = none;
  HalfedgeId end_ = 0;
};

}  // namespace

Grid recognise(Points points) {
  check_point_count(points.size());
  if (points.empty()) return {};
  const std::size_t most = std::min(sparsest * points.size(), max_raster_cells);
  ValueSet xs(points);
  ValueSet ys(points);
  for (const Point p : points) {
    xs.add(p.x);
    ys.add(p.y);
    if (xs.values().size() * ys.values().size() <= most) continue;
    check_points(points);
    throw NotApplicable(too_sparse);
  }
  Lines columns(xs.values(), most, "x");
  Lines rows(ys.values(), most / columns.positions.size(), "y");

  const Lattice lattice{{columns.positions[0], rows.positions[0]},
                        {columns.step, rows.step},
                        columns.positions.size(),
                        rows.positions.size()};
  Buffer<VertexId> nodes(lattice.size(), none);
  const Point scale{1 / columns.step, 1 / rows.step};
  const Point corner = lattice.origin;
  for (auto i = static_cast<VertexId>(points.size()); i-- > 0;) {
    // Every offset is within 0.01 of a whole number of steps.
    const auto column = static_cast<std::uint32_t>((points[i].x - corner.x) * scale.x + 0.25);
    const auto row = static_cast<std::uint32_t>((points[i].y - corner.y) * scale.y + 0.25);
    nodes[row * lattice.columns + column] = i;
  }
  return {lattice, std::move(nodes), std::move(columns.positions), std::move(rows.positions)};
}

Raster to_raster(const Grid& grid, std::span<const double> heights) {
  Raster raster(grid.lattice);
  for (std::size_t i = 0; i < grid.nodes.size(); ++i) {
    if (grid.nodes[i] != none) raster.values[i] = heights[grid.nodes[i]];
  }
  return raster;
}

Mesh triangulate(const Grid& grid) {
  const std::size_t columns = grid.lattice.columns;
  Mesh mesh;
  resize_triangles(mesh, 2 * (grid.nodes.size() - std::ranges::count(grid.nodes, none)));
  CellWriter writer(mesh, columns);
  for (std::size_t row = 0; row + 1 < grid.lattice.rows; ++row) {
    for (std::size_t column = 0; column + 1 < columns; ++column) {
      const VertexId* low = &grid.nodes[row * columns + column];
      writer.add_cell(column, {low[0], low[1], low[columns + 1], low[columns]});
    }
  }
  resize_triangles(mesh, writer.triangle_count());
  return mesh;
}

}  // namespace tinbench::grid_tin
