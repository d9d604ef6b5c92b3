#include "datasets/text/layout.hpp"

#include <fmt/core.h>

#include <utility>
#include "algorithms/core/errors.hpp"
#include "datasets/foreign.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/gis/vertical.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/units.hpp"

namespace tinbench::text {
namespace {

/// The coordinate system that a line states, in any form of OpenDroneMap's control files, after any
/// label such as "# CRS:". Empty if it states none.
std::string system_on(std::string_view line) {
  const std::string lower = lower_case(line);
  const std::size_t at =
      std::min({lower.find("epsg:"), lower.find("+proj="), lower.find("wgs84 utm ")});
  if (at == std::string::npos) return "";
  std::string label = lower.substr(0, at);
  std::erase_if(label, [](char c) {
    return std::string_view(" \t#:=,;\"").find(c) != std::string_view::npos;
  });
  if (std::ranges::count(split("|crs|srs|projection|coordinatesystem", '|'), label) == 0) return "";
  std::string text(line.substr(at, line.find_last_not_of(" \t\r,;\"") + 1 - at));
  if (lower[at] == 'e') return text.substr(0, text.find_first_of(" \t,;"));
  const std::optional zone = text.size() > 11 && lower[at] == 'w'
                                 ? parse_integer(text.substr(10, text.size() - 11))
                                 : std::nullopt;
  if (!zone || *zone < 1 || *zone > 60 ||
      std::string_view("NnSs").find(text.back()) == std::string_view::npos)
    return text;
  return fmt::format("EPSG:{}", (text.back() == 'N' || text.back() == 'n' ? 32600 : 32700) + *zone);
}

class LayoutFinder : public Layout {
 public:
  LayoutFinder(std::string_view text, Dialect first_guess, const std::string& file,
               const ReadOptions& options)
      : Layout{first_guess, RowReader(text, first_guess)},
        text_(text),
        file_(file),
        options_(options) {}

  void run() {
    if (text_.substr(0, 4096).find('\0') != std::string_view::npos)
      throw_input_error(file_, "this is binary data, not a text table; " +
                                   advice_on_format(file_).value_or("check the file's extension"));
    read_preamble();
    if (sample.empty() && std::ranges::any_of(preamble_, starts_with_label)) {
      dialect = detect_dialect(without_hashes(), options_.decimal, file_);
      dialect.hash_labels = true;
      reader = RowReader(text_, dialect);
      preamble_.clear();
      read_preamble();
    }
    take_numbered_header();
    const std::optional<Crs> stated = take_system();
    check_preamble();
    if (!sample.empty()) choose_columns();
    if (!stated) return;
    const Crs of_columns = std::exchange(head.crs, *stated);
    if (!of_columns.vertical.name.empty()) head.crs.vertical = of_columns.vertical;
    if (head.crs.vertical_datum.empty()) head.crs.vertical_datum = of_columns.vertical_datum;
    head.crs.counts_down = head.crs.counts_down || of_columns.counts_down;
  }

 private:
  std::optional<Crs> take_system() {
    const auto row =
        std::ranges::find_if(preamble_, [](const Row& r) { return !system_on(r.text).empty(); });
    if (row == preamble_.end()) return std::nullopt;
    const std::string system = system_on(row->text);
    const std::size_t line = row->line;
    preamble_.erase(row);
    if (!options_.crs.empty()) return std::nullopt;
    try {
      return parse_crs(system);
    } catch (const InputError& error) {
      throw_input_error(file_, line, fmt::format("{}, with --crs", error.what()));
    }
  }

  static bool starts_with_label(const Row& row) {
    return row.is_comment && row.text.size() > 1 && row.text[0] == '#' && row.text[1] >= '0' &&
           row.text[1] <= '9' &&
           row.fields.size() + std::ranges::count(row.text, ',') +
                   std::ranges::count(row.text, ';') >
               3;
  }

  [[nodiscard]] std::string without_hashes() const {
    std::string start(text_.substr(0, 1 << 16));
    std::erase(start, '#');
    return start;
  }

  /// A logger's preamble may hold numbers. Then the table starts at a header that follows them.
  [[nodiscard]] std::size_t line_of_late_header() const {
    constexpr std::size_t longest_preamble = 60;
    std::vector<Row> rows;
    Row row;
    for (RowReader ahead = reader; rows.size() < longest_preamble && ahead.read(row);)
      rows.push_back(row);
    for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
      if (is_data(rows[i]) || !is_data(rows[i + 1]) || !columns_from_header(rows[i], {}, dialect))
        continue;
      const auto fits = [&](const Row& r) {
        return is_data(r) && r.fields.size() == rows[i + 1].fields.size();
      };
      return std::ranges::any_of(std::span(rows).first(i), fits) ? 0 : rows[i].line;
    }
    return 0;
  }

  /// Rows of data hold two numbers side by side, near the front unless there are more.
  [[nodiscard]] bool is_data(const Row& row) const {
    const auto numbers = std::ranges::count_if(row.fields, [&](auto f) { return is_number(f); });
    const auto words = std::ranges::count_if(row.fields, &std::string_view::size) - numbers;
    return !row.is_comment && numbers >= 2 &&
           (numbers >= 3 || words <= 1 || is_number(row.fields[0]) || dialect.separator != ' ');
  }

  /// Leaves the reader at the first row of data, and keeps a sample from there on.
  void read_preamble() {
    constexpr std::size_t sample_size = 200;
    Row row;
    const std::size_t header_line = line_of_late_header();
    for (RowReader ahead = reader; ahead.read(row) && (row.line < header_line || !is_data(row));
         reader = ahead) {
      preamble_.push_back(row);
    }
    for (RowReader ahead = reader; sample.size() < sample_size && ahead.read(row);) {
      if (is_data(row)) sample.push_back(row);
      if (!is_data(row) && !row.is_comment && !is_scan_count(row, file_)) ++other_rows_;
    }
  }

  /// pandas and spreadsheets head columns that have no name with their numbers.
  void take_numbered_header() {
    const bool has_titles = std::ranges::any_of(preamble_, [&](const Row& row) {
      return !row.is_comment && !sample.empty() && row.fields.size() == sample[0].fields.size();
    });
    if (has_titles || !numbers_the_columns(sample, dialect)) return;
    reader.read(header);
    sample.erase(sample.begin());
    is_numbered_ = true;
    head.notes.push_back(fmt::format("line {}, {}, numbers the columns, and is taken for a header",
                                     header.line, excerpt(header.text)));
  }

  /// A first column with an empty name holds the numbers of the rows, as pandas and R write them.
  [[nodiscard]] Columns unnamed_columns() const {
    if (header.line == 0 || header.is_comment || !header.fields[0].empty() ||
        sample[0].fields.size() < 3 || !parse_integer(sample[0].fields[0]))
      return columns_from_position(sample, dialect, file_);
    std::vector<Row> rows = sample;
    for (Row& row : rows) row.fields.erase(row.fields.begin());
    Columns found = columns_from_position(rows, dialect, file_);
    for (std::size_t& column : found.of) column += column != Columns::absent ? 1 : 0;
    return found;
  }

  void check_preamble() const {
    const auto title = std::ranges::find(preamble_, false, &Row::is_comment);
    if (title == preamble_.end()) return;
    if (sample.empty() && preamble_.end() - title == 1 &&
        columns_from_header(*title, {}, dialect)) {
      return;
    }
    if (sample.empty()) {
      throw_input_error(file_, title->line,
                        "expected rows of x y [z], but found " + excerpt(title->text));
    }
    if (other_rows_ >= 5 && preamble_.size() >= 3) {
      throw_input_error(
          file_, title->line,
          "this looks like an instrument's report, with text between its numbers, starting " +
              excerpt(trim(title->text)) +
              ". Export the points as CSV (point, northing, easting, height) or as LandXML");
    }
  }

  void choose_columns() {
    const Row& first = sample.front();
    Row filled = first;
    for (const Row& row : sample) {
      for (std::size_t i = 0; i < std::min(filled.fields.size(), row.fields.size()); ++i) {
        if (is_blank(filled.fields[i])) filled.fields[i] = row.fields[i];
      }
    }
    std::optional<Columns> named;
    for (auto row = preamble_.rbegin(); row != preamble_.rend() && !named; ++row) {
      named = columns_from_header(*row, filled, dialect);
      if (named || (header.line == 0 && row->fields.size() == first.fields.size())) header = *row;
      if (!named && !row->is_comment) named = header_in_other_dialect(*row);
    }
    if (!options_.columns.empty()) {
      columns = columns_from_option(options_.columns, header, file_);
      columns.degrees = named && named->degrees && named->of[0] == columns.of[0];
      const bool has_same_z = named && named->of[Columns::z] == columns.of[Columns::z];
      columns.depths = has_same_z && named->depths;
      columns.ellipsoidal = has_same_z && named->ellipsoidal;
    } else {
      columns = named ? *named : unnamed_columns();
    }
    if (!columns.repeated_name.empty()) {
      throw_input_error(file_, header.line,
                        fmt::format("two columns are named '{}'; choose by number with --columns",
                                    columns.repeated_name));
    }
    is_named = named || !options_.columns.empty();
    const std::vector<std::string> titles = titles_in(header);
    if (const auto chosen =
            std::ranges::find(titles, lower_case(options_.height_field), lower_case);
        !options_.height_field.empty() && chosen != titles.end()) {
      columns.of[Columns::z] = chosen - titles.begin();
      columns.note.clear();
      columns.depths = lower_case(*chosen).starts_with("depth");
      columns.ellipsoidal = lower_case(*chosen).starts_with("ellipsoid");
    }
    if (options_.plan_only && options_.want_labels) {
      columns.of[Columns::z] = Columns::absent;
      columns.note.clear();
    }
    width = std::max(named ? header.fields.size() : 0, first.fields.size());

    for (const Row& row : preamble_) {
      if (row.is_comment && row.line > header.line) early_rows.push_back(row);
      if (row.is_comment || row.line == header.line || is_scan_count(row, file_)) continue;
      // A damaged first row must not pass for a title. A lone count of the rows may.
      const bool starts_like_data = row.fields.size() > 1 && is_number(row.fields[0]);
      if (starts_like_data && row.line > header.line) {
        early_rows.push_back(row);
        continue;
      }
      head.notes.push_back(fmt::format("line {} is not data: {}", row.line, excerpt(row.text)));
    }
    if (header.line > 0 && !header.is_comment && !named && !is_numbered_ &&
        options_.columns.empty()) {
      if (std::ranges::any_of(header.fields, [&](auto f) { return is_number(f); }))
        early_rows.push_back(header);
      head.notes.push_back(
          fmt::format("the header {} names no x and y, so columns are read from the left",
                      excerpt(header.text)));
    }
    if (!columns.note.empty()) head.notes.push_back(columns.note);
    head.has_heights = columns.of[Columns::z] != Columns::absent;
    head.crs.geographic = columns.degrees;
    head.crs.counts_down = head.has_heights && columns.depths;
    if (head.has_heights && columns.ellipsoidal) head.crs.vertical_datum = ellipsoid_datum;
    if (!options_.want_times) columns.of[Columns::time] = Columns::absent;
    read_units(titles);
    for (std::size_t i = 0; i < width; ++i) {
      if (std::ranges::count(columns.of, i) > 0) continue;
      const bool has_own_name = i < titles.size() && !titles[i].empty() &&
                                std::ranges::count(head.extra_attributes, titles[i]) == 0;
      head.extra_attributes.push_back(has_own_name ? titles[i] : fmt::format("column {}", i + 1));
    }
    if (!head.has_heights && !head.extra_attributes.empty())
      head.height_hint = "choose a column with --z-field or --columns: it has " +
                         join(head.extra_attributes, ", ");
  }

  /// Units stand in the columns' names, or on a line such as "Units: US survey feet".
  void read_units(const std::vector<std::string>& titles) {
    Crs& crs = head.crs;
    for (const Row& row : preamble_) {
      const std::string line = lower_case(row.text);
      const std::size_t at = line.find("unit");
      const std::size_t mark = line.find_first_of(":=,;\t", at);
      const Unit unit = mark == std::string::npos ? Unit{} : unit_named(line.substr(mark));
      const bool of_heights =
          line.find("vert") < at || line.find("elev") < at || line.find("height") < at;
      if (!unit.name.empty()) (of_heights || crs.geographic ? crs.vertical : crs.horizontal) = unit;
    }
    for (const Columns::Role role : {Columns::x, Columns::z}) {
      const Unit unit =
          columns.of[role] < titles.size() ? unit_in_title(titles[columns.of[role]]) : Unit{};
      if (!unit.name.empty()) (role == Columns::z ? crs.vertical : crs.horizontal) = unit;
    }
  }

  /// Typed headers do not always use the separator of the rows below them.
  [[nodiscard]] std::optional<Columns> header_in_other_dialect(const Row& row) {
    for (const char separator : {',', ';', ' '}) {
      Row again;
      RowReader(row.text, {.separator = separator}).read(again);
      if (again.fields.size() != sample.front().fields.size()) continue;
      again.line = row.line;
      if (auto named = columns_from_header(again, sample.front(), dialect)) {
        header = std::move(again);
        return named;
      }
    }
    return std::nullopt;
  }

  std::string_view text_;
  const std::string& file_;
  const ReadOptions& options_;
  std::vector<Row> preamble_;
  std::size_t other_rows_ = 0;  ///< Rows among the sample that are not data.
  bool is_numbered_ = false;
};

}  // namespace

Layout find_layout(std::string_view text, const std::string& file, const ReadOptions& options) {
  LayoutFinder finder(text, detect_dialect(text, options.decimal, file), file, options);
  finder.run();
  return std::move(static_cast<Layout&>(finder));
}

bool is_blank(std::string_view field) {
  if (!field.empty() && field.back() >= '0' && field.back() <= '9') return false;
  return std::ranges::count(split(" - ? na n/a #n/a nan null <null> none nodata", ' '),
                            lower_case(field)) > 0;
}

bool is_scan_count(const Row& row, const std::string& file) {
  return row.fields.size() == 1 && extension_of(file) == ".pts" && parse_integer(row.fields[0]);
}

}  // namespace tinbench::text
