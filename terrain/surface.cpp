#include "terrain/surface.hpp"

namespace tinbench::terrain {

Surface::Surface(Loaded loaded)
    : loaded_(std::move(loaded)),
      tin_(loaded_.data.points, loaded_.data.heights, std::move(*loaded_.data.faces),
           loaded_.data.segments, loaded_.data.is_delaunay) {
  Dataset& data = loaded_.data;
  data.faces.reset();
  data.heights = std::vector<double>();
  // The corners of the extent stand in for the points when other files are matched to this one.
  loaded_.frame.restore(data.points);
  if (data.crs.geographic && !data.grid) unwrap_longitudes(data.points);
  input_bounds_ = bounding_box(data.points);
  if (!data.points.empty()) data.points = std::vector{input_bounds_.low, input_bounds_.high};
}

}  // namespace tinbench::terrain
