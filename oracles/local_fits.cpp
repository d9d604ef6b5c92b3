#include "oracles/local_fits.hpp"

#include <algorithm>
#include <numbers>

#include "oracles/least_squares.hpp"

namespace tinbench::oracle {
namespace {

// Between these two independences, a solver in doubles may or may not call a system singular.
constexpr double surely_singular = 5e-10;
constexpr double surely_regular = 2e-9;

/// A model's equations, in units of `scale`, with equal weights.
std::vector<Equation> equations_of(Samples samples, int model, double scale) {
  const bool has_cross_terms = model > 0 && model % 2 == 0;
  const int degree = (model + 1) / 2;
  std::vector<Equation> equations;
  for (const Point3 s : samples) {
    Equation& equation = equations.emplace_back(Equation{{}, s.z - samples[0].z});
    long double x_power = 1;
    for (int i = 0; i <= degree; ++i, x_power *= s.x / scale) {
      long double term = x_power;
      for (int j = 0; j <= degree; ++j, term *= s.y / scale) {
        if (i * j == 0 || (has_cross_terms && i + j <= std::max(degree, 2)))
          equation.terms.push_back(term);
      }
    }
  }
  return equations;
}

LeastSquares fit_around(Point p, Samples samples, std::vector<Equation>& equations,
                        double bandwidth) {
  const auto distance = [&](Point3 s) { return squared_length(Point{s.x, s.y} - p); };
  const double nearest = distance(std::ranges::min(samples, {}, distance));
  for (std::size_t i = 0; i < samples.size(); ++i)
    equations[i].weight = std::exp(-0.5 * (distance(samples[i]) - nearest) / bandwidth / bandwidth);
  return solve_least_squares(equations);
}

/// The corrected Akaike criterion of fits at every sample. Infinite if one is singular, and NaN if
/// rounding could change it much.
double aicc_of(Samples samples, std::vector<Equation>& equations, double bandwidth) {
  long double squares = 0;
  long double noise = 0;
  long double trace = 0;
  bool is_doubtful = false;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const LeastSquares fit =
        fit_around({samples[i].x, samples[i].y}, samples, equations, bandwidth);
    if (fit.independence < surely_singular) return Box::infinity;
    is_doubtful = is_doubtful || fit.independence < surely_regular;
    squares += std::pow(fit.residual(equations[i]), 2);
    noise += fit.rounding * fit.rounding;
    trace += fit.leverages[i];
  }
  const auto n = static_cast<double>(samples.size());
  if (is_doubtful || squares <= 1e4 * noise) return no_value;
  if (trace >= n - 2) return Box::infinity;
  return static_cast<double>(n * std::log(squares) + n * (n + trace) / (n - 2 - trace));
}

struct Choice {
  int model;
  double bandwidth;
};

/// Those that the AICc, if it is asked, all but prefers.
std::vector<Choice> choices_among(Samples samples, int simplest, int fullest,
                                  const Regression& regression, double mean_distance) {
  using enum Regression::Bandwidth;
  std::vector<double> proportions{0.3, 0.4, 0.5, 0.65, 0.85, 1.2, 2.0, 4.0};
  if (regression.bandwidth != aicc)
    proportions = {regression.bandwidth == unweighted ? Box::infinity : regression.width};
  const double unit = regression.bandwidth == fixed ? 1 : mean_distance;
  const Choice unscored{simplest, regression.bandwidth == aicc ? unit : unit * proportions[0]};
  if (regression.bandwidth != aicc && simplest == fullest) return {unscored};

  std::vector<std::pair<double, Choice>> scores;
  double least = Box::infinity;
  for (int model = simplest; model <= fullest; ++model) {
    std::vector<Equation> equations = equations_of(samples, model, mean_distance);
    for (const double proportion : proportions) {
      scores.push_back(
          {aicc_of(samples, equations, proportion * unit), {model, proportion * unit}});
      least = std::min(least, scores.back().first);
    }
  }
  std::vector<Choice> choices;
  if (least == Box::infinity) choices.push_back(unscored);
  for (const auto& [score, choice] : scores) {
    if (std::isnan(score) || score < least + 0.05) choices.push_back(choice);
  }
  return choices;
}

/// Follows every branch of the rule that rounding leaves open.
struct RegressionOutcomes {
  const Regression& regression;
  double mean_distance;
  std::vector<Expected> values;

  struct Doubts {
    bool may_be_singular;
    bool may_extrapolate;
  };

  Doubts take(Samples samples, Choice choice, double largest_gain = 4) {
    std::vector<Equation> equations = equations_of(samples, choice.model, mean_distance);
    const LeastSquares fit = fit_around({0, 0}, samples, equations, choice.bandwidth);
    if (fit.independence < surely_singular) return {true, false};
    if (fit.gain < 1.001 * largest_gain)
      values.push_back({static_cast<double>(samples[0].z + fit.coefficients[0]), fit.rounding});
    return {fit.independence<surely_regular, fit.gain> 0.999 * largest_gain};
  }

  /// Returns whether the nearest points may not do.
  bool from_nearest(Samples samples, Choice first) {
    bool may_fail = false;
    for (std::vector<Choice> choices{first}; !choices.empty();) {
      const int model = choices[0].model;
      bool may_be_singular = false;
      for (const Choice choice : choices) {
        const Doubts doubts = take(samples, choice);
        may_be_singular = may_be_singular || doubts.may_be_singular;
        may_fail = may_fail || doubts.may_extrapolate || (doubts.may_be_singular && model == 1);
      }
      choices.clear();
      if (may_be_singular && model > 1)
        choices = choices_among(samples, model - 1, model - 1, regression, mean_distance);
    }
    return may_fail;
  }

  void with_corners(Samples samples, Samples corners, Choice choice) {
    std::vector<Point3> all(samples.begin(), samples.end());
    if (regression.bandwidth == Regression::Bandwidth::aicc) choice.bandwidth = mean_distance;
    for (const Point3 corner : corners) {
      if (std::ranges::count(samples, corner) == 0) all.push_back(corner);
      choice.bandwidth = std::max(choice.bandwidth, std::hypot(corner.x, corner.y));
    }
    for (; choice.model >= 0; --choice.model) {
      const Doubts doubts = take(all, choice, choice.model > 1 ? 1.5 : 4);
      if (!doubts.may_be_singular && !doubts.may_extrapolate) break;
    }
  }
};

/// The product of the samples' two principal variances, over the square of their sum.
long double roundness(std::span<const Equation> plane) {
  long double total = 0;
  std::array<long double, 5> sums{};
  for (const Equation& e : plane) {
    const long double x = e.terms[1];
    const long double y = e.terms[2];
    total += e.weight;
    const std::array moments{x, y, x * x, x * y, y * y};
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += e.weight * moments[k];
  }
  const long double xx = sums[2] - sums[0] * sums[0] / total;
  const long double xy = sums[3] - sums[0] * sums[1] / total;
  const long double yy = sums[4] - sums[1] * sums[1] / total;
  return xx + yy > 0 ? (xx * yy - xy * xy) / ((xx + yy) * (xx + yy)) : 0;
}

constexpr double least_roundness = 1e-6;

/// The least sum of absolute residuals of the planes with this height. The best one passes through
/// two samples.
long double least_deviation_through(Samples samples, double height) {
  long double least = Box::infinity;
  for (const Point3& a : samples) {
    for (const Point3& b : samples) {
      const long double area = 1.0L * a.x * b.y - 1.0L * a.y * b.x;
      if (!(area > 0)) continue;
      const long double by_x = ((0.0L + a.z - height) * b.y - (0.0L + b.z - height) * a.y) / area;
      const long double by_y = ((0.0L + b.z - height) * a.x - (0.0L + a.z - height) * b.x) / area;
      long double sum = 0;
      for (const Point3 s : samples) sum += std::abs(0.0L + s.z - height - by_x * s.x - by_y * s.y);
      least = std::min(least, sum);
    }
  }
  return least;
}

}  // namespace

double inverse_distance_mean(Samples samples, double power) {
  long double sum = 0;
  long double total = 0;
  for (const Point3 s : samples) {
    const long double squared = 1.0L * s.x * s.x + 1.0L * s.y * s.y;
    if (squared == 0) return s.z;
    const long double weight = power == 2 ? 1 / squared : std::pow(squared, -0.5L * power);
    sum += weight * s.z;
    total += weight;
  }
  return samples.empty() ? no_value : static_cast<double>(sum / total);
}

std::vector<Expected> regression_values(Samples samples, Samples corners,
                                        const Regression& regression) {
  double mean_distance = 0;
  for (const Point3 s : samples)
    mean_distance += std::hypot(s.x, s.y) / static_cast<double>(samples.size());
  mean_distance = std::max(mean_distance, min_coordinate);
  RegressionOutcomes outcomes{regression, mean_distance};
  for (const Choice choice : choices_among(samples, regression.chooses_model ? 1 : regression.model,
                                           regression.model, regression, mean_distance)) {
    if (outcomes.from_nearest(samples, choice)) outcomes.with_corners(samples, corners, choice);
  }
  return outcomes.values;
}

Expected least_squares_plane(Samples samples) {
  const std::vector<Equation> equations = equations_of(samples, 1, 1);
  const long double shape = roundness(equations) / least_roundness;
  if (shape < 0.99) return {samples.back().z};
  if (shape < 1.01) return Expected::anything();
  const LeastSquares fit = solve_least_squares(equations);
  const double spread =
      std::ranges::max(samples, {}, &Point3::z).z - std::ranges::min(samples, {}, &Point3::z).z;
  return {static_cast<double>(samples[0].z + fit.coefficients[0]),
          static_cast<double>(1e-8 * spread / shape)};
}

bool is_least_absolute_plane(Samples samples, double height, double slack) {
  std::vector<Equation> equations = equations_of(samples, 1, 1);
  if (roundness(equations) < 1.01 * least_roundness)
    return least_squares_plane(samples).allows(height, slack);
  LeastSquares fit = solve_least_squares(equations);
  long double floor = 0;
  for (const Equation& e : equations) floor = std::max(floor, 1e-4L * std::abs(fit.residual(e)));
  for (int round = 1; round < 16 && floor > 0; ++round) {
    for (Equation& e : equations) e.weight = 1 / std::max(std::abs(fit.residual(e)), floor);
    if (roundness(equations) <= least_roundness) break;
    fit = solve_least_squares(equations);
  }
  slack += least_squares_plane(samples).tolerance + static_cast<double>(floor) / 10;
  if (std::abs(samples[0].z + fit.coefficients[0] - height) <= slack) return true;
  long double reached = 0;
  for (const Equation& e : equations) reached += std::abs(fit.residual(e));
  return least_deviation_through(samples, height) <= reached + slack;
}

}  // namespace tinbench::oracle
