#include "terrain/error_sample.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/hash.hpp"
#include "algorithms/core/quantile.hpp"
#include "platform/notes.hpp"

namespace tinbench::terrain {

void ErrorSample::add_cells(const Raster& cells) {
  constexpr std::size_t size = 1000;
  for (std::size_t i = 0; i < cells.values.size(); ++i) {
    if (std::isnan(cells.values[i])) continue;
    // Reservoir sampling (Vitter 1985, algorithm R).
    const std::size_t place = seen_ < size ? seen_ : pick(hash(seen_), seen_ + 1);
    ++seen_;
    if (place >= size) continue;
    cells_.resize(std::max(cells_.size(), place + 1));
    cells_[place] = {cells.lattice.node(i % cells.lattice.columns, i / cells.lattice.columns),
                     cells.values[i]};
  }
}

void ErrorSample::report(const Interpolator& method, double max_error, int threads) {
  std::vector<Point> positions(cells_.size());
  std::ranges::transform(cells_, positions.begin(), &Cell::position);
  const Buffer<Sample> exact = interpolate(method, positions, threads);
  std::vector<double> errors;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (!std::isnan(exact[i].value)) errors.push_back(std::abs(cells_[i].height - exact[i].value));
  }
  if (errors.empty()) return;
  const auto over = std::ranges::count_if(errors, [&](double error) { return error > max_error; });
  add_note(fmt::format(
      "--max-error is an aim, not a bound. Of {} random cells, {} are off by more than {}; 99% are "
      "within {:.3g}, and the worst is off by {:.3g}",
      errors.size(), over, max_error, quantile(errors, 0.99), std::ranges::max(errors)));
}

}  // namespace tinbench::terrain
