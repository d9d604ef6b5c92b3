#include "datasets/dxf/layers.hpp"

#include <fmt/core.h>
#include <set>

#include "datasets/heights.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench::dxf {
namespace {

bool is_at_zero(const std::vector<double>& heights) {
  return !heights.empty() && std::ranges::all_of(heights, [](double z) { return z == 0; });
}

/// The heights other than 0 in some layers.
struct Heights {
  std::vector<double> of_points;
  std::vector<double> of_lines;
  std::set<double> levels;  ///< Of the lines that are level, as contours are.

  void add(const Layer& layer) {
    const auto is_raised = [](double z) { return z != 0 && !std::isnan(z); };
    std::ranges::copy_if(layer.spots.heights, std::back_inserter(of_points), is_raised);
    for (const Shape& shape : layer.spots.shapes) {
      const std::vector<double>& z = shape.paths[0].heights;
      std::ranges::copy_if(z, std::back_inserter(of_lines), is_raised);
      if (!z.empty() && is_raised(z[0]) &&
          std::ranges::adjacent_find(z, std::not_equal_to<>()) == z.end())
        levels.insert(z[0]);
    }
  }
};

/// Whether a layer with lines only at 0 holds the index contour of the other layers' series.
bool is_index_contour(const Layer& layer, const std::set<double>& levels) {
  const std::string name = lower_case(layer.name);
  const auto is_in_name = [&](std::string_view word) {
    return name.find(word) != std::string::npos;
  };
  const bool is_named_so =
      std::ranges::any_of(split("cont topo maj index iso kurve linie courbe curva level", ' '),
                          is_in_name) ||
      (name != "0" && parse_number(name) == 0);
  return is_named_so && !levels.empty();
}

}  // namespace

std::vector<std::string> settle_zero_heights(std::vector<Layer>& layers) {
  Heights all;
  std::vector<double> raised;
  for (const Layer& layer : layers) {
    all.add(layer);
    std::ranges::copy_if(layer.corners.heights, std::back_inserter(raised),
                         [](double z) { return z != 0; });
  }
  raised.insert(raised.end(), all.of_points.begin(), all.of_points.end());
  raised.insert(raised.end(), all.of_lines.begin(), all.of_lines.end());
  const bool is_far = is_zero_far_from(raised);

  std::size_t kept = 0;
  std::size_t cleared = 0;
  for (Layer& layer : layers) {
    Heights own;
    own.add(layer);
    const bool points_are_meant = !is_far && !own.of_points.empty();
    const bool lines_are_meant =
        !is_far && (!own.of_lines.empty() || is_index_contour(layer, all.levels));
    for (double& z : layer.spots.heights) {
      if (z != 0) continue;
      ++(points_are_meant ? kept : cleared);
      if (!points_are_meant) z = no_value;
    }
    for (Shape& shape : layer.spots.shapes) {
      std::vector<double>& z = shape.paths[0].heights;
      if (is_at_zero(z)) ++(lines_are_meant ? kept : cleared);
      if (!lines_are_meant) std::ranges::replace(z, 0, no_value);
    }
    if (is_far && is_at_zero(layer.corners.heights)) {
      layer.spots.leave_out("face* at height 0", layer.corners.triangle_count(),
                            "--nodata none keeps them");
      layer.corners = {};
    }
  }
  std::vector<std::string> notes;
  if (kept > 0)
    notes.push_back(
        fmt::format("{} points or lines at 0 are used at that height, which is near the others; "
                    "--nodata 0 says that they have none",
                    kept));
  if (cleared > 0)
    notes.push_back(
        fmt::format("{} points or lines at 0 are taken to be drawn in plan, without a height; "
                    "--nodata none keeps them at 0",
                    cleared));
  return notes;
}

}  // namespace tinbench::dxf
