#pragma once

// PackedTriangles in vector lanes, where each Side is one word: its apex is the low half, and its
// neighbour the high.

#include <bit>

#include "algorithms/triangulate/coarse_sites.hpp"
#include "algorithms/triangulate/packed_mesh.hpp"

namespace tinbench {

static_assert(std::endian::native == std::endian::little, "triangles are read as words");

template <Simd Words>
Words low_half(Words words) {
  return words & 0xffff;
}

template <Simd Words>
Words high_half(Words words) {
  return words >> 16;
}

template <Simd Words>
Words halves_of(Words low, Words high) {
  return (low & 0xffff) | (high & 0xffff0000);
}

/// A triangle as it is entered across an edge that has it on the right.
template <std::size_t Lanes>
struct EnteredTriangle {
  using Words = SimdVector<std::uint32_t, Lanes>;

  /// The low half of `start` is the edge's first vertex.
  static EnteredTriangle of(const PackedTriangle* triangles, Words triangle, Words start) {
    const auto [a, b, c, is_dug] = gather_records(triangles, triangle);
    const auto is_a = low_half(c) == low_half(start);
    const auto is_b = low_half(a) == low_half(start);
    return {{is_a ? a : (is_b ? b : c), is_a ? b : (is_b ? c : a), is_a ? c : (is_b ? a : b)},
            is_a ? Words{} : (is_b ? Words{} + 1 : Words{} + 2),
            is_dug};
  }

  std::array<Words, 3> sides;  ///< The first is that edge.
  Words entry;                 ///< Its place among the triangle's sides.
  Words is_dug;
};

/// A visibility walk in each lane. It is only a hint, so it needs no exact test.
template <std::size_t Lanes>
struct LaneWalker {
  using Words = SimdVector<std::uint32_t, Lanes>;
  using Reals = SimdVector<float, Lanes>;
  using Spot = CoarseSites::Several<Reals>;

  void start(const PackedTriangle* triangles, const CoarseSites& coarse, Words from, Words goal) {
    triangle = from;
    site = coarse.at<Reals>(goal);
    const auto words = gather_records(triangles, from);
    for (std::size_t k = 0; k < 3; ++k) {
      sides[k] = words[k];
      corners[k] = coarse.at<Reals>(low_half(words[k])) - site;
    }
  }

  /// Crosses the side that the site is furthest beyond. A lane that has none, or is in a ghost
  /// triangle, enters its own triangle again.
  void step(const PackedTriangle* triangles, const CoarseSites& coarse) {
    const auto cross = [&](int u, int v) {
      return corners[u].x * corners[v].y - corners[u].y * corners[v].x;
    };
    const std::array areas{cross(1, 2), cross(2, 0), cross(0, 1)};
    const Reals lower = min(areas[0], areas[1]);
    const auto is_1 = areas[1] < areas[0];
    const auto is_2 = areas[2] < lower;
    const auto is_real = abs(areas[0] + areas[1]) >= 0;
    const auto goes = is_real & (min(lower, areas[2]) < 0);
    const auto pick = [&](auto a, auto b, auto c) { return is_2 ? c : (is_1 ? b : a); };
    const auto turn = [&](Reals Spot::*axis) {
      const Reals from = pick(corners[1].*axis, corners[2].*axis, corners[0].*axis);
      const Reals to = pick(corners[2].*axis, corners[0].*axis, corners[1].*axis);
      corners[1].*axis = goes ? to : from;
      corners[2].*axis = goes ? from : to;
    };
    turn(&Spot::x);
    turn(&Spot::y);
    triangle = goes ? high_half(pick(sides[0], sides[1], sides[2])) : triangle;
    const Words from =
        goes ? pick(sides[1], sides[2], sides[0]) : pick(sides[2], sides[0], sides[1]);
    sides = EnteredTriangle<Lanes>::of(triangles, triangle, from).sides;
    corners[0] = coarse.at<Reals>(low_half(sides[0])) - site;
  }

  Words triangle;
  std::array<Words, 3> sides;
  std::array<Spot, 3> corners;  ///< Relative to the site.
  Spot site;
};

}  // namespace tinbench
