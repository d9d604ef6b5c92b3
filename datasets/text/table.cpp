#include "datasets/text/table.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/layout.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

using text::Columns;
using text::Row;

class TableParser : text::Layout {
 public:
  TableParser(std::string_view text, const std::string& file, const ReadOptions& options)
      : Layout(text::find_layout(text, file, options)),
        text_(text),
        file_(file),
        options_(options),
        data_(head) {}

  Dataset run() {
    if (sample.empty()) return std::move(data_);
    if (options_.keep_records) {
      data_.records = {.format = Records::Format::text,
                       .head = std::string(text_.data(), sample.front().text.data()),
                       .bytes = std::string(text_),
                       .decimal = dialect.decimal};
    }
    for (const Row& row : early_rows) row.is_comment ? account_for_comment(row) : read_row(row);
    const std::size_t expected = text_.size() / (sample.back().text.size() + 1) + 1;
    data_.points.reserve(expected + expected / 8);
    data_.heights.reserve(expected + expected / 8);

    read_rows();
    check_point_count(data_.points.size());
    refuse_count_line();
    refuse_rows_of_indices();
    settle_has_heights(data_);
    if (!data_.has_heights) columns.of[Columns::z] = Columns::absent;
    return std::move(data_);
  }

  /// Whole rows that follow the first text, which must still exist.
  Dataset run_on(std::string_view text) {
    if (sample.empty()) throw_input_error(file_, "its first megabyte holds no rows of x y [z]");
    reader.resume(text);
    data_ = {.has_heights = columns.of[Columns::z] != Columns::absent, .crs = head.crs};
    read_rows();
    return std::move(data_);
  }

 private:
  void read_rows() {
    const bool plain = is_plain();
    for (Row row;;) {
      while (plain && read_plain_line()) {
      }
      if (!reader.read(row)) break;
      if (row.is_comment) {
        account_for_comment(row);
      } else if (row.fields != header.fields && !is_scan_count(row, file_)) {
        read_row(row);
      }
    }
  }

  /// A comment that reads as a point may be one whose number starts with #.
  void account_for_comment(const Row& row) {
    const auto has_number = [&](Columns::Role role) {
      return columns.of[role] < row.fields.size() && is_number(row.fields[columns.of[role]]);
    };
    if (has_number(Columns::x) && has_number(Columns::y))
      data_.leave_out("commented-out row*", 1,
                      fmt::format("the first is line {}, {}", row.line, excerpt(row.text)));
  }

  /// Whether a row has the column's place, and no value there. A row that is cut short has not.
  [[nodiscard]] bool lacks(const Row& row, Columns::Role role) const {
    const std::size_t column = columns.of[role];
    if (!is_named || column == Columns::absent) return false;
    if (column < row.fields.size()) return text::is_blank(row.fields[column]);
    return dialect.separator != ' ' &&
           static_cast<std::size_t>(std::ranges::count(row.text, dialect.separator)) >= column;
  }

  /// Whether rows are just x y [z], which read_plain_line() can take.
  [[nodiscard]] bool is_plain() const {
    const std::size_t z = width == 3 ? 2 : Columns::absent;
    return width <= 3 && columns.of == std::array<std::size_t, 4>{0, 1, z, Columns::absent} &&
           dialect.decimal == '.' && !dialect.grouped && !options_.keep_records;
  }

  /// The fast path. It declines anything unusual, and read_row() then decides.
  bool read_plain_line() {
    const char* const begin = reader.rest().data();
    const char* const end = begin + reader.rest().size();
    const char* at = begin;
    std::array<double, 3> values{};
    for (std::size_t i = 0; i < width; ++i) {
      while (at != end && *at == ' ') ++at;
      const char* const start = at;
      const auto [after, error] = fast_float::from_chars(start, end, values[i]);
      const char expected = i + 1 == width ? '\n' : dialect.separator;
      if (error != std::errc() || after == end || *after != expected ||
          !is_valid_coordinate(values[i]) ||
          (values[i] == 0 && parse_number({start, after}) != 0)) {
        return false;
      }
      at = after + 1;
    }
    data_.add({values[0], values[1]}, values[2]);
    reader.skip_line(at - begin);
    return true;
  }

  [[nodiscard]] double value(const Row& row, Columns::Role role) const {
    const std::size_t column = columns.of[role];
    const char* name = std::array{"x", "y", "z", "the time"}[role];
    if (column >= row.fields.size() || row.fields[column].empty()) {
      throw_input_error(
          file_, row.line,
          fmt::format("{} (column {}) is missing in {}{}", name, column + 1, excerpt(row.text),
                      role == Columns::z && !is_named && dialect.separator != ' '
                          ? "; with --columns XYZ, rows with a blank height are left out"
                          : ""));
    }
    auto number = dialect.number(row.fields[column]);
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

  void add_labels(const Row& row) {
    auto name = head.extra_attributes.begin();
    for (std::size_t i = 0; i < width && name != head.extra_attributes.end(); ++i) {
      if (std::ranges::count(columns.of, i) > 0) continue;
      std::vector<std::string>& labels = data_.labels[*name++];
      labels.resize(data_.points.size());
      if (i < row.fields.size()) labels.back() = text::unescaped(row.fields[i]);
    }
  }

  void read_row(const Row& row) {
    if (lacks(row, Columns::x) && lacks(row, Columns::y))
      return data_.leave_out("row* without a position", 1,
                             fmt::format("the first is line {}", row.line));
    const Point p{value(row, Columns::x), value(row, Columns::y)};
    const bool has_height = columns.of[Columns::z] != Columns::absent && !lacks(row, Columns::z);
    data_.add(p, has_height ? value(row, Columns::z)
                            : (columns.of[Columns::z] != Columns::absent ? no_value : 0));
    if (columns.of[Columns::time] != Columns::absent)
      data_.times.push_back(value(row, Columns::time));
    if (row.fields.size() > width && !columns.free_tail && is_number(row.fields[width])) {
      throw_input_error(file_, row.line,
                        fmt::format("{} fields where {} were expected in {}", row.fields.size(),
                                    width, excerpt(row.text)));
    }
    if (options_.want_labels) add_labels(row);
    if (!options_.keep_records) return;
    const std::string_view height =
        has_height ? row.fields[columns.of[Columns::z]] : row.text.substr(0, 0);
    data_.records.spans.push_back({static_cast<std::size_t>(row.text.data() - text_.data()),
                                   static_cast<std::uint32_t>(row.text.size()),
                                   static_cast<std::uint32_t>(height.data() - row.text.data()),
                                   static_cast<std::uint32_t>(height.size()),
                                   data_.heights.back()});
  }

  /// Simulation programs list a mesh's triangles after its vertices, and both would pass for
  /// points.
  void refuse_rows_of_indices() const {
    if (is_named || !data_.has_heights) return;
    const auto is_triangle = [&](std::size_t i) {
      const std::array v{data_.points[i].x, data_.points[i].y, data_.heights[i]};
      return v[0] != v[1] && v[1] != v[2] && v[2] != v[0] && std::ranges::all_of(v, [&](double n) {
               return n >= 0 && n <= static_cast<double>(i) && n == std::floor(n);
             });
    };
    std::size_t vertices = data_.points.size();
    while (vertices > 0 && is_triangle(vertices - 1)) --vertices;
    std::vector<bool> is_used(vertices + 1);
    for (std::size_t i = vertices; i < data_.points.size(); ++i) {
      for (const double n : {data_.points[i].x, data_.points[i].y, data_.heights[i]}) {
        if (n > static_cast<double>(vertices)) return;
        is_used[static_cast<std::size_t>(n)] = true;
      }
    }
    const std::size_t triangles = data_.points.size() - vertices;
    if (vertices < (head.notes.empty() ? 6 : 4) || triangles + 2 < vertices ||
        std::ranges::count(is_used, false) != 1)
      return;
    throw_input_error(file_,
                      fmt::format("its last {} rows are indices into the {} before them, so it is "
                                  "a mesh in a format that is not read; save it as PLY, OBJ or VTK",
                                  triangles, vertices));
  }

  /// Some programs start with "vertices edges", which would pass for a point.
  void refuse_count_line() const {
    if (sample.size() < 4 || header.line > 0 || width != 2 || !options_.columns.empty()) return;
    const auto whole = [](const Row& row) {
      return parse_integer(row.fields[0]) && parse_integer(row.fields[1]);
    };
    const Point counts = data_.points[0];
    if (whole(sample[0]) && !whole(sample[1]) && counts.y >= 0 && counts.x >= 3 &&
        counts.x + counts.y + 1 == static_cast<double>(data_.points.size())) {
      throw_input_error(
          file_, sample[0].line,
          fmt::format("{} counts the vertices and edges below it, and is no point. Keep only the "
                      "{} rows of vertices, or use a .poly file; --columns XY reads it as a point",
                      excerpt(sample[0].text), counts.x));
    }
  }

  std::string_view text_;
  const std::string& file_;
  const ReadOptions& options_;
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
