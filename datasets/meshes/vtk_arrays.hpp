#pragma once

#include <pugixml.hpp>
#include <string>
#include <vector>

#include "datasets/io/scalar.hpp"

namespace tinbench::vtk {

/// A file in one of VTK's XML formats, and the decoding of its arrays.
class ArrayFile {
 public:
  /// Both arguments must outlive it. Throws InputError.
  ArrayFile(std::string_view bytes, const std::string& file);

  [[nodiscard]] pugi::xml_node root() const { return document_.child("VTKFile"); }

  /// The numbers of a DataArray, which must be `count`.
  [[nodiscard]] std::vector<double> read(pugi::xml_node array, std::size_t count) const;

  /// Throws InputError that names the node's line.
  [[noreturn]] void fail(pugi::xml_node node, std::string_view cause) const;

 private:
  class Stream;

  [[nodiscard]] std::vector<double> read_text(pugi::xml_node array, std::size_t count) const;
  [[nodiscard]] std::string read_block(Stream& stream, pugi::xml_node array,
                                       std::size_t size) const;
  [[nodiscard]] std::size_t line_at(std::ptrdiff_t offset) const;

  std::string_view markup_;
  std::string_view appended_;
  const std::string& file_;
  pugi::xml_document document_;
  Scalar size_type_{'u', 4};
};

}  // namespace tinbench::vtk
