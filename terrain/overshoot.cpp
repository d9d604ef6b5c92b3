#include "terrain/overshoot.hpp"

#include <fmt/core.h>

#include "platform/notes.hpp"

namespace tinbench::terrain {

void Overshoot::add_data(std::span<const double> heights) {
  for (const double height : heights) {
    low_ = std::min(low_, height);
    high_ = std::max(high_, height);
  }
}

void Overshoot::add_cells(const Raster& cells) {
  const double allowed = (high_ - low_) / 2 + 1e-9 * std::max(std::abs(low_), std::abs(high_));
  for (std::size_t i = 0; i < cells.values.size(); ++i) {
    const double beyond = std::max(cells.values[i] - high_, low_ - cells.values[i]);
    if (!(beyond > allowed)) continue;
    ++count_;
    if (beyond <= furthest_) continue;
    furthest_ = beyond;
    const Point p = cells.lattice.node(i % cells.lattice.columns, i / cells.lattice.columns);
    worst_ = {p.x, p.y, cells.values[i]};
  }
}

std::string Overshoot::describe() const {
  return fmt::format(
      "overshoot: {} cell{} the data's range, {:.7g} to {:.7g}, by more than half of that range; "
      "the worst is {:.7g} at ({:.10g}, {:.10g})",
      count_, count_ == 1 ? " leaves" : "s leave", low_, high_, worst_.z, worst_.x, worst_.y);
}

void Overshoot::warn() const {
  if (count_ > 0)
    add_note("warning: " + describe() + ". -m natural-neighbor stays within the range");
}

}  // namespace tinbench::terrain
