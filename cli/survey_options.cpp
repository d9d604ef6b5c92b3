#include "cli/survey_options.hpp"

#include <numbers>

#include "datasets/text/strings.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::cli {

void add_survey_options(Arguments& arguments, SurveyOptions& options,
                        const std::string& memory_help) {
  arguments.add("--memory", "SIZE", memory_help,
                [&](const std::string& word) { options.memory = parse_bytes(word); });
  arguments.group("Repeated surveys and TerraNNI");
  arguments.add("--times", "WHEN,WHEN", "A year or date for each file; or write FILE@WHEN",
                [&](const std::string& word) {
                  for (const std::string_view when : split(word, ','))
                    options.times.emplace_back(when);
                });
  arguments.number("--time-step", options.time_step, positive, "Years between slices (1)");
  arguments.choice("--device", "auto|cpu|cuda", options.device, "Where TerraNNI runs (auto)");
}

TerranniJob::TerranniJob(Dataset surveys, const std::string& spec, const SurveyOptions& options,
                         std::optional<double> cell, const std::optional<Box>& extent, int threads)
    : data(std::move(surveys)) {
  const Selection selection = select_module(find_family("grid"), spec);
  std::ranges::for_each(data.notes, tell);
  if (!cell && selection.settings.number("cell") > 0) cell = selection.settings.number("cell");
  lattice = lattice_for(data, cell, extent);

  Lattice square = lattice;
  if (data.crs.geographic) {
    // Pixels must be square on the ground, so cells are made wider in longitude.
    const double shrink = std::cos(lattice.node(0, lattice.rows / 2).y * std::numbers::pi / 180);
    for (Point& p : data.points) p.x *= shrink;
    const double west = lattice.origin.x - lattice.step.x / 2;
    lattice.columns = static_cast<std::size_t>(
        std::ceil(static_cast<double>(lattice.columns) * lattice.step.x * shrink / lattice.step.y));
    lattice.step.x = lattice.step.y / shrink;
    lattice.origin.x = west + lattice.step.x / 2;
    square = {{lattice.origin.x * shrink, lattice.origin.y},
              {lattice.step.y, lattice.step.y},
              lattice.columns,
              lattice.rows};
    tell("in degrees: cells are widened in longitude, to be square on the ground");
  }
  problem = {data.points, data.heights, data.times, square,
             space_time::axis_for(data.times, options.time_step)};
  model = space_time::model_of(selection.settings);
  plan =
      space_time::plan_of(selection.settings, selection.threads > 0 ? selection.threads : threads);
  plan.backend = options.device.value_or(plan.backend);
  plan.memory = options.memory.value_or(plan.memory);
}

std::vector<double> TerranniJob::years() const {
  std::vector<double> list;
  for (std::size_t i = 0; i < problem.axis.count && !problem.times.empty(); ++i)
    list.push_back(problem.axis.at(i));
  return list;
}

}  // namespace tinbench::cli
