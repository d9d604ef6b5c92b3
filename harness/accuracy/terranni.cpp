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

std::vector<double> exact_values(const terranni::Problem& problem, double omega) {
  Clock unused;
  return family::grid::exact_sibson(problem, omega, unused);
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
  std::vector<double> errors = exact_values(window, 1);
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
  if (method.module.is(Module::external) || method.module.is(Module::peer))
    return study_outside_method(data, method, options, results);
  const Problem posed = method.pose(data);
  const terranni::Problem problem = middle_of(family::grid::problem_of(posed, method.settings));
  const terranni::Model given = terrain::model_of(method.settings);
  const std::vector<double> exact = exact_values(problem, given.omega);
  const std::string truth = data.times.empty() ? "exact Sibson" : "CGAL's 3D natural neighbours";
  // Adds a row to the section's table, and a point to the last line of its chart.
  const auto measure = [&](const terranni::Model& model, const std::string& variant, double x,
                           reports::Section& section) {
    const Stopwatch clock;
    std::vector<double> errors =
        terranni::grid(problem, model, terrain::plan_of(method.settings, options.threads))[0]
            .values;
    reports::Cell& cell = results.cells.emplace_back(reports::Cell{method.family->name,
                                                                   method.spec + variant,
                                                                   data.name,
                                                                   data.points.size(),
                                                                   options.threads,
                                                                   reports::Status::ok,
                                                                   {clock.seconds()}});
    std::ranges::transform(errors, exact, errors.begin(), std::minus<>());
    cell.metrics = error_metrics(errors);
    section.charts[0].series.back().add(x, cell.metric("error.rmse"));
    section.tables[0].rows.push_back({std::to_string(model.scale), fmt::format("{}", model.radius),
                                      std::to_string(model.time_scale),
                                      reports::format_number(cell.metric("error.rmse")),
                                      reports::format_number(cell.metric("error.p95")),
                                      reports::format_seconds(cell.seconds[0])});
    return reports::format_number(cell.metric("error.rmse"));
  };
  const auto section_for = [&](const char* subject, const char* title, const char* axis) {
    return reports::Section{
        data.name + ": the cost of " + subject,
        {fmt::format("Measured on {} x {} cells of {:.3g} in the middle of the data.",
                     problem.lattice.columns, problem.lattice.rows, problem.lattice.step.x)},
        {{{"s", "Radius", "Voxels in a step", "RMSE", "95th percentile", "Time"}, {}}},
        {{title, axis, "RMSE against " + truth, true, true}}};
  };

  reports::Section by_radius =
      section_for("the radius", "Error against the radius", "Radius, in cells");
  by_radius.charts[0].series.push_back({fmt::format("s={}", given.scale), "both"});
  for (const double radius : {0.5, 1.0, 2.0, 3.0, 5.0, 10.0}) {
    terranni::Model model = given;
    model.radius = radius;
    if (radius * model.scale <= terranni::longest_radius)
      measure(model, fmt::format(":radius={}", radius), radius, by_radius);
  }

  reports::Section by_scale = section_for("pixels", "Error against s", "s, pixels along a cell");
  std::vector<std::string> errors;
  for (const int time_scale : data.times.empty() ? std::vector{1} : std::vector{1, 3, 7}) {
    by_scale.charts[0].series.push_back({fmt::format("time-scale={}", time_scale), "both"});
    for (const int scale : {1, 3, 5, 9, 15}) {
      terranni::Model model = given;
      model.scale = scale;
      model.time_scale = time_scale;
      errors.push_back(
          measure(model, fmt::format(":s={}:time-scale={}", scale, time_scale), scale, by_scale));
    }
  }
  results.verdict +=
      fmt::format("{}{}: {} differs from {} by an RMSE of {} at s = 1, and {} at s = 15.",
                  results.verdict.empty() ? "" : "\n", data.name, method.spec, truth,
                  errors.front(), errors.back());
  results.sections.insert(results.sections.end(), {by_scale, by_radius});
  results.datasets.push_back(describe_dataset(data, false));
}

}  // namespace

void study_discretisation(const std::string& source, const Options& options,
                          reports::Results& results) {
  for (const Selection& method : options.methods) study_method(source, method, options, results);
}

}  // namespace tinbench::accuracy
