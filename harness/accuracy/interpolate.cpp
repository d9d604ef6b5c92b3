#include <filesystem>
#include "algorithms/core/errors.hpp"
#include "algorithms/core/quantile.hpp"
#include "algorithms/interpolate/derivatives.hpp"
#include "algorithms/triangulate/middle.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/accuracy/accuracy.hpp"
#include "harness/accuracy/asprs.hpp"
#include "harness/accuracy/convergence.hpp"
#include "harness/accuracy/interpolate_report.hpp"
#include "harness/accuracy/residuals.hpp"
#include "harness/accuracy/tuning.hpp"
#include "platform/progress.hpp"
#include "reports/raster_pictures.hpp"
#include "reports/svg.hpp"
#include "terrain/overshoot.hpp"
#include "terrain/reporting/dataset_info.hpp"
#include "terrain/surface.hpp"

namespace tinbench::accuracy {
namespace {

/// The surface that `interpolate` and `grid` make of a source.
Loaded load_scored_surface(const std::string& source, const Options& options) {
  LoadOptions load = options.load;
  load.read.prefer_ground = true;
  load.read.want_labels = !options.fold_field.empty();
  terrain::SurfaceOptions surface = options.surface;
  surface.threads = options.threads;
  Dataset data = terrain::read_with_lines({source}, load.read, surface);
  add_asked_noise(data, source, options);
  Loaded loaded = terrain::make_surface(std::move(data), load, surface);
  if (loaded.data.corners().empty()) throw_input_error(source, "its points span no area");
  return loaded;
}

std::string unit_of_heights(const Crs& crs) {
  if (!crs.vertical.name.empty()) return crs.vertical.name;
  return crs.horizontal.name.empty() || crs.geographic ? "units of the data" : crs.horizontal.name;
}

class HeightStudy {
 public:
  HeightStudy(Loaded loaded, const Options& options, reports::Results& results)
      : options_(options),
        results_(results),
        info_(describe_dataset(loaded.data, false)),
        surface_(std::move(loaded)),
        input_(surface_.input().data),
        terrain_(surface_.tin()),
        survey_(terrain_, input_.segments),
        runner_(options.threads, options.limits),
        validator_(survey_, options.methods, runner_),
        measured_{survey_,
                  std::filesystem::path(input_.name).filename(),
                  input_.crs,
                  find_surface(input_.surface),
                  unit_of_heights(input_.crs),
                  map_geometry(terrain_.bounds(), 320)} {
    runner_.extrapolates = options.extrapolate;
    const auto [low, high] = std::ranges::minmax(terrain_.heights());
    measured_.floor = 1e-10 * (high - low) + 1e-14 * std::abs(high);
    place_profile();
  }

  void run() {
    progress_.show(0.1, input_.name + "  validating");
    const Validation plain = validate();
    if (!has_a_value(plain))
      throw_input_error(input_.name, plain.checks.points.empty()
                                         ? "none of its points can be held out, so give --check"
                                         : "no check point lies where a method has a value; "
                                           "--extrapolate also uses those outside the data");
    progress_.show(0.3, input_.name + "  matching distances");
    const Validation matched = validate_as_mapped();
    for (std::size_t m = 0; m < options_.methods.size(); ++m) map_with(m);
    score(plain, matched);
    if (std::ranges::any_of(options_.methods,
                            [](const Selection& method) { return !method.swept.empty(); }))
      time_whole_jobs(options_.methods, runner_, measured_);
    progress_.show(0.8, input_.name + "  sample sizes");
    measured_.charts.insert(measured_.charts.begin(),
                            against_sample_size(validator_, true_points(), options_, measured_));

    const std::size_t site = results_.datasets.size() + 1;
    measured_.residuals = site == 1 ? "residuals" : fmt::format("residuals-{}", site);
    write_residuals(measured_.scores, measured_.cells, surface_.input(),
                    options_.folder + "/" + measured_.residuals);
    add_height_tables(measured_, results_);
    add_tuning(measured_, results_);
    if (!options_.check_file.empty())
      results_.sections.push_back(vertical_accuracy(
          {input_.name, measured_.unit, plain, options_.cover_field, options_.check_rmse},
          measured_.cells));
    add_height_figures(measured_, results_);
    results_.cells.insert(results_.cells.end(), measured_.cells.begin(), measured_.cells.end());
    results_.datasets.push_back(info_);
  }

 private:
  static bool has_a_value(const Validation& validation) {
    return std::ranges::any_of(validation.errors, [](const std::vector<double>& errors) {
      return std::ranges::any_of(errors, [](double error) { return !std::isnan(error); });
    });
  }

  [[nodiscard]] bool is_cross_validated() const {
    return options_.asks_for_folds() || (options_.check_file.empty() && measured_.truth == nullptr);
  }

  /// None unless the surface is known.
  [[nodiscard]] Dataset true_points() const {
    Dataset checks;
    const Box& box = terrain_.bounds();
    for (std::size_t i = 0; i < options_.checks && measured_.truth != nullptr; ++i) {
      const Draw draw{i, 0, hash(options_.load.read.seed)};
      const Point p =
          box.low + Point{box.width() * draw.uniform(0), box.height() * draw.uniform(1)};
      checks.add(p, measured_.truth->height(p));
    }
    return checks;
  }

  [[nodiscard]] Validation validate_by_folds(CheckQuota quota) const {
    const std::string& field = options_.fold_field;
    std::vector<Fold> folds;
    std::string how;
    if (!field.empty()) {
      const auto labels =
          std::ranges::find(input_.labels, lower_case(field),
                            [](const auto& entry) { return lower_case(entry.first); });
      std::vector<std::string> names;
      for (const auto& entry : input_.labels) names.push_back(entry.first);
      if (labels == input_.labels.end())
        throw_input_error(input_.name,
                          fmt::format("--fold-by: it has no column '{}'{}", field,
                                      names.empty() ? "" : "; it has " + join(names, ", ")));
      folds =
          folds_by_label(survey_, labels->second, options_.folds > 0 ? options_.folds : 50, quota);
      how = " by " + labels->first;
    } else if (options_.block_side > 0) {
      folds = block_folds(survey_, options_.block_side, options_.folds > 0 ? options_.folds : 10,
                          quota);
      how = fmt::format(" in blocks of {:g}", options_.block_side);
    } else {
      folds = random_folds(survey_, options_.folds, quota);
    }
    if (folds.size() == 1) throw_input_error(input_.name, "all its points fall in one fold" + how);
    Validation result = validator_.by_folds(folds);
    result.description = fmt::format("{}-fold cross-validation{}", folds.size(), how);
    return result;
  }

  [[nodiscard]] Validation validate() const {
    const CheckQuota quota{options_.checks, options_.load.read.seed};
    if (options_.asks_for_folds()) return validate_by_folds(quota);
    if (is_cross_validated()) return validator_.cross_validate(quota);
    const bool from_file = !options_.check_file.empty();
    ReadOptions read = options_.load.read;
    read.want_labels = true;
    Dataset checks =
        from_file ? read_companion(options_.check_file, read, surface_.input()) : true_points();
    require_heights(checks);
    Validation result = validator_.against(terrain_, std::move(checks));
    result.description = from_file ? "the check points in " + options_.check_file
                                   : "the true surface at random points";
    if (options_.noise > 0)
      result.description += fmt::format(", from samples with noise of {:g}", options_.noise);
    return result;
  }

  /// Each fold costs a new TIN and set-up, so large data and outside methods get fewer.
  Validation validate_as_mapped() {
    const std::size_t most_folds =
        validator_.has_outside_method()
            ? 20
            : std::clamp<std::size_t>(2'000'000 / survey_.size(), 24, 200);
    MatchedFolds matched = distance_matched_folds(
        survey_, most_folds,
        {std::min<std::size_t>({options_.checks, 4000, 4 * std::size_t{survey_.size()}}),
         options_.load.read.seed},
        options_.extrapolate);
    measured_.map_distances = std::move(matched.map_distances);
    Validation result = validator_.by_folds(matched.folds, Validator::Defaults::of_whole);
    result.description = "distance-matched cross-validation";
    return result;
  }

  /// Independent heights outrank any that are held out.
  void score(const Validation& plain, const Validation& matched) {
    std::vector<Scores>& scores = measured_.scores;
    scores.push_back(score_methods(plain, "error", measured_.floor, measured_.cells));
    if (has_a_value(matched))
      scores.insert(is_cross_validated() ? scores.begin() : scores.end(),
                    score_methods(matched, "map", measured_.floor, measured_.cells));
    const std::vector<std::size_t>& ranking = scores[0].ranking;
    const auto rmse = [&](std::size_t place) {
      return scores[0].methods[ranking[place]].rmse.value;
    };
    for (std::size_t place = 0, first_equal = 0; place < ranking.size(); ++place) {
      if (!(std::abs(rmse(place) - rmse(first_equal)) <= measured_.floor)) first_equal = place;
      reports::Cell& cell = measured_.cells[ranking[place]];
      cell.metrics["result.rank"] = static_cast<double>(first_equal + 1);
      cell.metrics["result.check_points"] = cell.metric("error.checks");
    }
    std::size_t fixed = 0;
    for (VertexId v = 0; v < survey_.size(); ++v) fixed += survey_.is_fixed(v) ? 1 : 0;
    if (fixed > 0 && is_cross_validated())
      measured_.remarks.push_back(
          fmt::format("{} points on breaklines or boundaries are never held out.", fixed));
  }

  /// Adds the method's cell, timed on a map of the whole, with that map and a profile.
  void map_with(std::size_t m) {
    const Selection& method = options_.methods[m];
    const Selection& settled = validator_.settled()[m];
    progress_.show(0.6, input_.name + "  " + method.spec);
    const Runner::Heights found =
        runner_.heights_at(method, terrain_, nodes_of(measured_.geometry));
    reports::Cell& cell = measured_.cells.emplace_back(
        timed_cell(method, input_.name, survey_.size(), found.seconds, options_.threads));
    Raster map(measured_.geometry);
    map.values.assign(found.values.begin(), found.values.end());
    add_hillshade(method.spec, map);
    add_profile(method);

    const auto remark = [&](const std::string& text) {
      measured_.remarks.push_back(fmt::format("{}: {}.", method.spec, text));
    };
    terrain::Overshoot overshoot;
    overshoot.add_data(terrain_.heights());
    overshoot.add_cells(map);
    cell.metrics["result.overshooting_cells"] = static_cast<double>(overshoot.count());
    if (overshoot.count() > 0) remark(overshoot.describe());
    const bool is_ours = !method.module.is(Module::external);
    if (!input_.segments.empty() &&
        !(is_ours && surface_method_of(method).is(terrain::SurfaceMethod::follows_breaklines)))
      remark("it takes no notice of breaklines");
    if (!is_ours) return;
    const terrain::SurfaceMethod& entry = surface_method_of(method);
    for (const auto& [name, figure] : found.figures) cell.metrics["fit." + name] = figure;
    if (entry.remarks != nullptr) std::ranges::for_each(entry.remarks(found.figures), remark);
    if (entry.exhibit != nullptr)
      measured_.charts.emplace_back(entry.exhibit(terrain_, settled.settings)).title +=
          " of " + method.spec;
  }

  /// From differences of the map, so that a method's steps show.
  void add_hillshade(const std::string& name, const Raster& map) {
    const std::vector<double>& values = map.values;
    const std::size_t columns = map.lattice.columns;
    Raster shade(map.lattice);
    const double scale = input_.crs.height_scale() / map.lattice.step.x;
    for (std::size_t i = 0; i + columns < values.size(); ++i) {
      const Point gradient{values[i + 1] - values[i], values[i + columns] - values[i]};
      if ((i + 1) % columns != 0) shade.values[i] = Derivatives{scale * gradient}.hillshade();
    }
    std::vector<double> lit = shade.values;
    std::erase_if(lit, [](double v) { return std::isnan(v); });
    if (measured_.hillshades.empty() && !lit.empty())
      shade_range_ = {quantile(lit, 0.005) - 0.03, quantile(lit, 0.995) + 0.03};
    measured_.hillshades.push_back(
        raster_image(name, shade, "grey", shade_range_.first, shade_range_.second));
  }

  void add_profile(const Selection& method) {
    std::vector<Point> along;
    for (int i = 0; i <= 300; ++i)
      along.push_back(measured_.profile_start + Point{measured_.profile_length * i / 300, 0});
    const Buffer<double> heights = runner_.heights_at(method, terrain_, along).values;
    reports::Series& line = measured_.profiles.emplace_back(reports::Series{method.spec});
    for (std::size_t i = 0; i < along.size(); ++i)
      line.add(along[i].x - terrain_.bounds().low.x, heights[i]);
  }

  void place_profile() {
    const Box& box = terrain_.bounds();
    const double length = measured_.profile_length = std::min(box.width(), 60 * terrain_.spacing());
    const Point through = measured_.truth != nullptr
                              ? Point{box.centre().x, box.low.y + 0.105 * box.height()}
                              : middle_point(survey_.samples().points);
    measured_.profile_start = {
        std::clamp(through.x - length / 2, box.low.x, std::max(box.low.x, box.high.x - length)),
        through.y};
  }

  const Options& options_;
  reports::Results& results_;
  Progress progress_;
  reports::DatasetInfo info_;
  terrain::Surface surface_;
  const Dataset& input_;
  const Terrain& terrain_;
  Survey survey_;
  Runner runner_;
  Validator validator_;
  HeightMeasurements measured_;
  std::pair<double, double> shade_range_{0, 1};
};

}  // namespace

void study_heights(const std::string& source, const Options& options, reports::Results& results) {
  HeightStudy(load_scored_surface(source, options), options, results).run();
}

}  // namespace tinbench::accuracy
