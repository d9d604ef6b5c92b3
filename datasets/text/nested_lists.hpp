// JSON that is nothing but lists of numbers, as NumPy's tolist() and map renderers' fixtures are.
#pragma once

#include "datasets/dataset.hpp"

namespace tinbench {

/// Whether text starts as such a list does, after any white space.
bool starts_as_list(std::string_view text);

/// A list of positions, each [x, y] or [x, y, z], gives points. A list of those lists is the rings
/// of a polygon, and a list of those is several polygons. Every position of a ring counts as a
/// vertex, even a last one that repeats the first. Throws InputError.
Dataset parse_nested_lists(std::string text, const std::string& path);

}  // namespace tinbench
