#pragma once

// Outlines as surveyors draw them around stockpiles: toes, and named areas.

#include "terrain/surface.hpp"

namespace tinbench::terrain {

/// The base inside toe lines that are drawn in plan: the constrained Delaunay TIN of the lines,
/// draped on the surface. Bare points are one line, in their order. `toes` is in the surface's
/// frame. Throws InputError if a line leaves the surface.
Loaded base_from_toes(Dataset toes, const Surface& surface);

struct NamedArea {
  std::string name;
  std::vector<Polygon> polygons;
};

/// The outlines of a file by the value of an attribute, in the file's order. An empty `field` takes
/// one such as "name". The result is empty if there is none.
std::vector<NamedArea> named_areas(const Dataset& outlines, const std::string& field);

}  // namespace tinbench::terrain
