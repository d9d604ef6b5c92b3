#include "terrain/change.hpp"

#include "algorithms/grid/change.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/text/strings.hpp"
#include "harness/results/raster_pictures.hpp"
#include "harness/statistics/statistics.hpp"
#include "reports/text.hpp"

namespace tinbench {
namespace {

using reports::format_number;

/// No more than 700 cells a side, by taking every n-th.
Raster thinned(const Raster& raster) {
  const Lattice& all = raster.lattice;
  const std::size_t stride = std::max(all.columns, all.rows) / 700 + 1;
  Raster small({all.origin, all.step, (all.columns + stride - 1) / stride,
                (all.rows + stride - 1) / stride});
  for (std::size_t i = 0; i < small.values.size(); ++i)
    small.values[i] =
        raster.at(i % small.lattice.columns * stride, i / small.lattice.columns * stride);
  return small;
}

reports::Image signed_map(std::string caption, const Raster& raster) {
  const Raster small = thinned(raster);
  std::vector<double> sizes;
  for (const double value : small.values) {
    if (!std::isnan(value)) sizes.push_back(std::abs(value));
  }
  const double reach = quantile(sizes, 0.99);
  return raster_image(std::move(caption), small, "diverging", -reach, reach);
}

}  // namespace

std::string analyse_change(const Epochs& epochs, const Crs& crs, const ChangeOptions& options,
                           const std::string& folder, reports::Results& results) {
  const std::string length = crs.length_unit();
  const std::string height = crs.vertical.name.empty() ? length : crs.vertical.name;
  Trend trend = fit_trend(epochs.grids, epochs.times);
  write_raster(trend.rate, crs, "rate per year", folder + "/rate.tif");
  write_raster(trend.r_squared, crs, "R squared", folder + "/r2.tif");
  for (std::size_t i = 0; i < trend.rate.values.size(); ++i) {
    if (trend.r_squared.values[i] < options.min_r_squared) trend.rate.values[i] = no_value;
  }
  write_raster(trend.rate, crs, "rate per year, where steady", folder + "/trend.tif");

  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t k = 1; k < epochs.times.size(); ++k) pairs.emplace_back(k - 1, k);
  if (pairs.size() > 1) pairs.emplace_back(0, pairs.size());
  reports::Table table{{"From", "To", "Growth", "Erosion", "Net", "Area compared"}, {}};
  reports::Section maps{
      "Differences",
      {fmt::format("Later minus earlier ({}). Red has risen and blue has fallen; north is up.",
                   height)}};
  std::vector<std::string> json;
  for (const auto& [from, to] : pairs) {
    const std::string first = fmt::format("{:.7g}", epochs.times[from]);
    const std::string second = fmt::format("{:.7g}", epochs.times[to]);
    const Raster change = difference(epochs.grids[from], epochs.grids[to]);
    write_raster(change, crs, second + " minus " + first,
                 fmt::format("{}/difference_{}_{}.tif", folder, first, second));
    const Budget budget = budget_of(change, options.min_change);
    const double growth = budget.growth * epochs.cell_area * crs.height_scale();
    const double erosion = budget.erosion * epochs.cell_area * crs.height_scale();
    const double area = budget.cells * epochs.cell_area;
    table.rows.push_back({first, second, format_number(growth, 4), format_number(erosion, 4),
                          format_number(growth - erosion, 4), format_number(area, 4)});
    json.push_back(fmt::format(
        R"({{"from": {}, "to": {}, "growth": {}, "erosion": {}, "net": {}, "area": {}}})",
        epochs.times[from], epochs.times[to], growth, erosion, growth - erosion, area));
    maps.images.push_back(signed_map(first + " to " + second, change));
    results.verdict =
        fmt::format("From {} to {}: growth {}, erosion {}, net {} (cubic {}).", first, second,
                    table.rows.back()[2], table.rows.back()[3], table.rows.back()[4], length);
  }
  results.sections = {
      {"Volumes",
       {fmt::format("In cubic {}, over the cells that both epochs cover. Changes of up to {:g} are "
                    "not counted.",
                    length, options.min_change)},
       {table}},
      {"Trend",
       {fmt::format("A straight line through each cell's heights over {} epochs.{}",
                    epochs.times.size(),
                    epochs.times.size() == 2 ? " With two epochs, R² is always 1." : "")},
       {},
       {},
       {signed_map(fmt::format("Rate ({} per year), where R² is at least {:g}", height,
                               options.min_r_squared),
                   trend.rate),
        raster_image("R²", thinned(trend.r_squared), "terrain", 0, 1)}},
      maps};
  return fmt::format(R"({{"unit": {}, "intervals": [{}]}})", reports::json_string(length),
                     join(json, ", "));
}

}  // namespace tinbench
