#pragma once

// The errors of the families `volume` and `simplify`.

#include "algorithms/reduce/adjust.hpp"
#include "algorithms/reduce/simplify.hpp"
#include "harness/accuracy/accuracy.hpp"

namespace tinbench::accuracy {

/// Each method's net volume against the analytic surface's, or else the whole TIN's, as the points
/// get fewer.
void study_volumes(const std::string& source, const Options& options, reports::Results& results);

/// Each method's errors over all the points, at the goal of its options and at other vertex counts.
void study_simplifiers(const std::string& source, const Options& options,
                       reports::Results& results);

struct Simplifier {
  Selection method;
  simplify::Goal goal;
};

/// The work of that study. Without `counts`, they lie around each method's own.
void compare_simplifiers(std::span<const Simplifier> rivals, const simplify::Source& source,
                         const simplify::Cloud& cloud, std::span<const std::size_t> counts,
                         const std::string& name, reports::Results& results);

std::size_t vertex_count(const Mesh& mesh, std::size_t points);

}  // namespace tinbench::accuracy
