#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "reports/latex.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

// In ems of \footnotesize, which are 8.5 points in the standard classes.
constexpr double line_ems = 39.5;
constexpr double gap_ems = 1;

/// A little over the text's width in Computer Modern.
double ems_of(std::string_view text) {
  double ems = 0;
  for (const char c : text) {
    const auto is_among = [c](std::string_view some) {
      return some.find(c) != std::string_view::npos;
    };
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0xc0) ems += byte >= 0xe3 || (byte >= 0xd0 && byte < 0xe2) ? 3.8 : 0.8;
    if (byte >= 0x80) continue;
    if (is_among(" ijl.,:;'!f-[]()trs"))
      ems += is_among("()trs") ? 0.4 : 0.34;
    else if (is_among("mMW%"))
      ems += 1;
    else
      ems += std::isupper(byte) != 0 || is_among("w=+&#<>@~")
                 ? 0.8
                 : (std::isdigit(byte) != 0 ? 0.5 : 0.56);
  }
  return ems;
}

/// Of the longest piece that latex_text() leaves whole.
double unbreakable_ems(std::string_view text) {
  double widest = 0;
  while (!text.empty()) {
    const std::size_t size =
        std::min<std::size_t>({text.find_first_of(" :/=_"), text.size() - 1, 14}) + 1;
    widest = std::max(widest, std::min(ems_of(text.substr(0, size)), 14.0));
    text.remove_prefix(size);
  }
  return widest;
}

struct LatexColumn {
  std::size_t index;
  bool is_numeric;
  double natural = 0;  ///< With every cell on one line.
  double least = 0;    ///< The narrowest that reads well.
  double width = 0;

  [[nodiscard]] bool wraps() const { return width < natural; }
};
using LatexColumns = std::vector<LatexColumn>;

LatexColumn measure_column(const Table& table, std::size_t i) {
  LatexColumn column{i, is_numeric_column(table, i), ems_of(table.head[i]),
                     unbreakable_ems(table.head[i])};
  for (const auto& row : table.rows) {
    const std::string_view cell = row[i];
    const double signs =
        column.is_numeric ? 0.5 * static_cast<double>(std::ranges::count(cell, '-')) : 0;
    const double ems = ems_of(cell) + signs;
    // A figure breaks only before its interval, and short words not at all.
    const std::size_t interval = cell.find('(') < cell.size() ? cell.find('(') : 0;
    const double whole = column.is_numeric ? std::min(ems_of(cell.substr(interval)) + signs, 13.0)
                                           : std::min(ems, std::clamp(ems / 3, 7.5, 12.0));
    column.natural = std::max(column.natural, ems);
    column.least = std::max({column.least, unbreakable_ems(row[i]), whole});
  }
  column.least = std::min(column.least, column.natural);
  return column;
}

double total_ems(const LatexColumns& columns, double LatexColumn::*width) {
  return std::accumulate(
      columns.begin(), columns.end(), -gap_ems,
      [&](double sum, const LatexColumn& c) { return sum + c.*width + gap_ems; });
}

/// Splits the columns into tables that fit the line. Each starts with those that name the rows.
std::vector<LatexColumns> split_columns(const Table& table) {
  LatexColumns keys{measure_column(table, 0)};
  if (table.head.size() > 2 && !is_numeric_column(table, 1))
    keys.push_back(measure_column(table, 1));
  std::vector<LatexColumns> parts{keys};
  for (std::size_t i = keys.size(); i < table.head.size(); ++i) {
    if (!table.rows.empty() &&
        std::ranges::all_of(table.rows, [&](const auto& row) { return row[i].empty(); }))
      continue;
    const LatexColumn column = measure_column(table, i);
    if (parts.back().size() > keys.size() &&
        total_ems(parts.back(), &LatexColumn::least) + gap_ems + column.least > line_ems)
      parts.push_back(keys);
    parts.back().push_back(column);
  }
  for (LatexColumns& part : parts) {
    const double least = total_ems(part, &LatexColumn::least);
    const double wanted = total_ems(part, &LatexColumn::natural) - least;
    for (LatexColumn& c : part) {
      c.width = least > line_ems
                    ? c.least * line_ems / (least + 1)
                    : (least + wanted <= line_ems
                           ? c.natural
                           : c.least + (c.natural - c.least) * (line_ems - least) / wanted);
    }
  }
  return parts;
}

std::string latex_row(const std::vector<std::string>& row, const LatexColumns& columns,
                      bool is_head) {
  std::vector<std::string> cells;
  for (const LatexColumn& column : columns) {
    const std::string& raw = row[column.index];
    std::string cell = latex_text(raw, column.wraps());
    for (std::size_t at = 0; column.is_numeric && !is_head && raw != "-" &&
                             (at = cell.find('-', at)) != std::string::npos;
         at += 3)
      cell.replace(at, 1, "$-$");
    if (const std::size_t to = cell.find(" to "); column.is_numeric && to != std::string::npos) {
      const std::size_t end = std::min(cell.find(')', to), cell.size());
      for (std::size_t at = std::min(cell.rfind('(', to), to); at < end; ++at)
        cell[at] = cell[at] == ' ' ? '~' : cell[at];
    }
    cells.push_back(!column.wraps()
                        ? cell
                        : (column.is_numeric ? R"(\raggedleft )" : R"(\raggedright )") + cell);
  }
  return fmt::format("{} {}\n", fmt::join(cells, " & "),
                     columns.back().wraps() ? R"(\tabularnewline)" : R"(\\)");
}

double lines_in(const std::vector<std::string>& row, const LatexColumns& columns) {
  double lines = 1;
  for (const LatexColumn& column : columns) {
    if (column.wraps())
      lines = std::max(lines, std::ceil(1.3 * ems_of(row[column.index]) / column.width));
  }
  return lines;
}

}  // namespace

std::string to_latex(const Table& table) {
  constexpr double page_lines = 46;
  if (table.head.empty()) return "";
  Table whole = table;
  for (auto& row : whole.rows) {
    row.resize(table.head.size());
    for (std::string& cell : row) cell = shorten(printable(cell), 400);
  }
  std::vector<std::string> pieces;
  for (const LatexColumns& columns : split_columns(whole)) {
    std::string start = R"(\begin{tabular}{@{})";
    for (const LatexColumn& c : columns)
      start += c.wraps() ? fmt::format("p{{{:.2f}em}}", c.width) : (c.is_numeric ? "r" : "l");
    start += "@{}}\n\\toprule\n" + latex_row(table.head, columns, true) + "\\midrule\n";
    pieces.push_back(start);
    double lines = 0;
    for (const auto& row : whole.rows) {
      if (lines > 0 && lines + lines_in(row, columns) > page_lines) {
        pieces.push_back(start);
        lines = 0;
      }
      lines += lines_in(row, columns);
      pieces.back() += latex_row(row, columns, false);
    }
  }
  for (std::string& piece : pieces) piece += "\\bottomrule\n\\end{tabular}%\n";
  return fmt::format(
      "\\begingroup\\footnotesize\\setlength{{\\tabcolsep}}{{.5em}}\\noindent\n{}\\endgroup\n",
      fmt::join(pieces, "\\par\\medskip\\noindent\n"));
}

}  // namespace tinbench::reports
