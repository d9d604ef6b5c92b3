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
  const auto [data, frame] = load(request.sources, options);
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
  std::vector<Shape> shapes;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const Points cell = cells.cell(i);
    if (cell.empty()) continue;
    Path ring{{cell.begin(), cell.end()}};
    ring.points.push_back(cell.front());
    shapes.push_back({Shape::Kind::polygon,
                      {ring},
                      {{"x", sites[i].x}, {"y", sites[i].y}, {"area", cells.areas[i]}}});
    if (data.has_heights) shapes.back().attributes["height"] = data.heights[i];
  }
  save_shapes(std::move(shapes), data.crs, frame, request.output, "Voronoi cells", "area");
}

}  // namespace tinbench::terrain
