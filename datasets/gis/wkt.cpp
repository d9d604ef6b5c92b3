#include "datasets/gis/wkt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/gis/features.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/dialect.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool is_letter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }

/// Where the first geometry starts: its type, perhaps Z or M, and then a bracket or EMPTY.
std::size_t find_geometry(std::string_view text) {
  static const std::vector<std::string_view> types = split(
      "point linestring polygon triangle tin polyhedralsurface geometrycollection multipoint "
      "multilinestring multipolygon circularstring compoundcurve curvepolygon multicurve "
      "multisurface",
      ' ');
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!is_letter(text[at]) || (at > 0 && is_letter(text[at - 1]))) continue;
    std::string start = lower_case(text.substr(at, 80));
    std::erase_if(start, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
    for (const std::string_view type : types) {
      if (!start.starts_with(type)) continue;
      const std::string rest =
          start.substr(std::min(start.find_first_not_of("zm", type.size()), start.size()));
      const bool is_nested =
          type == "geometrycollection" || type.find("curve") != nowhere || type == "multisurface";
      if (rest.starts_with("empty") ||
          (rest.starts_with('(') && (is_nested || !is_letter(rest[1]))))
        return at;
    }
  }
  return nowhere;
}

class WktReader {
 public:
  WktReader(std::string_view text, const std::string& file, const ReadOptions& options)
      : rest_(text), file_(file), options_(options) {}

  Dataset run() && {
    for (std::size_t at = find_geometry(rest_); at != nowhere; at = find_geometry(rest_)) {
      const std::size_t line_start = rest_.rfind('\n', at) + 1;
      pass_lines(line_start);
      read_row(at - line_start);
    }
    if (!reader_)
      fail("expected a geometry such as POLYGON ((...)), but found " + excerpt(trim(rest_)));
    // The last line of psql's output counts the rows.
    if (const std::string_view last = trim(rest_);
        !last.starts_with('(') || !last.ends_with(')') || last.find(" row") == nowhere)
      pass_lines(rest_.size());
    Dataset data = std::move(*reader_).take();
    append(data, std::move(account_));
    data.crs = crs_;
    settle_has_heights(data);
    if (!options_.as_lines) join_triangles(data, options_.as_mesh);
    return data;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { throw_input_error(file_, line_, cause); }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    line_ += std::ranges::count(taken, '\n');
    return taken;
  }

  /// Lines without a geometry: comments, rules, a header, or rows of a table that lack one.
  void pass_lines(std::size_t size) {
    for (const std::size_t end = rest_.size() - size; rest_.size() > end;) {
      const std::size_t length = std::min(rest_.find('\n'), rest_.size() - 1) + 1;
      const std::string_view line = trim(rest_.substr(0, length));
      if (!line.starts_with('#') && line.find_first_not_of("-+ ,;\t\n\"") != nowhere)
        read_other_line(line);
      take(length);
    }
  }

  void read_other_line(std::string_view line) {
    const bool is_damaged =
        line.find_first_of("()") != nowhere && line.find_first_of("0123456789") != nowhere;
    if (is_damaged || (reader_ && (header_.size() < 2 || line.find(separator_) == nowhere)))
      fail("expected a geometry, but found " + excerpt(line));
    const std::vector<std::string> fields = fields_of(line);
    const auto is_number = [](const std::string& field) { return parse_number(field).has_value(); };
    if (reader_ || (header_.size() > 1 && std::ranges::any_of(fields, is_number)))
      return account_.leave_out("row* without a geometry", 1,
                                fmt::format("the first is line {}", line_));
    if (!header_.empty())
      account_.notes.push_back(fmt::format("line {} is not data", header_line_));
    const std::size_t mark = line.find_first_of(",;\t|");
    separator_ = mark != nowhere ? line[mark] : ',';
    header_ = fields_of(line);
    header_line_ = line_;
  }

  [[nodiscard]] std::vector<std::string> fields_of(std::string_view line) const {
    text::Row row;
    text::RowReader(line, {.separator = separator_}).read(row);
    return {row.fields.begin(), row.fields.end()};
  }

  /// Removes a final SRID=N; from what stands before a geometry.
  void take_srid(std::string& before) {
    const std::size_t at = before.rfind("SRID=");
    if (at == nowhere || !before.ends_with(';')) return;
    const std::string srid = before.substr(at + 5, before.size() - at - 6);
    before.erase(at);
    if (srid == srid_) return;
    if (!srid_.empty())
      fail(fmt::format("its SRID, {}, is not that of the others, {}", excerpt(srid), srid_));
    srid_ = srid;
    if (!parse_integer(srid)) fail(excerpt(srid) + " is no SRID");
    try {
      if (parse_integer(srid) > 0) crs_ = parse_crs(srid);
    } catch (const InputError&) {
      account_.notes.push_back(
          fmt::format("its SRID, {}, is no EPSG code; --crs states its system", srid));
    }
  }

  gdal::Owned<OGRGeometryH> take_geometry() {
    const std::size_t word_end = std::min(rest_.find_first_of("(,;|\""), rest_.size());
    std::size_t size =
        lower_case(rest_.substr(0, std::min<std::size_t>(word_end, 80))).find("empty");
    if (size != nowhere) {
      size += 5;
    } else {
      int depth = 0;
      for (size = word_end; size == word_end || depth > 0; ++size) {
        if (size == rest_.size())
          fail("this geometry's brackets are not closed; the file is truncated or damaged");
        depth += (rest_[size] == '(' ? 1 : 0) - (rest_[size] == ')' ? 1 : 0);
      }
    }
    std::string text(rest_.substr(0, size));
    check_numbers(text);
    std::ranges::replace(text, '\n', ' ');
    char* cursor = text.data();
    OGRGeometryH geometry = nullptr;
    const bool is_read = GDAL(OGR_G_CreateFromWkt)(&cursor, nullptr, &geometry) == OGRERR_NONE;
    gdal::Owned<OGRGeometryH> owned(geometry, GDAL(OGR_G_DestroyGeometry));
    gdal::take_error();
    if (!is_read || !trim(cursor).empty()) fail("this is not well-known text: " + excerpt(text));
    take(size);
    return owned;
  }

  /// GDAL reads a damaged number up to its first fault, and fills a short position with zeros.
  void check_numbers(std::string_view text) const {
    constexpr std::string_view gaps = " \t\n,()";
    std::size_t size = 0;
    std::size_t usual_size = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
      const auto fail_here = [&](const std::string& cause) {
        throw_input_error(file_, line_ + std::ranges::count(text.substr(0, at), '\n'), cause);
      };
      if ((text[at] == ',' || text[at] == ')') && size > 0) {
        if (usual_size > 0 && size != usual_size)
          fail_here(fmt::format("a position has {} numbers, but the one before has {}", size,
                                usual_size));
        usual_size = std::exchange(size, 0);
      }
      if (gaps.find(text[at]) != nowhere) continue;
      const std::string_view word = text.substr(at, text.find_first_of(gaps, at) - at);
      if (const std::optional<double> number = parse_number(word)) {
        if (size++ < 2 && !is_valid_coordinate(*number))
          fail_here("a coordinate " + coordinate_fault(*number));
      } else if (size > 0 || !std::ranges::all_of(word, is_letter)) {
        fail_here(excerpt(word) + " is not a number");
      } else {
        usual_size = 0;
      }
      at += word.size() - 1;
    }
  }

  /// Requires: the rest starts a line, whose geometry starts at `offset`.
  void read_row(std::size_t offset) {
    const auto line = static_cast<std::int64_t>(line_);
    std::string others(take(offset));
    if (trim(others).starts_with('#') && header_.size() < 2) {
      take(rest_.find('\n'));
      return;
    }
    if (header_.size() < 2 && others.find_first_of("()") != nowhere)
      fail("expected a geometry, but found " + excerpt(others));
    take_srid(others);
    const gdal::Owned<OGRGeometryH> geometry = take_geometry();
    const std::string_view after = rest_.substr(0, rest_.find('\n'));
    const bool has_another = find_geometry(after) != nowhere;
    if (has_another && header_.size() > 1)
      fail("this row has two geometries; keep one column of them");
    if (!has_another) others += std::string(stand_in) + std::string(take(after.size()));
    if (header_.size() < 2 && !has_another && after.find_first_of("()") != nowhere)
      fail("there is more after the geometry: " + excerpt(after));
    const std::vector<std::string> values = fields_of(others);
    if (!reader_) start_layer(values);
    FeatureReader::Attributes attributes;
    for (std::size_t i = 0; i < std::min(values.size(), header_.size()); ++i) {
      if (values[i] != stand_in && !values[i].empty())
        attributes[header_[i]] = text::unescaped(values[i]);
    }
    reader_->add_feature(geometry.get(), std::move(attributes), line);
  }

  void start_layer(const std::vector<std::string>& values) {
    std::vector<FeatureReader::Field> fields;
    for (std::size_t i = 0; i < header_.size(); ++i) {
      if (i >= values.size() || values[i] != stand_in)
        fields.push_back({header_[i], i < values.size() && parse_number(values[i])});
    }
    reader_.emplace(fields, file_, options_);
  }

  /// Takes the geometry's place while its row is split into fields.
  static constexpr std::string_view stand_in = "<geometry>";

  std::string_view rest_;
  const std::string& file_;
  const ReadOptions& options_;
  std::size_t line_ = 1;
  char separator_ = ',';
  std::vector<std::string> header_;
  std::size_t header_line_ = 0;
  std::string srid_;
  Crs crs_;
  Dataset account_;  ///< Notes, and what is left out.
  std::optional<FeatureReader> reader_;
};

}  // namespace

bool holds_wkt(std::string_view text) { return find_geometry(text) != nowhere; }

Dataset parse_wkt(std::string bytes, const std::string& file, const ReadOptions& options) {
  const std::string text = decode_text(std::move(bytes), file);
  return WktReader(text, file, options).run();
}

}  // namespace tinbench
