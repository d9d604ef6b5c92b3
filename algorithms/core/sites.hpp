#pragma once

// Sites are copies of the caller's points, sorted into the order in which an algorithm inserts
// them.

#include <span>

#include "algorithms/core/hilbert.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

struct Sites {
  Buffer<Point> points;
  Buffer<VertexId> ids;  ///< Where each point stands in the caller's array.

  [[nodiscard]] VertexId size() const { return static_cast<VertexId>(ids.size()); }
};

enum class Order {
  input,
  random,   ///< A fixed shuffle.
  x,        ///< Lexicographic.
  bins,     ///< Rows of bins, left to right and back (Witzgall 3.3.2).
  hilbert,  ///< Along a Hilbert curve (Lucas 2.2.8.5).
  brio,     ///< Biased randomised: ever denser random rounds, each along the curve.
};

/// Each round of Order::brio ends with this many times as many sites as the one before.
inline constexpr VertexId round_growth = 8;

/// Sorts points into an insertion order. Its buffers are reused between calls.
class SiteOrderer {
 public:
  void arrange(Points points, Order order, Sites& sites);
  /// As Order::brio, but by the angle about `centre`: for points along a convex curve around it.
  void arrange_around(Points points, Point centre, Sites& sites);

 private:
  HilbertSorter hilbert_;
  Buffer<VertexId> curve_;
};

Sites ordered_sites(Points points, Order order);

/// Drops each site that repeats the one before it; the lowest id stays.
void drop_adjacent_repeats(Sites& sites);

/// The distinct points in lexicographic order.
Sites sorted_distinct_sites(Points points);

/// Moves the first three sites that span a triangle to the front, counter-clockwise. The rest keep
/// their order. False if all are collinear.
bool move_triangle_to_front(Sites& sites);

}  // namespace tinbench
