#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tinbench {

/// Every piece between separators, empty ones too. Never returns an empty list.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& pieces, std::string_view separator);
std::string_view trim(std::string_view text);
/// Converts ASCII letters to lower case.
std::string lower_case(std::string_view text);

/// The whole of `text` as a correctly rounded number; "nan" and "inf" count. A value too small for
/// a double comes back as the smallest one, so that range checks see it.
std::optional<double> parse_number(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);

/// An ISO 8601 date, with or without a time of day, as a decimal year.
std::optional<double> parse_date(std::string_view text);
/// Seconds since 1970 as a decimal year.
double to_decimal_year(double unix_seconds);

/// Text from a file, quoted, shortened and made safe to print in a message.
std::string excerpt(std::string_view text);

/// The `name` of each item that passes `test`, for a message; "none" if there is none.
template <class Items, class Test>
std::string names_of(const Items& items, const Test& test) {
  std::vector<std::string> names;
  for (const auto& item : items) {
    if (test(item)) names.emplace_back(item.name);
  }
  return names.empty() ? "none" : join(names, ", ");
}

template <class Items>
std::string names_of(const Items& items) {
  return names_of(items, [](const auto& /*item*/) { return true; });
}

}  // namespace tinbench
