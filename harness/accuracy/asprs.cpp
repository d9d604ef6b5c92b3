#include "harness/accuracy/asprs.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "datasets/text/strings.hpp"
#include "harness/accuracy/land_cover.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "harness/statistics/statistics.hpp"
#include "reports/text.hpp"

namespace tinbench::accuracy {
namespace {

struct Ground {
  const char* key;
  const char* name;
  std::optional<Cover> cover;  ///< Absent for all the points.
};

constexpr std::array grounds{Ground{"open", "open (NVA)", Cover::open},
                             Ground{"vegetated", "vegetated (VVA)", Cover::vegetated},
                             Ground{"unknown", "not stated", Cover::unknown},
                             Ground{"all", "all", std::nullopt}};

struct Figure {
  const char* key;
  const char* heading;
  double value;
};

std::vector<Figure> figures_of(const std::vector<double>& errors, double own_rmse) {
  std::map<std::string, double> basic = error_metrics(errors);
  const Moments moments = moments_of(errors);
  std::vector<Figure> figures{{"points", "Points", static_cast<double>(errors.size())},
                              {"rmse", "RMSEz", basic["error.rmse"]},
                              {"mean", "Mean", basic["error.bias"]},
                              {"median", "Median", median(errors)},
                              {"p95", "95th percentile", basic["error.p95"]},
                              {"deviation", "Std. dev.", moments.deviation},
                              {"skew", "Skew", moments.skew},
                              {"kurtosis", "Kurtosis", moments.kurtosis},
                              {"min", "Lowest", basic["error.min"]},
                              {"max", "Highest", basic["error.max"]}};
  if (own_rmse > 0)
    figures.insert(figures.begin() + 2,
                   {"rmse_with_survey", "RMSEv", std::hypot(basic["error.rmse"], own_rmse)});
  return figures;
}

std::string cover_remark(const LandCover& cover) {
  if (cover.field.empty())
    return "The check points do not say which are on vegetated ground, so open ground (NVA) and "
           "vegetated (VVA) are not told apart. A column of NVA and VVA would do so.";
  std::vector<std::string> values;
  for (const std::string& value : cover.unknown_values) {
    if (values.size() < 8) values.push_back(excerpt(value));
  }
  return fmt::format("The kind of ground is read from '{}'.{}", cover.field,
                     values.empty()
                         ? ""
                         : " These of its values name neither kind, and count as not stated: " +
                               join(values, ", ") + ".");
}

}  // namespace

reports::Section vertical_accuracy(const CheckSurvey& survey, std::span<reports::Cell> cells) {
  constexpr std::size_t fewest_points = 30;
  const LandCover cover = land_cover_of(survey.validation.checks, survey.cover_field);
  reports::Section section{std::filesystem::path(survey.dataset).filename().string() +
                           ": vertical accuracy by ASPRS Edition 2 (2023)"};
  section.paragraphs = {
      fmt::format(
          "These follow the ASPRS Positional Accuracy Standards for Digital Geospatial Data, "
          "Edition 2 (2023), in which NVA and VVA are both an RMSE. "
          "An error is the surface's height minus the check point's ({}). The 95th percentile is "
          "of the absolute errors, and kurtosis is the excess. {}",
          survey.unit,
          survey.own_rmse > 0
              ? fmt::format("RMSEv adds the check survey's own RMSE of {:g} in quadrature.",
                            survey.own_rmse)
              : "The standard also counts the check survey's own error, which --check-rmse adds."),
      cover_remark(cover)};
  if (const std::size_t outside = cover.of_point.size() - survey.validation.on_surface();
      outside > 0)
    section.paragraphs.push_back(
        fmt::format("Check points left out, where the surface has no value: {}.", outside));
  reports::Table& table = section.tables.emplace_back();
  for (std::size_t m = 0; m < cells.size(); ++m) {
    for (const Ground& ground : grounds) {
      std::vector<double> errors;
      for (std::size_t i = 0; i < cover.of_point.size(); ++i) {
        if (std::isnan(survey.validation.errors[m][i])) continue;
        if (!ground.cover || (!cover.field.empty() && cover.of_point[i] == *ground.cover))
          errors.push_back(survey.validation.errors[m][i]);
      }
      if (errors.empty()) continue;
      table.head = {"Method", "Ground"};
      std::vector<std::string>& row =
          table.rows.emplace_back(std::vector<std::string>{cells[m].algorithm, ground.name});
      for (const Figure& figure : figures_of(errors, survey.own_rmse)) {
        table.head.emplace_back(figure.heading);
        row.push_back(reports::format_number(figure.value));
        cells[m].metrics[fmt::format("asprs.{}.{}", ground.key, figure.key)] = figure.value;
      }
      if (m == 0 && errors.size() < fewest_points && ground.cover != Cover::unknown)
        section.paragraphs.push_back(
            fmt::format("The standard asks for at least {} check points, and '{}' has {}.",
                        fewest_points, ground.name, errors.size()));
    }
  }
  return section;
}

}  // namespace tinbench::accuracy
