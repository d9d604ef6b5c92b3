#pragma once

#include <vector>

#include "algorithms/core/point.hpp"

namespace tinbench {

/// The geometry of a regular grid: its origin, spacing and size. Rows ascend with y.
struct Lattice {
  Point origin{0, 0};  ///< The node in column 0 and row 0; for a raster, that cell's centre.
  Point step{1, 1};
  std::size_t columns = 0;
  std::size_t rows = 0;

  [[nodiscard]] std::size_t size() const { return columns * rows; }
  [[nodiscard]] Point node(std::size_t column, std::size_t row) const {
    return {origin.x + static_cast<double>(column) * step.x,
            origin.y + static_cast<double>(row) * step.y};
  }
};

using GridGeometry = Lattice;

/// A rectangular part of a grid, in columns and rows.
struct Window {
  std::size_t column = 0;
  std::size_t row = 0;
  std::size_t columns = 0;
  std::size_t rows = 0;

  [[nodiscard]] std::size_t size() const { return columns * rows; }
  [[nodiscard]] Lattice of(const Lattice& whole) const {
    return {whole.node(column, row), whole.step, columns, rows};
  }
};

inline constexpr std::size_t max_raster_cells = 2'000'000'000;

/// Square cells, aligned to multiples of their size, whose centres fill `box`.
/// Throws InputError for a size that is not positive, or more than max_raster_cells.
Lattice lattice_over(const Box& box, double cell);
/// Square cells that cover `box`, starting at its lower left corner. Throws as lattice_over() does.
Lattice lattice_from_corner(const Box& box, double cell);

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// One value per node, row by row; NaN where there is none.
struct Raster {
  Lattice lattice;
  std::vector<double> values;

  Raster() = default;
  explicit Raster(const Lattice& nodes) : lattice(nodes), values(nodes.size(), no_value) {}
  double& at(std::size_t column, std::size_t row) { return values[row * lattice.columns + column]; }
  [[nodiscard]] double at(std::size_t column, std::size_t row) const {
    return values[row * lattice.columns + column];
  }
};

/// Four-way filling (Witzgall 2004, 6.2): a gap takes the inverse-distance mean of the nearest
/// values left, right, below and above it. Only opposite pairs count, so planes are reproduced
/// and nothing is extrapolated. Returns the number of nodes filled.
std::size_t fill_gaps(Raster& raster);

}  // namespace tinbench
