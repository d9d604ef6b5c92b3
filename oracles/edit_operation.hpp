#pragma once

#include "algorithms/core/segment.hpp"

namespace tinbench {

/// One step in a script of edits.
struct Operation {
  enum Kind : std::uint32_t { insert_point, remove_point, insert_segment, remove_segment };

  VertexId a;
  VertexId b;  ///< For a point, the same as a.
  Kind kind;
};

}  // namespace tinbench
