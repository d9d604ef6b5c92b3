
#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/derivatives.hpp"
#include "algorithms/triangulate/middle.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/synthetic/analytic_surfaces.hpp"
#include "datasets/synthetic/generators.hpp"
#include "harness/accuracy/accuracy.hpp"
#include "harness/accuracy/asprs.hpp"
#include "harness/accuracy/interpolate_report.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "harness/statistics/statistics.hpp"
#include "platform/progress.hpp"
#include "reports/raster_pictures.hpp"
#include "reports/svg.hpp"
#include "terrain/reporting/dataset_info.hpp"

namespace tinbench::accuracy {
namespace {

using reports::Cell;
using reports::Chart;
using reports::Series;

class HeightStudy {
 public:
  HeightStudy(const std::string& source, const Options& options, reports::Results& results)
      : options_(options),
        results_(results),
        loaded_(load_samples(source, options)),
        data_(loaded_.data),
        truth_(find_surface(data_.surface)),
        terrain_(data_.points, data_.heights, options.threads),
        runner_(options.threads, options.limits),
        validator_{options.methods, options.threads, options.load.read.seed, runner_} {
    if (terrain_.mesh().origin.empty()) throw_input_error(source, "its points span no area");
    const Crs& crs = data_.crs;
    unit_ = !crs.vertical.name.empty()
                ? crs.vertical.name
                : (crs.horizontal.name.empty() || crs.geographic ? "units of the data"
                                                                 : crs.horizontal.name);
    geometry_ = map_geometry(terrain_.bounds(), 320);
  }

  void run() {
    progress_.show(0.1, data_.name + "  validating");
    validation_ = validate();
    const std::size_t dropped = keep_common_points(validation_);
    if (validation_.checks.points.empty())
      throw_input_error(data_.name, "no check point lies where every method has a value");
    std::vector<reports::Image> hillshades;
    for (std::size_t m = 0; m < options_.methods.size(); ++m) hillshades.push_back(measure(m));
    progress_.show(0.7, data_.name + "  sample sizes");
    const Chart sizes = against_size();
    add_height_report({data_, terrain_, truth_, unit_, geometry_, validation_, dropped, cells_,
                       sizes, profile_start(), profile_length(), profiles_, hillshades},
                      results_);
    if (!options_.check_file.empty()) {
      // It follows the table of errors, before the two sections of maps.
      results_.sections.insert(results_.sections.end() - 2,
                               vertical_accuracy({data_.name, unit_, validation_, dropped,
                                                  options_.cover_field, options_.check_rmse},
                                                 cells_));
    }
    results_.cells.insert(results_.cells.end(), cells_.begin(), cells_.end());
    results_.datasets.push_back(describe_dataset(data_, false));
  }

 private:
  [[nodiscard]] const std::string& name(std::size_t m) const { return options_.methods[m].spec; }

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
      return validator_.cross_validate(data_, terrain_, options_.checks);
    const bool from_file = !options_.check_file.empty();
    ReadOptions read = options_.load.read;
    read.want_labels = true;
    Validation result = validator_.against(
        terrain_, from_file ? read_companion(options_.check_file, read, loaded_) : true_points());
    require_heights(result.checks);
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
    const std::vector<Point> nodes = nodes_of(geometry_);
    const Runner::Heights map = runner_.heights_at(method, terrain_, nodes);
    const Buffer<double>& values = map.values;
    Cell& cell = cells_.emplace_back(
        timed_cell(method, data_.name, data_.points.size(), map.seconds, options_.threads));
    cell.metrics = error_metrics(validation_.errors[m]);
    cell.metrics["result.check_points"] = static_cast<double>(validation_.checks.points.size());

    const Box& box = terrain_.bounds();
    Series& line = profiles_.emplace_back(Series{method.spec});
    std::vector<Point> along;
    for (int i = 0; i <= 300; ++i)
      along.push_back(profile_start() + Point{profile_length() * i / 300, 0});
    const Buffer<double> heights = runner_.heights_at(method, terrain_, along).values;
    for (std::size_t i = 0; i < along.size(); ++i) line.add(along[i].x - box.low.x, heights[i]);

    // From differences of the map, so that a method's steps show.
    Raster shade(geometry_);
    const double scale = data_.crs.height_scale() / geometry_.step.x;
    for (std::size_t i = 0; i + geometry_.columns < values.size(); ++i) {
      const Point gradient{values[i + 1] - values[i], values[i + geometry_.columns] - values[i]};
      if ((i + 1) % geometry_.columns != 0)
        shade.values[i] = Derivatives{scale * gradient}.hillshade();
    }
    if (m == 0) {
      std::vector<double> lit = shade.values;
      std::erase_if(lit, [](double v) { return std::isnan(v); });
      shade_range_ = {quantile(lit, 0.005) - 0.03, quantile(lit, 0.995) + 0.03};
    }
    return raster_image(method.spec, shade, "grey", shade_range_.first, shade_range_.second);
  }

  /// Random subsets, all checked at the same held-out points. An analytic surface keeps its
  /// boundary.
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

  const Options& options_;
  reports::Results& results_;
  Progress progress_;
  Loaded loaded_;
  const Dataset& data_;
  const AnalyticSurface* truth_;
  Terrain terrain_;
  Runner runner_;
  Validator validator_;
  std::string unit_;
  GridGeometry geometry_;
  Validation validation_;
  std::vector<Cell> cells_;
  std::vector<Series> profiles_;
  std::pair<double, double> shade_range_;
};

}  // namespace

void study_heights(const std::string& source, const Options& options, reports::Results& results) {
  HeightStudy(source, options, results).run();
}

}  // namespace tinbench::accuracy
