#pragma once

#include <fmt/core.h>
#include <algorithm>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "terrain/methods/options.hpp"

namespace tinbench::terrain {

/// The entry of a table that a spec starts with; null if there is none. `default` is the entry
/// marked so.
template <class Method>
const Method* find_method(std::span<const Method> table, std::string_view spec) {
  const auto found = std::ranges::find_if(table, [name = name_in(spec)](const Method& method) {
    return name == default_spec ? method.is_default : method.name == name;
  });
  return found != table.end() ? &*found : nullptr;
}

/// A method as the user asked for it.
template <class Method>
struct Choice {
  /// Parses NAME[:OPTION=VALUE]... Throws InputError.
  Choice(std::span<const Method> table, const std::string& spec)
      : method(find_method(table, spec)) {
    if (method == nullptr)
      throw InputError(
          fmt::format("there is no method '{}'; there are {}. A peer or an outside module is only "
                      "for measuring, as by `compare` or `accuracy`",
                      spec, names_of(table)));
    values = OptionValues(method->options);
    for (const std::string_view assignment : assignments_in(spec))
      values.assign(method->options, assignment, spec, &threads);
  }

  const Method* method;
  OptionValues values;
  int threads = 0;  ///< From threads=N; 0 leaves it to the command.
};

}  // namespace tinbench::terrain
