#include <fmt/core.h>

#include "algorithms/core/hash.hpp"
#include "harness/families/common/verdicts.hpp"
#include "harness/families/grid/family.hpp"
#include "oracles/expected.hpp"

namespace tinbench::family::grid {
namespace {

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

Verdict judge(const Input& data, const Settings& settings, Output& answer) {
  const terranni::Problem problem = problem_of(data, settings);
  const GridGeometry& geometry = problem.lattice;
  if (answer.values.size() != geometry.size() * problem.axis.count)
    return {{{Rule::index, {}, "there is not one value for each query"}}};
  if (data.points.empty()) return {};
  const oracle::SpaceTime reference = in_grid_units(problem, terrain::model_of(settings));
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

}  // namespace tinbench::family::grid
