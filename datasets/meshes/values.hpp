#pragma once

#include <fmt/format.h>

#include <cmath>

#include "datasets/dataset.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/scalar.hpp"
#include "datasets/text/tokens.hpp"

namespace tinbench {

/// Reads the numbers of a format that has the same layout in text and in binary. In each method,
/// `what` names the expected thing for the message.
struct EncodedValues {
  Tokens& tokens;
  bool is_binary = false;

  /// Call it where a header line ends and its numbers begin.
  void begin() const {
    if (is_binary) tokens.skip_line();
  }

  [[nodiscard]] double number(Scalar type, std::string_view what) const {
    if (!is_binary) return tokens.number(what);
    const double value = type.decode(tokens.bytes(type.size, what));
    if (!(std::abs(value) <= max_coordinate))
      tokens.fail(fmt::format("{} {}", what, coordinate_fault(value)));
    return value;
  }

  [[nodiscard]] std::int64_t integer(Scalar type, std::string_view what) const {
    if (!is_binary) return tokens.integer(what);
    const double value = number(type, what);
    if (std::abs(value) > 0x1p53 || value != std::floor(value))
      tokens.fail(fmt::format("{} is {}; the file is damaged", what, value));
    return static_cast<std::int64_t>(value);
  }

  /// A count of things that follow, checked against what is left of the file.
  [[nodiscard]] std::size_t count(Scalar type, std::string_view what) const {
    const std::int64_t value = integer(type, what);
    if (value < 0 || value > std::ssize(tokens.rest()))
      tokens.fail(fmt::format("{} is {}; the file is truncated or damaged", what, value));
    return value;
  }

  void skip(Scalar type, std::size_t count, std::string_view what) const {
    for (; count > 0; --count) is_binary ? tokens.bytes(type.size, what) : tokens.word(what);
  }

  /// Adds x, y and z to a mesh.
  void read_vertex(Scalar type, Dataset& mesh) const {
    const Point p = is_binary ? Point{number(type, "x"), number(type, "y")} : tokens.point();
    if (!is_valid_point(p))
      tokens.fail("a coordinate " + coordinate_fault(is_valid_coordinate(p.x) ? p.y : p.x));
    mesh.add(p, number(type, "z"));
  }
};

}  // namespace tinbench
