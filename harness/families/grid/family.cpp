#include "harness/families/grid/family.hpp"

#include "harness/families/common/cases.hpp"
#include "harness/families/common/relations.hpp"
#include "harness/families/common/verdicts.hpp"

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
  const std::vector<Raster> slices =
      terranni::grid(problem_of(input, t.settings), terrain::model_of(t.settings),
                     terrain::plan_of(t.settings, t.threads), &phases);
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
