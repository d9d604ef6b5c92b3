#include "terrain/regrid.hpp"

#include <fmt/core.h>

#include "algorithms/interpolate/inverse_distance.hpp"
#include "algorithms/triangulate/grid_tin.hpp"
#include "platform/notes.hpp"

namespace tinbench::terrain {

void Regridding::fill_grid(Dataset& data, const LoadOptions& load) const {
  if (!fill) return;
  if (load.merge) merge_duplicates(data, load.duplicates);
  const grid_tin::Grid grid = grid_tin::recognise(data.points);
  Raster raster = grid_tin::to_raster(grid, data.heights);
  data.note(fmt::format("{} no-data nodes filled from their four directions", fill_gaps(raster)));
  for (std::size_t i = 0; i < grid.nodes.size(); ++i) {
    if (grid.nodes[i] != none || std::isnan(raster.values[i])) continue;
    data.add({grid.xs[i % grid.lattice.columns], grid.ys[i / grid.lattice.columns]},
             raster.values[i]);
  }
  data.cell_span.reset();
  data.classes.clear();
  data.times.clear();
}

void Regridding::resample_points(Dataset& data) const {
  if (cell == 0) return;
  const GridGeometry geometry = lattice_over(bounding_box(data.points), cell);
  check_point_count(geometry.size());
  Dataset nodes = to_points(resample(data.points, data.heights, geometry));
  nodes.name = data.name;
  nodes.crs = data.crs;
  nodes.surface = data.surface;
  nodes.notes = data.notes;
  nodes.note(fmt::format("resampled by inverse distance onto {} x {} nodes", geometry.columns,
                         geometry.rows));
  if (!data.segments.empty()) nodes.notes.back() += "; its lines are left out";
  add_note(nodes.notes.back());
  data = std::move(nodes);
}

}  // namespace tinbench::terrain
