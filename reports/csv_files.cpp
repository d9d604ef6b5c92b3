#include "reports/csv_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "reports/document.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

bool skip(std::string_view& text, std::string_view start) {
  const bool found = text.starts_with(start);
  if (found) text.remove_prefix(start.size());
  return found;
}

/// Takes a number and its unit from the front, and returns it in base units; empty if there is
/// none.
std::string take_quantity(std::string_view& text) {
  static const std::vector<std::pair<std::string_view, double>> units{
      {" ns", 1e-9}, {" µs", 1e-6},    {" ms", 1e-3},    {" s", 1},       {"%", 0.01},
      {"×", 1},      {" KiB", 0x1p10}, {" MiB", 0x1p20}, {" GiB", 0x1p30}};
  skip(text, "+");
  std::string digits;
  while (!text.empty() && text.find_first_of("0123456789.-+e,") == 0) {
    if (text[0] == ',' &&
        (text.size() < 4 || text.substr(1, 3).find_first_not_of("0123456789") < 3))
      break;
    if (text[0] != ',') digits += text[0];
    text.remove_prefix(1);
  }
  double value = 0;
  const char* const end = digits.data() + digits.size();
  if (digits.empty() || std::from_chars(digits.data(), end, value).ptr != end) return "";
  for (const auto& [name, size] : units) {
    if (skip(text, name)) return fmt::format("{:.12g}", value * size);
  }
  return digits;
}

/// The value, its interval's ends and a note; nothing if the cell is no figure.
std::optional<std::array<std::string, 4>> parts_of_figure(std::string_view text) {
  std::array<std::string, 4> parts;
  if (text.empty() || text == "-") return parts;
  if (std::isalpha(static_cast<unsigned char>(text[0])) != 0)
    return std::array<std::string, 4>{"", "", "", escape_csv(text)};
  parts[0] = take_quantity(text);
  if (skip(text, " (")) {
    parts[1] = take_quantity(text);
    if (skip(text, " to ")) parts[2] = take_quantity(text);
    if (parts[1].empty() || parts[2].empty() || !skip(text, ")")) return std::nullopt;
  }
  if (parts[0].empty() || !(text.empty() || skip(text, ", "))) return std::nullopt;
  parts[3] = escape_csv(text);
  return parts;
}

double at(const std::vector<double>& values, std::size_t i) {
  return i < values.size() ? values[i] : missing;
}

}  // namespace

std::string to_csv(const Table& table) {
  using Column = std::vector<std::string>;
  std::vector<Column> columns;
  std::vector<Column> further;
  for (std::size_t i = 0; i < table.head.size(); ++i) {
    const std::string& name = table.head[i];
    Column words{escape_csv(name)};
    std::array<Column, 4> figures{{words,
                                   {escape_csv(name + " low")},
                                   {escape_csv(name + " high")},
                                   {escape_csv(name + " note")}}};
    bool has_figures = is_numeric_column(table, i);
    for (const auto& row : table.rows) {
      const std::string cell = i < row.size() && row[i] != "-" ? row[i] : "";
      const auto parts = parts_of_figure(cell);
      const bool is_number =
          parts && !(*parts)[0].empty() && (*parts)[1].empty() && (*parts)[3].empty();
      words.push_back(is_number ? (*parts)[0] : escape_csv(cell));
      has_figures = has_figures && parts;
      for (std::size_t k = 0; parts && k < figures.size(); ++k) figures[k].push_back((*parts)[k]);
    }
    columns.push_back(has_figures ? figures[0] : words);
    for (std::size_t k = 1; has_figures && k < figures.size(); ++k) {
      if (std::ranges::count(figures[k], "") < std::ssize(table.rows))
        further.push_back(figures[k]);
    }
  }
  columns.insert(columns.end(), further.begin(), further.end());
  std::string text;
  for (std::size_t row = 0; row <= table.rows.size(); ++row) {
    for (const Column& column : columns)
      text += column[row] + (&column == &columns.back() ? '\n' : ',');
  }
  return text;
}

std::string to_csv(const Chart& chart) {
  std::string text = fmt::format("series,label,{},{},low,high\n", escape_csv(chart.x_label),
                                 escape_csv(chart.y_label));
  for (const Series& s : chart.series) {
    for (std::size_t i = 0; i < s.x.size(); ++i)
      text += fmt::format("{},{},{},{},{},{}\n", escape_csv(s.name),
                          i < s.labels.size() ? escape_csv(s.labels[i]) : "", exactly(s.x[i]),
                          exactly(at(s.y, i)), exactly(at(s.low, i)), exactly(at(s.high, i)));
  }
  return text;
}

std::string to_csv(const Bars& bars) {
  std::string text = "group,label,value,low,high\n";
  for (const Bars::Bar& bar : bars.bars)
    text += fmt::format("{},{},{},{},{}\n", escape_csv(bar.group), escape_csv(bar.label),
                        exactly(bar.size.value), exactly(bar.size.low), exactly(bar.size.high));
  return text;
}

}  // namespace tinbench::reports
