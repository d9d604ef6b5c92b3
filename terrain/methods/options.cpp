#include "terrain/methods/options.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

std::string in_words(Option::Range range) {
  if (std::isfinite(range.high)) return fmt::format(" from {} to {}", range.low, range.high);
  return range.low == 0 ? ", zero or more" : fmt::format(", {} or more", range.low);
}

}  // namespace

OptionValues::OptionValues(std::span<const Option> options) {
  for (const Option& option : options)
    values_[std::string(option.name)] = parse(option, option.default_value, "a default");
}

OptionValues::Value OptionValues::parse(const Option& option, std::string_view text,
                                        std::string_view spec) {
  if (!option.choices.empty()) {
    const std::vector<std::string_view> choices = split(option.choices, '|');
    const auto found = std::ranges::find(choices, text);
    if (found == choices.end())
      throw InputError(fmt::format("{}: {} must be one of {}", spec, option.name, option.choices));
    return static_cast<std::size_t>(found - choices.begin());
  }
  const double number = parse_number(text).value_or(std::nan(""));
  const bool is_integer = option.type == Option::Type::integer;
  if (!std::isfinite(number) || number < option.range.low || number > option.range.high ||
      (is_integer && number != std::floor(number)))
    throw InputError(fmt::format("{}: {} must be a {}number{}", spec, option.name,
                                 is_integer ? "whole " : "", in_words(option.range)));
  if (is_integer) return static_cast<std::size_t>(std::min(number, 1e9));
  return number;
}

void OptionValues::assign(std::span<const Option> options, std::string_view assignment,
                          std::string_view spec, int* threads) {
  const std::size_t equals = assignment.find('=');
  const std::string name(assignment.substr(0, equals));
  const std::string_view text =
      equals == std::string_view::npos ? "yes" : assignment.substr(equals + 1);
  if (name == "threads" && threads != nullptr) {
    *threads =
        static_cast<int>(std::clamp<std::int64_t>(parse_integer(text).value_or(0), 0, 1 << 20));
    return check_thread_count(*threads);
  }
  const auto option = std::ranges::find(options, name, &Option::name);
  if (option == options.end())
    throw InputError(
        fmt::format("{}: there is no option '{}'; it has {}", spec, name, names_of(options)));
  values_[name] = parse(*option, text, spec);
}

std::map<std::string, double> OptionValues::numbers() const {
  std::map<std::string, double> all;
  for (const auto& [name, value] : values_)
    all[name] = std::visit([](auto held) { return static_cast<double>(held); }, value);
  return all;
}

void OptionValues::set_number(std::string_view name, double number) {
  if (const auto found = values_.find(name); found != values_.end())
    std::visit([number]<class Held>(Held& held) { held = static_cast<Held>(number); },
               found->second);
}

std::vector<std::string_view> assignments_in(std::string_view spec) {
  std::vector<std::string_view> assignments;
  const std::vector<std::string_view> parts = split(spec, ':');
  for (std::size_t i = 1; i < parts.size(); ++i)
    std::ranges::copy(split(parts[i], ','), std::back_inserter(assignments));
  return assignments;
}

}  // namespace tinbench
