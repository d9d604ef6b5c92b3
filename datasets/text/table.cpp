#include "datasets/text/table.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/columns.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/units.hpp"

namespace tinbench {
namespace {

using text::Columns;
using text::Row;
using text::RowReader;

/// What to do with a binary file that arrived as text.
std::string advice_for(const std::string& file) {
  const std::string extension = extension_of(file);
  for (const auto& [extensions, advice] :
       {std::pair(".xlsx .xls .xlsm .ods", "save the spreadsheet as CSV"),
        {".dwg .dgn .rvt .skp", "export the drawing as DXF or LandXML"},
        {".e57 .rcp .rcs .zlas .copc", "export the scan as LAS or LAZ"},
        {".zip .7z .rar .kmz .tar", "unpack the archive"},
        {".dbf .shx", "name the .shp file"},
        {".nc .adf .ecw .jp2 .sid .bag", "convert the raster to GeoTIFF"}}) {
    if (std::ranges::count(split(extensions, ' '), extension) > 0) return advice;
  }
  return "check the file's extension";
}

/// Whether a field is one of the ways in which programs write a missing value.
bool is_blank(std::string_view field) {
  if (!field.empty() && field.back() >= '0' && field.back() <= '9') return false;
  return std::ranges::count(split(" - ? na n/a #n/a nan null <null> none nodata", ' '),
                            lower_case(field)) > 0;
}

class TableParser {
 public:
  TableParser(std::string_view text, const std::string& file, const ReadOptions& options)
      : text_(text),
        file_(file),
        options_(options),
        dialect_(text::detect_dialect(text, options.decimal, file)),
        reader_(text, dialect_) {}

  Dataset run() {
    if (text_.substr(0, 4096).find('\0') != std::string_view::npos) {
      throw_input_error(file_, "this is binary data, not a text table; " + advice_for(file_));
    }
    read_preamble();
    if (sample_.empty() && std::ranges::count_if(preamble_, starts_with_label) > 0) {
      dialect_ = text::detect_dialect(without_hashes(), options_.decimal, file_);
      dialect_.hash_labels = true;
      reader_ = RowReader(text_, dialect_);
      preamble_.clear();
      read_preamble();
    }
    check_preamble();
    if (sample_.empty()) return std::move(data_);
    choose_columns();
    const std::size_t expected = text_.size() / (sample_.back().text.size() + 1) + 1;
    data_.points.reserve(expected + expected / 8);
    data_.heights.reserve(expected + expected / 8);

    read_rows();
    check_point_count(data_.points.size());
    refuse_count_line();
    settle_has_heights(data_);
    if (!data_.has_heights) columns_.of[Columns::z] = Columns::absent;
    crs_ = data_.crs;
    return std::move(data_);
  }

  /// Whole rows that follow the first text, which must still exist.
  Dataset run_on(std::string_view text) {
    if (sample_.empty()) throw_input_error(file_, "its first megabyte holds no rows of x y [z]");
    reader_.resume(text);
    data_ = {.has_heights = columns_.of[Columns::z] != Columns::absent, .crs = crs_};
    read_rows();
    return std::move(data_);
  }

 private:
  void read_rows() {
    const bool plain = is_plain();
    for (Row row;;) {
      while (plain && read_plain_line()) {
      }
      if (!reader_.read(row)) break;
      if (row.is_comment) {
        account_for_comment(row);
      } else if (row.fields != header_.fields && !is_scan_count(row)) {
        read_row(row);
      }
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

  /// A comment that reads as a point may be one whose number starts with #.
  void account_for_comment(const Row& row) {
    const auto has_number = [&](Columns::Role role) {
      return columns_.of[role] < row.fields.size() && is_number(row.fields[columns_.of[role]]);
    };
    if (has_number(Columns::x) && has_number(Columns::y))
      data_.leave_out("commented-out row*", 1,
                      fmt::format("the first is line {}, {}", row.line, excerpt(row.text)));
  }

  /// In a .pts file, each scan starts with the number of its points.
  [[nodiscard]] bool is_scan_count(const Row& row) const {
    return row.fields.size() == 1 && extension_of(file_) == ".pts" && parse_integer(row.fields[0]);
  }

  /// A logger's preamble may hold numbers. Then the table starts at a header that follows them.
  [[nodiscard]] std::size_t line_of_late_header() const {
    constexpr std::size_t longest_preamble = 60;
    std::vector<Row> rows;
    Row row;
    for (RowReader ahead = reader_; rows.size() < longest_preamble && ahead.read(row);)
      rows.push_back(row);
    for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
      if (is_data(rows[i]) || !is_data(rows[i + 1]) ||
          !text::columns_from_header(rows[i], {}, dialect_))
        continue;
      const auto fits = [&](const Row& r) {
        return is_data(r) && r.fields.size() == rows[i + 1].fields.size();
      };
      return std::ranges::any_of(std::span(rows).first(i), fits) ? 0 : rows[i].line;
    }
    return 0;
  }

  [[nodiscard]] bool is_number(std::string_view field) const {
    return dialect_.number(field).has_value();
  }

  /// Rows of data hold two numbers side by side, near the front unless there are more.
  [[nodiscard]] bool is_data(const Row& row) const {
    const auto numbers = std::ranges::count_if(row.fields, [&](auto f) { return is_number(f); });
    const auto words = std::ranges::count_if(row.fields, &std::string_view::size) - numbers;
    return !row.is_comment && numbers >= 2 &&
           (numbers >= 3 || words <= 1 || is_number(row.fields[0]) || dialect_.separator != ' ');
  }

  /// Leaves the reader at the first row of data, and keeps a sample from there on.
  void read_preamble() {
    constexpr std::size_t sample_size = 200;
    Row row;
    const std::size_t header_line = line_of_late_header();
    for (RowReader ahead = reader_; ahead.read(row) && (row.line < header_line || !is_data(row));
         reader_ = ahead) {
      preamble_.push_back(row);
    }
    for (RowReader ahead = reader_; sample_.size() < sample_size && ahead.read(row);) {
      if (is_data(row)) sample_.push_back(row);
      if (!is_data(row) && !row.is_comment && !is_scan_count(row)) ++other_rows_;
    }
  }

  void check_preamble() const {
    const auto title = std::ranges::find(preamble_, false, &Row::is_comment);
    if (title == preamble_.end()) return;
    if (sample_.empty() && preamble_.end() - title == 1 &&
        text::columns_from_header(*title, {}, dialect_)) {
      return;
    }
    if (sample_.empty()) {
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
    const Row& first = sample_.front();
    Row filled = first;
    for (const Row& row : sample_) {
      for (std::size_t i = 0; i < std::min(filled.fields.size(), row.fields.size()); ++i) {
        if (is_blank(filled.fields[i])) filled.fields[i] = row.fields[i];
      }
    }
    std::optional<Columns> named;
    for (auto row = preamble_.rbegin(); row != preamble_.rend() && !named; ++row) {
      named = text::columns_from_header(*row, filled, dialect_);
      if (named || (header_.line == 0 && row->fields.size() == first.fields.size())) header_ = *row;
      if (!named && !row->is_comment) named = header_in_other_dialect(*row);
    }
    if (!options_.columns.empty()) {
      columns_ = text::columns_from_option(options_.columns, header_, file_);
      columns_.degrees = named && named->degrees && named->of[0] == columns_.of[0];
    } else {
      columns_ = named ? *named : text::columns_from_position(sample_, dialect_, file_);
    }
    if (!columns_.repeated_name.empty()) {
      throw_input_error(file_, header_.line,
                        fmt::format("two columns are named '{}'; choose by number with --columns",
                                    columns_.repeated_name));
    }
    is_named_ = named || !options_.columns.empty();
    const std::vector<std::string> titles = text::titles_in(header_);
    if (const auto chosen =
            std::ranges::find(titles, lower_case(options_.height_field), lower_case);
        !options_.height_field.empty() && chosen != titles.end()) {
      columns_.of[Columns::z] = chosen - titles.begin();
      columns_.note.clear();
    }
    width_ = std::max(named ? header_.fields.size() : 0, first.fields.size());

    for (const Row& row : preamble_) {
      if (row.is_comment && row.line > header_.line) account_for_comment(row);
      if (row.is_comment || row.line == header_.line || is_scan_count(row)) continue;
      // A damaged first row must not pass for a title. A lone count of the rows may.
      const bool starts_like_data = row.fields.size() > 1 && is_number(row.fields[0]);
      if (starts_like_data && row.line > header_.line) {
        read_row(row);
        continue;
      }
      data_.notes.push_back(fmt::format("line {} is not data: {}", row.line, excerpt(row.text)));
    }
    if (header_.line > 0 && !header_.is_comment && !named && options_.columns.empty()) {
      if (std::ranges::any_of(header_.fields, [&](auto f) { return is_number(f); }))
        read_row(header_);
      data_.notes.push_back(
          fmt::format("the header {} names no x and y, so columns are read from the left",
                      excerpt(header_.text)));
    }
    if (!columns_.note.empty()) data_.notes.push_back(columns_.note);
    data_.has_heights = columns_.of[Columns::z] != Columns::absent;
    data_.crs.geographic = columns_.degrees;
    if (!options_.want_times) columns_.of[Columns::time] = Columns::absent;
    read_units(titles);
    for (std::size_t i = 0; i < width_; ++i) {
      if (std::ranges::count(columns_.of, i) == 0)
        data_.extra_attributes.push_back(
            i < titles.size() && !titles[i].empty() ? titles[i] : fmt::format("column {}", i + 1));
    }
    if (!data_.has_heights && !data_.extra_attributes.empty())
      data_.height_hint = "choose a column with --z-field or --columns: it has " +
                          join(data_.extra_attributes, ", ");
    if (options_.keep_records) {
      data_.records = {.format = Records::Format::text,
                       .head = std::string(text_.data(), first.text.data()),
                       .bytes = std::string(text_),
                       .decimal = dialect_.decimal};
    }
  }

  /// Units stand in the columns' names, or on a line such as "Units: US survey feet".
  void read_units(const std::vector<std::string>& titles) {
    Crs& crs = data_.crs;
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
      const Unit unit = columns_.of[role] < titles.size()
                            ? text::unit_in_title(titles[columns_.of[role]])
                            : Unit{};
      if (!unit.name.empty()) (role == Columns::z ? crs.vertical : crs.horizontal) = unit;
    }
  }

  /// Whether a row has the column's place, and no value there. A row that is cut short has not.
  [[nodiscard]] bool lacks(const Row& row, Columns::Role role) const {
    const std::size_t column = columns_.of[role];
    if (!is_named_ || column == Columns::absent) return false;
    if (column < row.fields.size()) return is_blank(row.fields[column]);
    return dialect_.separator != ' ' &&
           static_cast<std::size_t>(std::ranges::count(row.text, dialect_.separator)) >= column;
  }

  /// Typed headers do not always use the separator of the rows below them.
  [[nodiscard]] std::optional<Columns> header_in_other_dialect(const Row& row) {
    for (const char separator : {',', ';', ' '}) {
      Row again;
      RowReader(row.text, {.separator = separator}).read(again);
      if (again.fields.size() != sample_.front().fields.size()) continue;
      again.line = row.line;
      if (auto named = text::columns_from_header(again, sample_.front(), dialect_)) {
        header_ = again;
        return named;
      }
    }
    return std::nullopt;
  }

  /// Whether rows are just x y [z], which read_plain_line() can take.
  [[nodiscard]] bool is_plain() const {
    const std::size_t z = width_ == 3 ? 2 : Columns::absent;
    return width_ <= 3 && columns_.of == std::array<std::size_t, 4>{0, 1, z, Columns::absent} &&
           dialect_.decimal == '.' && !dialect_.grouped && !options_.keep_records;
  }

  /// The fast path. It declines anything unusual, and read_row() then decides.
  bool read_plain_line() {
    const char* const begin = reader_.rest().data();
    const char* const end = begin + reader_.rest().size();
    const char* at = begin;
    std::array<double, 3> values{};
    for (std::size_t i = 0; i < width_; ++i) {
      while (at != end && *at == ' ') ++at;
      const char* const start = at;
      const auto [after, error] = fast_float::from_chars(start, end, values[i]);
      const char expected = i + 1 == width_ ? '\n' : dialect_.separator;
      if (error != std::errc() || after == end || *after != expected ||
          !is_valid_coordinate(values[i]) ||
          (values[i] == 0 && parse_number({start, after}) != 0)) {
        return false;
      }
      at = after + 1;
    }
    data_.add({values[0], values[1]}, values[2]);
    reader_.skip_line(at - begin);
    return true;
  }

  [[nodiscard]] double value(const Row& row, Columns::Role role) const {
    const std::size_t column = columns_.of[role];
    const char* name = std::array{"x", "y", "z", "the time"}[role];
    if (column >= row.fields.size() || row.fields[column].empty()) {
      throw_input_error(
          file_, row.line,
          fmt::format("{} (column {}) is missing in {}{}", name, column + 1, excerpt(row.text),
                      role == Columns::z && !is_named_ && dialect_.separator != ' '
                          ? "; with --columns XYZ, rows with a blank height are left out"
                          : ""));
    }
    auto number = dialect_.number(row.fields[column]);
    if (!number && role == Columns::time) number = parse_date(row.fields[column]);
    if (!number) {
      throw_input_error(file_, row.line,
                        fmt::format("{} is {}, not a number{}", name, excerpt(row.fields[column]),
                                    role == Columns::time ? " or a date as YYYY-MM-DD" : ""));
    }
    if (role == Columns::z ? !(std::abs(*number) <= max_coordinate)
                           : !is_valid_coordinate(*number)) {
      throw_input_error(file_, row.line, fmt::format("{} {}", name, coordinate_fault(*number)));
    }
    return *number;
  }

  void read_row(const Row& row) {
    if (lacks(row, Columns::x) && lacks(row, Columns::y))
      return data_.leave_out("row* without a position", 1,
                             fmt::format("the first is line {}", row.line));
    const Point p{value(row, Columns::x), value(row, Columns::y)};
    const bool has_height = columns_.of[Columns::z] != Columns::absent && !lacks(row, Columns::z);
    data_.add(p, has_height ? value(row, Columns::z)
                            : (columns_.of[Columns::z] != Columns::absent ? no_value : 0));
    if (columns_.of[Columns::time] != Columns::absent)
      data_.times.push_back(value(row, Columns::time));
    if (row.fields.size() > width_ && !columns_.free_tail && is_number(row.fields[width_])) {
      throw_input_error(file_, row.line,
                        fmt::format("{} fields where {} were expected in {}", row.fields.size(),
                                    width_, excerpt(row.text)));
    }
    if (!options_.keep_records) return;
    const std::string_view height =
        has_height ? row.fields[columns_.of[Columns::z]] : row.text.substr(0, 0);
    data_.records.spans.push_back({static_cast<std::size_t>(row.text.data() - text_.data()),
                                   static_cast<std::uint32_t>(row.text.size()),
                                   static_cast<std::uint32_t>(height.data() - row.text.data()),
                                   static_cast<std::uint32_t>(height.size()),
                                   data_.heights.back()});
  }

  /// Some programs start with "vertices edges", which would pass for a point.
  void refuse_count_line() const {
    if (sample_.size() < 4 || header_.line > 0 || width_ != 2 || !options_.columns.empty()) return;
    const auto whole = [](const Row& row) {
      return parse_integer(row.fields[0]) && parse_integer(row.fields[1]);
    };
    const Point counts = data_.points[0];
    if (whole(sample_[0]) && !whole(sample_[1]) && counts.y >= 0 && counts.x >= 3 &&
        counts.x + counts.y + 1 == static_cast<double>(data_.points.size())) {
      throw_input_error(
          file_, sample_[0].line,
          fmt::format("{} counts the vertices and edges below it, and is no point. Keep only the "
                      "{} rows of vertices, or use a .poly file; --columns XY reads it as a point",
                      excerpt(sample_[0].text), counts.x));
    }
  }

  std::string_view text_;
  const std::string& file_;
  const ReadOptions& options_;
  text::Dialect dialect_;
  RowReader reader_;
  std::vector<Row> preamble_;
  std::vector<Row> sample_;
  Row header_;
  Columns columns_;
  std::size_t width_ = 0;
  std::size_t other_rows_ = 0;  ///< Rows among the sample that are not data.
  bool is_named_ = false;       ///< A header or the user says which columns to read.
  Crs crs_;
  Dataset data_;
};

/// Takes whole rows from the front of `bytes`. It stops before a quote that may still be open.
std::string take_rows(std::string& bytes, const std::string& file) {
  const char line_end = bytes.find('\n') != std::string::npos ? '\n' : '\r';
  std::size_t size = bytes.rfind(line_end) + 1;
  if (size == 0) throw_input_error(file, "it has a line of over a megabyte");
  const std::string_view rows(bytes.data(), size);
  if (std::ranges::count(rows, '"') % 2 != 0) {
    if (const std::size_t before = rows.rfind(line_end, rows.rfind('"')) + 1; before > 0)
      size = before;
  }
  std::string text = decode_text(bytes.substr(0, size), file);
  bytes.erase(0, size);
  return text;
}

}  // namespace

Dataset parse_table(std::string_view text, const std::string& file, const ReadOptions& options) {
  return TableParser(text, file, options).run();
}

void parse_table_in_blocks(InputFile& input, std::string start, std::size_t size,
                           const std::string& file, const ReadOptions& options,
                           const std::function<void(Dataset&)>& take) {
  const std::string first = take_rows(start, file);
  TableParser parser(first, file, options);
  Dataset block = parser.run();
  take(block);
  for (bool more = true; more; take(block)) {
    more = input.read(start, size);
    block = parser.run_on(more ? take_rows(start, file) : decode_text(start, file));
  }
}

}  // namespace tinbench
