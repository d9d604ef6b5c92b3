#include "algorithms/triangulate/sweep_events.hpp"

#include "algorithms/core/dyadic.hpp"
#include "algorithms/core/predicates.hpp"

namespace tinbench::sweepline {
namespace {

Dyadic difference(double a, double b) { return Dyadic(a) - Dyadic(b); }
Dyadic lift(const Dyadic& x, const Dyadic& y) { return x * x + y * y; }

/// An event's position as (rational + sqrt(radicand)) / divisor, with a positive divisor.
struct ExactEvent {
  Dyadic divisor;
  Dyadic rational;
  Dyadic radicand;
};

ExactEvent exact_event(const Triple& t) {
  const Dyadic ux = difference(t[1].x, t[0].x);
  const Dyadic uy = difference(t[1].y, t[0].y);
  const Dyadic vx = difference(t[2].x, t[0].x);
  const Dyadic vy = difference(t[2].y, t[0].y);
  const Dyadic lift_u = lift(ux, uy);
  const Dyadic lift_v = lift(vx, vy);
  const Dyadic divisor = Dyadic(2) * (ux * vy - uy * vx);
  const Dyadic centre_x = lift_u * vy - lift_v * uy;
  return {divisor, Dyadic(t[0].x) * divisor + centre_x, lift(centre_x, lift_v * ux - lift_u * vx)};
}

/// The sign of a + sqrt(b).
int sign_with_root(const Dyadic& a, const Dyadic& b) {
  return a.sign() >= 0 ? std::max(a.sign(), b.sign()) : (b - a * a).sign();
}

bool is_half_of(const Triple& t, const Box& box) {
  return std::ranges::all_of(t, [&](Point p) {
    return (p.x == box.low.x || p.x == box.high.x) && (p.y == box.low.y || p.y == box.high.y);
  });
}

/// Halves of equal cells in one column of a grid tie, and a grid has millions of such pairs.
bool tie_on_grid(const Triple& first, const Triple& second) {
  const Box a = bounding_box(first);
  const Box b = bounding_box(second);
  return a.low.x == b.low.x && a.high.x == b.high.x && is_half_of(first, a) &&
         is_half_of(second, b) && compare_lengths(a.low, a.high, b.low, b.high) == 0;
}

}  // namespace

CloseEvent close_event(const Triple& triple) {
  // The formula and the bounds of circumcircle(), with a smaller roundoff.
  constexpr double fine_roundoff = 0x1p-100;
  const auto [a, b, c] = triple;
  const auto [ux, uy, vx, vy] =
      std::array{DoubleDouble::sum(b.x, -a.x), DoubleDouble::sum(b.y, -a.y),
                 DoubleDouble::sum(c.x, -a.x), DoubleDouble::sum(c.y, -a.y)};
  const DoubleDouble lift_u = ux * ux + uy * uy;
  const DoubleDouble lift_v = vx * vx + vy * vy;
  const DoubleDouble area = ux * vy - uy * vx;
  const DoubleDouble inverse = DoubleDouble{0.5} / area;
  const DoubleDouble x = (lift_u * vy - lift_v * uy) * inverse;
  const DoubleDouble y = (lift_v * ux - lift_u * vx) * inverse;
  const DoubleDouble radius = square_root(x * x + y * y);

  const double divisor_error = 8 * fine_roundoff * (lift_u.high + lift_v.high);
  if (!(area.high > 32 * divisor_error)) return {{}, Box::infinity};
  return {DoubleDouble{a.x} + x + radius,
          radius.high * (24 * divisor_error * inverse.high + 32 * fine_roundoff) +
              8 * fine_roundoff * std::abs(a.x)};
}

int compare_events(const Triple& first, const Triple& second) {
  if (tie_on_grid(first, second)) return 0;
  const ExactEvent e = exact_event(first);
  const ExactEvent f = exact_event(second);
  // The sign of a + sqrt(b) - sqrt(c).
  const Dyadic a = e.rational * f.divisor - f.rational * e.divisor;
  const Dyadic b = e.radicand * (f.divisor * f.divisor);
  const Dyadic c = f.radicand * (e.divisor * e.divisor);
  const int roots = (b - c).sign();
  if (a.sign() * roots >= 0) return a.sign() != 0 ? a.sign() : roots;
  return a.sign() * sign_with_root(a * a - b - c, Dyadic(4) * b * c);
}

int compare_event(const Triple& triple, double x) {
  const ExactEvent e = exact_event(triple);
  return sign_with_root(e.rational - Dyadic(x) * e.divisor, e.radicand);
}

bool is_below_breakpoint(Point site, Point upper, Point lower) {
  // Two parabolas cross twice, once on each side of the later focus.
  if (lower < upper ? site.y >= upper.y : site.y <= lower.y) return upper < lower;

  // The site meets the arc that is nearer: at |offset|^2 / (2 * offset.x) behind the sweep line.
  const Point u = site - upper;
  const Point l = site - lower;
  const double to_upper = squared_length(u) * l.x;
  const double to_lower = squared_length(l) * u.x;
  const Estimate estimate{to_upper - to_lower, 8 * roundoff * (to_upper + to_lower)};
  if (estimate.has_certain_sign()) return estimate.value > 0;
  const Dyadic ux = difference(site.x, upper.x);
  const Dyadic lx = difference(site.x, lower.x);
  return (lift(ux, difference(site.y, upper.y)) * lx - lift(lx, difference(site.y, lower.y)) * ux)
             .sign() >= 0;
}

}  // namespace tinbench::sweepline
