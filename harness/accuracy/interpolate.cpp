#include "harness/accuracy/accuracy.hpp"

#include <filesystem>
#include <numeric>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/kd_tree.hpp"
#include "algorithms/interpolate/derivatives.hpp"
#include "algorithms/triangulate/middle.hpp"
#include "datasets/io/input.hpp"
#include "datasets/synthetic/analytic_surfaces.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/accuracy/validation.hpp"
#include "harness/process/progress.hpp"
#include "harness/process/stopwatch.hpp"
#include "harness/results/mesh_pictures.hpp"
#include "harness/results/raster_pictures.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "harness/statistics/statistics.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::accuracy {
namespace {

using reports::Cell;
using reports::Chart;
using reports::format_number;
using reports::Section;
using reports::Series;

class Study {
 public:
  Study(const std::string& source, const Options& options, reports::Results& results)
      : options_(options),
        results_(results),
        loaded_(load_samples(source, options)),
        data_(loaded_.data),
        truth_(find_surface(data_.surface)),
        terrain_(data_.points, data_.heights, options.threads),
        validator_{options.methods, options.threads, options.load.read.seed} {
    if (terrain_.mesh().origin.empty()) refuse(source, "its points span no area");
    const Crs& crs = data_.crs;
    unit_ = !crs.vertical.name.empty()
                ? crs.vertical.name
                : (crs.horizontal.name.empty() || crs.geographic ? "units of the data"
                                                                 : crs.horizontal.name);
    lattice_ = map_lattice(terrain_.bounds(), 320);
  }

  void run() {
    progress_.show(0.1, data_.name + "  validating");
    validation_ = validate();
    const std::size_t dropped = keep_common_points(validation_);
    if (validation_.checks.points.empty())
      refuse(data_.name, "no check point lies where every method has a value");
    Section hillshades{title() + ": hillshades",
                       {"Each method's surface from all the points, lit from the north-west."}};
    for (std::size_t m = 0; m < options_.methods.size(); ++m)
      hillshades.images.push_back(measure(m));
    progress_.show(0.7, data_.name + "  sample sizes");
    Section summary = summarise(dropped);
    summary.charts = {against_time(), against_size(), histograms(), profile()};
    results_.sections.insert(results_.sections.end(), {summary, error_maps(), hillshades});
    results_.cells.insert(results_.cells.end(), cells_.begin(), cells_.end());
    results_.datasets.push_back(describe_dataset(data_, false));
  }

 private:
  [[nodiscard]] std::string title() const { return std::filesystem::path(data_.name).filename(); }

  [[nodiscard]] const std::string& name(std::size_t m) const { return options_.methods[m].spec; }
  [[nodiscard]] double rmse(std::size_t m) const { return cells_[m].metric("error.rmse"); }

  [[nodiscard]] Dataset true_points() const {
    Dataset checks;
    const Box& box = terrain_.bounds();
    for (std::size_t i = 0; i < options_.checks; ++i) {
      const Draw draw{i, 0, hash(options_.load.read.seed)};
      const Point p =
          box.low + Point{box.width() * draw.uniform(0), box.height() * draw.uniform(1)};
      checks.add(p, truth_->height(p));
    }
    return checks;
  }

  [[nodiscard]] Validation validate() const {
    if (options_.folds >= 2) return validator_.k_fold(data_, options_.folds, options_.checks);
    if (options_.check_file.empty() && truth_ == nullptr)
      return validator_.leave_one_out(data_, terrain_, options_.checks);
    const bool from_file = !options_.check_file.empty();
    Validation result = validator_.against(
        terrain_, from_file ? read_companion(options_.check_file, options_.load.read, loaded_)
                            : true_points());
    if (!result.checks.has_heights) refuse(options_.check_file, "it has no heights");
    result.description = from_file ? "the check points in " + options_.check_file
                                   : "the true surface at random points";
    if (options_.noise > 0)
      result.description += fmt::format(", from samples with noise of {:g}", options_.noise);
    return result;
  }

  /// Adds the method's cell, timed on a map of the whole, and returns that map.
  reports::Image measure(std::size_t m) {
    progress_.show(0.4, data_.name + "  " + name(m));
    const Selection& method = options_.methods[m];
    const std::vector<Point> nodes = nodes_of(lattice_);
    const Stopwatch clock;
    const AnyInterpolator surface = method.module.interpolator(terrain_, method.settings, false);
    const Buffer<double> values = interpolate_values(*surface, nodes, options_.threads);
    Cell& cell = cells_.emplace_back(Cell{"interpolate",
                                          method.spec,
                                          data_.name,
                                          data_.points.size(),
                                          options_.threads,
                                          reports::Status::ok,
                                          {clock.seconds()}});
    cell.median = median_interval(cell.seconds);
    cell.metrics = error_metrics(validation_.errors[m]);
    cell.metrics["result.check_points"] = static_cast<double>(validation_.checks.points.size());

    const Box& box = terrain_.bounds();
    Series& line = profiles_.emplace_back(Series{method.spec});
    std::vector<Point> along;
    for (int i = 0; i <= 300; ++i)
      along.push_back(profile_start() + Point{profile_length() * i / 300, 0});
    const Buffer<double> heights = interpolate_values(*surface, along, 1);
    for (std::size_t i = 0; i < along.size(); ++i) line.add(along[i].x - box.low.x, heights[i]);

    // From differences of the map, so that a method's steps show.
    Raster shade(lattice_);
    const double scale = data_.crs.height_scale() / lattice_.step.x;
    for (std::size_t i = 0; i + lattice_.columns < values.size(); ++i) {
      const Point gradient{values[i + 1] - values[i], values[i + lattice_.columns] - values[i]};
      if ((i + 1) % lattice_.columns != 0)
        shade.values[i] = Derivatives{scale * gradient}.hillshade();
    }
    if (m == 0) {
      std::vector<double> lit = shade.values;
      std::erase_if(lit, [](double v) { return std::isnan(v); });
      shade_range_ = {quantile(lit, 0.005) - 0.03, quantile(lit, 0.995) + 0.03};
    }
    return raster_image(method.spec, shade, "grey", shade_range_.first, shade_range_.second);
  }

  [[nodiscard]] std::vector<std::size_t> ranking() const {
    std::vector<std::size_t> order(cells_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t m) { return rmse(m); });
    return order;
  }

  Section summarise(std::size_t dropped) {
    const std::vector<std::size_t> order = ranking();
    const auto [low, high] = std::ranges::minmax(data_.heights);
    reports::Table table{{"Method", "Bias", "Mean abs.", "RMSE", "95th percentile", "Lowest",
                          "Highest", "Time", "Against the best"},
                         {}};
    std::vector<std::string> rivals;
    for (const std::size_t m : order) {
      const bool tied =
          m != order[0] && !is_clearly_worse(validation_.errors[m], validation_.errors[order[0]],
                                             1e-10 * (high - low));
      if (tied) rivals.push_back(name(m));
      std::vector<std::string>& row = table.rows.emplace_back(std::vector{name(m)});
      for (const char* key :
           {"error.bias", "error.mae", "error.rmse", "error.p95", "error.min", "error.max"})
        row.push_back(format_number(cells_[m].metric(key)));
      row.push_back(reports::format_seconds(cells_[m].seconds[0]));
      row.emplace_back(m == order[0] ? "lowest RMSE" : (tied ? "within noise" : "worse"));
    }
    results_.verdict += fmt::format(
        "{}{}: {} {}, with an RMSE of {} ({}){}.", results_.verdict.empty() ? "" : "\n", title(),
        name(order[0]), rivals.empty() && order.size() > 1 ? "is best" : "has the lowest error",
        format_number(rmse(order[0])), unit_,
        rivals.empty() ? "" : ", but its lead over " + join(rivals, ", ") + " is within noise");
    return {
        title() + ": errors",
        {fmt::format("Measured by {}: {} check points, against {} data points about {} apart.{}",
                     validation_.description,
                     format_number(static_cast<double>(validation_.checks.points.size())),
                     format_number(static_cast<double>(data_.points.size())),
                     format_number(terrain_.spacing(), 2),
                     dropped == 0 ? ""
                                  : fmt::format(" {} more are left out, because they lie outside "
                                                "the data or where some method has no value.",
                                                dropped)),
         fmt::format(
             "An error is the interpolated height minus the checked one ({}).{} Time is one run, "
             "to set a method up on the finished "
             "TIN and fill a map of {} x {} cells; threads: {}.",
             unit_,
             truth_ == nullptr ? " It includes the noise of the checked heights themselves." : "",
             lattice_.columns, lattice_.rows, options_.threads)},
        {table}};
  }

  [[nodiscard]] Chart against_time() const {
    Chart chart{"Error against time", "seconds", "RMSE (" + unit_ + ")", true, true};
    for (std::size_t m = 0; m < cells_.size(); ++m)
      chart.series.push_back({name(m), "dots", cells_[m].seconds, {rmse(m)}});
    return chart;
  }

  /// Random subsets, all checked at the same held-out points. An analytic surface keeps its border.
  Chart against_size() {
    Dataset pool = data_;
    Dataset checks = truth_ != nullptr ? true_points() : Dataset();
    std::vector<VertexId> kept;
    for (VertexId i = 0; i < data_.points.size(); ++i) {
      const bool held_out =
          truth_ == nullptr && pick(hash(~std::uint64_t{i}), data_.points.size()) <
                                   std::min(options_.checks, data_.points.size() / 10);
      held_out ? checks.add(data_.points[i], data_.heights[i]) : kept.push_back(i);
    }
    keep_points(pool, kept);
    const std::size_t all = pool.points.size();
    Chart chart{"Error against sample size",
                "points",
                "RMSE (" + unit_ + ")",
                true,
                true,
                std::vector<Series>(cells_.size(), {"", "both"})};
    for (const std::size_t size :
         options_.sizes.empty() ? std::vector{all / 27, all / 9, all / 3, all} : options_.sizes) {
      if (size < 20 || (size > all && truth_ == nullptr)) continue;
      Dataset subset = truth_ != nullptr
                           ? load_samples(fmt::format("{}:{}", data_.surface, size), options_).data
                           : pool;
      if (truth_ == nullptr) keep_random_subset(subset, size, options_.load.read.seed);
      Validation result =
          validator_.against(Terrain(subset.points, subset.heights, options_.threads), checks);
      if (keep_common_points(result) == checks.points.size()) continue;
      for (std::size_t m = 0; m < cells_.size(); ++m)
        chart.series[m].add(static_cast<double>(size),
                            error_metrics(result.errors[m])["error.rmse"]);
    }
    for (std::size_t m = 0; m < cells_.size(); ++m) {
      // The order is in terms of the spacing, which goes as n^(-1/2).
      const double order = cells_[m].metrics["result.order_of_convergence"] =
          -2 * fitted_exponent(chart.series[m].x, chart.series[m].y);
      chart.series[m].name =
          std::isfinite(order) ? fmt::format("{}, order {:.1f}", name(m), order) : name(m);
    }
    return chart;
  }

  /// A scale that suits the middling method.
  [[nodiscard]] double error_reach() const {
    return std::max(cells_[ranking()[cells_.size() / 2]].metric("error.p95"), 1e-15);
  }

  [[nodiscard]] Chart histograms() const {
    constexpr int bins = 31;
    const double width = 3 * error_reach() / bins;
    Chart chart{"Distribution of errors", "error (" + unit_ + ")", "% of check points"};
    for (std::size_t m = 0; m < cells_.size(); ++m) {
      Series& series = chart.series.emplace_back(Series{name(m)});
      for (int bin = 0; bin < bins; ++bin) {
        const double from = (bin - bins / 2.0) * width;
        const auto count = std::ranges::count_if(
            validation_.errors[m], [&](double e) { return e >= from && e < from + width; });
        for (const double edge : {from, from + width})
          series.add(edge, 100 * static_cast<double>(count) /
                               static_cast<double>(validation_.errors[m].size()));
      }
    }
    return chart;
  }

  [[nodiscard]] double profile_length() const {
    return std::min(terrain_.bounds().width(), 60 * terrain_.spacing());
  }
  [[nodiscard]] Point profile_start() const {
    const Box& box = terrain_.bounds();
    const Point through = truth_ != nullptr
                              ? Point{box.centre().x, box.low.y + 0.105 * box.height()}
                              : middle_point(data_.points);
    return {std::clamp(through.x - profile_length() / 2, box.low.x,
                       std::max(box.low.x, box.high.x - profile_length())),
            through.y};
  }

  [[nodiscard]] Chart profile() const {
    const Point start = profile_start();
    const double west = terrain_.bounds().low.x;
    Chart chart{fmt::format("Profile along y = {:.10g}", start.y),
                "distance from the western edge",
                "height (" + unit_ + ")",
                false,
                false,
                profiles_};
    Series& reference = chart.series.emplace_back(
        truth_ != nullptr ? Series{"truth"} : Series{"points near the line", "dots"});
    for (std::size_t i = 0; truth_ != nullptr && i < profiles_[0].x.size(); ++i)
      reference.add(profiles_[0].x[i], truth_->height({west + profiles_[0].x[i], start.y}));
    for (std::size_t i = 0; truth_ == nullptr && i < data_.points.size(); ++i) {
      const Point offset = data_.points[i] - start;
      if (std::abs(offset.y) < 0.3 * terrain_.spacing() && offset.x >= 0 &&
          offset.x <= profile_length())
        reference.add(data_.points[i].x - west, data_.heights[i]);
    }
    return chart;
  }

  [[nodiscard]] Section error_maps() const {
    Section section{title() + ": error maps",
                    {"Each place takes the error of the nearest check point. Red is too high, blue "
                     "too low; north is up."}};
    const KdTree tree(validation_.checks.points);
    const double reach =
        2 * terrain_.spacing() *
        std::sqrt(std::max(1.0, static_cast<double>(data_.points.size()) /
                                    static_cast<double>(validation_.checks.points.size())));
    std::vector<VertexId> owners;
    std::vector<KdTree::Neighbour> nearest;
    HalfedgeId hint = 0;
    for (const Point p : nodes_of(lattice_)) {
      tree.nearest(p, 1, reach, nearest);
      owners.push_back(nearest.empty() || terrain_.locate(p, hint).edge == none ? none
                                                                                : nearest[0].id);
    }
    for (std::size_t m = 0; m < cells_.size(); ++m) {
      Raster map(lattice_);
      for (std::size_t i = 0; i < owners.size(); ++i)
        map.values[i] = owners[i] != none ? validation_.errors[m][owners[i]] : no_value;
      section.images.push_back(
          raster_image(name(m), map, "diverging", -1.5 * error_reach(), 1.5 * error_reach()));
    }
    return section;
  }

  const Options& options_;
  reports::Results& results_;
  Progress progress_;
  Loaded loaded_;
  const Dataset& data_;
  const AnalyticSurface* truth_;
  Terrain terrain_;
  Validator validator_;
  std::string unit_;
  Lattice lattice_;
  Validation validation_;
  std::vector<Cell> cells_;
  std::vector<Series> profiles_;
  std::pair<double, double> shade_range_;
};

}  // namespace

Loaded load_samples(const std::string& source, const Options& options) {
  LoadOptions load = options.load;
  load.read.prefer_ground = true;
  Dataset data = read_dataset(source, load.read);
  if (!data.has_heights) refuse(source, "it has no heights");
  if (options.noise > 0 && data.surface.empty())
    refuse(source, "--noise is for the analytic surfaces");
  for (std::size_t i = 0; options.noise > 0 && i < data.heights.size(); ++i)
    data.heights[i] += options.noise * Draw{i, 0, ~load.read.seed}.normal(0).x;
  return prepare(std::move(data), load);
}

void study(const std::string& source, const Options& options, reports::Results& results) {
  Study(source, options, results).run();
}

void apply_baseline(const reports::Results& baseline, double tolerance, reports::Results& results) {
  constexpr double rounding = 1e-12;
  reports::Table table{{"Dataset", "Method", "Figure", "Baseline", "Now", "Result"}, {}};
  for (const Cell& cell : results.cells) {
    const auto old = std::ranges::find_if(baseline.cells, [&](const Cell& c) {
      return c.algorithm == cell.algorithm && c.dataset == cell.dataset;
    });
    for (const std::string key : {"error.mae", "error.rmse", "error.p95", "error.net"}) {
      if (old == baseline.cells.end() || !old->metrics.contains(key)) continue;
      const bool grew = cell.metric(key) > old->metric(key) * (1 + tolerance) + rounding;
      results.failed = results.failed || grew;
      table.rows.push_back({cell.dataset, cell.algorithm, key.substr(6),
                            format_number(old->metric(key), 4), format_number(cell.metric(key), 4),
                            grew ? "failed" : "ok"});
    }
  }
  if (table.rows.empty())
    throw InputError("the baseline has no method and dataset in common with this run");
  results.verdict = fmt::format("{} error has grown by more than {:g}% over the baseline.\n",
                                results.failed ? "An" : "No", 100 * tolerance) +
                    results.verdict;
  results.sections.insert(results.sections.begin(), {"Against the baseline", {}, {table}});
}

}  // namespace tinbench::accuracy
