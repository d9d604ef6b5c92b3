#include "harness/loading.hpp"

#include <fmt/core.h>

#include <array>

#include "algorithms/interpolate/inverse_distance.hpp"
#include "algorithms/triangulate/grid_tin.hpp"
#include "harness/progress.hpp"

namespace tinbench {
namespace {

void resample_points(Dataset& data, double cell) {
  const Lattice lattice = lattice_over(bounding_box(data.points), cell);
  check_point_count(lattice.size());
  Dataset nodes = to_points(resample(data.points, data.heights, lattice));
  nodes.name = data.name;
  nodes.crs = data.crs;
  nodes.surface = data.surface;
  nodes.notes = data.notes;
  nodes.note(fmt::format("resampled by inverse distance onto {} x {} nodes", lattice.columns,
                         lattice.rows));
  data = std::move(nodes);
}

void fill_lattice(Dataset& data) {
  const grid_tin::Grid grid = grid_tin::recognise(data.points);
  Raster raster(grid.lattice);
  for (std::size_t i = 0; i < grid.nodes.size(); ++i) {
    if (grid.nodes[i] != none) raster.values[i] = data.heights[grid.nodes[i]];
  }
  data.note(fmt::format("{} no-data nodes filled from their four directions", fill_gaps(raster)));
  for (std::size_t i = 0; i < grid.nodes.size(); ++i) {
    if (grid.nodes[i] != none || std::isnan(raster.values[i])) continue;
    data.add({grid.xs[i % grid.lattice.columns], grid.ys[i / grid.lattice.columns]},
             raster.values[i]);
  }
  data.classes.clear();
  data.times.clear();
}

}  // namespace

Loaded prepare(Dataset data, const LoadOptions& options) {
  if (options.merge) merge_duplicates(data, options.duplicates);
  if (data.merged > 0) {
    constexpr std::array kept{"first", "lowest", "highest", "mean"};
    data.note(fmt::format("{} points repeat a position and are merged, keeping the {} height",
                          data.merged, kept.at(static_cast<std::size_t>(options.duplicates))));
  }
  if (options.fill) fill_lattice(data);
  LocalFrame frame(data);
  if (options.cell > 0) resample_points(data, options.cell);
  for (const std::string& note : data.notes) tell(note);
  return {std::move(data), std::move(frame)};
}

}  // namespace tinbench
