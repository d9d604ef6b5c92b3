#include "reports/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tinbench::reports {
namespace {

bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xc0) == 0x80; }

/// The length of the printable UTF-8 character at the front, or 0.
std::size_t character_size(std::string_view text) {
  const unsigned lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  const std::size_t size = lead >= 0xf0 ? 4 : (lead >= 0xe0 ? 3 : 2);
  if (lead < 0xc2 || lead > 0xf4 || text.size() < size) return 0;
  unsigned code = lead & (0xffU >> (size + 1));
  for (std::size_t i = 1; i < size; ++i) {
    if (!continues_character(text[i])) return 0;
    code = code << 6 | (static_cast<unsigned char>(text[i]) & 0x3f);
  }
  const unsigned least = size == 2 ? 0xa0 : (size == 3 ? 0x800 : 0x10000);
  const bool reserved = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff;
  return code >= least && code <= 0x10ffff && !reserved ? size : 0;
}

}  // namespace

std::string format_number(double value, int digits) {
  if (!std::isfinite(value)) return "-";
  if (value == 0) return "0";
  const int exponent = static_cast<int>(std::floor(std::log10(std::abs(value))));
  if (exponent < -4 || exponent > 14) return fmt::format("{:.{}e}", value, digits - 1);
  const bool whole = value == std::round(value);
  std::string text = fmt::format("{:.{}f}", value, whole ? 0 : std::max(0, digits - 1 - exponent));
  const std::size_t first = value < 0 ? 1 : 0;
  for (std::size_t at = std::min(text.find('.'), text.size()); at > first + 3;)
    text.insert(at -= 3, ",");
  return text;
}

std::string format_seconds(double seconds) {
  if (!std::isfinite(seconds)) return "-";
  if (seconds >= 1) return format_number(seconds) + " s";
  return seconds >= 1e-3 ? format_number(seconds * 1e3) + " ms"
                         : format_number(seconds * 1e6) + " µs";
}

std::string exactly(double value) { return std::isfinite(value) ? fmt::format("{}", value) : ""; }

std::string format_change(double ratio) {
  return std::isfinite(ratio) ? fmt::format("{:+.1f}%", 100 * (ratio - 1)) : "-";
}

std::string format_times(double ratio) {
  if (!std::isfinite(ratio)) return "-";
  return ratio < 0.1 ? format_number(ratio, 2) + "×" : fmt::format("{:.2f}×", ratio);
}

std::string format_interval(const Interval& interval, std::string (*format)(double)) {
  if (!(interval.low < interval.high)) return format(interval.value);
  return fmt::format("{} ({} to {})", format(interval.value), format(interval.low),
                     format(interval.high));
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::size_t size = character_size(text);
    safe += size > 0 ? text.substr(0, size) : (text[0] == '\n' || text[0] == '\t' ? " " : "?");
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return safe;
}

std::string escape_xml(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    switch (c) {
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '&': safe += "&amp;"; break;
      case '"': safe += "&quot;"; break;
      case '\'': safe += "&#39;"; break;
      default: safe += c;
    }
  }
  return safe;
}

std::string escape_markdown(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (std::string_view("\\`*_[]|~#!@$").find(c) != std::string_view::npos) safe += '\\';
    safe += c == '<' || c == '>' || c == '&' ? escape_xml({&c, 1}) : std::string(1, c);
  }
  return safe;
}

std::string escape_csv(std::string_view text) {
  std::string plain = (text.find_first_of("=+-@") == 0 ? "'" : "") + printable(text);
  if (plain.find_first_of(",\";") == std::string::npos) return plain;
  std::string quoted = "\"";
  for (const char c : plain) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string escape_shell(std::string_view text) {
  const auto is_safe = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view("_-+=:,./@%").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_safe)) return std::string(text);
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::size_t text_width(std::string_view text) {
  return text.size() - std::ranges::count_if(text, continues_character);
}

std::string shorten(std::string_view text, std::size_t width) {
  if (text_width(text) <= width) return std::string(text);
  std::size_t front = width / 3;
  std::size_t back = text.size() - (width - front - 1);
  while (front > 0 && continues_character(text[front])) --front;
  while (back < text.size() && continues_character(text[back])) ++back;
  return std::string(text.substr(0, front)) + "…" + std::string(text.substr(back));
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::size_t size = std::min<std::size_t>(3, bytes.size() - i);
    unsigned group = 0;
    for (std::size_t k = 0; k < size; ++k)
      group |= static_cast<unsigned char>(bytes[i + k]) << (16 - 8 * k);
    for (std::size_t k = 0; k < 4; ++k)
      text += k <= size ? digits[(group >> (18 - 6 * k)) & 63] : '=';
  }
  return text;
}

}  // namespace tinbench::reports
