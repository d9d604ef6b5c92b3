#pragma once

// How a text table is spelled: its separator and its numbers.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tinbench::text {

struct Dialect {
  char separator = ' ';  ///< A space stands for any run of spaces and tabs.
  char decimal = '.';
  bool grouped = false;      ///< The other mark groups thousands.
  bool hash_labels = false;  ///< A row that starts with # and a digit is data, not a comment.

  /// Parses a field in this dialect. Also accepts a typographic minus, grouped thousands and
  /// Fortran's D exponent.
  [[nodiscard]] std::optional<double> number(std::string_view field) const;
};

struct Row {
  std::size_t line = 0;
  std::string_view text;
  bool is_comment = false;
  std::vector<std::string_view> fields;  ///< Trimmed and unquoted, without empty ones at the end.
};

/// A field's text, in which a doubled quote stands for one.
std::string unescaped(std::string_view field);

/// Cuts text into rows. A quoted field may hold separators and line ends.
class RowReader {
 public:
  RowReader(std::string_view text, Dialect dialect) : rest_(text), dialect_(dialect) {}

  /// Reads the next row that is not empty; returns false at the end.
  bool read(Row& row);

  /// Continues with the next block of text.
  void resume(std::string_view text) { rest_ = text; }

  /// The unread text, for a caller that parses a simple line itself and then calls skip_line().
  [[nodiscard]] std::string_view rest() const { return rest_; }
  void skip_line(std::size_t size) {
    rest_.remove_prefix(size);
    ++line_;
  }

 private:
  void split_fields(Row& row);

  std::string_view rest_;
  Dialect dialect_;
  std::size_t line_ = 1;
};

/// The dialect under which the start of the text holds the most numbers. Throws InputError for a
/// file whose commas could be decimal marks or group thousands, unless `decimal` settles it.
Dialect detect_dialect(std::string_view text, char decimal, std::string_view file);

}  // namespace tinbench::text
