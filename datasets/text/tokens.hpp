#pragma once

#include <string>
#include <string_view>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// Reads words from a mesh file; errors name the file and line. `#` starts a comment.
/// In each method, `what` names the expected thing for the message.
class Tokens {
 public:
  /// `separators` are characters that count as spaces.
  Tokens(std::string_view text, std::string_view file, std::string_view separators = "")
      : rest_(text), file_(file), separators_(separators) {}

  [[nodiscard]] bool at_end();
  [[nodiscard]] bool at_line_end();
  void skip_line();

  /// The next word without taking it; empty at the end.
  std::string_view peek();
  std::string_view word(std::string_view what);
  void expect(std::string_view keyword);
  std::int64_t integer(std::string_view what);
  /// Reads a finite number.
  double number(std::string_view what);
  /// Reads two coordinates within the range of the exact predicates.
  Point point();
  /// A count of things that take at least `bytes_each`, checked against what is left of the file.
  std::size_t count(std::string_view what, std::size_t bytes_each);
  /// An index from `base` to `base + size - 1`, returned from 0.
  VertexId index(std::size_t size, std::int64_t base = 0);

  /// Throws InputError unless the line has another word.
  void stay_on_line(std::string_view what);

  /// Takes the next bytes as they are: the binary part of a file.
  std::string_view bytes(std::size_t size, std::string_view what);

  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] bool is_space(char c) const;

  std::string_view rest_;
  std::string_view file_;
  std::string_view separators_;
  std::size_t line_ = 1;
};

}  // namespace tinbench
