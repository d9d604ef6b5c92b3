#pragma once

// Exact geometric signs: a floating-point filter (Shewchuk 1997), then integer arithmetic.
// Every function requires coordinates that passed check_points(), and -ffp-contract=off.

#include <cmath>
#include <cstdint>

#include "algorithms/core/counters.hpp"
#include "algorithms/core/filters.hpp"

namespace tinbench {

namespace exact {

int orientation(Point a, Point b, Point c);
/// The exact in-circle sign. It tries a tighter filter first, and adds 1 to *fallbacks, if given,
/// when that fails too.
int side_of_circle(const Point& a, const Point& b, const Point& c, const Point& d,
                   std::uint64_t* fallbacks);
/// side_of_circle() with ties broken by the symbolic perturbation of Kernel::in_circle().
bool in_circle(const Point& a, const Point& b, const Point& c, const Point& d,
               std::uint64_t* fallbacks);

}  // namespace exact

/// The predicates, with or without counting. Algorithms take one as a template argument, so that
/// counters cost nothing when off.
template <bool Counting>
class Kernel {
 public:
  explicit Kernel(Counters* counters = nullptr) : counters_(counters) {}

  void count(std::uint64_t Counters::*counter, std::uint64_t amount = 1) const {
    if constexpr (Counting) counters_->*counter += amount;
  }

  /// +1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 only if truly collinear.
  [[nodiscard]] int orientation(Point a, Point b, Point c) const {
    count(&Counters::orientation_tests);
    const Estimate estimate = estimate_cross(a - c, b - c);
    if (std::abs(estimate.value) >= estimate.error) [[likely]]
      return estimate.sign();
    count(&Counters::exact_fallbacks);
    return exact::orientation(a, b, c);
  }

  /// +1 if d is inside the circle through a, b, c; -1 if outside; 0 only if truly on it.
  /// Requires: a, b, c turn counter-clockwise; otherwise the sign is reversed.
  [[nodiscard]] int side_of_circle(Point a, Point b, Point c, Point d) const {
    count(&Counters::circle_tests);
    const Estimate estimate = estimate_circle(a, b, c, d);
    if (estimate.has_certain_sign()) [[likely]]
      return estimate.sign();
    return exact::side_of_circle(a, b, c, d, fallbacks());
  }

  /// Whether d is inside the circle through a, b, c, with no ties: of four cocircular points, the
  /// lexicographically last counts as just outside the circle of the others. That rule depends on
  /// coordinates alone, so it makes the Delaunay triangulation unique.
  /// Requires: a, b, c turn counter-clockwise. False if d equals one of them.
  [[nodiscard]] bool in_circle(const Point& a, const Point& b, const Point& c,
                               const Point& d) const {
    count(&Counters::circle_tests);
    const Estimate estimate = estimate_circle(a, b, c, d);
    if (estimate.has_certain_sign()) [[likely]]
      return estimate.value > 0;
    return exact::in_circle(a, b, c, d, fallbacks());
  }

  /// The counter to pass to exact::in_circle(), for callers that run the first filter themselves.
  [[nodiscard]] std::uint64_t* fallbacks() const {
    return Counting ? &counters_->exact_fallbacks : nullptr;
  }

 private:
  Counters* counters_;
};

/// Calls algorithm(kernel) with a kernel that counts only if `counters` is given.
template <class Algorithm>
auto with_kernel(Counters* counters, const Algorithm& algorithm) {
  return counters != nullptr ? algorithm(Kernel<true>(counters)) : algorithm(Kernel<false>());
}

inline int orientation(Point a, Point b, Point c) { return Kernel<false>().orientation(a, b, c); }

inline int side_of_circle(Point a, Point b, Point c, Point d) {
  return Kernel<false>().side_of_circle(a, b, c, d);
}

inline bool in_circle(Point a, Point b, Point c, Point d) {
  return Kernel<false>().in_circle(a, b, c, d);
}

/// Whether p lies strictly between a and b. Requires: the three are collinear.
inline bool is_between(Point a, Point b, Point p) { return (a < p && p < b) || (b < p && p < a); }

/// The sign of |a - b| - |c - d|.
int compare_lengths(Point a, Point b, Point c, Point d);

/// +1 if d lies on the side of the plane a, b, c from which they turn counter-clockwise, -1 on
/// the other side, 0 only if truly coplanar.
int side_of_plane(Point3 a, Point3 b, Point3 c, Point3 d);

}  // namespace tinbench
