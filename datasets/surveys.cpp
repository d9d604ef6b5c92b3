#include "datasets/surveys.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

std::optional<double> parse_time(std::string_view text) {
  const auto number = parse_number(text);
  return number && std::isfinite(*number) ? number : parse_date(text);
}

/// The one run of exactly four digits from 1900 to 2099, if there is just one.
std::optional<double> year_in(const std::string& path) {
  std::string name = std::filesystem::path(path).filename();
  std::ranges::replace_if(
      name, [](char c) { return c < '0' || c > '9'; }, ' ');
  std::vector<double> years;
  for (const std::string_view digits : split(name, ' ')) {
    if (digits.size() == 4 && (digits.starts_with("19") || digits.starts_with("20")))
      years.push_back(*parse_number(digits));
  }
  return years.size() == 1 ? std::optional(years[0]) : std::nullopt;
}

bool have_same_cells(const std::optional<GridGeometry>& a, const std::optional<GridGeometry>& b) {
  return a && b && a->origin == b->origin && a->step == b->step && a->columns == b->columns &&
         a->rows == b->rows;
}

}  // namespace

Dataset read_surveys(const std::vector<std::string>& sources, const std::vector<std::string>& times,
                     ReadOptions options) {
  std::vector<std::string> notes;
  const std::vector<std::string> files = expand_folders(sources, &notes);
  if (!times.empty() && times.size() != files.size())
    throw InputError(
        fmt::format("--times has {} entries for {} files", times.size(), files.size()));
  options.prefer_ground = options.want_times = true;
  Dataset all;
  std::vector<std::string> undated;
  for (std::size_t i = 0; i < files.size(); ++i) {
    const std::size_t mark =
        std::filesystem::exists(files[i]) ? std::string::npos : files[i].rfind('@');
    const std::string when =
        mark != std::string::npos ? files[i].substr(mark + 1) : (times.empty() ? "" : times[i]);
    std::optional<double> time = parse_time(when);
    if (!when.empty() && !time)
      throw_input_error(files[i], excerpt(when) + " is neither a year nor a date as YYYY-MM-DD");
    Dataset survey = read_dataset(files[i].substr(0, mark), options);
    require_heights(survey);
    if (!time && survey.times.empty() && files.size() > 1) {
      time = year_in(files[i]);
      if (time) survey.note(fmt::format("dated {} by its name; FILE@WHEN says otherwise", *time));
    }
    if (time) survey.times.assign(survey.points.size(), *time);
    if (survey.times.size() != survey.points.size()) undated.push_back(survey.name);
    if (i == 0) {
      all = std::move(survey);
      continue;
    }
    match_crs(survey, all, options.datums);
    const std::optional<GridGeometry> geometry =
        have_same_cells(all.grid, survey.grid) ? all.grid : std::nullopt;
    fill_in_crs(all.crs, survey.crs);
    append(all, std::move(survey));
    all.grid = geometry;
  }
  if (!undated.empty() && undated.size() < files.size())
    throw_input_error(undated[0], "it has no time, but other files have; write it as FILE@YEAR");
  if (files.size() > 1) all.name = fmt::format("{} and {} more", all.name, files.size() - 1);
  all.notes.insert(all.notes.begin(), notes.begin(), notes.end());
  if (all.crs.geographic && !all.grid) unwrap_longitudes(all.points);
  return all;
}

}  // namespace tinbench
