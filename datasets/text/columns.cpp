#include "datasets/text/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/units.hpp"

namespace tinbench::text {
namespace {

/// A column's name as lower-case words, without its unit and without words that say nothing.
std::string essence(std::string_view name) {
  std::string spaced = lower_case(name.substr(0, name.find_first_of("([")));
  std::ranges::replace_if(
      spaced, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); }, ' ');
  static const std::set<std::string_view> filler{
      "m",      "ft",         "mm",    "cm",      "sft",   "ift",  "ftus",
      "us",     "survey",     "foot",  "meter",   "metre", "usft", "feet",
      "meters", "metres",     "deg",   "degrees", "dd",    "utm",  "decimal",
      "coord",  "coordinate", "point", "pos",     "local", "grid", "wgs84"};
  std::string words;
  for (const std::string_view word : split(spaced, ' ')) words += filler.contains(word) ? "" : word;
  return words.empty() ? std::string(trim(spaced)) : words;
}

/// The column with the earliest of these names, which are separated by spaces.
std::size_t find_named(const std::vector<std::string>& names, std::string_view wanted) {
  for (const std::string_view name : split(wanted, ' ')) {
    const auto found = std::ranges::find(names, name);
    if (found != names.end()) return found - names.begin();
  }
  return Columns::absent;
}

std::vector<std::string> names_in(const Row& header) {
  std::vector<std::string> names = titles_in(header);
  std::ranges::transform(names, names.begin(), essence);
  return names;
}

/// Whether the first column rises like the numbers 1.1, 1.2, 2.1, and the next two are in plan.
bool has_decimal_labels(const std::vector<Row>& rows, Dialect dialect) {
  Box plan;
  Box rest;
  for (const Row& row : rows) {
    std::array<double, 4> v{};
    for (std::size_t i = 0; i < v.size(); ++i)
      v[i] = i < row.fields.size() ? dialect.number(row.fields[i]).value_or(no_value) : no_value;
    if (std::isnan(v[0] + v[1] + v[2] + v[3]) || v[0] <= rest.high.x || v[0] < 0 ||
        10 * v[0] > std::min(std::abs(v[1]), std::abs(v[2])))
      return false;
    plan.add({v[1], v[2]});
    rest.add({v[0], v[3]});
  }
  return rows.size() > 2 &&
         plan.height() > std::max({plan.width() / 10, rest.height(), rest.width()});
}

bool is_whole(std::string_view field, Dialect dialect) {
  return field.find(dialect.decimal) == std::string_view::npos &&
         field.find_first_of("eE") == std::string_view::npos;
}

bool looks_like_survey(const std::vector<Row>& rows, Dialect dialect) {
  std::set<std::string_view> labels;
  std::size_t wide = 0;
  std::size_t named = 0;
  std::size_t with_fractions = 0;
  for (const Row& row : rows) {
    if (row.fields.size() < 3) return false;
    const bool numbered = dialect.number(row.fields[0]).has_value();
    if (numbered && !is_whole(row.fields[0], dialect)) return false;
    named += numbered ? 0 : 1;
    with_fractions += is_whole(row.fields[1], dialect) || is_whole(row.fields[2], dialect) ? 0 : 1;
    labels.insert(row.fields[0]);
    wide += row.fields.size() >= 4 ? 1 : 0;
  }
  if (2 * named > rows.size()) return true;
  return (rows[0].fields.size() >= 4 || 2 * wide > rows.size()) &&
         (10 * labels.size() >= 9 * rows.size() || 2 * with_fractions > rows.size());
}

}  // namespace

std::vector<std::string> titles_in(const Row& header) {
  std::vector<std::string> titles;
  bool is_open = false;
  for (const std::string_view field : header.fields) {
    const bool opens = field.starts_with('(') || field.starts_with('[');
    if (titles.empty() || !(opens || is_open)) titles.emplace_back();
    titles.back() += field;
    is_open = (opens || is_open) && field.find_first_of(")]") == std::string_view::npos;
  }
  return titles;
}

Unit unit_in_title(std::string title) {
  // Typographic brackets and spaces.
  std::ranges::replace_if(
      title, [](char c) { return (c & 0x80) != 0; }, ' ');
  // The longest ending wins, so that "US ft" is not read as "ft".
  for (std::size_t at = title.find_first_of("([_ /-"); at != std::string::npos;
       at = title.find_first_of("([_ /-", at + 1)) {
    if (Unit unit = unit_named(title.substr(at)); !unit.name.empty()) return unit;
  }
  // A datum may follow, as in "Z (ft NAVD88)".
  const std::size_t bracket = title.find_first_of("([");
  return bracket == std::string_view::npos
             ? Unit{}
             : unit_named(title.substr(bracket, title.find_first_of(" ,)]", bracket) - bracket));
}

std::optional<Columns> columns_from_header(const Row& header, const Row& data, Dialect dialect) {
  const std::vector<std::string> all_names = names_in(header);
  // A receiver without a local grid leaves those columns empty.
  std::vector<std::string> names = all_names;
  for (std::size_t i = 0; i < names.size() && !data.fields.empty(); ++i) {
    if (i >= data.fields.size() || data.fields[i].empty()) names[i].clear();
  }
  if (find_named(names, "longitude longitud lon long lng") == Columns::absent) names = all_names;
  Columns columns;
  auto& [x, y, z, time] = columns.of;
  x = find_named(names, "easting eastings east x xcoord e rechtswert ost est este");
  y = find_named(names, "northing northings north y ycoord n hochwert nord norte");
  if (x == Columns::absent || y == Columns::absent) {
    x = find_named(names, "longitude longitud lon long lng");
    y = find_named(names, "latitude latitud lat");
    columns.degrees = true;
  }
  if (x == Columns::absent || y == Columns::absent) return std::nullopt;
  // A sentence that happens to hold these words is no header.
  const auto is_number = [&](std::size_t i) {
    return i < data.fields.size() && dialect.number(data.fields[i]);
  };
  if (header.is_comment && names.size() != data.fields.size()) return std::nullopt;
  for (const std::size_t i : {x, y}) {
    if (std::ranges::count(names, names[i]) > 1) columns.repeated_name = names[i];
  }

  z = find_named(names,
                 "z zcoord elevation elev height h altitude alt ele el rl level orthoheight hoehe "
                 "hhe cota orthometricheight groundlevel reducedlevel msl heightmsl depth "
                 "ellipsoidalheight ellipsoidheight");
  time = find_named(names, "t time year date datetime timestamp epoch");
  const std::size_t label = find_named(names, "id point p pt no nr number name fid index code");
  std::vector<std::size_t> spare;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i != x && i != y && i != time && i != label && !names[i].empty() && is_number(i))
      spare.push_back(i);
  }
  if (z == Columns::absent && spare.size() == 1) {
    z = spare[0];
    columns.note = fmt::format("heights are taken from the column '{}'", names[z]);
  } else if (z == Columns::absent && !spare.empty()) {
    columns.note = "no column is named as a height; choose one with --columns X,Y,Z";
  }
  columns.depths = z != Columns::absent && names[z] == "depth";
  columns.ellipsoidal = z != Columns::absent && names[z].starts_with("ellipsoid");
  if (columns.ellipsoidal) columns.note = "its heights are above the ellipsoid";
  columns.free_tail = !is_number(names.size() - 1);
  return columns;
}

bool numbers_the_columns(const std::vector<Row>& rows, Dialect dialect) {
  if (rows.size() < 4 || rows[0].fields.size() != rows[1].fields.size()) return false;
  const std::size_t x = rows[0].fields[0].empty() ? 1 : 0;
  const std::int64_t first = rows[0].fields[x] == "1" ? 1 : 0;
  for (std::size_t i = x; i < rows[0].fields.size(); ++i) {
    if (rows[0].fields[i] != std::to_string(first + i - x)) return false;
  }
  if (x == 1) return !rows[1].fields[0].empty();
  Box box;
  bool are_fractions =
      dialect.separator != ' ' || rows[0].text.find('\t') != std::string_view::npos;
  for (const Row& row : std::span(rows).subspan(1)) {
    const std::optional<double> a = dialect.number(row.fields[0]);
    const std::optional<double> b = dialect.number(row.fields[1]);
    if (a && b) box.add({*a, *b});
    are_fractions =
        are_fractions && !is_whole(row.fields[0], dialect) && !is_whole(row.fields[1], dialect);
  }
  return are_fractions || !box.grown(10 * std::max(box.width(), box.height())).holds({0.5, 1.5});
}

Columns columns_from_option(std::string_view option, const Row& header, std::string_view file) {
  Columns columns;
  columns.free_tail = true;
  const auto fail = [&](std::string_view cause) {
    throw_input_error(file, fmt::format("--columns {}: {}", option, cause));
  };
  const std::vector<std::string_view> parts = split(option, ',');
  if (parts.size() > columns.of.size()) fail("give at most x,y,z,time");
  if (parts.size() == 1) {
    const std::string letters = lower_case(option);
    if (letters.find_first_not_of("pnezdxyht_-") != std::string::npos) {
      fail("the letters are P (point), N or Y, E or X, Z or H, T (time), D (description) and _");
    }
    for (const auto& [role, spellings] : {std::pair(0, "ex"), {1, "ny"}, {2, "zh"}, {3, "t"}}) {
      columns.of[role] = letters.find_first_of(spellings);
      if (columns.of[role] != letters.find_last_of(spellings)) fail("a column is named twice");
    }
  }
  for (std::size_t role = 0; parts.size() > 1 && role < parts.size(); ++role) {
    const auto named = std::ranges::find(header.fields, lower_case(trim(parts[role])), lower_case);
    const std::int64_t number = parse_integer(trim(parts[role])).value_or(0);
    if (named == header.fields.end() && number < 1)
      fail("there is no column " + excerpt(parts[role]));
    columns.of[role] = named != header.fields.end() ? named - header.fields.begin() : number - 1;
  }
  if (columns.of[0] == Columns::absent || columns.of[1] == Columns::absent)
    fail("x and y are needed");
  return columns;
}

Columns columns_from_position(const std::vector<Row>& rows, Dialect dialect,
                              std::string_view file) {
  const Row& first = rows.front();
  if (looks_like_survey(rows, dialect) || has_decimal_labels(rows, dialect)) {
    throw_input_error(
        file, first.line,
        excerpt(first.text) +
            " starts with a point number, and no header gives the order of the columns. Say "
            "--columns PNEZD (northing first) or --columns PENZD (easting first); or "
            "--columns XYZ if the first column is x");
  }
  Columns columns;
  // Spreadsheets may leave the first columns empty.
  const std::size_t x =
      std::ranges::find_if(first.fields, &std::string_view::size) - first.fields.begin();
  const bool has_z = std::ranges::any_of(rows, [&](const Row& row) {
    return x + 2 < row.fields.size() && dialect.number(row.fields[x + 2]);
  });
  columns.of = {x, x + 1, has_z ? x + 2 : Columns::absent, Columns::absent};
  columns.free_tail = !dialect.number(first.fields.back());
  if (has_z && first.fields.size() > x + 3) {
    columns.note =
        fmt::format("the first three of {} columns are read as x y z; --columns chooses others",
                    first.fields.size() - x);
  }
  return columns;
}

}  // namespace tinbench::text
