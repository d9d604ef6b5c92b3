#include "terrain/profile.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/measure/profile.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "platform/notes.hpp"
#include "reports/svg.hpp"
#include "terrain/surface.hpp"

namespace tinbench::terrain {

void write_profiles(const ProfileRequest& request) {
  std::vector<Point> typed = request.line;
  if (request.along.empty() == typed.empty()) throw InputError("give one of --along and --line");
  if (!request.chart.empty() && extension_of(request.chart) != ".svg")
    throw_input_error(request.chart, "a chart's name must end in .svg");
  if (request.output != "-" && !request.output.starts_with("/dev/") &&
      extension_of(request.output) != ".csv" && extension_of(request.output) != ".txt")
    throw_input_error(request.output, "the stations' name must end in .csv; --chart draws them");
  OutputFile out(request.output);

  LoadOptions load = request.load;
  load.true_scale = true;
  const Surface ground(load_surface(request.sources, load, request.surface));
  const Loaded& loaded = ground.input();
  loaded.frame.project(typed);
  Dataset given = request.along.empty()
                      ? Dataset{.points = typed}
                      : read_companion(request.along, request.load.read, loaded, true);
  if (given.shapes.empty()) given.shapes = {{Shape::Kind::line, {Path{given.points}}, {}}};

  const Crs& crs = ground.crs();
  const std::string height_unit = crs.vertical.name.empty() ? crs.length_unit() : crs.vertical.name;
  if (height_unit != crs.length_unit())
    add_note(fmt::format("the unit of distances is the {}, and of heights the {}",
                         crs.length_unit(), height_unit));
  const auto label = [&](const std::string& axis, const std::string& unit) {
    return crs.horizontal.name.empty() ? axis : axis + " (" + unit + ")";
  };
  reports::Chart chart{"Profile", label("Distance", crs.length_unit()),
                       label("Height", height_unit)};
  out.write("line,distance,x,y,z\n");
  for (const Shape& shape : given.shapes) {
    for (const Path& path : shape.paths) {
      chart.series.push_back({fmt::format("line {}", chart.series.size() + 1)});
      for (auto [distance, position, height] : drape_line(ground.tin(), path.points)) {
        loaded.frame.restore({&position, 1});
        out.print("{},{},{},{},{}\n", chart.series.size(), distance, position.x, position.y,
                  std::isnan(height) ? "" : fmt::format("{}", height));
        chart.series.back().add(distance, height);
      }
    }
  }
  out.commit();
  if (!request.chart.empty()) write_file(request.chart, reports::render(chart));
}

}  // namespace tinbench::terrain
