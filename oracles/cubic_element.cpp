#include "oracles/cubic_element.hpp"

#include <numeric>
#include <optional>
#include <set>

#include "oracles/least_squares.hpp"
#include "oracles/rational.hpp"

namespace tinbench::oracle {
namespace {

/// In the reference triangle, whose corners are these.
using Place = std::array<long double, 2>;
constexpr std::array<Place, 3> unit_corners{{{0, 0}, {1, 0}, {0, 1}}};
constexpr Place unit_centroid{1.0L / 3, 1.0L / 3};

Place mix(Place a, Place b, long double share) {
  return {std::lerp(a[0], b[0], share), std::lerp(a[1], b[1], share)};
}
Place arrow(Place from, Place to) { return {to[0] - from[0], to[1] - from[1]}; }

/// Adds a multiple of one cubic's value to an equation, or with a direction, of its slope that way.
Equation& add_cubic(Equation& equation, std::size_t piece, long double factor, Place at,
                    std::optional<Place> direction = {}) {
  equation.terms.resize(30);
  const auto power = [&](std::size_t axis, int exponent) {
    return exponent < 0 ? 0 : std::pow(at[axis], exponent);
  };
  std::size_t term = 10 * piece;
  for (int i = 0; i <= 3; ++i) {
    for (int j = 0; i + j <= 3; ++j)
      equation.terms[term++] +=
          factor * (direction ? (*direction)[0] * i * power(0, i - 1) * power(1, j) +
                                    (*direction)[1] * j * power(0, i) * power(1, j - 1)
                              : power(0, i) * power(1, j));
  }
  return equation;
}

/// Piece i lies on the side from corner i. It meets the one before with equal values and slopes.
void join_pieces(std::vector<Equation>& equations) {
  for (std::size_t i = 0; i < 3; ++i) {
    for (const long double share : {0.0L, 0.3L, 0.7L, 1.0L}) {
      const Place at = mix(unit_corners[i], unit_centroid, share);
      for (const std::optional<Place> direction :
           {std::optional<Place>(), {arrow(unit_corners[i], unit_corners[(i + 1) % 3])}})
        add_cubic(add_cubic(equations.emplace_back(Equation{{}, 0}), i, 1, at, direction),
                  (i + 2) % 3, -1, at, direction);
    }
  }
}

}  // namespace

CubicElements::CubicElements(const Mesh& delaunay, Points points, std::span<const double> heights)
    : mesh_(delaunay), points_(points), heights_(heights), leaving_(points.size()) {
  for (HalfedgeId h = 0; h < delaunay.halfedge_count(); ++h)
    leaving_[delaunay.origin[h]].push_back(h);
}

CubicElements::Gradient CubicElements::gradient_at(VertexId v) const {
  std::set<VertexId> neighbours;
  std::vector<VertexId> used;
  for (const HalfedgeId h : leaving_[v]) {
    neighbours.insert({mesh_.target(h), mesh_.apex(h)});
    for (const HalfedgeId back : leaving_[mesh_.apex(h)]) {
      if (mesh_.target(back) == mesh_.target(h)) used.push_back(mesh_.apex(back));
    }
  }
  used.insert(used.end(), neighbours.begin(), neighbours.end());
  std::multiset<double> lengths;
  for (const VertexId w : neighbours)
    lengths.insert(std::sqrt(squared_length(points_[w] - points_[v])));
  const long double unit = *std::next(lengths.begin());

  std::vector<Equation> equations;
  std::array<long double, 4> sums{};
  long double steepest = 0;
  for (const VertexId w : used) {
    const long double x = (0.0L + points_[w].x - points_[v].x) / unit;
    const long double y = (0.0L + points_[w].y - points_[v].y) / unit;
    const long double weight = 1 / std::max(1.0L, x * x + y * y);
    equations.push_back({{x, y, x * x, x * y, y * y}, 0.0L + heights_[w] - heights_[v], weight});
    const std::array moments{x * x, x * y, y * y, x * x * x * x + y * y * y * y};
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += weight * moments[k];
    steepest = std::max(steepest, std::abs(equations.back().value) * std::sqrt(weight));
  }
  const long double roundness =
      (sums[0] * sums[2] - sums[1] * sums[1]) / std::pow(sums[0] + sums[2], 2);
  if (roundness < 1.01e-6) return {.tolerance = roundness < 0.99e-6 ? 0 : Box::infinity};
  for (std::size_t k = 2; k < 5; ++k)
    equations.emplace_back(Equation{std::vector<long double>(5), 0, 1e-4L * sums[3]}).terms[k] = 1;
  const LeastSquares fit = solve_least_squares(equations);
  const long double size = steepest + std::hypot(fit.coefficients[0], fit.coefficients[1]);
  return {fit.coefficients[0] / unit, fit.coefficients[1] / unit,
          static_cast<double>(1e-13 / std::min<long double>(fit.independence, roundness) * size /
                              unit)};
}

Expected CubicElements::at(TriangleId t, Point p) {
  const std::span v = std::span(mesh_.origin).subspan(3 * std::size_t{t}, 3);
  const auto offset = [&](std::size_t from, std::size_t to) {
    return points_[v[to]] - points_[v[from]];
  };
  std::vector<Equation> equations;
  join_pieces(equations);
  double tolerance = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const Gradient gradient = gradient_at(v[i]);
    add_cubic(equations.emplace_back(Equation{{}, 0.0L + heights_[v[i]] - heights_[v[0]]}), i, 1,
              unit_corners[i]);
    const std::size_t j = (i + 1) % 3;
    const std::size_t k = (i + 2) % 3;
    for (const std::size_t other : {j, k}) {
      const Point side = offset(i, other);
      const long double rise = std::isnan(gradient.x) ? 0.0L + heights_[v[other]] - heights_[v[i]]
                                                      : gradient.x * side.x + gradient.y * side.y;
      add_cubic(equations.emplace_back(Equation{{}, rise}), i, 1, unit_corners[i],
                arrow(unit_corners[i], unit_corners[other]));
      tolerance += 10 * gradient.tolerance * std::sqrt(squared_length(side));
    }
    const long double foot =
        dot(offset(i, j), offset(i, j) + offset(i, k)) / (3 * squared_length(offset(i, j)));
    const Place across = arrow(
        mix(unit_corners[i], unit_corners[j], std::clamp(foot, -49.0L, 50.0L)), unit_centroid);
    Equation& is_linear = equations.emplace_back(Equation{{}, 0});
    for (const long double share : {0.0L, 0.5L, 1.0L})
      add_cubic(is_linear, i, share == 0.5L ? -2 : 1, mix(unit_corners[i], unit_corners[j], share),
                across);
  }
  const std::array corners{points_[v[0]], points_[v[1]], points_[v[2]]};
  const std::array weights = barycentric_weights(corners, p);
  const Place place{weights[1], weights[2]};
  const std::array by_side{place[1], 1 - place[0] - place[1], place[0]};
  Equation value{{}, 0};
  add_cubic(value, std::ranges::min_element(by_side) - by_side.begin(), 1, place);
  const LeastSquares fit = solve_least_squares(equations);
  for (const long double coefficient : fit.coefficients)
    tolerance += 1e-11 * std::abs(static_cast<double>(coefficient));
  return {static_cast<double>(heights_[v[0]] - fit.residual(value)), tolerance};
}

}  // namespace tinbench::oracle
