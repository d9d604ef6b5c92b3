#include "terrain/change.hpp"

#include <numbers>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/quantile.hpp"
#include "algorithms/grid/change.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/surveys.hpp"
#include "platform/notes.hpp"
#include "reports/raster_pictures.hpp"
#include "reports/text.hpp"
#include "terrain/reporting/dataset_info.hpp"
#include "terrain/reporting/new_results.hpp"

namespace tinbench::terrain {
namespace {

using reports::format_number;

/// One raster for each survey.
struct Epochs {
  std::vector<double> times;  ///< In years, ascending.
  std::vector<Raster> grids;
  double cell_area;  ///< In the horizontal unit, or in square metres for degrees.
};

double ground_area(const GridGeometry& geometry, const Crs& crs) {
  constexpr double metres_per_degree = 111'195;
  const double latitude = geometry.node(0, geometry.rows / 2).y * std::numbers::pi / 180;
  return geometry.step.x * geometry.step.y *
         (crs.geographic
              ? metres_per_degree * metres_per_degree * std::cos(latitude)
              : ground_area_scale(crs, geometry.node(geometry.columns / 2, geometry.rows / 2)));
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
  std::vector<Dataset> groups(
      kept, {.name = data.name, .crs = data.crs, .grid = data.grid, .cell_span = data.cell_span});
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

Epochs grid_epochs(Dataset data, const ChangeRequest& request) {
  const int threads = request.surface.threads;
  Epochs epochs;
  if (is_space_time_method(request.method)) {
    const TerranniJob job(std::move(data), request.method, request.survey, request.cells, threads);
    epochs = {job.years(), terranni::grid(job.problem, job.model, job.plan)};
    for (Raster& grid : epochs.grids) grid.lattice = job.geometry;
    return epochs;
  }
  std::ranges::for_each(data.notes, add_note);
  const bool rasters_as_they_are =
      data.grid && !request.cells.size && !request.cells.extent && request.method.empty();
  const GridGeometry geometry = choose_geometry(request.cells, data);
  for (auto& [time, points] : split_into_surveys(data, request.survey.time_step)) {
    epochs.times.push_back(time);
    if (rasters_as_they_are) {
      epochs.grids.push_back(to_raster(points));
      continue;
    }
    const Surface surface(make_surface(std::move(points), request.load, request.surface));
    epochs.grids.push_back(
        SurfaceModel(surface, request.method, false, threads).grid(geometry, Product::elevation));
  }
  return epochs;
}

/// No more than 700 cells a side, by taking every n-th.
Raster thinned(const Raster& raster) {
  const GridGeometry& all = raster.lattice;
  const std::size_t stride = std::max(all.columns, all.rows) / 700 + 1;
  Raster small({all.origin, all.step, (all.columns + stride - 1) / stride,
                (all.rows + stride - 1) / stride});
  for (std::size_t i = 0; i < small.values.size(); ++i)
    small.values[i] =
        raster.at(i % small.lattice.columns * stride, i / small.lattice.columns * stride);
  return small;
}

reports::Image signed_map(std::string caption, const Raster& raster) {
  const Raster small = thinned(raster);
  std::vector<double> sizes;
  for (const double value : small.values) {
    if (!std::isnan(value)) sizes.push_back(std::abs(value));
  }
  const double reach = quantile(sizes, 0.99);
  return raster_image(std::move(caption), small, "diverging", -reach, reach);
}

/// Writes the rasters of trends and differences, and adds the report's sections.
std::vector<Interval> compare_epochs(const Epochs& epochs, const Crs& crs,
                                     const ChangeRequest& request, reports::Results& results) {
  const std::string& folder = request.folder;
  const std::string length = crs.length_unit();
  const std::string height = crs.vertical.name.empty() ? length : crs.vertical.name;
  Trend trend = fit_trend(epochs.grids, epochs.times);
  write_raster(trend.rate, crs, "rate per year", folder + "/rate.tif");
  write_raster(trend.r_squared, crs, "R squared", folder + "/r2.tif");
  for (std::size_t i = 0; i < trend.rate.values.size(); ++i) {
    if (trend.r_squared.values[i] < request.min_r_squared) trend.rate.values[i] = no_value;
  }
  write_raster(trend.rate, crs, "rate per year, where steady", folder + "/trend.tif");

  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t k = 1; k < epochs.times.size(); ++k) pairs.emplace_back(k - 1, k);
  if (pairs.size() > 1) pairs.emplace_back(0, pairs.size());
  reports::Table table{{"From", "To", "Growth", "Erosion", "Net", "Area compared"}, {}};
  reports::Section maps{
      "Differences",
      {fmt::format("Later minus earlier ({}). Red has risen and blue has fallen; north is up.",
                   height)}};
  std::vector<Interval> intervals;
  for (const auto& [from, to] : pairs) {
    const std::string first = fmt::format("{:.7g}", epochs.times[from]);
    const std::string second = fmt::format("{:.7g}", epochs.times[to]);
    const Raster change = difference(epochs.grids[from], epochs.grids[to]);
    write_raster(change, crs, "difference",
                 fmt::format("{}/difference_{}_{}.tif", folder, first, second),
                 second + " minus " + first);
    const Budget budget = budget_of(change, request.min_change);
    const double growth = budget.growth * epochs.cell_area * crs.height_scale();
    const double erosion = budget.erosion * epochs.cell_area * crs.height_scale();
    const double area = budget.cells * epochs.cell_area;
    table.rows.push_back({first, second, format_number(growth, 4), format_number(erosion, 4),
                          format_number(growth - erosion, 4), format_number(area, 4)});
    intervals.push_back({epochs.times[from], epochs.times[to], growth, erosion, area});
    maps.images.push_back(signed_map(first + " to " + second, change));
    results.verdict =
        fmt::format("From {} to {}: growth {}, erosion {}, net {} (cubic {}).", first, second,
                    table.rows.back()[2], table.rows.back()[3], table.rows.back()[4], length);
  }
  results.sections = {
      {"Volumes",
       {fmt::format("In cubic {}, over the cells that both epochs cover. Changes of up to {:g} are "
                    "not counted.",
                    length, request.min_change)},
       {table}},
      {"Trend",
       {fmt::format("A straight line through each cell's heights over {} epochs.{}",
                    epochs.times.size(),
                    epochs.times.size() == 2 ? " With two epochs, R² is always 1." : "")},
       {},
       {},
       {signed_map(fmt::format("Rate ({} per year), where R² is at least {:g}", height,
                               request.min_r_squared),
                   trend.rate),
        raster_image("R²", thinned(trend.r_squared), "terrain", 0, 1)}},
      maps};
  return intervals;
}

}  // namespace

Changes analyse_change(const ChangeRequest& request) {
  Dataset data = read_surveys(request.sources, request.survey.times, request.load.read);
  if (data.times.empty())
    throw_input_error(data.name, "it has no times; write each survey as FILE@YEAR");
  reports::Results results = new_results("Change between surveys", request.command);
  results.datasets.push_back(describe_dataset(data, false));
  const Crs crs = data.crs;
  Epochs epochs = grid_epochs(std::move(data), request);
  if (epochs.times.size() < 2)
    throw InputError(
        "there is only one epoch; for surveys within half a year, give a shorter --time-step");
  epochs.cell_area = ground_area(epochs.grids[0].lattice, crs);
  make_folder(request.folder);
  std::vector<Interval> intervals = compare_epochs(epochs, crs, request, results);
  return {crs.length_unit(), std::move(intervals), std::move(results)};
}

}  // namespace tinbench::terrain
