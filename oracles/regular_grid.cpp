#include "oracles/regular_grid.hpp"

#include <set>

#include "oracles/local_fits.hpp"

namespace tinbench::oracle {
namespace {

/// The step of evenly spaced lines through all the values, within 1% of a step; 0 if there are
/// none.
double even_step(const std::set<double>& values) {
  double least = Box::infinity;
  for (auto at = values.begin(); std::next(at) != values.end(); ++at)
    least = std::min(least, *std::next(at) - *at);
  double count = 0;
  for (auto at = values.begin(); std::next(at) != values.end(); ++at)
    count += std::round((*std::next(at) - *at) / least);
  const double step = (*values.rbegin() - *values.begin()) / count;
  const auto is_on_line = [&](double value) {
    return std::abs(std::remainder(value - *values.begin(), step)) <= 0.01 * step;
  };
  return std::ranges::all_of(values, is_on_line) ? step : 0;
}

}  // namespace

RegularGrid::RegularGrid(const Mesh& delaunay, Points points, std::span<const double> heights,
                         double cell)
    : points_(points), heights_(heights), nearest_(delaunay, points), step_{cell, cell} {
  const Hull hull(delaunay, points);
  rounding_ = hull.rounding();
  if (cell > 0 || take_own_lattice()) return;
  const double spacing = std::sqrt(2 * hull.area() / delaunay.triangle_count());
  step_ = {spacing, spacing};
  // The rounding of the area grows with the hull's edges and its thinness, and is multiplied by a
  // node's number.
  const Box box = bounding_box(points);
  rounding_ *= 8 * std::max(1.0, box.width() * box.height() / hull.area());
}

bool RegularGrid::take_own_lattice() {
  const auto most_nodes = 2 * static_cast<double>(points_.size());
  std::set<double> xs;
  std::set<double> ys;
  for (const Point p : points_) {
    xs.insert(p.x);
    ys.insert(p.y);
    if (static_cast<double>(xs.size() * ys.size()) > most_nodes) return false;
  }
  const Point step{even_step(xs), even_step(ys)};
  const Point low{*xs.begin(), *ys.begin()};
  const Point cells{std::round((*xs.rbegin() - low.x) / step.x),
                    std::round((*ys.rbegin() - low.y) / step.y)};
  if (!((cells.x + 1) * (cells.y + 1) <= most_nodes)) return false;
  origin_ = low;
  step_ = step;
  last_cell_ = cells - Point{1, 1};
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const Point offset = points_[i] - low;
    nodes_.try_emplace({std::round(offset.x / step.x), std::round(offset.y / step.y)}, heights_[i]);
  }
  has_gaps_ = static_cast<double>(nodes_.size()) < (cells.x + 1) * (cells.y + 1);
  return is_own_ = true;
}

Expected RegularGrid::node(double column, double row) {
  constexpr std::size_t used = 7;
  const auto [entry, is_new] = nodes_.try_emplace({column, row});
  if (!is_new || is_own_) return entry->second;
  const Point p{column * step_.x, row * step_.y};
  std::vector<Point3> samples;
  std::vector<double> distances;
  for (const auto [squared_distance, id] : nearest_(p, used + 1)) {
    samples.push_back({points_[id].x - p.x, points_[id].y - p.y, heights_[id]});
    distances.push_back(std::sqrt(squared_distance));
  }
  const bool is_tie =
      samples.size() > used && distances[used] - distances[used - 1] <= 4 * rounding_;
  if (is_tie && distances[0] > rounding_) return entry->second = Expected::anything();
  if (samples.size() > used) samples.pop_back();
  const auto [low, high] = std::ranges::minmax(samples, {}, &Point3::z);
  return entry->second = {inverse_distance_mean(samples, 2),
                          8 * rounding_ / distances[1] * (high.z - low.z)};
}

Expected RegularGrid::at(Point p, Form form) {
  const Point place{(p.x - origin_.x) / step_.x, (p.y - origin_.y) / step_.y};
  const Point corner{std::min(std::floor(place.x), last_cell_.x),
                     std::min(std::floor(place.y), last_cell_.y)};
  const auto [u, v] = place - corner;
  const double slack = rounding_ / std::min(step_.x, step_.y);
  const auto is_near_whole = [&](double t) { return std::abs(t - std::round(t)) <= slack; };
  if (form == Form::cell) {
    if (is_near_whole(u + 0.5) || is_near_whole(v + 0.5)) return Expected::anything();
    return node(corner.x + std::round(u), corner.y + std::round(v));
  }
  // Beside a gap, either cell may be read.
  if (has_gaps_ && (is_near_whole(u) || is_near_whole(v) || is_near_whole(u + v)))
    return Expected::anything();

  // A cell's diagonal falls from upper left to lower right.
  const double far = form == Form::bilinear ? u * v : std::max(0.0, u + v - 1);
  const std::array weights{1 - u - v + far, u - far, v - far, far};
  Expected sum{0};
  double low = Box::infinity;
  double high = -Box::infinity;
  for (const int k : {0, 1, 2, 3}) {
    const Expected one = node(corner.x + (k & 1), corner.y + (k >> 1));
    if (form == Form::tin && k == (far > 0 ? 0 : 3) && is_own_) continue;
    sum = {sum.value + weights[k] * one.value, std::max(sum.tolerance, one.tolerance)};
    low = std::min(low, one.value);
    high = std::max(high, one.value);
  }
  return {sum.value, sum.tolerance + (high > low ? 4 * slack * (high - low) : 0)};
}

}  // namespace tinbench::oracle
