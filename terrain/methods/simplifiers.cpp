#include "terrain/methods/simplifiers.hpp"

namespace tinbench::terrain {
namespace {

constexpr auto point_rank =
    choice_option<simplify::Rank>("rank", "deviation", "deviation|volume", "which point is next");
constexpr auto first_bins =
    integer_option("bins", "0", "start with a point from each of this many bins");

Mesh by_insertion(const simplify::Source& source, const simplify::Goal& goal,
                  const OptionValues& values) {
  return bottom_up(source, goal, values[point_rank], values[first_bins]);
}

template <simplify::Refill refill>
Mesh by_decimation(const simplify::Source& source, const simplify::Goal& goal,
                   const OptionValues& /*values*/) {
  return top_down(source, goal, refill);
}

Mesh by_hilbert_curve(const simplify::Source& source, const simplify::Goal& goal,
                      const OptionValues& /*values*/) {
  return hilbert_thinning(source, goal);
}

}  // namespace

std::span<const Simplifier> simplifiers() {
  // clang-format off
  static const std::vector<Simplifier> table{
    {"bottom-up", "greedy insertion of the worst-fitted point", by_insertion, {point_rank, first_bins}, true},
    {"top-down", "decimation by removing the least needed vertex", by_decimation<simplify::Refill::delaunay>},
    {"collapse", "decimation by collapsing the least needed edge", by_decimation<simplify::Refill::collapse>},
    {"hilbert", "even steps along a Hilbert curve", by_hilbert_curve},
  };
  // clang-format on
  return table;
}

}  // namespace tinbench::terrain
