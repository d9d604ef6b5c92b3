#pragma once

#include "datasets/dataset.hpp"
#include "oracles/violation.hpp"
#include "reports/results.hpp"

namespace tinbench {

/// A dataset's entry in the results. Its pictures show the Delaunay mesh whole if it is small;
/// otherwise that of a sample, and a close-up of the real one.
reports::DatasetInfo describe_dataset(const Dataset& data, bool with_pictures);

/// An SVG of a few points and a module's triangles, with the first violation drawn in red.
std::string draw_failure(Points points, const Mesh& mesh, const Violations& violations,
                         const std::string& caption);

}  // namespace tinbench
