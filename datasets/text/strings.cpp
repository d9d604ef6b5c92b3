#include "datasets/text/strings.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <ctime>

namespace tinbench {

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    pieces.push_back(text.substr(0, end));
  }
  return pieces;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string text;
  for (const std::string& piece : pieces) {
    if (&piece != pieces.data()) text += separator;
    text += piece;
  }
  return text;
}

std::string_view trim(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return std::nullopt;
  if (value == 0 && text.find_first_of("123456789") < text.find_first_of("eE")) {
    return std::numeric_limits<double>::denorm_min();
  }
  return value;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> parse_date(std::string_view text) {
  const std::string copy(text);
  for (const char* format : {"%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S",
                             "%Y-%m-%d %H:%M", "%Y-%m-%d", "%Y/%m/%d"}) {
    std::tm date{};
    const char* end = strptime(copy.c_str(), format, &date);
    if (end == nullptr || *end != '\0' || date.tm_year < -900) continue;
    const int day = date.tm_mday;
    const auto seconds = static_cast<double>(timegm(&date));
    if (date.tm_mday == day) return to_decimal_year(seconds);
  }
  return std::nullopt;
}

double to_decimal_year(double unix_seconds) {
  if (!(std::abs(unix_seconds) < 1e13)) return std::numeric_limits<double>::quiet_NaN();
  const auto whole = static_cast<std::time_t>(std::floor(unix_seconds));
  std::tm date{};
  gmtime_r(&whole, &date);
  const int year = date.tm_year + 1900;
  const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  const double days = date.tm_yday + (unix_seconds / 86400 - std::floor(unix_seconds / 86400));
  return year + days / (leap ? 366 : 365);
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string safe(text.substr(0, longest));
  std::ranges::replace_if(
      safe, [](char c) { return c != '\t' && (c < ' ' || c > '~'); }, '?');
  return "'" + safe + (text.size() > longest ? "...'" : "'");
}

}  // namespace tinbench
