#include "terrain/change.hpp"

#include <numbers>

#include "algorithms/core/parallel.hpp"
#include "cli/survey_options.hpp"
#include "datasets/io/input.hpp"
#include "datasets/surveys.hpp"
#include "harness/results/mesh_pictures.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::cli {
namespace {

double ground_area(const Lattice& lattice, const Crs& crs) {
  constexpr double metres_per_degree = 111'195;
  const double latitude = lattice.node(0, lattice.rows / 2).y * std::numbers::pi / 180;
  return lattice.step.x * lattice.step.y *
         (crs.geographic ? metres_per_degree * metres_per_degree * std::cos(latitude) : 1);
}

/// Points whose times follow each other within half a step are one survey, at their mean time.
std::map<double, Dataset> split_into_surveys(const Dataset& data, double step) {
  std::vector<double> starts = data.times;
  std::ranges::sort(starts);
  std::size_t kept = 0;
  for (double last = -Box::infinity; const double time : std::vector(starts)) {
    if (time - std::exchange(last, time) > step / 2) starts[kept++] = time;
  }
  starts.resize(kept);
  std::vector<Dataset> groups(kept, {.name = data.name, .crs = data.crs, .lattice = data.lattice});
  std::vector<double> delays(kept);
  for (std::size_t i = 0; i < data.points.size(); ++i) {
    const std::size_t k = std::ranges::upper_bound(starts, data.times[i]) - starts.begin() - 1;
    groups[k].add(data.points[i], data.heights[i]);
    delays[k] += data.times[i] - starts[k];
  }
  std::map<double, Dataset> surveys;
  for (std::size_t k = 0; k < kept; ++k) {
    const double time = starts[k] + delays[k] / static_cast<double>(groups[k].points.size());
    surveys[time] = std::move(groups[k]);
  }
  return surveys;
}

}  // namespace

int change(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string spec;
  std::string folder = "tinbench-change";
  std::optional<double> cell;
  std::optional<Box> extent;
  bool json = false;
  ChangeOptions options;
  SurveyOptions survey;
  SurfaceOptions surface{.threads = available_threads()};
  LoadOptions load;
  arguments.list("DATA", "", sources, "Surveys or DEMs, each as FILE or FILE@WHEN");
  arguments.text("-m,--method", "METHOD", spec,
                 "A surface method for each survey, or terranni across them (natural-neighbor)");
  arguments.number("--cell", cell, positive,
                   "The cell size (that of matching DEMs, else about the point spacing)");
  add_box(arguments, "--extent", extent, "The rasters' outer edges");
  arguments.number("--min-r2", options.min_r_squared, {0, 1}, "A trend needs this R squared (0.5)");
  arguments.number("--min-change", options.min_change, non_negative,
                   "Smaller changes add to no volume (0)");
  arguments.number("--max-edge", surface.boundary.max_edge, positive,
                   "Leave gaps wider than this empty");
  arguments.flag("--json", json, "Print the volumes as JSON");
  arguments.text("-o,--output", "DIR", folder,
                 "Where the rasters and the report go (tinbench-change)");
  add_threads(arguments, surface.threads);
  add_survey_options(arguments, survey);
  add_load_options(arguments, load);
  arguments.parse({"spring.laz@2021-04-02 autumn.laz@2023-10-19 --cell 0.5",
                   "dem_2004.tif dem_2012.tif dem_2016.tif", "dunes:200k -m terranni"});

  Dataset data = read_surveys(sources, survey.times, load.read);
  if (data.times.empty()) refuse(data.name, "it has no times; write each survey as FILE@YEAR");
  reports::Results results = new_results("Change between surveys", arguments.command_line());
  results.datasets.push_back(describe_dataset(data, false));
  const Crs crs = data.crs;
  const bool rasters_as_they_are = data.lattice && !cell && !extent && spec.empty();
  Epochs epochs;
  if (is_terranni(spec)) {
    const TerranniJob job(std::move(data), spec, survey, cell, extent, surface.threads);
    epochs = {job.years(), terranni::grid(job.problem, job.model, job.plan)};
    for (Raster& grid : epochs.grids) grid.lattice = job.lattice;
  } else {
    std::ranges::for_each(data.notes, tell);
    const Lattice lattice = lattice_for(data, cell, extent);
    for (auto& [time, points] : split_into_surveys(data, survey.time_step)) {
      epochs.times.push_back(time);
      if (rasters_as_they_are) {
        epochs.grids.push_back(to_raster(points));
        continue;
      }
      Loaded loaded = prepare(std::move(points), load);
      build_surface(loaded.data, surface);
      epochs.grids.push_back(SurfaceModel(std::move(loaded), spec, false, surface.threads)
                                 .grid(lattice, Product::elevation));
    }
  }
  if (epochs.times.size() < 2)
    throw InputError(
        "there is only one epoch; for surveys within half a year, give a shorter --time-step");
  epochs.cell_area = ground_area(epochs.grids[0].lattice, crs);
  make_folder(folder);
  const std::string volumes = analyse_change(epochs, crs, options, folder, results);
  publish(results, folder, !json);
  if (json) fmt::print("{}\n", volumes);
  return status::fine;
}

}  // namespace tinbench::cli
