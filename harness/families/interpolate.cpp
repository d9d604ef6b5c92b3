#include "harness/families/interpolate.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/gwr.hpp"
#include "datasets/synthetic/analytic_surfaces.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "oracles/interpolation.hpp"

namespace tinbench::interpolation {
namespace {

constexpr std::size_t profile_queries = 200;

/// Cell centres row by row, then a profile at 10.5% of the height (Herva 2009, 7.3.5).
std::vector<Point> queries_for(Points points) {
  std::vector<Point> queries;
  if (points.empty()) return queries;
  const Box box = bounding_box(points);
  const auto side = static_cast<std::size_t>(std::sqrt(points.size())) + 30;
  const auto fraction = [](std::size_t i, std::size_t count) {
    return (static_cast<double>(i) + 0.5) / static_cast<double>(count);
  };
  const auto add = [&](double u, double v) {
    const Point p = box.low + Point{u * box.width(), v * box.height()};
    queries.push_back(is_valid_point(p) ? p : box.low);
  };
  for (std::size_t i = 0; i < side * side; ++i)
    add(fraction(i % side, side), fraction(i / side, side));
  for (std::size_t i = 0; i < profile_queries; ++i) add(fraction(i, profile_queries), 0.105);
  return queries;
}

InverseDistanceOptions idw_options(const Settings& settings) {
  if (!settings.values.contains("k")) return {.neighbours = 1};
  const double count = settings.number("k");
  const double radius = settings.number("radius");
  if (count < 1 && radius == 0) throw InputError("idw needs k or a radius");
  return {static_cast<std::size_t>(count >= 1 ? std::min(count, 1e9) : 1e9),
          radius > 0 ? radius : Box::infinity, settings.number("power")};
}

/// A width of 0 stands for the point spacing.
Gwr::Options gwr_options(const Settings& settings) {
  const auto bandwidth = settings.choice<Gwr::Bandwidth>("bandwidth");
  const double width = settings.number("width");
  return {static_cast<Gwr::Model>(settings.choice<int>("model") + 1), bandwidth,
          width > 0 || bandwidth == Gwr::Bandwidth::fixed ? width : Gwr::Options().width,
          static_cast<std::size_t>(std::min(settings.number("k"), 1e6))};
}

AnyInterpolator finished(const Terrain& terrain, AnyInterpolator method, bool extrapolate) {
  return extrapolate ? extrapolating(terrain, std::move(method)) : std::move(method);
}

/// `expected(i, CGAL's value)` is NaN for a query that is not to be checked.
template <class Expected>
Verdict judge_with(const Dataset& data, const Answer& answer, oracle::CgalMethod method,
                   bool may_have_gaps, const Expected& expected) {
  const std::vector<Point> queries = queries_for(data.points);
  if (answer.values.size() != queries.size())
    return {{{Rule::index, {}, "there is not one value for each query"}}};
  if (queries.empty()) return {};
  Clock untimed;
  const Buffer<double> reference =
      oracle::cgal_interpolate(data.points, data.heights, queries, method, untimed);
  const auto [low, high] = std::ranges::minmax(data.heights);
  const double tolerance = 1e-9 * (high - low) + 1e-14 * std::max(std::abs(low), std::abs(high));
  Verdict verdict;
  std::size_t beyond_hull = 0;
  double furthest = 0;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const double value = answer.values[i];
    if (std::isnan(reference[i])) {
      beyond_hull += std::isnan(value) ? 0 : 1;
      continue;
    }
    const double wanted = expected(i, queries[i], reference[i]);
    furthest = std::max(furthest, std::abs(value - wanted));
    if (std::isnan(wanted) ? std::isfinite(value) || may_have_gaps
                           : std::abs(value - wanted) <= tolerance)
      continue;
    add_violation(
        verdict.violations, Rule::criterion, {},
        fmt::format("at ({}, {}) it gives {}, not {}", queries[i].x, queries[i].y, value, wanted));
  }
  // Queries within rounding of the hull count as on it. No more than its length's worth can be.
  if (beyond_hull * beyond_hull > 16 * queries.size())
    add_violation(verdict.violations, Rule::hull, {},
                  fmt::format("{} queries outside the hull have a value", beyond_hull));
  if (furthest > 0 && high > low)
    verdict.metrics["result.difference_from_oracle_over_range"] = furthest / (high - low);

  if (const AnalyticSurface* truth = find_surface(data.surface)) {
    std::vector<double> errors;
    for (std::size_t i = 0; i < queries.size(); ++i)
      errors.push_back(answer.values[i] - truth->height(queries[i]));
    verdict.metrics.merge(
        accuracy::error_metrics(std::span(errors).first(errors.size() - profile_queries)));
    verdict.metrics["error.profile_mae"] =
        accuracy::error_metrics(std::span(errors).last(profile_queries))["error.mae"];
  }
  return verdict;
}

}  // namespace

Module method(std::string name, std::string summary, MakeInterpolator make,
              Support (*support)(const Settings&), Judge judge, unsigned traits,
              std::vector<Option> options) {
  const auto run = [make](Trial& t) {
    const Terrain terrain(t.data.points, t.data.heights);
    const std::vector<Point> queries = queries_for(t.data.points);
    t.clock.restart();
    const Buffer<double> values =
        interpolate_values(*make(terrain, t.settings, false), queries, t.threads);
    t.clock.stop();
    t.metrics["result.queries"] = static_cast<double>(queries.size());
    return Answer{.values = values};
  };
  return {std::move(name),
          std::move(summary),
          run,
          traits | Module::threaded,
          std::move(options),
          judge,
          make,
          support};
}

AnyInterpolator facet(const Terrain& terrain, const Settings& /*settings*/, bool extrapolate) {
  return finished(terrain, facet_interpolator(terrain), extrapolate);
}

AnyInterpolator nearest(const Terrain& terrain, const Settings& settings, bool extrapolate) {
  return idw(terrain, settings, extrapolate);
}

AnyInterpolator idw(const Terrain& terrain, const Settings& settings, bool extrapolate) {
  InverseDistanceOptions options = idw_options(settings);
  options.extrapolate = extrapolate;
  return inverse_distance_interpolator(terrain, options);
}

AnyInterpolator grid_tin(const Terrain& terrain, const Settings& settings, bool extrapolate) {
  return finished(
      terrain,
      grid_interpolator(terrain, settings.choice<GridForm>("form"), settings.number("cell")),
      extrapolate);
}

AnyInterpolator natural_neighbor(const Terrain& terrain, const Settings& /*settings*/,
                                 bool extrapolate) {
  return finished(terrain, natural_neighbor_interpolator(terrain), extrapolate);
}

AnyInterpolator sibson_c1(const Terrain& terrain, const Settings& /*settings*/, bool extrapolate) {
  return finished(terrain, natural_neighbor_interpolator(terrain, true), extrapolate);
}

AnyInterpolator gwr(const Terrain& terrain, const Settings& settings, bool extrapolate) {
  Gwr::Options options = gwr_options(settings);
  options.extrapolate = extrapolate;
  if (options.width == 0) options.width = terrain.spacing();
  return std::make_unique<Gwr>(terrain, options);
}

Support support_of_idw(const Settings& settings) {
  const InverseDistanceOptions options = idw_options(settings);
  return {.neighbours = options.neighbours, .radius = options.radius};
}

Support support_of_gwr(const Settings& settings) {
  const Gwr::Options options = gwr_options(settings);
  if (options.width == 0) throw NotApplicable("gwr's fixed bandwidth has no width=");
  return {.neighbours = Gwr::neighbour_count(options)};
}

Answer run_cgal(Trial& t) {
  return {.values =
              oracle::cgal_interpolate(t.data.points, t.data.heights, queries_for(t.data.points),
                                       oracle::CgalMethod::natural_neighbor, t.clock)};
}

constexpr auto as_cgal = [](std::size_t /*index*/, Point /*query*/, double reference) {
  return reference;
};

Verdict judge_facet(const Dataset& data, const Settings& /*settings*/, Answer& answer) {
  return judge_with(data, answer, oracle::CgalMethod::facet, false, as_cgal);
}

Verdict judge_sibson(const Dataset& data, const Settings& /*settings*/, Answer& answer) {
  return judge_with(data, answer, oracle::CgalMethod::natural_neighbor, false, as_cgal);
}

Verdict judge_idw(const Dataset& data, const Settings& settings, Answer& answer) {
  const InverseDistanceOptions o = idw_options(settings);
  const std::size_t stride = answer.values.size() / 100 + 1;
  return judge_with(data, answer, oracle::CgalMethod::facet, o.radius < Box::infinity,
                    [&](std::size_t i, Point p, double /*reference*/) {
                      return i % stride == 0
                                 ? oracle::brute_inverse_distance(data.points, data.heights, p,
                                                                  o.neighbours, o.radius, o.power)
                                 : no_value;
                    });
}

Verdict judge_coverage(const Dataset& data, const Settings& settings, Answer& answer) {
  // A grid has no value in a cell that lacks a node.
  const bool may_have_gaps =
      settings.values.contains("form") &&
      std::ranges::any_of(answer.values, [](double z) { return std::isfinite(z); });
  Verdict verdict = judge_with(data, answer, oracle::CgalMethod::facet, may_have_gaps,
                               [](std::size_t, Point, double) { return no_value; });
  verdict.remark = "only its coverage is checked here";
  return verdict;
}

}  // namespace tinbench::interpolation
