#include "harness/accuracy/interpolate_report.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <numeric>

#include "algorithms/core/kd_tree.hpp"
#include "datasets/text/strings.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "reports/raster_pictures.hpp"
#include "reports/text.hpp"

namespace tinbench::accuracy {
namespace {

using reports::Chart;
using reports::format_number;
using reports::Section;
using reports::Series;

struct HeightReport : HeightMeasurements {
  [[nodiscard]] std::string title() const { return std::filesystem::path(data.name).filename(); }

  [[nodiscard]] const std::string& name(std::size_t m) const { return cells[m].algorithm; }
  [[nodiscard]] double rmse(std::size_t m) const { return cells[m].metric("error.rmse"); }

  [[nodiscard]] std::vector<std::size_t> ranking() const {
    std::vector<std::size_t> order(cells.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t m) { return rmse(m); });
    return order;
  }

  Section summarise(reports::Results& results) const {
    const std::vector<std::size_t> order = ranking();
    const auto [low, high] = std::ranges::minmax(data.heights);
    reports::Table table{{"Method", "Bias", "Mean abs.", "RMSE", "95th percentile", "Lowest",
                          "Highest", "Time", "Against the best"},
                         {}};
    std::vector<std::string> rivals;
    for (const std::size_t m : order) {
      const bool tied =
          m != order[0] && !is_clearly_worse(validation.errors[m], validation.errors[order[0]],
                                             1e-10 * (high - low));
      if (tied) rivals.push_back(name(m));
      std::vector<std::string>& row = table.rows.emplace_back(std::vector{name(m)});
      for (const char* key :
           {"error.bias", "error.mae", "error.rmse", "error.p95", "error.min", "error.max"})
        row.push_back(format_number(cells[m].metric(key)));
      row.push_back(reports::format_seconds(cells[m].seconds[0]));
      row.emplace_back(m == order[0] ? "lowest RMSE" : (tied ? "within noise" : "worse"));
    }
    results.verdict += fmt::format(
        "{}{}: {} {}, with an RMSE of {} ({}){}.", results.verdict.empty() ? "" : "\n", title(),
        name(order[0]), rivals.empty() && order.size() > 1 ? "is best" : "has the lowest error",
        format_number(rmse(order[0])), unit,
        rivals.empty() ? "" : ", but its lead over " + join(rivals, ", ") + " is within noise");
    return {
        title() + ": errors",
        {fmt::format("Measured by {}: {} check points, against {} data points about {} apart.{}",
                     validation.description,
                     format_number(static_cast<double>(validation.checks.points.size())),
                     format_number(static_cast<double>(data.points.size())),
                     format_number(terrain.spacing(), 2),
                     dropped == 0 ? ""
                                  : fmt::format(" {} more are left out, because they lie outside "
                                                "the data or where some method has no value.",
                                                dropped)),
         fmt::format(
             "An error is the interpolated height minus the checked one ({}).{} Time is one run, "
             "to set a method up on the finished "
             "TIN and fill a map of {} x {} cells; threads: {}.",
             unit,
             truth == nullptr ? " It includes the noise of the checked heights themselves." : "",
             geometry.columns, geometry.rows, cells[0].threads)},
        {table}};
  }

  [[nodiscard]] Chart against_time() const {
    Chart chart{"Error against time", "seconds", "RMSE (" + unit + ")", true, true};
    for (std::size_t m = 0; m < cells.size(); ++m)
      chart.series.push_back({name(m), "dots", cells[m].seconds, {rmse(m)}});
    return chart;
  }

  /// A scale that suits the middling method.
  [[nodiscard]] double error_reach() const {
    return std::max(cells[ranking()[cells.size() / 2]].metric("error.p95"), 1e-15);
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
                               static_cast<double>(validation.errors[m].size()));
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
    Section section{title() + ": error maps",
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

void add_height_report(const HeightMeasurements& measured, reports::Results& results) {
  const HeightReport report{measured};
  Section summary = report.summarise(results);
  summary.charts = {report.against_time(), measured.against_size, report.histograms(),
                    report.profile()};
  const Section hillshades{
      .title = report.title() + ": hillshades",
      .paragraphs = {"Each method's surface from all the points, lit from the north-west."},
      .images = measured.hillshades};
  results.sections.insert(results.sections.end(), {summary, report.error_maps(), hillshades});
}

}  // namespace tinbench::accuracy
