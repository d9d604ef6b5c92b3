#pragma once

#include "algorithms/core/mesh.hpp"

namespace tinbench {

/// A half-edge's triangle and siblings, with one division for all three and no branch.
struct Siblings {
  explicit Siblings(HalfedgeId h)
      : first(std::size_t{h / 3} * 3),
        next(h == first + 2 ? first : std::size_t{h} + 1),
        previous(3 * first + 3 - h - next) {}
  std::size_t first;
  std::size_t next;
  std::size_t previous;
};

}  // namespace tinbench
