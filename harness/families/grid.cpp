#include "harness/families/grid.hpp"

#include <fmt/core.h>

#include "algorithms/core/hash.hpp"

namespace tinbench::space_time {
namespace {

int whole(const Settings& settings, std::string_view name) {
  return static_cast<int>(std::min(settings.number(name), 1e6));
}

/// As CGAL is given them: in cells, with a step counting as one.
std::vector<Point3> as_3d(const Dataset& data) {
  return in_grid_units(problem_of(data, {{{"cell", 0}}}), {}).points;
}

}  // namespace

terranni::Model model_of(const Settings& s) {
  return {whole(s, "s"),          s.number("radius"), whole(s, "time-radius"),
          whole(s, "time-scale"), s.number("omega"),  s.choice<terranni::Metric>("metric")};
}

terranni::Plan plan_of(const Settings& s, int threads) {
  return {s.choice<terranni::Plan::Schedule>("schedule"),
          s.choice<terranni::Plan::Backend>("device"), threads};
}

terranni::TimeAxis axis_for(std::span<const double> times, double step) {
  if (times.empty()) return {};
  const auto [low, high] = std::ranges::minmax(times);
  const double first = std::round(low / step);
  return {first * step, step,
          static_cast<std::size_t>(std::min(std::round(high / step) - first, 1e9)) + 1};
}

double default_cell(const Dataset& data) {
  const Box box = bounding_box(data.points);
  const double cells = static_cast<double>(data.points.size()) / (data.times.empty() ? 1 : 5);
  const double cell = std::max(std::sqrt(box.width() * box.height() / cells),
                               std::max(box.width(), box.height()) / cells);
  return cell > 0 ? cell : 1;
}

terranni::Problem problem_of(const Dataset& data, const Settings& settings) {
  const double cell = settings.number("cell") > 0 ? settings.number("cell") : default_cell(data);
  const GridGeometry geometry =
      data.points.empty() ? GridGeometry() : lattice_from_corner(bounding_box(data.points), cell);
  return {data.points, data.heights, data.times, geometry, axis_for(data.times, 1)};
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

Answer run_terranni(Trial& t) {
  std::map<std::string, double> phases;
  const std::vector<Raster> slices =
      terranni::grid(problem_of(t.data, t.settings), model_of(t.settings),
                     plan_of(t.settings, t.threads), &phases);
  t.clock.stop();
  Answer answer;
  for (const Raster& slice : slices)
    answer.values.insert(answer.values.end(), slice.values.begin(), slice.values.end());
  for (const auto& [name, value] : phases) t.metrics["phase." + name] = value;
  t.metrics["result.queries"] = static_cast<double>(answer.values.size());
  return answer;
}

Answer run_cgal(Trial& t) {
  return {.indices = {static_cast<std::uint32_t>(oracle::cgal_delaunay_3(as_3d(t.data), t.clock))}};
}

Verdict judge(const Dataset& data, const Settings& settings, Answer& answer) {
  const terranni::Problem problem = problem_of(data, settings);
  const GridGeometry& geometry = problem.lattice;
  if (answer.values.size() != geometry.size() * problem.axis.count)
    return {{{Rule::index, {}, "there is not one value for each query"}}};
  if (data.points.empty()) return {};
  const oracle::SpaceTime reference = in_grid_units(problem, model_of(settings));
  const auto [low, high] = std::ranges::minmax(data.heights);
  Verdict verdict;
  for (std::uint64_t k = 0; k < 24; ++k) {
    const std::size_t i = pick(hash(k), answer.values.size());
    const double expected =
        oracle::brute_pixelised_sibson(reference, static_cast<int>(i % geometry.columns),
                                       static_cast<int>(i % geometry.size() / geometry.columns),
                                       static_cast<int>(i / geometry.size()));
    if (std::isnan(expected) ? std::isnan(answer.values[i])
                             : std::abs(answer.values[i] - expected) <=
                                   1e-9 * (high - low) + 1e-12 * std::abs(expected))
      continue;
    add_violation(verdict.violations, Rule::criterion, {},
                  fmt::format("query {} is {}, not {}", i, answer.values[i], expected));
  }
  return verdict;
}

Verdict judge_cgal(const Dataset& data, const Settings& /*settings*/, Answer& answer) {
  std::vector<Point3> points = as_3d(data);
  std::ranges::sort(points, {}, [](Point3 p) { return std::tuple(p.x, p.y, p.z); });
  const auto distinct =
      static_cast<std::uint32_t>(std::unique(points.begin(), points.end()) - points.begin());
  if (answer.indices != Buffer<std::uint32_t>{distinct})
    return {{{Rule::unused_point, {}, "it does not have every distinct point"}}};
  return {{}, {}, "it only triangulates, and grids nothing"};
}

}  // namespace tinbench::space_time
