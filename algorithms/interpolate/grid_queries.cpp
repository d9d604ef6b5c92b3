#include "algorithms/interpolate/grid_queries.hpp"

#include "algorithms/core/tuning.hpp"
#include "algorithms/interpolate/grid_sampler.hpp"

namespace tinbench {
namespace {

/// Makes coordinates ascend. Returns 1, or -1 if it reversed them, or 0 if their steps are uneven.
int put_in_order(std::vector<double>& nodes) {
  const int direction = nodes.back() > nodes.front() ? 1 : -1;
  if (direction < 0) std::ranges::reverse(nodes);
  const double step = (nodes.back() - nodes.front()) / static_cast<double>(nodes.size() - 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (!(std::abs(nodes[i] - nodes.front() - static_cast<double>(i) * step) < step / 4)) return 0;
  }
  return direction;
}

/// Whole rows, which need no memory beside the result.
std::size_t sample_whole_rows(const Interpolator& method, Points queries, std::span<double> out,
                              int threads) {
  std::vector<double> xs;
  for (std::size_t i = 0; i < queries.size() && queries[i].y == queries[0].y; ++i)
    xs.push_back(queries[i].x);
  std::vector<double> ys;
  for (Points rest = queries; rest.size() >= xs.size(); rest = rest.subspan(xs.size())) {
    const auto is_node = [y = rest[0].y](Point p, double x) { return p.x == x && p.y == y; };
    if (!std::ranges::equal(rest.first(xs.size()), xs, is_node)) break;
    ys.push_back(rest[0].y);
  }
  const std::size_t count = xs.size() * ys.size();
  if (xs.size() < 2 || ys.size() < 2 || 2 * count < queries.size()) return 0;
  const int across = put_in_order(xs);
  const int up = put_in_order(ys);
  if (across * up == 0) return 0;  // Fallback: uneven steps.
  const std::size_t first = (across < 0 ? xs.size() - 1 : 0) + (up < 0 ? count - xs.size() : 0);
  sample_grid(method, xs, ys, {&out[first], up * std::ssize(xs), across}, threads);
  return count;
}

/// The columns or the rows on which all the queries lie.
struct Lines {
  std::vector<double> nodes;  ///< Empty if there are none, or more than there are queries.
  double low = 0;
  double scale = 0;

  Lines(Points queries, double Point::*axis) {
    // Among a few thousand nodes of a grid, two are on lines next to each other.
    constexpr std::size_t sampled = 4096;
    std::vector<double> some;
    for (const Point& p : queries.first(std::min(sampled, queries.size()))) some.push_back(p.*axis);
    std::ranges::sort(some);
    double step = Box::infinity;
    for (std::size_t i = 1; i < some.size(); ++i)
      step = some[i] > some[i - 1] ? std::min(step, some[i] - some[i - 1]) : step;
    low = some.front();
    double high = some.back();
    for (std::size_t i = 1; i < queries.size(); ++i) {
      const double gap = std::abs(queries[i].*axis - queries[i - 1].*axis);
      step = gap > 0 ? std::min(step, gap) : step;
      low = std::min(low, queries[i].*axis);
      high = std::max(high, queries[i].*axis);
      if (high - low > step * static_cast<double>(queries.size())) return;
    }
    const double steps = std::round((high - low) / step);
    if (steps == 0) return;
    scale = steps / (high - low);
    std::vector<double> found(static_cast<std::size_t>(steps) + 1, no_value);
    for (const Point& p : queries) {
      double& node = found[index_of(p.*axis)];
      if (!std::isnan(node) && node != p.*axis) return;
      node = p.*axis;
    }
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (std::isnan(found[i])) found[i] = low + static_cast<double>(i) / scale;
    }
    if (std::ranges::all_of(found, is_valid_coordinate)) nodes = std::move(found);
  }

  [[nodiscard]] std::size_t index_of(double position) const {
    return static_cast<std::size_t>(std::lround((position - low) * scale));
  }
};

/// Nodes in any order, by way of the whole grid.
std::size_t sample_scattered_nodes(const Interpolator& method, Points queries,
                                   std::span<double> out, int threads) {
  const Lines columns(queries, &Point::x);
  if (columns.nodes.empty()) return 0;  // Fallback: the queries are on no grid.
  const Lines rows(queries, &Point::y);
  const std::size_t count = columns.nodes.size() * rows.nodes.size();
  if (count == 0) return 0;
  if (count > 2 * queries.size()) return 0;  // Fallback: they fill too little of it.
  Buffer<double> heights(count);
  const GridView grid{heights.data(), std::ssize(columns.nodes)};
  sample_grid(method, columns.nodes, rows.nodes, grid, threads);
  for (std::size_t i = 0; i < queries.size(); ++i)
    out[i] = grid.at(columns.index_of(queries[i].x), rows.index_of(queries[i].y));
  return queries.size();
}

}  // namespace

std::size_t sample_nodes_among(const Interpolator& method, Points queries, std::span<double> out,
                               int threads) {
  if (queries.size() < tuning.scan_nodes || !method.scanner()) return 0;
  const std::size_t done = sample_whole_rows(method, queries, out, threads);
  return done > 0 ? done : sample_scattered_nodes(method, queries, out, threads);
}

}  // namespace tinbench
