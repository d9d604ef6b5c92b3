#include "harness/accuracy/interpolate_report.hpp"

#include <fmt/core.h>

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/quantile.hpp"
#include "harness/accuracy/residuals.hpp"
#include "harness/results/variants.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "reports/raster_pictures.hpp"

namespace tinbench::accuracy {
namespace {

using reports::Chart;

using reports::Section;
using reports::Series;

struct HeightFigures : HeightMeasurements {
  const Terrain& terrain = survey.terrain();
  const Dataset& data = survey.samples();
  const Validation& validation = *scores[0].validation;

  /// The RMSE in groups of check points, of equal size, by a figure of each.
  [[nodiscard]] Chart against(std::span<const double> figures, const std::string& what,
                              const std::string& label) const {
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < figures.size(); ++i) {
      if (validation.is_on_surface[i] && !std::isnan(figures[i])) order.push_back(i);
    }
    std::ranges::sort(order, {}, [&](std::size_t i) { return figures[i]; });
    const std::size_t groups = std::min<std::size_t>(8, (order.size() + 19) / 20);
    Chart chart{"Error against " + what, label, "RMSE (" + unit + ")", false, true};
    for (std::size_t m = 0; m < cells.size(); ++m) {
      Series& series = chart.series.emplace_back(Series{name(m), "both"});
      for (std::size_t group = 0; group < groups; ++group) {
        std::vector<double> errors;
        const std::size_t first = group * order.size() / groups;
        for (std::size_t k = first; k < (group + 1) * order.size() / groups; ++k)
          errors.push_back(validation.errors[m][order[k]]);
        const std::map<std::string, double> found = error_metrics(errors);
        series.add(figures[order[first + errors.size() / 2]],
                   found.empty() ? no_value : found.at("error.rmse"));
      }
    }
    return chart;
  }

  [[nodiscard]] Chart against_slope() const {
    std::vector<double> degrees = validation.slopes;
    for (double& slope : degrees) slope = slope_in_degrees(slope, crs);
    return against(degrees, "slope", "slope (degrees)");
  }

  [[nodiscard]] Chart distance_distributions() const {
    Chart chart{"Distances to the data", "distance to the nearest point", "% that are nearer",
                true};
    const auto add = [&](const std::string& label, std::vector<double> distances) {
      std::erase_if(distances, [](double d) { return !(d > 0); });
      Series& series = chart.series.emplace_back(Series{label});
      for (int percent = 1; percent < 100 && !distances.empty(); percent += 2)
        series.add(quantile(distances, percent / 100.0), percent);
    };
    add("the map's cells", map_distances);
    for (const Scores& each : scores)
      add(each.prefix == "map" ? "distance-matched checks" : "other checks",
          each.validation->distances);
    return chart;
  }

  [[nodiscard]] Chart against_time() const {
    std::vector<Trade> trades;
    for (std::size_t m = 0; m < cells.size(); ++m)
      trades.push_back(
          {name_in_figures(cells[m]), cells[m].median.value, scores[0].methods[m].rmse});
    return frontier_chart(trades, "Error against time", "RMSE (" + unit + ")");
  }

  /// A scale that suits the middling method.
  [[nodiscard]] double error_reach() const {
    return std::max(
        1e-15, cells[scores[0].ranking[(cells.size() - 1) / 2]].metric(scores[0].prefix + ".p95"));
  }

  [[nodiscard]] Chart histograms() const {
    constexpr int bins = 31;
    const double width = 3 * error_reach() / bins;
    Chart chart{"Distribution of errors", "error (" + unit + ")", "% of check points"};
    for (std::size_t m = 0; m < cells.size(); ++m) {
      Series& series = chart.series.emplace_back(Series{name(m)});
      for (int bin = 0; bin < bins; ++bin) {
        const double from = (bin - bins / 2.0) * width;
        const auto count = std::ranges::count_if(
            validation.errors[m], [&](double e) { return e >= from && e < from + width; });
        for (const double edge : {from, from + width})
          series.add(edge, 100 * static_cast<double>(count) /
                               static_cast<double>(validation.on_surface()));
      }
    }
    return chart;
  }

  [[nodiscard]] Chart profile() const {
    const Point start = profile_start;
    const double west = terrain.bounds().low.x;
    Chart chart{fmt::format("Profile along y = {:.10g}", start.y),
                "distance from the western edge",
                "height (" + unit + ")",
                false,
                false,
                profiles};
    Series& reference = chart.series.emplace_back(
        truth != nullptr ? Series{"truth"} : Series{"points near the line", "dots"});
    for (std::size_t i = 0; truth != nullptr && i < profiles[0].x.size(); ++i)
      reference.add(profiles[0].x[i], truth->height({west + profiles[0].x[i], start.y}));
    for (std::size_t i = 0; truth == nullptr && i < data.points.size(); ++i) {
      const Point offset = data.points[i] - start;
      if (std::abs(offset.y) < 0.3 * terrain.spacing() && offset.x >= 0 &&
          offset.x <= profile_length)
        reference.add(data.points[i].x - west, data.heights[i]);
    }
    return chart;
  }

  [[nodiscard]] Section error_maps() const {
    Section section{title + ": error maps",
                    {"Each place takes the error of the nearest check point. Red is too high, blue "
                     "too low; north is up."}};
    const KdTree tree(validation.checks.points);
    const double reach =
        2 * terrain.spacing() *
        std::sqrt(std::max(1.0, static_cast<double>(data.points.size()) /
                                    static_cast<double>(validation.checks.points.size())));
    std::vector<VertexId> owners;
    std::vector<KdTree::Neighbour> nearest;
    HalfedgeId hint = 0;
    for (const Point p : nodes_of(geometry)) {
      tree.nearest(p, 1, reach, nearest);
      owners.push_back(nearest.empty() || terrain.locate(p, hint).edge == none ? none
                                                                               : nearest[0].id);
    }
    for (std::size_t m = 0; m < cells.size(); ++m) {
      Raster map(geometry);
      for (std::size_t i = 0; i < owners.size(); ++i)
        map.values[i] = owners[i] != none ? validation.errors[m][owners[i]] : no_value;
      section.images.push_back(
          raster_image(name(m), map, "diverging", -1.5 * error_reach(), 1.5 * error_reach()));
    }
    return section;
  }
};

}  // namespace

void add_height_figures(const HeightMeasurements& measured, reports::Results& results) {
  const HeightFigures figures{measured};
  Section charts{.title = measured.title + ": charts",
                 .paragraphs = {fmt::format(
                     "Errors are those of the first table, except against sample size. Time is for "
                     "a map of {} x {} cells: {}.",
                     measured.geometry.columns, measured.geometry.rows,
                     measured.timing.empty()
                         ? fmt::format("one run on the finished TIN, with set-up; threads: {}",
                                       measured.cells[0].threads)
                         : measured.timing)},
                 .charts = {figures.against(figures.validation.distances, "distance to the data",
                                            "distance to the nearest point"),
                            figures.distance_distributions(), figures.against_slope(),
                            figures.against_time(), figures.histograms(), figures.profile()}};
  charts.charts.insert(charts.charts.end(), measured.charts.begin(), measured.charts.end());
  const Section hillshades{
      .title = measured.title + ": hillshades",
      .paragraphs = {"Each method's surface from all the points, lit from the north-west."},
      .images = measured.hillshades};
  results.sections.insert(results.sections.end(), {charts, figures.error_maps(), hillshades});
}

}  // namespace tinbench::accuracy
