#pragma once
// A family's inputs and outputs as users' code sees them. Plug-ins, commands and Python functions
// are all served from this description.

#include "harness/module.hpp"

namespace tinbench {

/// The name and shape of an array.
struct Port {
  enum class Type {
    reals,
    indices,  ///< From 0; none is -1 in text and in Python.
    number,   ///< A single real.
  };

  std::string_view name;  ///< At most 15 characters.
  Type type;
  std::size_t columns;
  std::string_view help;  ///< What a row holds.

  [[nodiscard]] std::size_t row_bytes() const {
    return columns * (type == Type::indices ? sizeof(std::uint32_t) : sizeof(double));
  }
};

/// An input's numbers, row by row.
using Rows = std::vector<std::byte>;

template <class Items>
Rows rows_of(const Items& items) {
  const auto bytes = std::as_bytes(std::span(items));
  return {bytes.begin(), bytes.end()};
}

struct InputPort : Port {
  /// If empty, the rows are the problem's array of the same name.
  std::function<Rows(const Problem&, const Settings&)> fill;
  /// Code that was written without it still works: a Python function gets it only by keyword.
  bool is_optional = false;

  [[nodiscard]] Rows rows(const Problem& problem, const Settings& settings) const {
    return fill ? fill(problem, settings) : rows_of(problem.items<std::byte>(name));
  }
};

struct OutputPort : Port {
  std::string_view array;    ///< The answer's array that it is.
  bool is_optional = false;  ///< Of the first output: a module may give another in its place.

  [[nodiscard]] std::span<const std::byte> bytes_in(const Answer& answer) const {
    return answer.items<std::byte>(array);
  }
  /// Makes room for the output, and returns it. Rows that were there stay; new ones are NaN or
  /// none.
  std::span<std::byte> resize_in(Answer& answer, std::size_t rows) const {
    const ArrayRef items = answer.array(array).value();
    items.resize(rows * row_bytes() / items.item_bytes);
    return items.bytes();
  }
};

}  // namespace tinbench
