#include "algorithms/measure/profile.hpp"

#include "cli/options.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "reports/svg.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::cli {

int profile(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string along;
  std::vector<Point> typed;
  std::string output = "-";
  std::string chart_path;
  SurfaceOptions surface;
  LoadOptions load;
  arguments.list("SURFACE", "", sources, "Points, or a mesh whose triangles are kept");
  arguments.text("--along", "FILE", along, "Lines, or points to join in their order");
  arguments.add("--line", "X,Y,X,Y", "A polyline's vertices instead", [&](const std::string& word) {
    const std::vector<double> numbers = parse_numbers(word);
    if (numbers.size() < 4 || numbers.size() % 2 != 0)
      throw InputError("give x and y of two or more points");
    for (std::size_t i = 0; i < numbers.size(); i += 2)
      typed.push_back({numbers[i], numbers[i + 1]});
  });
  arguments.text("-o,--output", "CSV", output, "Where the stations go (standard output)");
  arguments.text("--chart", "SVG", chart_path, "Also draw the profiles");
  add_surface_options(arguments, surface);
  add_load_options(arguments, load);
  arguments.parse({"ground.xml --along centreline.dxf -o profile.csv",
                   "herva:10k --line 0,0,100,80 --chart profile.svg"});
  if (along.empty() == typed.empty()) throw InputError("give one of --along and --line");
  if (!chart_path.empty() && extension_of(chart_path) != ".svg")
    refuse(chart_path, "a chart's name must end in .svg");
  if (output != "-" && !output.starts_with("/dev/") && extension_of(output) != ".csv" &&
      extension_of(output) != ".txt")
    refuse(output, "the stations' name must end in .csv; --chart draws them");
  OutputFile out(output);

  Loaded loaded = load_surface(sources, load, surface);
  const Terrain terrain = take_terrain(loaded.data);
  loaded.frame.project(typed);
  Dataset given =
      along.empty() ? Dataset{.points = typed} : read_companion(along, load.read, loaded);
  if (given.shapes.empty()) given.shapes = {{Shape::Kind::line, {Path{given.points}}, {}}};

  reports::Chart chart{"Profile", "Distance", "Height"};
  out.write("line,distance,x,y,z\n");
  for (const Shape& shape : given.shapes) {
    for (const Path& path : shape.paths) {
      chart.series.push_back({fmt::format("line {}", chart.series.size() + 1)});
      for (auto [distance, position, height] : drape_line(terrain, path.points)) {
        loaded.frame.restore({&position, 1});
        out.print("{},{},{},{},{}\n", chart.series.size(), distance, position.x, position.y,
                  std::isnan(height) ? "" : fmt::format("{}", height));
        chart.series.back().add(distance, height);
      }
    }
  }
  out.commit();
  if (!chart_path.empty()) write_file(chart_path, reports::render(chart));
  return status::fine;
}

}  // namespace tinbench::cli
