#include "datasets/text/nested_lists.hpp"

#include <fmt/core.h>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

constexpr std::string_view json_blanks = " \t\r\n";

class ListReader {
 public:
  ListReader(std::string_view text, const std::string& path) : text_(text), path_(path) {}

  Dataset read() && {
    const std::size_t depth = depth_of_numbers();
    if (depth == 1 || depth > 4)
      fail("expected a list of [x, y] positions, of rings of them, or of polygons");
    if (depth <= 2) {
      const Path path = read_positions();
      data_.points = path.points;
      data_.heights = path.heights;
      data_.heights.resize(data_.points.size());
      data_.has_heights = columns_ == 3;
    } else if (depth == 3) {
      read_polygon();
    } else {
      read_list([&] { read_polygon(); });
    }
    if (skip_blanks() != 0 || at_ < text_.size()) fail("there is more after the list");
    return std::move(data_);
  }

 private:
  /// How many lists are open at the first number; with no number, at least 2.
  [[nodiscard]] std::size_t depth_of_numbers() const {
    const std::string_view start = text_.substr(0, text_.find_first_not_of("[], \t\r\n"));
    if (start.size() == text_.size()) return std::ranges::count(start, '[') > 1 ? 3 : 2;
    return std::ranges::count(start, '[') - std::ranges::count(start, ']');
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw_input_error(path_, 1 + std::ranges::count(text_.substr(0, at_), '\n'), cause);
  }

  /// Returns the next character, or 0 at the end.
  char skip_blanks() {
    at_ = std::min(text_.find_first_not_of(json_blanks, at_), text_.size());
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool take(char wanted) {
    const bool is_there = skip_blanks() == wanted;
    at_ += is_there ? 1 : 0;
    return is_there;
  }

  void expect(char wanted, std::string_view in_words) {
    if (!take(wanted))
      fail(fmt::format("expected {}, but found {}", in_words,
                       at_ < text_.size() ? excerpt(text_.substr(at_, 20)) : "the end"));
  }

  template <class ReadItem>
  void read_list(const ReadItem& read_item) {
    expect('[', "a list");
    if (take(']')) return;
    do {
      read_item();
    } while (take(','));
    expect(']', "a comma or the end of a list");
  }

  double read_number() {
    skip_blanks();
    const std::string_view word = text_.substr(at_, text_.find_first_of("[], \t\r\n", at_) - at_);
    const std::optional<double> number = parse_number(word);
    if (!number || !std::isfinite(*number))
      fail("expected a number, but found " + excerpt(word.empty() ? text_.substr(at_, 20) : word));
    at_ += word.size();
    return *number;
  }

  Path read_positions() {
    Path path;
    std::vector<double> row;
    read_list([&] {
      row.clear();
      read_list([&] { row.push_back(read_number()); });
      if (columns_ == 0 && (row.size() == 2 || row.size() == 3)) columns_ = row.size();
      if (row.size() != columns_ || row.empty())
        fail(fmt::format("a position has {} numbers, not {}", row.size(),
                         columns_ > 0 ? std::to_string(columns_) : "2 or 3"));
      for (const double value : {row[0], row[1]}) {
        if (!is_valid_coordinate(value)) fail("a coordinate " + coordinate_fault(value));
      }
      path.points.push_back({row[0], row[1]});
      if (columns_ == 3) path.heights.push_back(row[2]);
    });
    return path;
  }

  void read_polygon() {
    Shape polygon{Shape::Kind::polygon};
    read_list([&] {
      Path ring = read_positions();
      if (ring.points.empty()) return data_.leave_out("ring* without a point");
      ring.points.push_back(ring.points.front());
      if (!ring.heights.empty()) ring.heights.push_back(ring.heights.front());
      polygon.paths.push_back(std::move(ring));
    });
    if (!polygon.paths.empty()) data_.shapes.push_back(std::move(polygon));
  }

  std::string_view text_;
  const std::string& path_;
  std::size_t at_ = 0;
  std::size_t columns_ = 0;
  Dataset data_;
};

}  // namespace

bool starts_as_list(std::string_view text) { return trim(text).starts_with('['); }

Dataset parse_nested_lists(std::string text, const std::string& path) {
  text = decode_text(std::move(text), path);
  return ListReader(text, path).read();
}

}  // namespace tinbench
