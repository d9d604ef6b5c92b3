#include "oracles/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tinbench::oracle {
namespace {

using Column = std::vector<long double>;

long double inner(const Column& a, const Column& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0L);
}

/// Scales a column to length 1, and returns the length that it had.
long double normalise(Column& column) {
  const long double length = std::sqrt(inner(column, column));
  for (long double& entry : column) entry = length > 0 ? entry / length : 0;
  return length;
}

/// Solves R x = right, where `r` holds the columns of an upper triangle.
Column substitute_back(std::span<const Column> r, Column right) {
  for (std::size_t j = r.size(); j-- > 0;) {
    right[j] /= r[j][j];
    for (std::size_t i = 0; i < j; ++i) right[i] -= r[j][i] * right[j];
  }
  return right;
}

}  // namespace

long double LeastSquares::residual(const Equation& equation) const {
  return equation.value - inner(equation.terms, coefficients);
}

LeastSquares solve_least_squares(std::span<const Equation> equations) {
  const std::size_t size = equations.front().terms.size();
  // The values are the last column.
  std::vector<Column> q(size + 1, Column(equations.size()));
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const long double root = std::sqrt(equations[i].weight);
    for (std::size_t j = 0; j < size; ++j) q[j][i] = root * equations[i].terms[j];
    q[size][i] = root * equations[i].value;
  }
  Column lengths;
  for (Column& column : q) lengths.push_back(normalise(column));

  // Modified Gram-Schmidt.
  std::vector<Column> r(size + 1, Column(size));
  for (std::size_t j = 0; j < size; ++j) {
    r[j][j] = normalise(q[j]);
    if (!(r[j][j] > 1e-15L)) return {};
    for (std::size_t later = j + 1; later <= size; ++later) {
      r[later][j] = inner(q[j], q[later]);
      for (std::size_t i = 0; i < equations.size(); ++i) q[later][i] -= r[later][j] * q[j][i];
    }
  }
  const std::span triangle = std::span(r).first(size);
  LeastSquares fit{substitute_back(triangle, r[size]), Column(equations.size())};
  const long double growth = 1 + std::sqrt(inner(fit.coefficients, fit.coefficients));
  Column inflation(size);
  Column shares(equations.size());
  for (std::size_t j = 0; j < size; ++j) {
    Column unit(size);
    unit[j] = 1;
    unit = substitute_back(triangle, unit);
    for (std::size_t i = 0; i < size; ++i) inflation[i] += unit[i] * unit[i];
    for (std::size_t i = 0; i < equations.size(); ++i) {
      fit.leverages[i] += q[j][i] * q[j][i];
      shares[i] += unit[0] * q[j][i] / lengths[0];
    }
    fit.coefficients[j] *= lengths[size] / lengths[j];
  }
  for (std::size_t i = 0; i < equations.size(); ++i)
    fit.gain += static_cast<double>(std::abs(shares[i]) * std::sqrt(equations[i].weight));
  fit.independence = static_cast<double>(1 / std::ranges::max(inflation));
  fit.rounding =
      static_cast<double>(1e-14 / fit.independence * growth * lengths[size] / lengths[0]);
  return fit;
}

}  // namespace tinbench::oracle
