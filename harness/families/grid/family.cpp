#include "harness/families/grid/family.hpp"

#include "algorithms/core/errors.hpp"
#include "harness/families/common/cases.hpp"
#include "harness/families/common/relations.hpp"
#include "harness/families/common/verdicts.hpp"
#include "oracles/interpolation.hpp"
#include "reports/raster_pictures.hpp"

namespace tinbench::family::grid {
namespace {

/// The grid's nodes with their times, by slice, row and column.
std::vector<Point3> queries_for(const Input& data, const Settings& settings) {
  const terranni::Problem problem = problem_of(data, settings);
  const GridGeometry& grid = problem.lattice;
  std::vector<Point3> queries;
  for (std::size_t i = 0; i < grid.size() * problem.axis.count; ++i) {
    const Point p = grid.node(i % grid.columns, i % grid.size() / grid.columns);
    queries.push_back({p.x, p.y, problem.axis.at(i / grid.size())});
  }
  return queries;
}

Output run_terranni(const Input& input, Trial& t) {
  std::map<std::string, double> phases;
  terranni::Plan plan = terrain::plan_of(t.settings, t.threads);
  plan.ran_on = [&](const std::string& gpu) { t.metrics[device_key_prefix + gpu] = 1; };
  const std::vector<Raster> slices =
      terranni::grid(problem_of(input, t.settings), terrain::model_of(t.settings), plan, &phases);
  t.clock.stop();
  Output answer;
  for (const Raster& slice : slices)
    answer.values.insert(answer.values.end(), slice.values.begin(), slice.values.end());
  for (const auto& [name, value] : phases) t.metrics["phase." + name] = value;
  t.metrics["result.queries"] = static_cast<double>(answer.values.size());
  return answer;
}

/// As CGAL is given them: in cells, with a step counting as one.
std::vector<Point3> as_3d(const Input& input) {
  return in_grid_units(problem_of(input, {}), {}).points;
}

Output run_cgal(const Input& input, Trial& t) {
  return {.vertices = {static_cast<std::uint32_t>(
              oracle::cgal_delaunay_3(as_3d(input), t.threads, t.clock))}};
}

Verdict judge_cgal(const Input& input, const Settings& /*settings*/, Output& answer) {
  std::vector<Point3> points = as_3d(input);
  std::ranges::sort(points, {}, [](Point3 p) { return std::tuple(p.x, p.y, p.z); });
  const auto distinct =
      static_cast<std::uint32_t>(std::unique(points.begin(), points.end()) - points.begin());
  if (answer.vertices != Buffer<std::uint32_t>{distinct})
    return {{{Rule::unused_point, {}, "it does not have every distinct point"}}};
  return {{}, {}, "it only triangulates, and grids nothing"};
}

Output run_cgal_sibson(const Input& input, Trial& t) {
  const std::vector<double> values =
      exact_sibson(problem_of(input, t.settings), t.settings[terrain::step_length], t.clock);
  t.metrics["result.queries"] = static_cast<double>(values.size());
  return {.values = Buffer<double>(values.begin(), values.end())};
}

Verdict judge_cgal_sibson(const Input& input, const Settings& settings, Output& answer) {
  Contract contract = settings.contract;
  contract.within_range = true;
  const terranni::Problem problem = problem_of(input, settings);
  return judge_any_heights(input.heights, contract, answer.values,
                           problem.lattice.size() * problem.axis.count);
}

Verdict judge_outside(const Input& input, const Settings& settings, Output& answer) {
  const terranni::Problem problem = problem_of(input, settings);
  return judge_any_heights(input.heights, settings.contract, answer.values,
                           problem.lattice.size() * problem.axis.count);
}

std::vector<Point> places_of(const Input& input, const Settings& settings) {
  std::vector<Point> places;
  for (const Point3 query : queries_for(input, settings)) places.push_back({query.x, query.y});
  return places;
}

Interface for_outside_modules() {
  const InputPort surveys{
      {"points", Port::Type::reals, 4, "x y z, and the time in years; 0 for one survey"},
      [](const Input& input, const Settings&) {
        return ports::joined(input.points, {input.heights, input.times});
      }};
  const InputPort queries{{"queries", Port::Type::reals, 3,
                           "x y and the time, on a regular grid by slice, row and column"},
                          [](const Input& input, const Settings& settings) {
                            return rows_of(queries_for(input, settings));
                          }};
  return {{surveys, queries},
          {ports::values("heights", "for each query, a height or nan")},
          {terrain::cell_size},
          judge_outside,
          [](const Problem& problem, const Settings& settings) {
            return relations_at(problem, settings, places_of, false);
          }};
}

}  // namespace

terranni::Problem problem_of(const Input& data, const OptionValues& values) {
  const bool is_given = values.has(terrain::cell_size) && values[terrain::cell_size] > 0;
  const double cell = is_given ? values[terrain::cell_size]
                               : terrain::default_cell(data.points, !data.times.empty());
  const GridGeometry geometry =
      data.points.empty() ? GridGeometry() : lattice_from_corner(bounding_box(data.points), cell);
  return {data.points, data.heights, data.times, geometry, terrain::axis_for(data.times, 1)};
}

oracle::SpaceTime in_grid_units(const terranni::Problem& problem, const terranni::Model& model) {
  oracle::SpaceTime data{{},
                         problem.heights,
                         model.scale,
                         model.radius,
                         problem.times.empty() ? 0 : model.time_radius,
                         model.time_scale,
                         model.omega,
                         model.metric == terranni::Metric::manhattan};
  data.points.reserve(problem.points.size());
  for (std::size_t i = 0; i < problem.points.size(); ++i) {
    const Point offset = problem.points[i] - problem.lattice.origin;
    data.points.push_back(
        {offset.x / problem.lattice.step.x, offset.y / problem.lattice.step.x,
         problem.times.empty() ? 0 : (problem.times[i] - problem.axis.start) / problem.axis.step});
  }
  return data;
}

std::vector<double> exact_sibson(const terranni::Problem& problem, double omega, Clock& clock) {
  std::vector<Point3> points = in_grid_units(problem, {}).points;
  const std::vector<Point> nodes =
      nodes_of({{0, 0}, {1, 1}, problem.lattice.columns, problem.lattice.rows});
  if (problem.times.empty() || std::ranges::min(problem.times) == std::ranges::max(problem.times)) {
    std::vector<Point> plan;
    for (const Point3 p : points) plan.push_back({p.x, p.y});
    Buffer<double> values = oracle::cgal_interpolate(plan, problem.heights, nodes,
                                                     oracle::CgalMethod::natural_neighbor, clock);
    std::ranges::replace_if(
        values, [](double z) { return std::isinf(z); }, std::nan(""));
    return {values.begin(), values.end()};
  }
  if (omega <= 0) throw InputError("exact natural neighbours need an omega above 0");
  for (Point3& p : points) p.z *= omega;
  std::vector<Point3> queries;
  for (std::size_t step = 0; step < problem.axis.count; ++step) {
    for (const Point p : nodes) queries.push_back({p.x, p.y, omega * static_cast<double>(step)});
  }
  return oracle::cgal_sibson_3(points, problem.heights, queries, clock);
}

Family describe() {
  using enum Module::Trait;
  std::vector<Module> modules;
  for (const terrain::SpaceTimeMethod& method : terrain::space_time_methods())
    modules.push_back({std::string(method.name), std::string(method.summary), run_terranni,
                       usual | threaded, method.options});
  modules.push_back({"cgal",
                     "CGAL's 3D Delaunay triangulation alone",
                     run_cgal,
                     usual | peer | reference | threaded,
                     {},
                     judge_cgal});
  modules.push_back({"cgal-sibson",
                     "CGAL's natural neighbours in space and time, which terranni approximates",
                     run_cgal_sibson,
                     peer | inexact,
                     {terrain::cell_size, terrain::step_length},
                     judge_cgal_sibson});
  Cases cases = point_cases(Input(), Heights::random);
  cases.complete = [](Problem& problem) {
    if (problem.as<Input>().times.empty()) merge_repeats(problem);
  };
  // clang-format off
  return {
    .name = "grid", .summary = "natural-neighbour grids in space and time", .problem = Input(), .answer = Output(),
    .judge = judge, .default_module = "terranni", .default_data = {"dunes:100k"}, .modules = modules,
    .traits = Family::uses_heights | Family::uses_times, .accuracy = Family::Accuracy::discretisation,
    .interface = for_outside_modules(),
    .cases = cases,
  };
  // clang-format on
}

}  // namespace tinbench::family::grid
