// Scoring a regression takes a fit at every observation, so four fits run side by side.

#include <numbers>
#include <numeric>

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/simd.hpp"
#include "algorithms/interpolate/regression.hpp"

namespace tinbench::regression {
namespace {

constexpr std::size_t width = 4;
using Lanes = SimdVector<double, width>;

/// The normal equations at four observations. The last row holds the right-hand side.
struct FourSystems {
  std::array<std::array<Lanes, max_terms>, max_terms + 1> moments{};
  std::array<Lanes, max_terms> terms{};
  Lanes values{};
  std::size_t count;

  FourSystems(const Model& model, std::span<const Observation> own) : count(own.size()) {
    const auto at = [&](std::size_t lane) -> const Observation& {
      return own[std::min(lane, count - 1)];
    };
    for (std::size_t lane = 0; lane < width; ++lane) {
      for (std::size_t i = 0; i < model.terms; ++i) terms[i][lane] = at(lane).terms[i];
      values[lane] = at(lane).value;
    }
    const double rate = -0.5 / (model.bandwidth * model.bandwidth);
    for (const Observation& o : model.observations) {
      Lanes weight{};
      for (std::size_t lane = 0; lane < count; ++lane)
        weight[lane] = std::exp(rate * squared_length(o.position - own[lane].position));
      for (std::size_t i = 0; i < model.terms; ++i) {
        const Lanes weighted = weight * o.terms[i];
        for (std::size_t j = 0; j <= i; ++j) moments[i][j] += weighted * o.terms[j];
        moments[max_terms][i] += weighted * o.value;
      }
    }
  }

  /// Adds each fit's squared residual and leverage. A singular one makes the latter infinite.
  void score(std::span<const std::size_t> subset, Diagnostics& sums) const {
    // The inverse of the moments is the sum of row' * row / pivot, over a unit lower triangle.
    std::array<std::array<Lanes, max_terms>, max_terms> rows;  // NOLINT(*-member-init)
    std::array<Lanes, max_terms> inverse_pivots{};
    std::array<Lanes, max_terms> inverse_diagonal{};
    Lanes residual = values;
    Lanes leverage{};
    auto is_regular = leverage == 0;
    for (std::size_t i = 0; i < subset.size(); ++i) {
      const std::array<Lanes, max_terms>& own = moments[subset[i]];
      Lanes pivot = own[subset[i]];
      rows[i][i] = Lanes{} + 1;
      for (std::size_t k = 0; k < i; ++k) {
        Lanes overlap{};
        for (std::size_t j = 0; j <= k; ++j) overlap += rows[k][j] * own[subset[j]];
        const Lanes share = overlap * inverse_pivots[k];
        pivot -= share * overlap;
        rows[i][k] = Lanes{};
        for (std::size_t j = 0; j <= k; ++j) rows[i][j] -= share * rows[k][j];
      }
      is_regular &= pivot > 0;
      inverse_pivots[i] = 1 / pivot;
      Lanes term{};
      Lanes right{};
      for (std::size_t j = 0; j <= i; ++j) {
        term += rows[i][j] * terms[subset[j]];
        right += rows[i][j] * moments[max_terms][subset[j]];
        inverse_diagonal[j] += rows[i][j] * rows[i][j] * inverse_pivots[i];
      }
      residual -= term * right * inverse_pivots[i];
      leverage += term * term * inverse_pivots[i];
    }
    for (std::size_t i = 0; i < subset.size(); ++i)
      is_regular &= 1e-9 * inverse_diagonal[i] * moments[subset[i]][subset[i]] < 1;
    for (std::size_t lane = 0; lane < count; ++lane) {
      sums.residual_squares += residual[lane] * residual[lane];
      sums.parameters += is_regular[lane] != 0 ? leverage[lane] : Box::infinity;
    }
  }
};

}  // namespace

double corrected_akaike(std::size_t count, double residual_squares, double parameters) {
  const auto n = static_cast<double>(count);
  if (!(parameters < n - 2)) return Box::infinity;
  return n * std::log(2 * std::numbers::pi * residual_squares / n) +
         n * (n + parameters) / (n - 2 - parameters);
}

std::vector<Diagnostics> diagnose(const Model& model,
                                  std::span<const std::span<const std::size_t>> subsets) {
  std::vector<Diagnostics> all(subsets.size());
  const std::size_t count = model.observations.size();
  with_best_instructions([&] {
    for (std::size_t first = 0; first < count; first += width) {
      const FourSystems systems(model,
                                model.observations.subspan(first, std::min(width, count - first)));
      for (std::size_t m = 0; m < all.size(); ++m) systems.score(subsets[m], all[m]);
    }
  });
  for (Diagnostics& found : all) {
    found.aicc = corrected_akaike(count, found.residual_squares, found.parameters);
    if (std::isinf(found.parameters)) found = {};
  }
  return all;
}

Diagnostics diagnose(const Model& model) {
  std::array<std::size_t, max_terms> terms{};
  std::iota(terms.begin(), terms.end(), 0);
  return diagnose(model, std::array{std::span<const std::size_t>(terms).first(model.terms)})[0];
}

}  // namespace tinbench::regression
