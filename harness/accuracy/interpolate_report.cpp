#include "harness/accuracy/interpolate_report.hpp"

#include <fmt/core.h>

#include <numeric>

#include "datasets/text/strings.hpp"
#include "harness/accuracy/accuracy.hpp"
#include "harness/results/variants.hpp"
#include "reports/text.hpp"

namespace tinbench::accuracy {
namespace {

using reports::format_number;
using Standing = Scores::Standing;

std::string count_of(std::size_t count) { return format_number(static_cast<double>(count), 9); }

std::string percent_of(double share) {
  if (std::isnan(share)) return format_number(share);
  return fmt::format("{:.0f}%", share < 1 ? std::min(99.0, 100 * share) : 100);
}

std::string with_interval(const reports::Interval& rmse) {
  if (std::isnan(rmse.low)) return format_number(rmse.value);
  return reports::format_interval(rmse, [](double value) { return format_number(value); });
}

double root_mean_square(std::span<const double> values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                   static_cast<double>(values.size()));
}

struct HeightTables {
  const HeightMeasurements& measured;

  [[nodiscard]] std::string verdict() const {
    const Scores& scores = measured.scores[0];
    const std::size_t best = scores.ranking[0];
    std::vector<std::string> rivals;
    for (const std::size_t m : scores.ranking) {
      if (scores.methods[m].standing == Standing::within_noise) rivals.push_back(measured.name(m));
    }
    return fmt::format(
        "{} {}, with an RMSE of {} ({}){}{}.", measured.name(best),
        rivals.empty() && scores.ranking.size() > 1 ? "is best" : "has the lowest error",
        format_number(scores.methods[best].rmse.value), measured.unit,
        scores.prefix == "map" ? " expected over the map" : "",
        rivals.empty() ? "" : ", but its lead over " + join(rivals, ", ") + " is within noise");
  }

  /// Empty if the two validations agree.
  [[nodiscard]] std::string disagreement() const {
    const Scores* map = measured.scores_of("map");
    if (map == nullptr || measured.truth != nullptr) return "";
    const Scores& other = *measured.scores_of("error");
    const std::size_t best = measured.scores[0].ranking[0];
    const double ratio = map->methods[best].rmse.value / other.methods[best].rmse.value;
    const bool is_exact = map->methods[best].rmse.value <= measured.floor &&
                          other.methods[best].rmse.value <= measured.floor;
    const std::size_t rival = other.ranking[0];
    std::vector<std::string> points;
    if (!is_exact && (ratio > 1.5 || ratio < 1 / 1.5))
      points.push_back(fmt::format("gives {} an RMSE of {}, against {} over the map",
                                   measured.name(best),
                                   format_number(other.methods[best].rmse.value),
                                   format_number(map->methods[best].rmse.value)));
    if (map->methods[rival].standing > Standing::within_noise)
      points.push_back(fmt::format("prefers {}, whose RMSE over the map is {}",
                                   measured.name(rival),
                                   format_number(map->methods[rival].rmse.value)));
    if (points.empty()) return "";
    return fmt::format("The two validations disagree. Measuring by {} {}. The verdict rests on {}.",
                       other.validation->description, join(points, ", and "),
                       map == measured.scores.data()
                           ? "the distances that the map's cells have to the data"
                           : "the check points");
  }

  [[nodiscard]] std::vector<std::string> what_is_left_out(const Scores& scores) const {
    const Validation& validation = *scores.validation;
    const std::size_t all = validation.checks.points.size();
    std::vector<std::string> notes;
    if (validation.on_surface() < all)
      notes.push_back(
          fmt::format("{} of the {} check points are left out: they lie outside the data, or in a "
                      "hole. --extrapolate uses them too.",
                      count_of(all - validation.on_surface()), count_of(all)));
    for (const std::size_t m : scores.ranking) {
      if (scores.methods[m].valued < validation.on_surface())
        notes.push_back(fmt::format(
            "{} has no value at {} of the {} that are used, which its own score leaves out.",
            measured.name(m), count_of(validation.on_surface() - scores.methods[m].valued),
            count_of(validation.on_surface())));
    }
    if (scores.prefix != "map") return notes;
    const double ratio =
        root_mean_square(validation.distances) / root_mean_square(measured.map_distances);
    if (ratio > 1.4 || ratio < 1 / 1.4)
      notes.push_back(fmt::format(
          "The distances could not be matched: these check points are {} times as far from the "
          "data as the map's cells are, so the map's errors are likely to be {}.",
          format_number(ratio, 2), ratio > 1 ? "smaller" : "larger"));
    return notes;
  }

  [[nodiscard]] reports::Table table_of(const Scores& scores) const {
    constexpr std::array standings{"lowest RMSE", "within noise", "worse", "worse: wild in places",
                                   "not ranked: has gaps"};
    const auto metric = [&](std::size_t m, const char* key) {
      return measured.cells[m].metric(scores.prefix + key);
    };
    const bool has_intervals = std::ranges::any_of(
        scores.ranking, [&](std::size_t m) { return !std::isnan(metric(m, ".interval_holds")); });
    reports::Table table{{"Method", "RMSE (95% interval)", "Bias", "Mean abs.", "NMAD",
                          "95th percentile", "Largest", "Coverage"},
                         {}};
    if (has_intervals) table.head.emplace_back("Own 95% holds");
    table.head.emplace_back("Against the best");
    for (const std::size_t m : scores.ranking) {
      std::vector<std::string>& row = table.rows.emplace_back(
          std::vector{measured.name(m), with_interval(scores.methods[m].rmse)});
      for (const char* key : {".bias", ".mae", ".nmad", ".p95", ".largest"})
        row.push_back(format_number(metric(m, key)));
      row.push_back(percent_of(metric(m, ".coverage")));
      if (has_intervals) row.push_back(percent_of(metric(m, ".interval_holds")));
      row.emplace_back(standings[static_cast<std::size_t>(scores.methods[m].standing)]);
    }
    return table;
  }

  [[nodiscard]] reports::Section section_of(const Scores& scores) const {
    const Validation& validation = *scores.validation;
    reports::Section section{
        .title = measured.title +
                 (scores.prefix == "map" ? ": errors expected over the map" : ": errors"),
        .tables = {table_of(scores)},
        .notes = {
            fmt::format("Measured by {}: {} check points, against {} data points about {} apart.",
                        validation.description, count_of(validation.on_surface()),
                        count_of(measured.survey.size()),
                        format_number(measured.survey.terrain().spacing(), 2))}};
    std::ranges::copy(what_is_left_out(scores), std::back_inserter(section.notes));
    if (&scores != measured.scores.data()) return section;
    section.leads = true;
    reports::Bars& bars = section.bars.emplace_back(
        reports::Bars{.title = "RMSE of each method: " + measured.title,
                      .axis = "RMSE (" + measured.unit + "), with its 95% interval"});
    const double least = scores.methods[scores.ranking[0]].rmse.value;
    for (const std::size_t m : scores.ranking) {
      const Scores::Method& method = scores.methods[m];
      // A wild method's bar would flatten the rest.
      const bool is_wild = least > measured.floor && method.rmse.value > 20 * least;
      bars.bars.push_back({"", name_in_figures(measured.cells[m]),
                           is_wild ? reports::Interval() : method.rmse,
                           format_number(method.rmse.value) + (is_wild ? ", off the scale" : ""),
                           method.standing > Standing::within_noise});
    }
    section.notes.insert(section.notes.end(), measured.remarks.begin(), measured.remarks.end());
    section.paragraphs = {fmt::format(
        "An error is the interpolated height minus the checked one ({}).{} Coverage is the share "
        "of check points at which a method has a value. "
        "Intervals come from a block bootstrap, and comparisons with the best are paired, with "
        "Holm's correction. Each point's errors are in {}.csv and {}.gpkg.",
        measured.unit,
        measured.truth == nullptr ? " It includes the noise of the checked heights themselves."
                                  : "",
        measured.residuals, measured.residuals)};
    return section;
  }
};

}  // namespace

void add_height_tables(const HeightMeasurements& measured, reports::Results& results) {
  const HeightTables tables{measured};
  add_verdict(measured.title, tables.verdict(), results);
  if (const std::string text = tables.disagreement(); !text.empty())
    add_verdict(measured.title, text, results);
  for (const Scores& scores : measured.scores)
    results.sections.push_back(tables.section_of(scores));
}

}  // namespace tinbench::accuracy
