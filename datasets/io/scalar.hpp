#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace tinbench {

/// How a binary file stores a number.
struct Scalar {
  char kind;  ///< As in NumPy: 'i' is signed, 'u' unsigned and 'f' floating point.
  std::size_t size;
  bool big_endian = false;

  /// Whether decode() knows this kind and size.
  [[nodiscard]] bool is_known() const;

  /// The number at position `index` of an array. Requires: it lies within `bytes`.
  [[nodiscard]] double decode(std::string_view bytes, std::size_t index = 0) const;
};

/// A type by its name in PLY or VTK, in any letter case.
std::optional<Scalar> scalar_named(std::string_view name, bool big_endian = false);

}  // namespace tinbench
