#pragma once
// The kernels that `incremental` compares with the filtered one.

#include "algorithms/core/exact_vector.hpp"
#include "algorithms/core/predicates.hpp"

namespace tinbench::incremental {

/// Decides every test in exact arithmetic, with no filter before it.
template <bool Counting>
class ExactKernel : public Kernel<Counting> {
 public:
  using Kernel<Counting>::Kernel;

  [[nodiscard]] int orientation(Point a, Point b, Point c) const {
    this->count(&Counters::orientation_tests);
    return ExactVector(a, c).cross(ExactVector(b, c)).sign();
  }

  [[nodiscard]] bool in_circle(Point a, Point b, Point c, Point d) const {
    this->count(&Counters::circle_tests);
    const ExactVector u(a, d);
    const ExactVector v(b, d);
    const ExactVector w(c, d);
    const int sign = (u.lift() * v.cross(w) + v.lift() * w.cross(u) + w.lift() * u.cross(v)).sign();
    return sign != 0 ? sign > 0 : exact::in_circle(a, b, c, d, nullptr);
  }
};

/// How near to zero a rounded determinant must be to be computed again exactly, and how near two
/// points must be to count as one.
struct Thresholds {
  double orientation = 0;
  double circle = 0;
  double merge_distance = 0;

  /// Lucas states the distance. The other two are those of his library, Tinfour.
  static Thresholds for_spacing(double spacing) {
    const double ulp = std::nextafter(spacing, HUGE_VAL) - spacing;
    return {0x1p16 * ulp, 0x1p28 * ulp, spacing / 10'000};
  }
};

/// Trusts the sign of any rounded determinant that is not under its threshold. Its answers can
/// contradict each other, and so lead a walk in circles.
template <bool Counting>
class RoundingKernel : public Kernel<Counting> {
 public:
  RoundingKernel(Counters* counters, const Thresholds& thresholds)
      : Kernel<Counting>(counters), thresholds_(thresholds) {}

  /// After so many more orientation tests, all points count as collinear, which ends any walk.
  void limit_tests(std::size_t count) { tests_left_ = count; }

  [[nodiscard]] bool merges(Point a, Point b) const {
    return squared_length(a - b) <= thresholds_.merge_distance * thresholds_.merge_distance;
  }

  [[nodiscard]] int orientation(Point a, Point b, Point c) const {
    if (tests_left_ == 0) return 0;
    --tests_left_;
    this->count(&Counters::orientation_tests);
    const double value = cross(a - c, b - c);
    if (std::abs(value) >= thresholds_.orientation) return Estimate{value, 0}.sign();
    this->count(&Counters::exact_fallbacks);
    return exact::orientation(a, b, c);
  }

  /// False if d equals one of the others, as the determinant is then 0 despite rounding.
  [[nodiscard]] bool in_circle(Point a, Point b, Point c, Point d) const {
    this->count(&Counters::circle_tests);
    const Point u = a - d;
    const Point v = b - d;
    const Point w = c - d;
    const double value = squared_length(u) * cross(v, w) + squared_length(v) * cross(w, u) +
                         squared_length(w) * cross(u, v);
    if (std::abs(value) >= thresholds_.circle) return value > 0;
    this->count(&Counters::exact_fallbacks);
    return exact::side_of_circle(a, b, c, d, nullptr) > 0;
  }

 private:
  Thresholds thresholds_;
  mutable std::size_t tests_left_ = 0;
};

}  // namespace tinbench::incremental
