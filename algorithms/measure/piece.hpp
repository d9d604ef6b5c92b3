#pragma once

// The convex pieces that an overlay cuts triangles into.

#include <bit>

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

  /// Clips the piece to where the linear function `level` is not negative, into `kept`.
  template <class Level>
  void cut_into(Piece& kept, const Level& level) const {
    kept.size = 0;
    if (size < 3) return;
    std::size_t count = 0;
    Corner a = corners[size - 1];
    double at_a = level(a);
    // Both corners are always written, and counted only if wanted: branches here would be
    // unpredictable.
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

  struct Sums {
    double area = 0;
    double integral = 0;  ///< The integral of z.
    double low = 0;       ///< The range of z.
    double high = 0;
  };

  [[nodiscard]] Sums integrate() const {
    if (size < 3) return {};
    Sums sums{0, 0, std::min(corners[0].z, corners[1].z), std::max(corners[0].z, corners[1].z)};
    for (std::size_t i = 2; i < size; ++i) {
      const double part = cross(corners[i - 1].p - corners[0].p, corners[i].p - corners[0].p);
      sums = {sums.area + part,
              sums.integral + part * (corners[0].z + corners[i - 1].z + corners[i].z),
              std::min(sums.low, corners[i].z), std::max(sums.high, corners[i].z)};
    }
    return {sums.area / 2, sums.integral * (1.0 / 6), sums.low, sums.high};
  }

  /// The area and integral of the part where z has that sign; `low` and `high` are not set.
  [[nodiscard]] Sums integrate_where(double sign) const {
    std::uint64_t inside = 0;
    for (std::size_t i = 0; i < size; ++i)
      inside |= static_cast<std::uint64_t>(sign * corners[i].z > 0) << i;
    const std::uint64_t firsts = inside & ~(inside << 1 | inside >> (size - 1));
    if (firsts == 0 || (firsts & (firsts - 1)) != 0) [[unlikely]] {
      Piece part;
      cut_into(part, [sign](const Corner& c) { return sign * c.z; });
      return part.integrate();
    }
    // Its corners are one run, with a zero at each end. It is summed as a fan from the first zero.
    const auto zero = [&](Corner a, Corner b) { return a.p + a.z / (a.z - b.z) * (b.p - a.p); };
    std::size_t i = std::countr_zero(firsts);
    Corner last = corners[i];
    const Point hub = zero(last, corners[(i == 0 ? size : i) - 1]);
    Sums sums;
    while (true) {
      i = i + 1 == size ? 0 : i + 1;
      const bool ends = (inside >> i & 1) == 0;
      const Corner onward = ends ? Corner{zero(last, corners[i]), 0} : corners[i];
      const double part = cross(last.p - hub, onward.p - hub);
      sums = {sums.area + part, sums.integral + part * (last.z + onward.z)};
      if (ends) return {sums.area / 2, sums.integral * (1.0 / 6)};
      last = onward;
    }
  }
};

}  // namespace tinbench::overlay
