#include <fmt/format.h>

#include <cmath>

#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/scalar.hpp"
#include "datasets/meshes/index_table.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

/// An array of one or two dimensions, in NumPy's file format.
class NumPyArray {
 public:
  NumPyArray(std::string_view bytes, const std::string& file) {
    if (!bytes.starts_with("\x93NUMPY") || bytes.size() < 12)
      throw_input_error(file, "this is not a NumPy array, as numpy.save() writes one");
    const Scalar length{'u', bytes[6] == 1 ? 2U : 4U};
    const auto size = static_cast<std::size_t>(length.decode(bytes.substr(8)));
    header_ = bytes.substr(8 + length.size, size);
    body_ = bytes.substr(8 + length.size + header_.size());

    const std::string_view type = entry("descr", '\'', '\'');
    if (type.size() == 3)
      type_ = {type[1], static_cast<std::size_t>(type[2] - '0'), type[0] == '>'};
    if (!type_.is_known())
      throw_input_error(file,
                        "its type is not read; save a plain array of integers, float32 or float64");
    by_columns_ = trim(entry("fortran_order", ':', ',')).starts_with("True");

    std::vector<std::string_view> shape = split(entry("shape", '(', ')'), ',');
    if (trim(shape.back()).empty()) shape.pop_back();
    if (shape.empty() || shape.size() > 2)
      throw_input_error(file, fmt::format("it has {} dimensions, but a table has 2", shape.size()));
    const std::int64_t height = parse_integer(trim(shape[0])).value_or(-1);
    const std::int64_t width = shape.size() > 1 ? parse_integer(trim(shape[1])).value_or(-1) : 1;
    if (height < 0 || width < 1 ||
        static_cast<std::size_t>(height) > body_.size() / type_.size / width)
      throw_input_error(file,
                        "it holds fewer numbers than its shape says; it is truncated or damaged");
    rows = height;
    columns = width;
  }

  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    return type_.decode(body_, by_columns_ ? column * rows + row : row * columns + column);
  }

  void transpose() {
    std::swap(rows, columns);
    by_columns_ = !by_columns_;
  }

  std::size_t rows = 0;
  std::size_t columns = 0;

 private:
  /// The text between two marks, after a key of the header's dictionary.
  [[nodiscard]] std::string_view entry(std::string_view key, char open, char close) const {
    const std::size_t at = header_.find(open, header_.find(':', header_.find(key)));
    if (at == std::string_view::npos) return "";
    return header_.substr(at + 1, header_.find(close, at + 1) - at - 1);
  }

  std::string_view header_;
  std::string_view body_;
  Scalar type_{};
  bool by_columns_ = false;
};

IndexRows indices_in(const NumPyArray& array, const std::string& file) {
  IndexRows table;
  for (std::size_t row = 0; row < array.rows; ++row) {
    table.rows.push_back({table.numbers.size(), array.columns, 0});
    for (std::size_t column = 0; column < array.columns; ++column) {
      const double value = array.at(row, column);
      if (!(std::abs(value) < 0x1p53) || value != std::floor(value))
        throw_input_error(
            file,
            fmt::format("row {}: expected the indices of triangles, but found {}", row, value));
      table.numbers.push_back(static_cast<std::int64_t>(value));
    }
  }
  return table;
}

Dataset points_in(NumPyArray array, const std::string& file) {
  Dataset data;
  if (array.columns > 3 && (array.rows == 2 || array.rows == 3)) {
    array.transpose();
    data.notes.emplace_back("each of its columns is read as a point");
  }
  if (array.columns != 2 && array.columns != 3)
    throw_input_error(
        file, fmt::format("it has {} columns, but points have 2 or 3: x, y and z", array.columns));
  data.has_heights = array.columns == 3;
  for (std::size_t row = 0; row < array.rows; ++row) {
    for (const std::size_t axis : {0, 1}) {
      if (!is_valid_coordinate(array.at(row, axis)))
        throw_input_error(file, fmt::format("row {}: {} {}", row, "xy"[axis],
                                            coordinate_fault(array.at(row, axis))));
    }
    data.add({array.at(row, 0), array.at(row, 1)}, data.has_heights ? array.at(row, 2) : 0);
  }
  settle_has_heights(data);
  return data;
}

}  // namespace

Dataset parse_npy(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  const NumPyArray array(bytes, file);
  if (!options.indexed_points) return points_in(array, file);
  return mesh_over(indices_in(array, file), options.indexed_points(), file);
}

}  // namespace tinbench
