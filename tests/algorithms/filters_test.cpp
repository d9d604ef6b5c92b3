// Each floating-point filter meets determinants that are nearly zero, where rounding decides the
// sign. Its bound must cover every error, and a bound that is much too small must be caught.

#include "algorithms/core/dyadic.hpp"
#include "algorithms/core/hash.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/triangulate/coarse_sites.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/synthetic/portable_math.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

/// What a filter says of one input, and the true sign.
struct Filtered {
  Estimate estimate;
  int sign;
};

void check_filter(const std::function<Filtered(const Draw&)>& filter, double too_small = 1.0 / 64) {
  int wrong = 0;
  int wrong_if_too_small = 0;
  int just_certain = 0;
  for (std::uint64_t i = 0; i < 20'000; ++i) {
    const auto [estimate, sign] = filter({i, 0, 1});
    const bool differs = estimate.sign() != sign;
    wrong += estimate.has_certain_sign() && differs ? 1 : 0;
    wrong_if_too_small +=
        Estimate{estimate.value, too_small * estimate.error}.has_certain_sign() && differs ? 1 : 0;
    just_certain +=
        estimate.has_certain_sign() && std::abs(estimate.value) < 2 * estimate.error ? 1 : 0;
  }
  CHECK(wrong == 0);
  CHECK(wrong_if_too_small > 0);
  CHECK(just_certain > 100);
}

Dyadic exact_cross(Point a, Point b, Point from) {
  const auto less = [](double u, double v) { return Dyadic(u) - Dyadic(v); };
  return less(a.x, from.x) * less(b.y, from.y) - less(a.y, from.y) * less(b.x, from.x);
}

int exact_circle(const std::array<Point, 4>& p) {
  const auto term = [&](int i) {
    const Dyadic x = Dyadic(p[i].x) - Dyadic(p[3].x);
    const Dyadic y = Dyadic(p[i].y) - Dyadic(p[3].y);
    return (x * x + y * y) * exact_cross(p[(i + 1) % 3], p[(i + 2) % 3], p[3]);
  };
  return (term(0) + term(1) + term(2)).sign();
}

/// A relative disturbance, spread evenly over ten binary orders around `unit`.
double disturbance(const Draw& draw, double unit) {
  return std::ldexp(unit, static_cast<int>(10 * draw.uniform(10)) - 3) * (draw.uniform(11) - 0.5);
}

/// A scale from one end of the valid range to the other.
double any_scale(const Draw& draw) { return std::array{1.0, 1e-24, 1e35, 3.7}[draw.index % 4]; }

/// Four points in turn around a circle near the origin, so that their differences are rounded.
std::array<Point, 4> nearly_cocircular(const Draw& draw, double unit, double scale) {
  std::array<Point, 4> points{};
  for (int i = 0; i < 4; ++i) {
    const double radius = 1 + (i == 3 ? disturbance(draw, unit) : 0);
    points[i] = scale * (Point{0.3, 0.1} + radius * portable::direction((i + draw.uniform(i)) / 4));
  }
  return points;
}

std::array<Point, 3> nearly_collinear(const Draw& draw) {
  const Point along = portable::direction(draw.uniform(0));
  const auto at = [&](double t) { return any_scale(draw) * (Point{0.01, 0.02} + t * along); };
  const Point b = at(1 + 20 * draw.uniform(2));
  return {at(1 + 20 * draw.uniform(1)),
          {b.x, b.y * (1 + disturbance(draw, 4 * roundoff))},
          at(draw.uniform(3))};
}

/// The in-circle test of CoarseSites, in a tile whose box has these corners.
Filtered coarse_test(const std::array<Point, 4>& p, Point low, Point high, bool on_lattice) {
  const CoarseSites sites(
      std::vector{p[0], p[1], p[2], p[3], low, high, Point{no_value, no_value}});
  if (sites.is_lattice() != on_lattice) return {{0, 1}, 0};
  const auto site = [&](VertexId v) {
    return sites.at<SimdVector<float, 4>>(SimdVector<VertexId, 4>{} + v);
  };
  const auto tests =
      sites.test(std::array{site(0) - site(3), site(1) - site(3), site(2) - site(3)});
  return {{tests.determinant[0], tests.error[0]}, exact_circle(p)};
}

}  // namespace

TEST_CASE("filter 1, the cross product, alone and in two lanes") {
  int lanes_differ = 0;
  check_filter([&](const Draw& draw) {
    const auto [a, b, c] = nearly_collinear(draw);
    const Estimate estimate = estimate_cross(a - c, b - c);
    const bool is_certain =
        is_cross_certain(both((a - c).x * (b - c).y), both((a - c).y * (b - c).x))[1] != 0;
    lanes_differ += is_certain != (std::abs(estimate.value) >= estimate.error) ? 1 : 0;
    return Filtered{estimate, exact_cross(a, b, c).sign()};
  });
  CHECK(lanes_differ == 0);
}

TEST_CASE("filter 2, the circle by two angles") {
  check_filter([](const Draw& draw) {
    const auto p = nearly_cocircular(draw, 16 * roundoff, any_scale(draw));
    return Filtered{estimate_circle(p[0], p[1], p[2], p[3]), exact_circle(p)};
  });
}

TEST_CASE("filter 3, the determinant, for a circle and for a plane") {
  check_filter([](const Draw& draw) {
    const auto p = nearly_cocircular(draw, 16 * roundoff, any_scale(draw));
    const auto [a, b, c] = std::array{p[0] - p[3], p[1] - p[3], p[2] - p[3]};
    return Filtered{
        estimate_determinant(a, b, c, {squared_length(a), squared_length(b), squared_length(c)}),
        exact_circle(p)};
  });
  check_filter([](const Draw& draw) {
    const auto p = nearly_cocircular(draw, 0, 1);
    std::array<double, 4> z{};
    for (int i = 0; i < 4; ++i)
      z[i] = 0.7 * p[i].x - 0.3 * p[i].y + (i == 3 ? disturbance(draw, 16 * roundoff) : 0);
    const auto term = [&](int i) {
      return (Dyadic(z[i]) - Dyadic(z[3])) * exact_cross(p[(i + 1) % 3], p[(i + 2) % 3], p[3]);
    };
    return Filtered{estimate_determinant(p[0] - p[3], p[1] - p[3], p[2] - p[3],
                                         {z[0] - z[3], z[1] - z[3], z[2] - z[3]}),
                    (term(0) + term(1) + term(2)).sign()};
  });
}

TEST_CASE("filter 4, the circle in a scan") {
  check_filter(
      [](const Draw& draw) {
        const auto p = nearly_cocircular(draw, 64 * roundoff, any_scale(draw));
        const auto angle = EdgeAngle<Pair>::of(both(cross(p[0] - p[2], p[1] - p[2])),
                                               both(dot(p[0] - p[2], p[1] - p[2])));
        const auto [a, b] = std::array{p[0] - p[3], p[1] - p[3]};
        return Filtered{{angle.cosine[0] * cross(a, b) - angle.sine[0] * dot(a, b),
                         angle.error[0] * (squared_length(a) + squared_length(b))},
                        exact_circle(p)};
      },
      1.0 / 256);
}

TEST_CASE("filter 5, single precision: the rounding of the sites") {
  check_filter([](const Draw& draw) {
    // Small circles at the edge of the tile, where sites are rounded most.
    const double radius = std::ldexp(1, -static_cast<int>(4 + draw.index % 12));
    auto p = nearly_cocircular(draw, 32 * CoarseBound::roundoff / radius, radius);
    for (Point& each : p) each = each + Point{0.9, -0.9};
    return coarse_test(p, {-1, -1}, {1, 1}, false);
  });
}

TEST_CASE("filter 5, single precision: the arithmetic, on a lattice") {
  check_filter(
      [](const Draw& draw) {
        auto p = nearly_cocircular(draw, 16 * CoarseBound::roundoff, 5e5);
        for (Point& each : p) each = {std::round(each.x), std::round(each.y)};
        const Box box = bounding_box(p);
        return coarse_test(p, box.low, box.low + Point{1, 1}, true);
      },
      1.0 / 256);
}

}  // namespace tinbench::test
