#pragma once

// The convex pieces that an overlay cuts triangles into.

#include "algorithms/interpolate/terrain.hpp"

namespace tinbench::overlay {

/// A corner of a piece: its offset from the triangle being measured, and a height.
struct Corner {
  Point p;
  double z;
};
using Triangle = std::array<Corner, 3>;

inline Triangle triangle_of(const Terrain& terrain, TriangleId t, Point origin) {
  Triangle triangle;
  for (std::uint32_t k = 0; k < 3; ++k) {
    const VertexId v = terrain.mesh().origin[3 * t + k];
    triangle[k] = {terrain.points()[v] - origin, terrain.heights()[v]};
  }
  return triangle;
}

inline double height_in(const Triangle& t, Point p) {
  return facet_sample({t[0].p, t[1].p, t[2].p}, {t[0].z, t[1].z, t[2].z}, p).value;
}

/// A convex polygon with heights, in fixed storage. Rounding can make a cut add more than one
/// corner, but never half as many again.
struct Piece {
  std::array<Corner, 48> corners;
  std::size_t size = 0;

  Piece() {}  // NOLINT(*-default): "= default" would let the corners be cleared.
  explicit Piece(const Triangle& triangle) : size(3) {
    std::ranges::copy(triangle, corners.begin());
  }

  void add(Corner corner) { corners[size++] = corner; }

  /// The part where the linear function `level` is not negative.
  template <class Level>
  void cut_into(Piece& kept, const Level& level) const {
    kept.size = 0;
    if (size < 3) return;
    std::size_t count = 0;
    Corner a = corners[size - 1];
    double at_a = level(a);
    // Both corners are always written, and counted only if wanted: branches here are coin tosses.
    for (std::size_t i = 0; i < size; ++i) {
      const Corner b = corners[i];
      const double at_b = level(b);
      const double share = at_a / (at_a - at_b);
      kept.corners[count] = {a.p + share * (b.p - a.p), a.z + share * (b.z - a.z)};
      count += static_cast<std::size_t>((at_a < 0) != (at_b < 0));
      kept.corners[count] = b;
      count += static_cast<std::size_t>(at_b >= 0);
      a = b;
      at_a = at_b;
    }
    kept.size = count;
  }

  void cut_into(Piece& kept, const Triangle& window) const {
    const auto left_of = [&](int from, int to) {
      return [start = window[from].p, along = window[to].p - window[from].p](const Corner& c) {
        return cross(along, c.p - start);
      };
    };
    Piece between;
    cut_into(kept, left_of(0, 1));
    kept.cut_into(between, left_of(1, 2));
    between.cut_into(kept, left_of(2, 0));
  }

  /// Its area, and the integral of z over it.
  [[nodiscard]] std::pair<double, double> integrate() const {
    double area = 0;
    double integral = 0;
    for (std::size_t i = 2; i < size; ++i) {
      const double part = cross(corners[i - 1].p - corners[0].p, corners[i].p - corners[0].p);
      area += part;
      integral += part * (corners[0].z + corners[i - 1].z + corners[i].z);
    }
    return {area / 2, integral / 6};
  }
};

}  // namespace tinbench::overlay
