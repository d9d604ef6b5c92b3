#pragma once

// Sibson's height as a quotient of two sums, with one term for each triangle whose circumcircle
// holds the query. A term depends only on its triangle and the query, and the sums are exact, so a
// walk and a scan give the same bits in whatever order they meet the triangles.
//
// With u and v from the query to the ends of an edge e, and X = cross(u, e), four times the area
// that the query's cell takes from a vertex is made of (see sibson.cpp):
//   X - |e|^2 cot(apex) / 2   to the apex, for each edge of a triangle in conflict;
//   X - |e|^2 (u.v) / 2X      to both ends together, for each edge on the rim of the cavity,
//   |u|^2 (v.e) / 2X          of which this goes to the edge's end.

#include "algorithms/core/predicates.hpp"
#include "algorithms/core/quad.hpp"
#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {
class VertexGradients;
}

namespace tinbench::sibson {

/// The sums for one query.
struct Sum {
  /// The weighted heights and the weights. Each is the sum of these two, without rounding.
  Pair high{0, 0};
  Pair low{0, 0};
  /// Over its triangles, the largest height, negated height, and size of the parts of a term.
  Quad extremes{-Box::infinity, -Box::infinity, 0, 0};

  [[nodiscard]] bool is_empty() const { return extremes[2] == 0; }

  void add(Pair term, Quad of_triangle) {
    const Pair sum = high + term;
    const Pair taken = sum - high;
    low += (high - (sum - taken)) + (term - taken);
    high = sum;
    extremes = max(extremes, of_triangle);
  }

  /// NaN if a term was, or if rounding may have cost more than six digits.
  [[nodiscard]] double height() const {
    const Pair total = high + low;
    const double value = total[0] / total[1];
    const bool is_sound = extremes[2] < 1e6 * total[1] && std::abs(value) < Box::infinity;
    return is_sound ? std::min(std::max(value, -extremes[1]), extremes[0]) : no_value;
  }
};

/// A value for each corner or edge, of four triangles. Edge k runs from corner k to the next.
template <class T>
using ByCorner = std::array<T, 3>;
using FourTriangles = std::array<TriangleId, 4>;

inline QuadPoint corners_of(const Terrain& terrain, const FourTriangles& triangles, std::size_t k) {
  const auto at = [&](int lane) -> const Point& {
    return terrain.points()[terrain.mesh().origin[3 * std::size_t{triangles[lane]} + k]];
  };
  return QuadPoint::of(at(0), at(1), at(2), at(3));
}

/// Four triangles, one in each lane, set up to give their terms for many queries.
class Terms {
 public:
  using Source = Terrain;
  using Total = Sum;

  static const Terrain* terrain_of(const Terrain* terrain) { return terrain; }

  /// Where the queries are, relative to the corners and edges.
  struct View {
    ByCorner<Quad> cross;         ///< X.
    ByCorner<Quad> dot;           ///< u.v
    ByCorner<Quad> along;         ///< v.e
    ByCorner<Quad> squared;       ///< |u|^2
    Quad reach;                   ///< The sum of those.
    ByCorner<QuadPoint> offsets;  ///< u
  };

  Terms(const Terrain& terrain, const FourTriangles& triangles) {
    ByCorner<Quad> xs{};
    ByCorner<Quad> ys{};
    ByCorner<Quad> heights{};
    for (std::size_t k = 0; k < 3; ++k) {
      const auto height = [&](int lane) {
        return terrain.heights()[terrain.mesh().origin[3 * std::size_t{triangles[lane]} + k]];
      };
      const QuadPoint corner = corners_of(terrain, triangles, k);
      xs[k] = corner.x;
      ys[k] = corner.y;
      heights[k] = joined(Pair{height(0), height(1)}, Pair{height(2), height(3)});
    }
    const auto precedes = [&](std::size_t i, std::size_t j) {
      return (xs[i] < xs[j]) | ((xs[i] == xs[j]) & (ys[i] < ys[j]));
    };
    second_is_first_ = precedes(1, 0) & precedes(1, 2);
    third_is_first_ = precedes(2, 0) & precedes(2, 1);
    set_shape(in_order(xs), in_order(ys));
    set_heights(in_order(heights));
  }

  /// From the mesh's order of corners to that of the terms, which starts at the lexicographically
  /// first, so that they round alike however the mesh is numbered.
  [[nodiscard]] ByCorner<Quad> in_order(const ByCorner<Quad>& values) const {
    const auto turned = [&](std::size_t k) {
      const Quad once = second_is_first_ < 0 ? values[(k + 1) % 3] : values[k];
      return third_is_first_ < 0 ? values[(k + 2) % 3] : once;
    };
    return {turned(0), turned(1), turned(2)};
  }

  /// Puts one lane's triangle in every lane.
  void spread(int lane) {
    for (std::size_t k = 0; k < 3; ++k) {
      for (Quad* part : {&corners[k].x, &corners[k].y, &edges[k].x, &edges[k].y, &half_squares_[k],
                         &to_centre_[k], &rises_[k], &half_climbs_[k]})
        *part = four((*part)[lane]);
    }
    base_ = four(base_[lane]);
    extremes_.fill(Quad(extremes_[lane]));
  }

  [[nodiscard]] View seen_from(const QuadPoint& queries) const {
    const ByCorner<QuadPoint> to{corners[0] - queries, corners[1] - queries, corners[2] - queries};
    View view;
    view.offsets = to;
    for (std::size_t k = 0; k < 3; ++k) {
      view.cross[k] = cross(to[k], edges[k]);
      view.dot[k] = dot(to[k], to[(k + 1) % 3]);
      view.along[k] = dot(to[(k + 1) % 3], edges[k]);
      view.squared[k] = dot(to[k], to[k]);
    }
    view.reach = view.squared[0] + view.squared[1] + view.squared[2];
    return view;
  }

  /// Adds each lane's term to its sum. `rim` marks the edges with no conflict beyond them. A lane
  /// in `unsure`, or whose query is too near the line of a rim edge, adds NaN.
  void add_to(const std::array<Sum*, 4>& sums, const View& view, const ByCorner<QuadMask>& rim,
              QuadMask unsure) const {
    Quad weights{};
    Quad rises =
        rises_[2] * (view.cross[0] - to_centre_[0]) + rises_[1] * (view.cross[2] - to_centre_[2]);
    for (std::size_t k = 0; k < 3; ++k) {
      const auto [of_both, of_end] = rim_terms(view, k, rim[k], unsure);
      weights = k == 0 ? of_both : weights + of_both;
      rises += k == 0 ? half_climbs_[k] * of_end : half_climbs_[k] * of_end + rises_[k] * of_both;
    }
    weights = as_quad(as_mask(weights) | unsure);
    rises += base_ * weights;
    const Quad even = __builtin_shufflevector(rises, weights, 0, 4, 2, 6);
    const Quad odd = __builtin_shufflevector(rises, weights, 1, 5, 3, 7);
    sums[0]->add(low_half(even), extremes_[0]);
    sums[1]->add(low_half(odd), extremes_[1]);
    sums[2]->add(high_half(even), extremes_[2]);
    sums[3]->add(high_half(odd), extremes_[3]);
  }

  ByCorner<QuadPoint> corners;
  ByCorner<QuadPoint> edges;

 protected:
  /// What edge k gives to both its ends, and twice what of that goes to its end; 0 off the rim.
  [[nodiscard]] std::array<Quad, 2> rim_terms(const View& view, std::size_t k, QuadMask rim,
                                              QuadMask& unsure) const {
    const Quad inverse = where(rim, 1 / view.cross[k]);
    unsure |= rim & (view.cross[k] * abs(view.cross[k]) <= 2e-10 * view.reach * half_squares_[k]);
    return {where(rim, view.cross[k] - half_squares_[k] * (view.dot[k] * inverse)),
            view.squared[k] * (view.along[k] * inverse)};
  }

  void set_shape(const ByCorner<Quad>& xs, const ByCorner<Quad>& ys) {
    for (std::size_t k = 0; k < 3; ++k) corners[k] = {xs[k], ys[k]};
    for (std::size_t k = 0; k < 3; ++k) {
      edges[k] = corners[(k + 1) % 3] - corners[k];
      half_squares_[k] = 0.5 * dot(edges[k], edges[k]);
    }
    const Quad inverse_area = -1 / twice_area();
    for (std::size_t k = 0; k < 3; ++k)
      to_centre_[k] =
          half_squares_[k] * (dot(edges[(k + 1) % 3], edges[(k + 2) % 3]) * inverse_area);
  }

  /// To twelve digits or more, from a corner where little cancels.
  [[nodiscard]] Quad twice_area() const {
    Quad area{};
    QuadMask is_rough = ~QuadMask{};
    for (std::size_t k = 0; k < 2; ++k) {
      const Quad left = edges[k].x * edges[k + 1].y;
      const Quad right = edges[k].y * edges[k + 1].x;
      area = k == 0 ? left - right : (is_rough < 0 ? left - right : area);
      is_rough &= left - right < 4e12 * roundoff * abs(left + right);
      if (!any(is_rough)) [[likely]]
        return area;
    }
    for (int lane = 0; lane < 4; ++lane) {
      if (is_rough[lane] != 0)  // Fallback: a sliver.
        area[lane] = precise_cross(corners[0].at(lane), corners[1].at(lane), corners[2].at(lane));
    }
    return area;
  }

  void set_heights(const ByCorner<Quad>& heights) {
    base_ = heights[0];
    Quad size{};
    for (std::size_t k = 0; k < 3; ++k) {
      rises_[k] = heights[k] - base_;
      half_climbs_[k] = 0.5 * (heights[(k + 1) % 3] - heights[k]);
      size = max(size, half_squares_[k] + abs(to_centre_[k]));
    }
    const Quad highest = max(max(heights[0], heights[1]), heights[2]);
    const Quad lowest = -min(min(heights[0], heights[1]), heights[2]);
    const Quad even = __builtin_shufflevector(highest, lowest, 0, 4, 2, 6);
    const Quad odd = __builtin_shufflevector(highest, lowest, 1, 5, 3, 7);
    extremes_ = {__builtin_shufflevector(even, size, 0, 1, 4, 4),
                 __builtin_shufflevector(odd, size, 0, 1, 5, 5),
                 __builtin_shufflevector(even, size, 2, 3, 6, 6),
                 __builtin_shufflevector(odd, size, 2, 3, 7, 7)};
  }

  QuadMask second_is_first_;
  QuadMask third_is_first_;
  ByCorner<Quad> half_squares_;
  ByCorner<Quad> to_centre_;  ///< |e|^2 cot(apex) / 2
  Quad base_;                 ///< The first corner's height, to which the others are relative.
  ByCorner<Quad> rises_;
  ByCorner<Quad> half_climbs_;
  std::array<Quad, 4> extremes_;  ///< By lane, as in Sum.
};

/// A triangle in conflict, and which of its edges are on the rim: 1 or 0, in the mesh's order.
struct InConflict {
  HalfedgeId entry;
  std::array<std::uint8_t, 3> is_rim;
};

/// The height at p by a search of its cavity, or NaN where the sum is not sound. The cavity's
/// triangles are left in `cavity`.
double height_by_walk(const Terrain& terrain, Terrain::Location at, Point p,
                      std::vector<InConflict>& cavity);

/// The same for Sibson's smooth form.
double height_by_walk(const VertexGradients& gradients, Terrain::Location at, Point p,
                      std::vector<InConflict>& cavity);

}  // namespace tinbench::sibson
