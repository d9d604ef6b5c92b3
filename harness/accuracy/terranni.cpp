#include "algorithms/interpolate/interpolator.hpp"
#include "datasets/io/input.hpp"
#include "datasets/surveys.hpp"
#include "harness/accuracy/accuracy.hpp"
#include "harness/families/grid/family.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "platform/stopwatch.hpp"
#include "reports/raster_pictures.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"
#include "terrain/reporting/dataset_info.hpp"

namespace tinbench::accuracy {
namespace {

/// A window in the middle of the data and of its years, away from the hull, where exact Sibson
/// reaches further than any radius.
terranni::Problem middle_of(terranni::Problem problem) {
  GridGeometry& geometry = problem.lattice;
  const std::size_t columns = std::clamp<std::size_t>(geometry.columns / 2, 1, 24);
  const std::size_t rows = std::clamp<std::size_t>(geometry.rows / 2, 1, 24);
  geometry = {geometry.node((geometry.columns - columns) / 2, (geometry.rows - rows) / 2),
              geometry.step, columns, rows};
  problem.axis = {problem.axis.at(problem.axis.count / 2), problem.axis.step, 1};
  return problem;
}

std::vector<double> exact_values(const terranni::Problem& problem, const terranni::Model& model) {
  if (problem.times.empty()) {
    const Terrain terrain(problem.points, problem.heights);
    const Buffer<double> values =
        interpolate_values(*natural_neighbor_interpolator(terrain), nodes_of(problem.lattice));
    return {values.begin(), values.end()};
  }
  std::vector<Point3> points = family::grid::in_grid_units(problem, model).points;
  for (Point3& p : points) p.z *= model.omega;
  std::vector<Point3> queries;
  for (const Point p : nodes_of({{0, 0}, {1, 1}, problem.lattice.columns, problem.lattice.rows}))
    queries.push_back({p.x, p.y, 0});
  return oracle::cgal_sibson_3(points, problem.heights, queries);
}

/// An outside method has no pixels to shrink, so it is measured once, in the same window.
void study_outside_method(const Dataset& data, const Selection& method, const Options& options,
                          reports::Results& results) {
  const Problem posed = method.pose(data);
  const terranni::Problem whole = family::grid::problem_of(posed, method.settings);
  const terranni::Problem window = middle_of(whole);
  const auto [answer, seconds, setup] = Runner(options.threads, options.limits).run(method, posed);
  const GridGeometry& all = whole.lattice;
  const GridGeometry& part = window.lattice;
  const std::size_t first = whole.axis.count / 2 * all.size() +
                            (all.rows - part.rows) / 2 * all.columns +
                            (all.columns - part.columns) / 2;
  std::vector<double> errors = exact_values(window, {});
  for (std::size_t i = 0; i < errors.size(); ++i)
    errors[i] =
        answer.items<double>("values")[first + i / part.columns * all.columns + i % part.columns] -
        errors[i];
  reports::Cell& cell =
      results.cells.emplace_back(timed_cell(method, data.name, data.points.size(), seconds));
  cell.metrics = error_metrics(errors);
  add_verdict(data.name,
              fmt::format("{} differs from exact natural neighbours by an RMSE of {}.", method.spec,
                          reports::format_number(cell.metric("error.rmse"))),
              results);
}

void study_method(const std::string& source, const Selection& method, const Options& options,
                  reports::Results& results) {
  Dataset surveys = read_surveys({source}, {}, options.load.read);
  LoadOptions load = options.load;
  load.merge = surveys.times.empty();
  const Dataset data = prepare(std::move(surveys), load).data;
  if (data.points.empty()) throw_input_error(source, "it has no points");
  if (method.module.is(Module::external))
    return study_outside_method(data, method, options, results);
  const Problem posed = method.pose(data);
  const terranni::Problem problem = middle_of(family::grid::problem_of(posed, method.settings));
  terranni::Model model = terrain::model_of(method.settings);
  const std::vector<double> exact = exact_values(problem, model);
  const std::string truth = data.times.empty() ? "exact Sibson" : "CGAL's 3D natural neighbours";

  reports::Chart chart{"Error against s", "s, pixels along a cell", "RMSE against " + truth, true,
                       true};
  reports::Table table{{"s", "Voxels in a step", "RMSE", "95th percentile", "Time"}, {}};
  for (const int time_scale : data.times.empty() ? std::vector{1} : std::vector{1, 3, 7}) {
    reports::Series& series = chart.series.emplace_back(
        reports::Series{fmt::format("time-scale={}", time_scale), "both"});
    for (const int scale : {1, 3, 5, 9, 15}) {
      model.scale = scale;
      model.time_scale = time_scale;
      const Stopwatch clock;
      std::vector<double> errors =
          terranni::grid(problem, model, terrain::plan_of(method.settings, options.threads))[0]
              .values;
      reports::Cell& cell = results.cells.emplace_back(
          reports::Cell{method.family->name,
                        fmt::format("{}:s={}:time-scale={}", method.spec, scale, time_scale),
                        data.name,
                        data.points.size(),
                        options.threads,
                        reports::Status::ok,
                        {clock.seconds()}});
      std::ranges::transform(errors, exact, errors.begin(), std::minus<>());
      cell.metrics = error_metrics(errors);
      series.add(scale, cell.metric("error.rmse"));
      table.rows.push_back({std::to_string(scale), std::to_string(time_scale),
                            reports::format_number(series.y.back()),
                            reports::format_number(cell.metric("error.p95")),
                            reports::format_seconds(cell.seconds[0])});
    }
  }
  results.verdict +=
      fmt::format("{}{}: {} differs from {} by an RMSE of {} at s = 1, and {} at s = 15.",
                  results.verdict.empty() ? "" : "\n", data.name, method.spec, truth,
                  table.rows.front()[2], table.rows.back()[2]);
  results.sections.push_back(
      {data.name + ": the cost of pixels",
       {fmt::format("Measured on {} x {} cells of {:.3g} in the middle of the data.",
                    problem.lattice.columns, problem.lattice.rows, problem.lattice.step.x)},
       {table},
       {chart}});
  results.datasets.push_back(describe_dataset(data, false));
}

}  // namespace

void study_discretisation(const std::string& source, const Options& options,
                          reports::Results& results) {
  for (const Selection& method : options.methods) study_method(source, method, options, results);
}

}  // namespace tinbench::accuracy
