#pragma once
// The lowest layer of DXF: numbered groups, gathered into entities.

#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/point.hpp"

namespace tinbench::dxf {

struct Group {
  int code = 0;
  std::string_view text;
  double number = 0;  ///< For the codes that hold one.
};

/// A group of code 0 and those that follow it.
struct Entity {
  std::string_view type;
  std::size_t line = 0;  ///< In a binary file, the byte.
  std::vector<Group> groups;
  std::vector<Entity> children;  ///< The VERTEX or ATTRIB entities that follow it.

  [[nodiscard]] const Group* find(int code) const;
  [[nodiscard]] double number(int code, double otherwise = 0) const;
  /// A number that counts or holds flags; 0 if it is missing or out of range.
  [[nodiscard]] int integer(int code) const;
  [[nodiscard]] std::string_view text(int code) const;
  /// The point whose x has this code.
  [[nodiscard]] Point3 point(int code) const {
    return {number(code), number(code + 10), number(code + 20)};
  }
  /// Every point whose x has this code.
  [[nodiscard]] std::vector<Point3> points(int code) const;
  [[nodiscard]] std::vector<double> numbers(int code) const;
};

class EntityReader {
 public:
  /// Takes the bytes of a text or binary file. Entities point into the reader.
  EntityReader(std::string bytes, const std::string& file);

  /// Reads the next entity with its children. Throws InputError if the file ends first.
  Entity next();
  /// The comments that have been passed.
  [[nodiscard]] const std::string& comments() const { return comments_; }
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;

 private:
  Entity next_alone();
  void advance();
  void read_text_group();
  void read_binary_group();
  std::string_view take(std::size_t size);
  std::string_view take_line();

  const std::string& file_;
  bool binary_;
  std::string bytes_;
  std::string_view rest_;
  bool has_short_codes_ = false;
  std::size_t line_ = 0;
  Group ahead_;
  std::string comments_;
};

}  // namespace tinbench::dxf
