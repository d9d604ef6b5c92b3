#pragma once

// For greedy insertion: the worst-fitted point in each triangle of a growing TIN.

#include <memory>

#include "algorithms/edit/tin.hpp"
#include "algorithms/reduce/simplify.hpp"

namespace tinbench::simplify {

struct Candidate {
  double deviation = 0;
  VertexId point = none;
};

class Candidates {
 public:
  virtual ~Candidates() = default;
  /// Call after inserting a source's point as a vertex. `fan` has the half-edges that leave it in
  /// real triangles, counter-clockwise, and from the hull if it is on the hull.
  virtual void inserted(VertexId point, std::span<const HalfedgeId> fan) = 0;
  /// The point with the largest error in triangle t. Requires: t is not a ghost.
  [[nodiscard]] virtual Candidate worst_in(TriangleId t) const = 0;
};

/// Makes a tracker that scans rows for gridded data, and otherwise keeps a point list per triangle.
/// `present` lists the source's points that are in the TIN already. Points within `tolerance` may
/// be passed over. Requires: the TIN has a triangle.
std::unique_ptr<Candidates> make_candidates(const Source& source, const Tin& tin,
                                            std::span<const VertexId> present,
                                            double tolerance = 0);

/// The points that the source's surface uses, along a Hilbert curve.
std::vector<VertexId> in_hilbert_order(const Source& source);

}  // namespace tinbench::simplify
