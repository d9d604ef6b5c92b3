#include "harness/families/grid.hpp"

#include <fmt/core.h>

#include "algorithms/core/hash.hpp"
#include "harness/families/verdicts.hpp"
#include "harness/process/progress.hpp"
#include "oracles/expected.hpp"

namespace tinbench::space_time {
namespace {

int whole(const Settings& settings, std::string_view name) {
  return static_cast<int>(std::min(settings.number(name), 1e6));
}

/// As CGAL is given them: in cells, with a step counting as one.
std::vector<Point3> as_3d(const Dataset& data) {
  return in_grid_units(problem_of(data, {{{"cell", 0}}}), {}).points;
}

/// Every query, in blocks whose voxels fit in memory.
std::vector<oracle::QueryBlock> all_blocks(const GridGeometry& grid, std::size_t steps, int scale) {
  const auto side = static_cast<std::size_t>(std::max(320 / scale, 4));
  constexpr std::size_t depth = 16;
  std::vector<oracle::QueryBlock> blocks;
  for (std::size_t step = 0; step < steps; step += depth) {
    for (std::size_t row = 0; row < grid.rows; row += side) {
      for (std::size_t column = 0; column < grid.columns; column += side)
        blocks.push_back(
            {{column, row, std::min(side, grid.columns - column), std::min(side, grid.rows - row)},
             step,
             std::min(depth, steps - step)});
    }
  }
  return blocks;
}

/// Small blocks of over 10,000 queries in all: at the grid's corners, then in turn where four tiles
/// meet, for each likely size of tile, and anywhere.
std::vector<oracle::QueryBlock> sampled_blocks(const GridGeometry& grid, std::size_t steps) {
  constexpr std::size_t side = 8;
  const Window shape{0, 0, std::min(side, grid.columns), std::min(side, grid.rows)};
  const std::size_t depth = std::min<std::size_t>(steps, 16);
  std::vector<oracle::QueryBlock> blocks;
  for (std::uint64_t k = 0; k < 24 || k * shape.size() * depth <= 10'000; ++k) {
    const auto start = [&](std::size_t length, std::size_t own, std::uint64_t axis) -> std::size_t {
      const std::size_t last = length - own;
      if (k < 4) return (k >> axis & 1) * last;
      std::size_t tile = std::size_t{1024} >> (k / 2 % 5);
      while (tile >= length && tile > side) tile /= 2;
      if (k % 2 == 1 || tile >= length) return pick(hash(2 * k + axis), last + 1);
      return std::min(last, tile * (1 + pick(hash(2 * k + axis), (length - 1) / tile)) - side / 2);
    };
    blocks.push_back({{start(grid.columns, shape.columns, 0), start(grid.rows, shape.rows, 1),
                       shape.columns, shape.rows},
                      pick(hash(~k), steps - depth + 1),
                      depth});
  }
  return blocks;
}

}  // namespace

terranni::Model model_of(const Settings& s) {
  return {whole(s, "s"),          s.number("radius"), whole(s, "time-radius"),
          whole(s, "time-scale"), s.number("omega"),  s.choice<terranni::Metric>("metric")};
}

terranni::Plan plan_of(const Settings& s, int threads) {
  return {s.choice<terranni::Plan::Schedule>("schedule"),
          s.choice<terranni::Plan::Backend>("device"),
          threads,
          terranni::Plan().memory,
          0,
          log_message};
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
  return {.indices = {static_cast<std::uint32_t>(
              oracle::cgal_delaunay_3(as_3d(t.data), t.threads, t.clock))}};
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
  // The oracle visits a cylinder of voxels for each point and each query.
  const double cylinder = std::pow(2 * reference.radius * reference.scale + 1, 2) *
                          (2 * reference.time_radius * reference.time_scale + 1);
  const bool is_small =
      cylinder * static_cast<double>(data.points.size() + answer.values.size()) <= 1e9;
  std::vector<bool> checked(answer.values.size());
  for (const oracle::QueryBlock& block :
       is_small ? all_blocks(geometry, problem.axis.count, reference.scale)
                : sampled_blocks(geometry, problem.axis.count)) {
    const Window& window = block.window;
    const std::vector<double> wanted = oracle::pixelised_sibson(reference, block);
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      const std::size_t column = window.column + k % window.columns;
      const std::size_t row = window.row + k % window.size() / window.columns;
      const std::size_t step = block.first_step + k / window.size();
      const std::size_t i = step * geometry.size() + row * geometry.columns + column;
      checked[i] = true;
      if (oracle::Expected{wanted[k]}.allows(answer.values[i],
                                             1e-9 * (high - low) + 1e-12 * std::abs(wanted[k])))
        continue;
      add_violation(verdict.violations, Rule::criterion, {},
                    fmt::format("column {}, row {} of slice {} is {}, not {}", column, row, step,
                                answer.values[i], wanted[k]));
    }
  }
  note_sample(verdict, std::ranges::count(checked, true), checked.size(),
              "they are at corners, on tile seams and at random");
  return verdict;
}

Verdict judge_outside(const Dataset& data, const Settings& settings, Answer& answer) {
  const terranni::Problem problem = problem_of(data, settings);
  return judge_any_heights(data, settings.contract, answer.values,
                           problem.lattice.size() * problem.axis.count);
}

std::vector<Point3> queries_for(const Dataset& data, const Settings& settings) {
  const terranni::Problem problem = problem_of(data, settings);
  const GridGeometry& grid = problem.lattice;
  std::vector<Point3> queries;
  for (std::size_t i = 0; i < grid.size() * problem.axis.count; ++i) {
    const Point p = grid.node(i % grid.columns, i % grid.size() / grid.columns);
    queries.push_back({p.x, p.y, problem.axis.at(i / grid.size())});
  }
  return queries;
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
