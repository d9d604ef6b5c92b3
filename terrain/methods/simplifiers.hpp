#pragma once
// The table of methods that make a TIN on fewer points.

#include "algorithms/reduce/simplify.hpp"
#include "terrain/methods/choice.hpp"

namespace tinbench::terrain {

struct Simplifier {
  std::string_view name;
  std::string_view summary;
  Mesh (*run)(const simplify::Source&, const simplify::Goal&, const OptionValues&);
  std::vector<Option> options;
  bool is_default = false;
};

std::span<const Simplifier> simplifiers();

}  // namespace tinbench::terrain
