#pragma once

// Sibson's smooth form from six sums over the triangles in conflict, as sibson_sum.hpp has the
// plain one from two. Each triangle gives a weight w to each of its corners, at a distance r from
// the query.

#include "algorithms/interpolate/sibson_sum.hpp"
#include "algorithms/interpolate/vertex_gradients.hpp"

namespace tinbench::sibson {

class SmoothSum {
 public:
  [[nodiscard]] bool is_empty() const { return extremes_[0] == 0; }

  /// `moments` are w / r, w, w r and w r^2. `heights` are w times the corner's height, and w / r
  /// times that of its tangent plane. `extremes` are the size of the parts of a term, and its
  /// reach.
  void add(Quad moments, Pair heights, Pair extremes) {
    add_exactly(moments_, moments);
    add_exactly(heights_, heights);
    extremes_ = max(extremes_, extremes);
  }

  /// NaN if a term was, or if rounding may have cost more than six digits.
  [[nodiscard]] double height() const {
    const Quad w = moments_[0] + moments_[1];
    const Pair means = (heights_[0] + heights_[1]) / Pair{w[1], w[0]};
    const double spread = w[3] * w[0];
    const double value = means[0] + spread / (w[2] * w[1] + spread) * (means[1] - means[0]);
    const bool is_sound = extremes_[0] * extremes_[1] < 1e6 * w[3] && extremes_[0] < 1e6 * w[1];
    return is_sound && std::abs(value) < Box::infinity ? value : no_value;
  }

 private:
  template <class Real>
  static void add_exactly(std::array<Real, 2>& total, Real term) {
    const Real sum = total[0] + term;
    const Real taken = sum - total[0];
    total[1] += (total[0] - (sum - taken)) + (term - taken);
    total[0] = sum;
  }

  alignas(32) std::array<Quad, 2> moments_{};
  std::array<Pair, 2> heights_{};
  Pair extremes_{};
};

class SmoothTerms : public Terms {
 public:
  using Source = VertexGradients;
  using Total = SmoothSum;

  static const Terrain* terrain_of(const VertexGradients* gradients) {
    return &gradients->terrain();
  }

  SmoothTerms(const VertexGradients& gradients, const FourTriangles& triangles)
      : Terms(gradients.terrain(), triangles) {
    ByCorner<Quad> xs;
    ByCorner<Quad> ys;
    for (std::uint32_t k = 0; k < 3; ++k) {
      const auto at = [&](int lane) { return gradients.at(3 * triangles[lane] + k); };
      const QuadPoint slopes = QuadPoint::of(at(0), at(1), at(2), at(3));
      xs[k] = slopes.x;
      ys[k] = slopes.y;
    }
    slopes_x_ = in_order(xs);
    slopes_y_ = in_order(ys);
  }

  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): its users are templates.
  void spread(int lane) {
    Terms::spread(lane);
    for (std::size_t k = 0; k < 3; ++k) {
      slopes_x_[k] = four(slopes_x_[k][lane]);
      slopes_y_[k] = four(slopes_y_[k][lane]);
    }
  }

  /// As Terms::add_to().
  void add_to(const std::array<SmoothSum*, 4>& sums, const View& view,
              const ByCorner<QuadMask>& rim, QuadMask unsure) const {
    ByCorner<Quad> weights;
    for (std::size_t k = 0; k < 3; ++k) weights[(k + 2) % 3] = view.cross[k] - to_centre_[k];
    for (std::size_t k = 0; k < 3; ++k) {
      const auto [of_both, of_end] = rim_terms(view, k, rim[k], unsure);
      weights[k] += of_both - 0.5 * of_end;
      weights[(k + 1) % 3] += 0.5 * of_end;
    }
    std::array<Quad, 4> moments{};
    Quad linear{};
    Quad tangent{};
    for (std::size_t k = 0; k < 3; ++k) {
      const Quad near = weights[k] / square_root(view.squared[k]);
      moments = {moments[0] + near, moments[1] + weights[k], moments[2] + near * view.squared[k],
                 moments[3] + weights[k] * view.squared[k]};
      linear += weights[k] * rises_[k];
      tangent += near * (rises_[k] - dot({slopes_x_[k], slopes_y_[k]}, view.offsets[k]));
    }
    linear = as_quad(as_mask(linear + base_ * moments[1]) | unsure);
    tangent += base_ * moments[0];
    const auto pairs = [](Quad a, Quad b) {
      return std::array<Quad, 2>{__builtin_shufflevector(a, b, 0, 4, 2, 6),
                                 __builtin_shufflevector(a, b, 1, 5, 3, 7)};
    };
    const std::array first = pairs(moments[0], moments[1]);
    const std::array second = pairs(moments[2], moments[3]);
    const std::array heights = pairs(linear, tangent);
    for (int lane = 0; lane < 4; ++lane) {
      const auto own = [&](const std::array<Quad, 2>& all) {
        return lane < 2 ? low_half(all[lane % 2]) : high_half(all[lane % 2]);
      };
      sums[lane]->add(joined(own(first), own(second)), own(heights),
                      Pair{extremes_[lane][2], view.reach[lane]});
    }
  }

 private:
  ByCorner<Quad> slopes_x_;
  ByCorner<Quad> slopes_y_;
};

}  // namespace tinbench::sibson
