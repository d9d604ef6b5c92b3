#pragma once

#include <bit>
#include <cstdint>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/point.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#include <array>
#endif

namespace tinbench {

/// A bounding-volume hierarchy over items that are near each other in their own order, as a ring's
/// edges are. A node has the boxes of 16 children, in 16-bit integers. Rounding keeps the order of
/// coordinates, so boxes that meet still do.
class EdgeTree {
 public:
  static constexpr std::uint32_t fan = 16;

  /// The low corner, and the high one negated, so that a union is a minimum.
  using Bounds = std::int16_t __attribute__((vector_size(8)));
  static constexpr std::int16_t reach = 16000;  ///< Of the coordinates, either way.
  static constexpr Bounds nothing{INT16_MAX, INT16_MAX, INT16_MAX, INT16_MAX};

  /// For items within `box`.
  EdgeTree(std::size_t count, const Box& box)
      : origin_(box.centre()),
        scale_(reach / std::max({box.width(), box.height(), min_coordinate})) {
    std::size_t total = 0;
    for (std::size_t nodes = count; levels_ == 0 || nodes > 1; total += nodes) {
      nodes = (nodes + fan - 1) / fan;
      starts_[levels_++] = total;
    }
    starts_[levels_] = total;
    nodes_.resize(total);
    // Only the last node of a level is not full.
    for (std::size_t level = 0; level < levels_; ++level) {
      for (auto& side : nodes_[starts_[level + 1] - 1].sides) side.fill(Lanes{} + nothing[0]);
    }
  }

  [[nodiscard]] Bounds bounds_of(Point p) const {
    const auto x = static_cast<std::int16_t>((p.x - origin_.x) * scale_);
    const auto y = static_cast<std::int16_t>((p.y - origin_.y) * scale_);
    return Bounds{x, y, static_cast<std::int16_t>(-x), static_cast<std::int16_t>(-y)};
  }

  static Bounds joined(Bounds a, Bounds b) { return a < b ? a : b; }

  void set(std::size_t item, Bounds box) { set(0, item, box); }

  /// Call once the items are set.
  void build() {
    for (std::size_t level = 1; level < levels_; ++level) {
      for (std::size_t i = 0; i < starts_[level] - starts_[level - 1]; ++i)
        set(level, i, around(level - 1, i));
    }
  }

  [[nodiscard]] Bounds around_leaf(std::size_t leaf) const { return around(0, leaf); }

  /// A bit for each item of a leaf that meets the box.
  [[nodiscard]] std::uint32_t in_leaf(std::size_t leaf, Bounds box) const {
    return meet(nodes_[leaf], box);
  }

  /// Whether test(leaf) holds for any leaf that meets the box.
  template <class Test>
  bool any_leaf(Bounds box, const Test& test) const {
    if (levels_ == 1) return test(0);
    std::array<std::uint32_t, most_levels> left;  // NOLINT(*-member-init)
    std::size_t level = levels_ - 1;
    std::size_t node = 0;
    for (left[level] = meet(nodes_.back(), box); level < levels_;) {
      if (left[level] == 0) {
        ++level;
        node /= fan;
        continue;
      }
      const std::size_t child = fan * node + std::countr_zero(left[level]);
      left[level] &= left[level] - 1;
      if (level == 1) {
        if (test(child)) return true;
      } else {
        node = child;
        --level;
        left[level] = meet(nodes_[starts_[level] + node], box);
      }
    }
    return false;
  }

 private:
  using Lanes = std::int16_t __attribute__((vector_size(16)));
  static constexpr std::size_t most_levels = 9;

  struct Node {
    std::array<std::array<Lanes, 2>, 4> sides;
  };

  void set(std::size_t level, std::size_t item, Bounds box) {
    Node& node = nodes_[starts_[level] + item / fan];
    for (int side = 0; side < 4; ++side) node.sides[side][item % fan / 8][item % 8] = box[side];
  }

  [[nodiscard]] Bounds around(std::size_t level, std::size_t node) const {
    Bounds box{};
    for (int side = 0; side < 4; ++side) {
      const auto& [a, b] = nodes_[starts_[level] + node].sides[side];
      const auto fold = [](Lanes u, Lanes v) { return u < v ? u : v; };
      Lanes least = fold(a, b);
      least = fold(least, __builtin_shufflevector(least, least, 4, 5, 6, 7, 4, 5, 6, 7));
      least = fold(least, __builtin_shufflevector(least, least, 2, 3, 2, 3, 2, 3, 2, 3));
      box[side] = std::min(least[0], least[1]);
    }
    return box;
  }

  static std::uint32_t meet(const Node& node, Bounds box) {
    const Bounds limits = -box;
    const auto misses = [&](int k) {
      return (node.sides[0][k] > limits[2]) | (node.sides[1][k] > limits[3]) |
             (node.sides[2][k] > limits[0]) | (node.sides[3][k] > limits[1]);
    };
#ifdef __SSE2__
    return 0xffff ^ _mm_movemask_epi8(_mm_packs_epi16(reinterpret_cast<__m128i>(misses(0)),
                                                      reinterpret_cast<__m128i>(misses(1))));
#else
    std::uint32_t found = 0;
    for (std::uint32_t k = 0; k < fan; ++k) found |= (misses(k / 8)[k % 8] == 0 ? 1U : 0U) << k;
    return found;
#endif
  }

  Point origin_;
  double scale_;
  Buffer<Node> nodes_;  ///< Level by level, from the leaves.
  std::array<std::size_t, most_levels + 1> starts_{};
  std::size_t levels_ = 0;
};

}  // namespace tinbench
