#include "datasets/heights.hpp"

#include <fmt/core.h>

#include "datasets/io/input.hpp"

namespace tinbench {
namespace {

/// Runs of nines, the ends of the integer and floating-point ranges, and the blanks of Surfer,
/// netCDF and well logs.
bool is_well_known_no_data(double z) {
  if (std::abs(z) > 1e300) return true;
  for (const double mark : {32767.0, 32768.0, 65535.0, 2147483647.0, 2147483648.0, 1e30, 9.96921e36,
                            1e38, 1.70141e38, 3.4e38, 3.40282e38}) {
    if (std::abs(std::abs(z) / mark - 1) < 5e-6) return true;
  }
  return z == -999.25 || ((z <= -999 || z >= 9999) &&
                          fmt::format("{:.7g}", z).find_first_not_of("-.9") == std::string::npos);
}

/// The lowest or highest height, if it is a well-known mark far from the rest.
std::optional<double> find_no_data(Dataset& data) {
  for (const double sign : {1.0, -1.0}) {
    double extreme = Box::infinity;
    double runner_up = Box::infinity;
    for_each_height(data, [&](double z) {
      if (sign * z < extreme) runner_up = std::exchange(extreme, sign * z);
      if (sign * z > extreme) runner_up = std::min(runner_up, sign * z);
    });
    if (extreme < 0 && std::isfinite(extreme) && is_well_known_no_data(sign * extreme) &&
        runner_up > 0.7 * extreme)
      return sign * extreme;
  }
  return std::nullopt;
}

/// Sets the heights of this value to NaN, and counts them.
void blank(Dataset& data, double value, std::string_view remedy) {
  const auto matches = [&](double z) {
    return z == value || std::abs(z - value) < 1e-7 * std::abs(value);
  };
  const std::string what = fmt::format("with the no-data height {:.7g}", value);
  data.leave_out((data.cell_span ? "cell* " : "point* ") + what,
                 std::ranges::count_if(data.heights, matches), remedy);
  filter_points(data, [&](VertexId v) { return !matches(data.heights[v]); });
  std::size_t vertices = 0;
  for_each_height(data, [&](double& z) {
    if (!matches(z)) return;
    z = no_value;
    ++vertices;
  });
  if (vertices > 0)
    data.notes.push_back(
        fmt::format("{} vertices of lines {} are taken to have none", vertices, what));
}

/// Fills the gaps in a line's heights along its length. Returns the number filled.
std::size_t bridge_heights(Path& path) {
  std::vector<double>& z = path.heights;
  const auto missing =
      static_cast<std::size_t>(std::ranges::count_if(z, [](double h) { return std::isnan(h); }));
  if (missing == z.size()) z.clear();
  if (missing == 0 || z.empty()) return 0;
  std::vector<double> along(z.size());
  std::vector<std::size_t> known;
  for (std::size_t i = 0; i < z.size(); ++i) {
    if (i > 0)
      along[i] = along[i - 1] + std::sqrt(squared_length(path.points[i] - path.points[i - 1]));
    if (!std::isnan(z[i])) known.push_back(i);
  }
  for (std::size_t i = 0; i < z.size(); ++i) {
    if (!std::isnan(z[i])) continue;
    const auto after = std::ranges::lower_bound(known, i);
    const std::size_t a = after == known.begin() ? *after : after[-1];
    const std::size_t b = after == known.end() ? a : *after;
    z[i] = along[b] > along[a]
               ? std::lerp(z[a], z[b], (along[i] - along[a]) / (along[b] - along[a]))
               : z[a];
  }
  return missing;
}

void warn_of_zeros(Dataset& data) {
  std::vector<double> others;
  for (const double z : data.heights) {
    if (z != 0 && std::abs(z) <= 10) return;
    if (z != 0) others.push_back(z);
  }
  const std::size_t zeros = data.heights.size() - others.size();
  if (zeros > 0 && is_zero_far_from(std::move(others))) {
    data.notes.push_back(
        fmt::format("warning: {} heights are 0, far from all the others, and are used; if they "
                    "mark missing ones, say --nodata 0",
                    zeros));
  }
}

}  // namespace

bool is_zero_far_from(std::vector<double> heights) {
  std::ranges::sort(heights);
  double nearest = Box::infinity;
  double widest_step = 0;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    nearest = std::min(nearest, std::abs(heights[i]));
    if (i > 0) widest_step = std::max(widest_step, heights[i] - heights[i - 1]);
  }
  return !heights.empty() && nearest > std::max(10.0, 3 * widest_step);
}

void settle_has_heights(Dataset& data) {
  bool any = false;
  for_each_height(data, [&](double z) { any = any || !std::isnan(z); });
  if (any || (data.points.empty() && data.shapes.empty())) return;
  data.has_heights = false;
  std::ranges::fill(data.heights, 0);
}

void leave_out_missing_heights(Dataset& data, const ReadOptions& options) {
  const auto is_plain = [](double z) { return z > -999 && z < 9999 && z != 0; };
  if (data.shapes.empty() && !options.no_data && std::ranges::all_of(data.heights, is_plain))
    return;
  const bool is_joined = data.faces || !data.segments.empty();
  if (options.plan_only) {
    std::ranges::replace_if(
        data.heights, [](double z) { return !(std::abs(z) <= max_coordinate); }, 0);
  } else if (is_joined) {
    const auto mark = options.trust_heights ? std::nullopt : find_no_data(data);
    if (mark && options.prefer_ground) {
      throw_input_error(data.name,
                        fmt::format("a vertex has the height {:.7g}, which usually means no data; "
                                    "mend the mesh, or say --nodata none to use it",
                                    *mark));
    }
  } else if (data.has_heights) {
    data.leave_out("point* without a height",
                   std::ranges::count_if(data.heights, [](double z) { return std::isnan(z); }));
    filter_points(data, [&](VertexId v) { return !std::isnan(data.heights[v]); });
    if (options.no_data) blank(data, *options.no_data, "");
    while (const auto mark = options.trust_heights ? std::nullopt : find_no_data(data))
      blank(data, *mark, "the file does not declare that value, and --nodata none keeps it");
    if (!options.trust_heights) warn_of_zeros(data);
  }
  std::size_t bridged = 0;
  for (Shape& shape : data.shapes) {
    for (Path& path : shape.paths) bridged += bridge_heights(path);
  }
  if (bridged > 0)
    data.notes.push_back(fmt::format(
        "{} vertices of lines have no height, and take it from the rest of their line", bridged));
  for (std::size_t i = 0; i < data.heights.size(); ++i) {
    if (std::abs(data.heights[i]) <= max_coordinate) continue;
    throw_input_error(data.name, fmt::format("the height at ({}, {}) {}", data.points[i].x,
                                             data.points[i].y, coordinate_fault(data.heights[i])));
  }
  for_each_height(data, [&](double z) {
    if (!(std::abs(z) <= max_coordinate))
      throw_input_error(data.name, "a line's height " + coordinate_fault(z));
  });
}

void require_heights(const Dataset& data) {
  if (!data.has_heights)
    throw_input_error(
        data.name, "it has no heights" + (data.height_hint.empty() ? "" : "; " + data.height_hint));
}

}  // namespace tinbench
