#include "algorithms/voronoi/voronoi.hpp"

#include "cli/options.hpp"
#include "terrain/shape_output.hpp"

namespace tinbench::cli {

int voronoi(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string output;
  std::optional<Box> clip;
  LoadOptions options;
  arguments.list("DATA", "", sources, "Files, folders or a generator, read as one dataset");
  arguments.text("-o,--output", "FILE", output, "A vector file or SVG").required();
  add_box(arguments, "--clip", clip, "The rectangle that cells are cut to (the points' bounds)");
  add_load_options(arguments, options);
  arguments.parse({"gauges.csv -o cells.geojson", "uniform:200 --clip 0,0,1,1 -o cells.svg"});
  check_shapes_name(output);

  const auto [data, frame] = load(sources, options);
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
  save_shapes(std::move(shapes), data.crs, frame, output, "area");
  return status::fine;
}

}  // namespace tinbench::cli
