#pragma once

// Numbers for people to read, and users' text made harmless in each output format.

#include <string>
#include <string_view>

#include "reports/exhibits.hpp"

namespace tinbench::reports {

/// Formats to `digits` significant digits, with thousands grouped; a dash if missing.
std::string format_number(double value, int digits = 3);
std::string format_seconds(double seconds);
/// Every digit, for another program to read; empty if missing.
std::string exactly(double value);
/// A ratio as a change, such as "+5.1%".
std::string format_change(double ratio);
/// A ratio, such as "1.25×".
std::string format_times(double ratio);
/// An interval, such as "3.10 (3.02 to 3.20)".
std::string format_interval(const Interval& interval, std::string (*format)(double));

/// The text as valid UTF-8 with no control characters.
std::string printable(std::string_view text);
/// Escapes text for HTML, SVG and XML, in content or in an attribute.
std::string escape_xml(std::string_view text);
std::string escape_markdown(std::string_view text);
/// A CSV field: quoted if need be, and never taken for a formula by a spreadsheet.
std::string escape_csv(std::string_view text);
/// Quotes text as one word for a POSIX shell.
std::string escape_shell(std::string_view text);

/// The width on a terminal, taking each character as one column.
std::size_t text_width(std::string_view text);
/// Shortens text to at most `width` characters by cutting out its middle.
std::string shorten(std::string_view text, std::size_t width);

std::string base64(std::string_view bytes);

}  // namespace tinbench::reports
