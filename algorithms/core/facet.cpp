#include "algorithms/core/facet.hpp"

#include "algorithms/core/dyadic.hpp"
#include "algorithms/core/predicates.hpp"

namespace tinbench {

double precise_cross(Point a, Point b, Point c) {
  const Estimate estimate = estimate_cross(b - a, c - a);
  if (std::abs(estimate.value) >= 1e13 * estimate.error) return estimate.value;
  const auto gap = [](double to, double from) { return Dyadic(to) - Dyadic(from); };
  return (gap(b.x, a.x) * gap(c.y, a.y) - gap(b.y, a.y) * gap(c.x, a.x)).to_double();
}

}  // namespace tinbench
