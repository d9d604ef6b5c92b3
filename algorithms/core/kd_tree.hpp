#pragma once

#include <array>
#include <memory>
#include <vector>

#include "algorithms/core/median_split.hpp"

namespace tinbench {

inline double squared_distance(const Box& box, Point p) {
  return squared_length({std::max({box.low.x - p.x, p.x - box.high.x, 0.0}),
                         std::max({box.low.y - p.y, p.y - box.high.y, 0.0})});
}

/// A nearly balanced k-d tree over points, with a bounding box in each node. Searches are safe from
/// many threads.
class KdTree {
 public:
  explicit KdTree(Points points);
  explicit KdTree(Buffer<Site> sites);

  /// Calls visit(site) for the points of every leaf that enter(box) lets it reach, nearer boxes
  /// first. `enter` is asked as late as possible, so it may grow stricter during the search.
  template <class Enter, class Visit>
  void search(Point near, const Enter& enter, const Visit& visit) const {
    std::array<std::uint32_t, 32> pending{};
    std::size_t size = 0;
    for (pending[size++] = 1; size > 0;) {
      const std::uint32_t node = pending[--size];
      if (!enter(nodes_[node].box)) continue;
      if (node >= nodes_.size() / 2) {
        for (std::uint32_t i = nodes_[node].begin; i < nodes_[node].end; ++i) visit(sites_[i]);
      } else {
        const double along = nodes_[node].axis == Axis::x ? near.x : near.y;
        const std::uint32_t nearer = 2 * node + (along < nodes_[node].cut ? 0 : 1);
        pending[size++] = nearer ^ 1;
        pending[size++] = nearer;
      }
    }
  }

  struct Neighbour {
    double squared_distance;
    VertexId id;
    friend auto operator<=>(const Neighbour&, const Neighbour&) = default;
  };

  /// Fills `found` with the `count` nearest points within `radius`, nearest first; ties go to the
  /// lower id. The point `skip` is left out.
  void nearest(Point p, std::size_t count, double radius, std::vector<Neighbour>& found,
               VertexId skip = none) const;

  /// Like nearest(), but ties go to the lexicographically smaller position, so the result does not
  /// depend on how the points are numbered.
  void nearest_by_position(Points positions, Point p, std::size_t count, double radius,
                           std::vector<Neighbour>& found) const;

 private:
  template <class Less>
  void collect(Point p, std::size_t count, double radius, std::vector<Neighbour>& found,
               VertexId skip, const Less& less) const;

  /// For searches from far away, which axis-parallel boxes hardly narrow. Made on first use.
  struct Outlines;
  [[nodiscard]] const Outlines& outlines() const;
  template <class Visit>
  void search_from_afar(Point p, const double& limit, const Visit& visit) const;

  struct Node {
    Box box;
    double cut = 0;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    Axis axis = Axis::x;
  };
  Buffer<Site> sites_;
  std::vector<Node> nodes_;  ///< The children of node i are 2i and 2i + 1; the root is 1.
  std::shared_ptr<Outlines> outlines_;
};

/// Pairs each point with its index.
Buffer<Site> numbered(Points points);

}  // namespace tinbench
