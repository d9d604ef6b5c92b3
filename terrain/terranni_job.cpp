#include "terrain/terranni_job.hpp"

#include <numbers>

#include "datasets/gis/rasters.hpp"
#include "platform/notes.hpp"
#include "platform/step.hpp"
#include "terrain/methods/space_time_methods.hpp"

namespace tinbench::terrain {

bool is_space_time_method(const std::string& spec) {
  return name_in(spec) != default_spec && find_method(space_time_methods(), spec) != nullptr;
}

TerranniJob::TerranniJob(Dataset surveys, const std::string& spec, const SurveyOptions& options,
                         CellOptions cells, int threads)
    : data(std::move(surveys)) {
  const Choice choice(space_time_methods(), spec);
  std::ranges::for_each(data.notes, add_note);
  if (!cells.size && choice.values[cell_size] > 0) cells.size = choice.values[cell_size];
  geometry = choose_geometry(cells, data);

  GridGeometry square = geometry;
  if (data.crs.geographic) {
    // Pixels must be square on the ground, so cells are made wider in longitude.
    const double shrink = std::cos(geometry.node(0, geometry.rows / 2).y * std::numbers::pi / 180);
    for (Point& p : data.points) p.x *= shrink;
    const double west = geometry.origin.x - geometry.step.x / 2;
    geometry.columns = static_cast<std::size_t>(std::ceil(
        static_cast<double>(geometry.columns) * geometry.step.x * shrink / geometry.step.y));
    geometry.step.x = geometry.step.y / shrink;
    geometry.origin.x = west + geometry.step.x / 2;
    square = {{geometry.origin.x * shrink, geometry.origin.y},
              {geometry.step.y, geometry.step.y},
              geometry.columns,
              geometry.rows};
    add_note("in degrees: cells are widened in longitude, to be square on the ground");
  }
  problem = {data.points, data.heights, data.times, square,
             axis_for(data.times, options.time_step)};
  model = model_of(choice.values);
  plan = plan_of(choice.values, choice.threads > 0 ? choice.threads : threads);
  plan.backend = options.device.value_or(plan.backend);
  plan.memory = options.memory.value_or(plan.memory);
  plan.ran_on = [](const std::string& gpu) { add_note("TerraNNI ran on " + gpu); };
}

std::vector<double> TerranniJob::years() const {
  std::vector<double> list;
  for (std::size_t i = 0; i < problem.axis.count && !problem.times.empty(); ++i)
    list.push_back(problem.axis.at(i));
  return list;
}

void write_cube(const TerranniJob& job, const std::string& path) {
  const std::vector<double> years = job.years();
  std::vector<std::string> names(std::max<std::size_t>(years.size(), 1), "elevation");
  for (std::size_t i = 0; i < years.size(); ++i) names[i] = fmt::format("{:.7g}", years[i]);
  RasterWriter writer(path, job.geometry, job.data.crs, "elevation", names, years);
  const Step step("gridding");
  terranni::grid(job.problem, job.model, job.plan,
                 [&](const Raster& part, std::size_t slice, std::size_t column, std::size_t row) {
                   writer.write(part, slice, column, row);
                 });
  writer.commit();
  add_note(fmt::format("wrote {} x {} x {} cells of {} to {}", job.geometry.columns,
                       job.geometry.rows, names.size(), job.geometry.step.y, path));
}

}  // namespace tinbench::terrain
