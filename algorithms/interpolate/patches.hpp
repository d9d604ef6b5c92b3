#pragma once

// A partition of unity (Wendland 2002): overlapping boxes, each with the samples for one local fit.

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

/// The terrain's bounds are halved until each box, grown by a quarter on every side, holds at most
/// 36 points. A patch is such a grown box.
class PatchCover {
 public:
  /// A terrain of at most `whole` points is one patch.
  PatchCover(const Terrain& terrain, std::size_t whole);

  [[nodiscard]] std::size_t size() const { return boxes_.size(); }

  /// Calls visit(patch, weight) for the patches that hold p, or if it is outside the bounds, the
  /// nearest place within them. The weights have two continuous derivatives, and a positive sum.
  template <class Visit>
  void for_patches_at(Point p, const Visit& visit) const {
    const Box& all = terrain_.bounds();
    const Point inside{std::clamp(p.x, all.low.x, all.high.x),
                       std::clamp(p.y, all.low.y, all.high.y)};
    descend(0, inside, [&](std::size_t patch) {
      const Sample weight = weight_of(boxes_[patch], inside);
      visit(patch, Sample{weight.value,
                          {p.x == inside.x ? weight.gradient.x : 0,
                           p.y == inside.y ? weight.gradient.y : 0}});
    });
  }

  /// The points in the patch; and in each of 12 sectors, the nearest outside it and the nearest at
  /// 1.6 times that distance, which bridge any gap. They are sorted by position.
  [[nodiscard]] std::vector<Point3> samples_of(std::size_t patch) const;

 private:
  struct Node {
    Box grown;
    std::uint32_t halves = 0;  ///< The first of two nodes; 0 for a patch.
    std::uint32_t patch = 0;
  };

  template <class Visit>
  void descend(std::uint32_t node, Point p, const Visit& visit) const {
    if (!nodes_[node].grown.holds(p)) return;
    if (nodes_[node].halves == 0) return visit(nodes_[node].patch);
    descend(nodes_[node].halves, p, visit);
    descend(nodes_[node].halves + 1, p, visit);
  }

  static Sample weight_of(const Box& box, Point p);
  void divide(std::uint32_t node, const Box& box, std::size_t most);

  const Terrain& terrain_;
  KdTree tree_;
  std::vector<Node> nodes_;
  std::vector<Box> boxes_;  ///< By patch, before they are grown.
};

}  // namespace tinbench
