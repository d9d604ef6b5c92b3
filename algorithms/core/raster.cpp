#include "algorithms/core/raster.hpp"

#include "algorithms/core/errors.hpp"

namespace tinbench {

namespace {

Lattice checked_lattice(const Box& box, double cell, Point origin, Point cells) {
  if (!(cell > 0) || !std::isfinite(cell)) throw InputError("the cell size must be positive");
  if (!(box.width() >= 0)) throw InputError("there are no points to lay a grid over");
  cells = {std::max(cells.x, 1.0), std::max(cells.y, 1.0)};
  if (!(cells.x * cells.y <= static_cast<double>(max_raster_cells))) {
    throw InputError("the cell size is too small: the grid would have more than " +
                     std::to_string(max_raster_cells) +
                     " cells; choose larger cells or a smaller extent");
  }
  return {
      origin, {cell, cell}, static_cast<std::size_t>(cells.x), static_cast<std::size_t>(cells.y)};
}

}  // namespace

Lattice lattice_over(const Box& box, double cell) {
  const Point first{std::floor(box.low.x / cell), std::floor(box.low.y / cell)};
  const Point last{std::ceil(box.high.x / cell), std::ceil(box.high.y / cell)};
  return checked_lattice(box, cell, cell * (first + Point{0.5, 0.5}), last - first);
}

Lattice lattice_from_corner(const Box& box, double cell) {
  // A size that divides the box but for rounding must not add a cell.
  const auto count = [&](double extent) { return std::ceil(extent / cell - 1e-6); };
  return checked_lattice(box, cell, box.low + Point{cell / 2, cell / 2},
                         {count(box.width()), count(box.height())});
}

std::size_t fill_gaps(Raster& raster) {
  const Lattice& lattice = raster.lattice;
  std::vector<double> sums(lattice.size());
  std::vector<double> weights(lattice.size());
  const auto bridge_gaps = [&](std::size_t first, std::size_t stride, std::size_t count,
                               double step) {
    std::size_t last = count;
    for (std::size_t i = 0; i < count; ++i) {
      if (std::isnan(raster.values[first + i * stride])) continue;
      for (std::size_t gap = last + 1; gap < i; ++gap) {
        for (const std::size_t end : {last, i}) {
          const double weight =
              1 / (step * std::abs(static_cast<double>(end) - static_cast<double>(gap)));
          sums[first + gap * stride] += weight * raster.values[first + end * stride];
          weights[first + gap * stride] += weight;
        }
      }
      last = i;
    }
  };
  for (std::size_t row = 0; row < lattice.rows; ++row) {
    bridge_gaps(row * lattice.columns, 1, lattice.columns, lattice.step.x);
  }
  for (std::size_t column = 0; column < lattice.columns; ++column) {
    bridge_gaps(column, lattice.columns, lattice.rows, lattice.step.y);
  }

  std::size_t filled = 0;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (weights[i] == 0) continue;
    raster.values[i] = sums[i] / weights[i];
    ++filled;
  }
  return filled;
}

}  // namespace tinbench
