#include "algorithms/core/facet.hpp"

#include "algorithms/core/double_double.hpp"
#include "algorithms/core/dyadic.hpp"
#include "algorithms/core/predicates.hpp"

namespace tinbench {

double precise_cross(Point a, Point b, Point c) {
  const Estimate estimate = estimate_cross(b - a, c - a);
  if (std::abs(estimate.value) >= 1e13 * estimate.error) return estimate.value;
  const auto cross_by = [&](const auto& gap) {
    return gap(b.x, a.x) * gap(c.y, a.y) - gap(b.y, a.y) * gap(c.x, a.x);
  };
  const double finer =
      cross_by([](double to, double from) { return DoubleDouble::sum(to, -from); }).high;
  if (std::abs(finer) >= 100 * estimate.error) return finer;
  return cross_by([](double to, double from) { return Dyadic(to) - Dyadic(from); }).to_double();
}

}  // namespace tinbench
