#include "harness/results/case_file.hpp"

#include <filesystem>
#include <set>
#include "algorithms/core/errors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/read.hpp"
#include "datasets/write.hpp"
#include "harness/families/common/segments.hpp"
#include "platform/notes.hpp"
#include "reports/json.hpp"

namespace tinbench {
namespace {

using reports::OrderedJson;

namespace fs = std::filesystem;

constexpr int case_format = 1;

std::set<std::string> cases_in(const std::string& folder, std::string_view start) {
  std::set<std::string> files;
  std::error_code no_folder;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, no_folder)) {
    if (entry.path().filename().string().starts_with(start) &&
        std::ranges::count(case_extensions, entry.path().extension()) > 0)
      files.insert(entry.path());
  }
  return files;
}

OrderedJson numbers_of(const ArrayRef& array) {
  if (array.item_bytes == 1) return std::string(array.as<char>().begin(), array.as<char>().end());
  const auto listed = [](auto items) {
    return OrderedJson(std::vector(items.begin(), items.end()));
  };
  return array.is_real ? listed(array.as<double>()) : listed(array.as<std::uint32_t>());
}

void fill_from(const OrderedJson& json, const ArrayRef& array) {
  const auto require = [&](bool holds, std::string_view what) {
    if (!holds) throw InputError(fmt::format("'{}' must be {}", array.name, what));
  };
  if (array.item_bytes == 1) {
    require(json.is_string(), "text");
    return array.assign(json.get<std::string>());
  }
  const std::size_t columns =
      array.item_bytes / (array.is_real ? sizeof(double) : sizeof(std::uint32_t));
  require(json.is_array() && json.size() % columns == 0,
          fmt::format("a flat list, with {} numbers for each item", columns));
  for (const OrderedJson& number : json)
    require(array.is_real ? number.is_number() : number.is_number_unsigned() && number <= none,
            array.is_real ? "numbers" : "indices from 0");
  array.is_real ? array.assign(json.get<std::vector<double>>())
                : array.assign(json.get<std::vector<std::uint32_t>>());
}

void check_arrays(const Problem& problem, const Family& family) {
  using enum ArrayRef::Role;
  const std::size_t count = problem.points().size();
  for (const ArrayRef& array : problem.arrays()) {
    if (array.role == positions || array.role == places) check_points(array.as<Point>());
    const bool may_be_empty = array.name != "heights" || !family.is(Family::uses_heights);
    if (array.role == per_point && array.size() != count && !(array.size() == 0 && may_be_empty))
      throw InputError(fmt::format("'{}' must have an item for each point", array.name));
    for (std::size_t i = 0; array.names_points() && i < array.size(); ++i) {
      if (std::max(array.pair(i).a, array.pair(i).b) >= count)
        throw InputError(fmt::format("'{}' names a point that is not there", array.name));
    }
  }
  if (family.cases.check) family.cases.check(problem);
}

Problem parse_case(const std::string& path, const Family& family) {
  const std::string text = read_text(path);
  try {
    const OrderedJson json =
        OrderedJson::parse(text, [](int depth, auto /*event*/, auto& /*value*/) {
          if (depth > 4) throw InputError("it is nested too deeply for a saved case");
          return true;
        });
    if (!json.is_object() || json.value("format", 0) != case_format)
      throw InputError(fmt::format("this release reads saved cases of format {}", case_format));
    if (json.value("family", "") != family.name)
      throw InputError(fmt::format("it is a case of the family '{}', not {}; --family chooses",
                                   json.value("family", ""), family.name));
    Problem problem = family.problem;
    problem.name = path;
    for (const auto& item : json.at("arrays").items()) {
      const std::optional<ArrayRef> array = problem.array(item.key());
      if (!array)
        throw InputError(fmt::format("the family {} has no array '{}'", family.name, item.key()));
      fill_from(item.value(), *array);
    }
    check_arrays(problem, family);
    return problem;
  } catch (const OrderedJson::exception& error) {
    const std::string message = error.what();
    throw_input_error(path, "this is no saved case:" + message.substr(message.find(']') + 1));
  } catch (const InputError& error) {
    throw_input_error(path, error.what());
  }
}

}  // namespace

std::string write_case(const Selection& module, const Problem& problem, const std::string& stem) {
  if (const std::optional<CaseFormat>& format = module.family->cases.format) {
    write_file(stem + format->extension, format->write(problem));
    return stem + format->extension;
  }
  Dataset data{.has_heights = module.uses_heights()};
  copy_arrays(problem, data);
  data.heights.resize(data.points.size());
  data.times.clear();
  const Problem read_back = module.pose(data);
  if (std::ranges::all_of(problem.arrays(), [&](const ArrayRef& array) {
        return !module.takes(array) ||
               std::ranges::equal(array.bytes(), read_back.items<std::byte>(array.name));
      })) {
    std::string path = stem + (data.segments.empty() && data.holes.empty() ? ".xyz" : ".poly");
    write_dataset(data, path);
    return path;
  }
  write_file(stem + ".case", case_as_json(*module.family, problem));
  return stem + ".case";
}

std::string case_as_json(const Family& family, const Problem& problem) {
  OrderedJson json{{"format", case_format}, {"family", family.name}};
  for (const ArrayRef& array : problem.arrays())
    json["arrays"][std::string(array.name)] = numbers_of(array);
  return json.dump() + "\n";
}

std::vector<std::string> expand_case_folders(const std::vector<std::string>& sources) {
  std::vector<std::string> files;
  for (const std::string& source : sources) {
    std::error_code ignored;
    const bool is_report = fs::exists(source + "/results.json", ignored);
    std::set<std::string> found = cases_in(source, is_report ? "failure" : "");
    if (is_report) found.merge(cases_in(source + "/failures", ""));
    if (is_report && found.empty()) throw_input_error(source, "this run saved no failure");
    try {
      for (const std::string& file :
           is_report ? std::vector<std::string>() : expand_folders({source}))
        found.insert(file);
    } catch (const InputError&) {
      if (found.empty()) throw;
    }
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

std::optional<Problem> read_whole_case(const std::string& source, const Family& family) {
  if (extension_of(source) == ".case") return parse_case(source, family);
  const std::optional<CaseFormat>& format = family.cases.format;
  if (!format || !format->read || extension_of(source) != format->extension) return std::nullopt;
  Problem problem = format->read(read_text(source), source);
  problem.name = source;
  return problem;
}

Problem read_case(const std::string& source, const ReadOptions& options,
                  std::span<const Selection> modules) {
  const Family& family = *modules.front().family;
  if (std::optional<Problem> whole = read_whole_case(source, family)) return std::move(*whole);
  ReadOptions read = family.reading(options);
  // A saved failure has its report beside it, and x y z even where they look like something else.
  const bool is_saved =
      fs::exists(fs::path(source).replace_extension(".md")) && source.ends_with(".xyz");
  if (is_saved && read.columns.empty() && modules.front().uses_heights()) read.columns = "1,2,3";
  Dataset data = read_dataset(source, read);
  std::ranges::for_each(data.notes, add_note);
  Problem problem = family.pose(std::move(data));
  if (family.is(Family::uses_segments) && std::ranges::any_of(modules, [](const Selection& s) {
        return s.module.is(Module::external);
      }))
    split_crossings(problem);
  std::ranges::for_each(std::exchange(problem.notes, {}), add_note);
  return problem;
}

}  // namespace tinbench
