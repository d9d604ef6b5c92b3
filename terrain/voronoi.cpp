#include "terrain/voronoi.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/voronoi/voronoi.hpp"
#include "platform/step.hpp"
#include "terrain/shape_output.hpp"

namespace tinbench::terrain {

void write_voronoi_cells(const VoronoiRequest& request) {
  std::optional<Box> clip = request.clip;
  check_shapes_name(request.output);

  LoadOptions options = request.load;
  options.true_scale = true;
  const Loaded loaded = load(request.sources, options);
  const Dataset& data = loaded.data;
  const LocalFrame& frame = loaded.frame;
  const Step step("making cells");
  if (clip) {
    std::vector<Point> corners{
        clip->low, clip->high, {clip->low.x, clip->high.y}, {clip->high.x, clip->low.y}};
    frame.project(corners);
    clip = bounding_box(corners);
  }
  const Box box = clip.value_or(bounding_box(data.points));
  if (!(box.width() > 0 && box.height() > 0))
    throw InputError("the rectangle has no area; give one with --clip");

  const VoronoiCells cells = voronoi_cells(data.points, box);
  std::vector<Point> sites = data.points;
  frame.restore(sites);
  const auto for_each_cell = [&](const std::function<void(Shape&)>& take) {
    Shape shape{Shape::Kind::polygon, {Path()}};
    std::vector<Point>& ring = shape.paths[0].points;
    for (std::size_t i = 0; i < sites.size(); ++i) {
      // Cells lie in memory in the order of the mesh.
      __builtin_prefetch(cells.cell(std::min(i + 4, sites.size() - 1)).data());
      const Points cell = cells.cell(i);
      if (cell.empty()) continue;
      ring.assign(cell.begin(), cell.end());
      ring.push_back(cell.front());
      shape.attributes["x"] = sites[i].x;
      shape.attributes["y"] = sites[i].y;
      shape.attributes["area"] = cells.areas[i];
      if (data.has_heights) shape.attributes["height"] = data.heights[i];
      take(shape);
    }
  };
  stream_shapes(for_each_cell, data.crs, frame, request.output, "Voronoi cells", "area");
}

}  // namespace tinbench::terrain
