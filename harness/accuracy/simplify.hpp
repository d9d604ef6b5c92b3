#pragma once

// Comparing simplifiers by their vertical errors.

#include "algorithms/reduce/adjust.hpp"
#include "algorithms/reduce/simplify.hpp"
#include "harness/accuracy/accuracy.hpp"

namespace tinbench::accuracy {

/// A method with the goal that it is run to.
struct Rival {
  Selection method;
  simplify::Goal goal;
};

/// Adds a table of each rival's errors at its goal, and charts of error against vertex count.
/// Without `counts`, the counts lie around the one that the goal gives.
void compare_simplifiers(std::span<const Rival> rivals, const simplify::Source& source,
                         const simplify::Cloud& cloud, std::span<const std::size_t> counts,
                         const std::string& name, reports::Results& results,
                         const Limits& limits = {});

/// The same for every method of ours and each of its variants, around one vertex count.
reports::Results rival_simplifiers(const simplify::Source& source, const simplify::Cloud& cloud,
                                   std::size_t vertices, const std::string& name,
                                   const std::string& command);

std::size_t vertex_count(const Mesh& mesh, std::size_t points);

}  // namespace tinbench::accuracy
