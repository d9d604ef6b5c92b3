#include "algorithms/interpolate/polynomial_lanes.hpp"

#include <numbers>

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/quad.hpp"

namespace tinbench::regression {
namespace {

using Four = FourNeighbourhoods::Four;

/// e^x for x <= 0, to 14 digits: a power of two, times a Taylor series for what is left.
Quad exponential(Quad x) {
  constexpr double whole = 0x1.8p52;  // A sum with this holds an integer in its low bits.
  x = max(x, four(-600));
  const Quad shifted = x * std::numbers::log2e + (whole + 1023);
  const Quad r = x - (shifted - (whole + 1023)) * std::numbers::ln2;
  const Quad r2 = r * r;
  const Quad r4 = r2 * r2;
  const Quad low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
  const Quad middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  const Quad high =
      (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
  using Bits = SimdVector<std::uint64_t, 4>;
  return (low + r4 * (middle + r4 * high)) *
         reinterpret_cast<Quad>(reinterpret_cast<Bits>(shifted) << 52);
}

template <int Degree>
class Polynomials {
 public:
  static constexpr std::size_t terms = (Degree + 1) * (Degree + 2) / 2;
  using Column = std::array<Quad, terms>;
  using Weights = std::array<Quad, FourNeighbourhoods::most_points>;

  explicit Polynomials(const FourNeighbourhoods& points)
      : count_(points.count) {  // NOLINT(*-member-init)
    for (std::size_t j = 0; j < count_; ++j) {
      Sums& own = products_[j];
      own[0] = four(1);
      for (int degree = 1; degree <= 2 * Degree; ++degree) {
        for (int y = 0; y < degree; ++y)
          own[monomial(degree - y, y)] =
              own[monomial(degree - y - 1, y)] * load_lanes<Quad>(&points.x[j]);
        own[monomial(0, degree)] = own[monomial(0, degree - 1)] * load_lanes<Quad>(&points.y[j]);
      }
      for (std::size_t k = 0; k < terms; ++k)
        own[monomials + k] = term(j, k) * load_lanes<Quad>(&points.z[j]);
    }
  }

  [[nodiscard]] Quad term(std::size_t point, std::size_t k) const {
    return products_[point][moment(0, k)];
  }
  [[nodiscard]] Quad value(std::size_t point) const { return products_[point][monomials]; }
  [[nodiscard]] QuadPoint position(std::size_t point) const {
    return {term(point, 1), term(point, 2)};
  }

  /// The normal equations, solved: their inverse is the sum of row' * row / pivot, over a unit
  /// lower triangle.
  struct Inverse {
    std::array<Column, terms> rows;
    Column inverse_pivots;
    Column right;    ///< The rows times the right-hand side, over the pivots.
    Quad inflation;  ///< The largest inverse squared distance of a column from the others' span.

    template <class Term>
    [[nodiscard]] Quad row_times(std::size_t i, const Term& term) const {
      Quad sum = term(i);
#pragma GCC unroll 10
      for (std::size_t j = 0; j < i; ++j) sum += rows[i][j] * term(j);
      return sum;
    }
  };

  [[nodiscard]] Inverse solve(const Weights& weights) const {
    const Sums sums = weighted_sums(weights);
    Inverse inverse;  // NOLINT(*-member-init)
    Column diagonal{};
    auto is_positive = sums[0] > 0;
#pragma GCC unroll 10
    for (std::size_t i = 0; i < terms; ++i) {
      Column& row = inverse.rows[i];
      Quad pivot = sums[moment(i, i)];
#pragma GCC unroll 10
      for (std::size_t k = 0; k < i; ++k) {
        const Quad overlap =
            inverse.row_times(k, [&](std::size_t j) { return sums[moment(i, j)]; });
        const Quad share = overlap * inverse.inverse_pivots[k];
        pivot -= share * overlap;
        row[k] = -share;
#pragma GCC unroll 10
        for (std::size_t j = 0; j < k; ++j) row[j] -= share * inverse.rows[k][j];
      }
      is_positive &= pivot > 0;
      const Quad scale = diagonal[i] = inverse.inverse_pivots[i] = 1 / pivot;
      inverse.right[i] =
          scale * inverse.row_times(i, [&](std::size_t j) { return sums[monomials + j]; });
#pragma GCC unroll 10
      for (std::size_t j = 0; j < i; ++j) diagonal[j] += row[j] * row[j] * scale;
    }
    Quad largest{};
    for (std::size_t i = 0; i < terms; ++i)
      largest = max(largest, diagonal[i] * sums[moment(i, i)]);
    inverse.inflation = is_positive ? largest : four(Box::infinity);
    return inverse;
  }

 private:
  static constexpr std::size_t monomials = (2 * Degree + 1) * (Degree + 1);
  using Sums = std::array<Quad, monomials + terms>;

  static constexpr std::size_t monomial(int x, int y) { return (x + y) * (x + y + 1) / 2 + y; }

  /// The monomial that is the product of two terms.
  static constexpr std::size_t moment(std::size_t i, std::size_t j) {
    constexpr std::array xs{0, 1, 0, 2, 0, 1, 2, 1, 3, 0};
    constexpr std::array ys{0, 0, 1, 0, 2, 1, 1, 2, 0, 3};
    return monomial(xs[i] + xs[j], ys[i] + ys[j]);
  }

  /// As many at a time as stay in registers.
  [[nodiscard]] Sums weighted_sums(const Weights& weights) const {
    constexpr std::size_t size = monomials + terms;
    constexpr std::size_t together = 11;
    Sums sums;  // NOLINT(*-member-init)
#pragma GCC unroll 4
    for (std::size_t first = 0; first < size; first += together) {
      std::array<Quad, together> some{};
      for (std::size_t j = 0; j < count_; ++j) {
#pragma GCC unroll 11
        for (std::size_t k = 0; k < together; ++k) {
          if (first + k < size) some[k] += weights[j] * products_[j][first + k];
        }
      }
#pragma GCC unroll 11
      for (std::size_t k = 0; k < together; ++k) {
        if (first + k < size) sums[first + k] = some[k];
      }
    }
    return sums;
  }

  std::size_t count_;
  std::array<Sums, FourNeighbourhoods::most_points>
      products_;  ///< What each point adds, at weight 1.
};

template <int Degree>
std::array<std::optional<Fit>, 4> fit_lanes(const FourNeighbourhoods& points,
                                            const Four& bandwidths) {
  using System = Polynomials<Degree>;
  const System system(points);
  const Quad width = load_lanes<Quad>(&bandwidths);
  const Quad rate = -0.5 / (width * width);
  const auto squared_distance = [&](std::size_t j) {
    return dot(system.position(j), system.position(j));
  };
  typename System::Weights weights;  // NOLINT(*-member-init)
  for (std::size_t j = 0; j < points.count; ++j)
    weights[j] = exponential(rate * (squared_distance(j) - squared_distance(0)));
  const typename System::Inverse inverse = system.solve(weights);

  typename System::Column coefficients = inverse.right;
  typename System::Column first_column{};
  for (std::size_t i = 0; i < System::terms; ++i) {
    const Quad share = first_column[i] =
        i == 0 ? inverse.inverse_pivots[0] : inverse.rows[i][0] * inverse.inverse_pivots[i];
    for (std::size_t j = 0; j < i; ++j) {
      coefficients[j] += inverse.rows[i][j] * inverse.right[i];
      first_column[j] += inverse.rows[i][j] * share;
    }
  }
  Quad gain{};
  for (std::size_t j = 0; j < points.count; ++j) {
    Quad share = first_column[0];
#pragma GCC unroll 10
    for (std::size_t k = 1; k < System::terms; ++k) share += first_column[k] * system.term(j, k);
    gain += weights[j] * abs(share);
  }
  std::array<std::optional<Fit>, 4> fits;
  for (std::size_t lane = 0; lane < 4; ++lane) {
    if (!(inverse.inflation[lane] < 1e6)) continue;
    Fit& fit = fits[lane].emplace(Fit{{}, no_value, no_value, gain[lane]});
    for (std::size_t k = 0; k < System::terms; ++k) fit.coefficients[k] = coefficients[k][lane];
  }
  return fits;
}

template <int Degree>
Four score_lanes(const FourNeighbourhoods& points, double bandwidth) {
  using System = Polynomials<Degree>;
  const System system(points);
  const double rate = -0.5 / (bandwidth * bandwidth);
  std::array<typename System::Weights, FourNeighbourhoods::most_points>
      weights;  // NOLINT(*-member-init)
  for (std::size_t i = 0; i < points.count; ++i) {
    weights[i][i] = four(1);
    for (std::size_t j = 0; j < i; ++j) {
      const QuadPoint offset = system.position(i) - system.position(j);
      weights[i][j] = weights[j][i] = exponential(rate * dot(offset, offset));
    }
  }
  Quad squares{};
  Quad parameters{};
  for (std::size_t i = 0; i < points.count; ++i) {
    const typename System::Inverse inverse = system.solve(weights[i]);
    Quad residual = system.value(i);
    Quad leverage{};
#pragma GCC unroll 10
    for (std::size_t k = 0; k < System::terms; ++k) {
      const Quad term = inverse.row_times(k, [&](std::size_t j) { return system.term(i, j); });
      residual -= term * inverse.right[k];
      leverage += term * term * inverse.inverse_pivots[k];
    }
    squares += residual * residual;
    parameters += inverse.inflation < 1e9 ? leverage : four(Box::infinity);
  }
  Four scores{};
  for (std::size_t lane = 0; lane < 4; ++lane)
    scores[lane] = corrected_akaike(points.count, squares[lane], parameters[lane]);
  return scores;
}

template <class Body>
auto with_degree(int degree, const Body& body) {
  const auto run = [&](auto constant) {
    return with_best_instructions([&] { return body(constant); });
  };
  if (degree == 1) return run(std::integral_constant<int, 1>());
  return degree == 2 ? run(std::integral_constant<int, 2>())
                     : run(std::integral_constant<int, 3>());
}

}  // namespace

std::array<std::optional<Fit>, 4> fit_four(const FourNeighbourhoods& points,
                                           const Four& bandwidths) {
  return with_degree(points.degree, [&](auto degree) {
    return fit_lanes<decltype(degree)::value>(points, bandwidths);
  });
}

Four score_four(const FourNeighbourhoods& points, double bandwidth) {
  return with_degree(points.degree, [&](auto degree) {
    return score_lanes<decltype(degree)::value>(points, bandwidth);
  });
}

}  // namespace tinbench::regression
