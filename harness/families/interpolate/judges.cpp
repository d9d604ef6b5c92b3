#include <fmt/core.h>

#include "datasets/synthetic/analytic_surfaces.hpp"
#include "harness/families/common/verdicts.hpp"
#include "harness/families/interpolate/family.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "oracles/cubic_element.hpp"
#include "oracles/interpolation.hpp"
#include "oracles/local_fits.hpp"
#include "oracles/peers.hpp"
#include "oracles/radial_fits.hpp"
#include "oracles/regular_grid.hpp"
#include "oracles/triangle_tree.hpp"
#include "terrain/methods/surface_methods.hpp"

namespace tinbench::family::interpolate {
namespace {

using oracle::CgalMethod;
using oracle::Expected;
using Weights = oracle::ReferenceSurface::Weights;

/// One answer under judgement.
class HeightCheck {
 public:
  HeightCheck(const Input& data, const Settings& settings, const Output& answer)
      : data_(data), values_(answer.values), may_extrapolate_(!settings.contract.like.empty()) {
    if (data.points.empty()) return;
    const auto [low, high] = std::ranges::minmax(data.heights);
    range_ = high - low;
    slack = std::max(1e-9, settings.contract.allowances.tolerance) * range_ +
            1e-14 * std::max(std::abs(low), std::abs(high));
  }

  /// `expect(i)` is asked about each query within the hull.
  template <class Expect>
  Verdict run(const Expect& expect,
              std::string_view why_not_all = "rounding could decide the rest either way") {
    if (values_.size() != queries.size())
      return {{{Rule::index, {}, "there is not one value for each query"}}};
    if (queries.empty()) return {};
    Clock untimed;
    const Buffer<double> reference =
        oracle::cgal_interpolate(data_.points, data_.heights, queries, CgalMethod::facet, untimed);
    Verdict verdict;
    std::size_t checked = 0;
    double furthest = 0;
    for (std::size_t i = 0; i < queries.size(); ++i) {
      const Expected wanted = std::isnan(reference[i]) ? expect_outside(i) : expect(i);
      if (!wanted.is_decided()) continue;
      ++checked;
      furthest = std::max(furthest, std::abs(values_[i] - wanted.value));
      if (wanted.allows(values_[i], slack)) continue;
      add_violation(verdict.violations, std::isnan(reference[i]) ? Rule::hull : Rule::criterion, {},
                    fmt::format("at ({}, {}) it gives {}, not {}", queries[i].x, queries[i].y,
                                values_[i], wanted.value),
                    queries[i]);
    }
    note_sample(verdict, checked, queries.size(), why_not_all);
    if (furthest > 0 && range_ > 0)
      verdict.metrics["result.difference_from_oracle_over_range"] = furthest / range_;
    add_errors(verdict);
    return verdict;
  }

  /// For a method without an oracle. Values outside the hull are left out of its errors.
  Verdict run_without_oracle(const Contract& contract) {
    Verdict verdict = judge_any_heights(data_.heights, contract, values_, queries.size());
    if (!verdict.violations.empty() || queries.empty()) return verdict;
    std::size_t gaps = 0;
    std::size_t count = 0;
    for (std::size_t i = 0; i < queries.size(); ++i) {
      const bool is_inside = hull().nearly_holds(queries[i]);
      count += is_inside ? 1 : 0;
      gaps += is_inside && std::isnan(values_[i]) ? 1 : 0;
    }
    // A few queries may all lie on the hull.
    if (gaps == count && 2 * count > queries.size())
      add_violation(verdict.violations, Rule::hull, {}, "no query inside the hull has a height");
    if (gaps > 0) verdict.metrics["result.gaps_in_hull"] = static_cast<double>(gaps);
    add_errors(verdict);
    return verdict;
  }

  /// `expect(query, weights)` is the reference. Rounded weights may be far off, so exact ones
  /// decide where the answer differs from them, and in a small case everywhere.
  template <class Expect>
  Verdict run_by_weights(const Expect& expect) {
    const bool is_small = data_.points.size() <= 400 && queries.size() <= 400;
    std::size_t disputes_lost = 0;
    return run([&](std::size_t i) {
      const Expected rounded = expect(queries[i], Weights::rounded);
      const bool agrees = rounded.is_decided() && rounded.allows(values_[i], slack);
      if ((agrees && !is_small) || disputes_lost >= max_violations_per_rule) return rounded;
      const Expected exact = expect(queries[i], Weights::exact);
      disputes_lost += exact.allows(values_[i], slack) ? 0 : 1;
      return exact;
    });
  }

  const Mesh& delaunay() {
    Clock untimed;
    if (!delaunay_) delaunay_ = oracle::cgal_delaunay(data_.points, untimed);
    return *delaunay_;
  }

  oracle::Hull& hull() { return hull_ ? *hull_ : hull_.emplace(delaunay(), data_.points); }

  /// Several, for a query on an edge or a vertex.
  std::vector<TriangleId> triangles_around(Point p) {
    if (!triangles_) triangles_.emplace(delaunay(), data_.points);
    std::vector<TriangleId> found;
    triangles_->visit_along(p, p, 0, [&](TriangleId t) {
      const auto [a, b, c] = triangles_->corners(t);
      if (std::min({oracle::turn(a, b, p), oracle::turn(b, c, p), oracle::turn(c, a, p)}) >= 0)
        found.push_back(t);
    });
    return found;
  }

  /// For a slow oracle: asks `expect` about at most about `most` queries.
  template <class Expect>
  Verdict run_on_some(std::size_t most, const Expect& expect) {
    const std::size_t stride = queries.size() / most + 1;
    const auto some = [&](std::size_t i) {
      return i % stride == 0 ? expect(i) : Expected::anything();
    };
    return stride > 1 ? run(some, "they are evenly spread") : run(some);
  }

  /// The points nearest to a query, relative to it.
  oracle::Samples samples_near(std::size_t i, std::size_t count, double radius = Box::infinity) {
    if (!nearest_) nearest_.emplace(delaunay(), data_.points);
    samples_.clear();
    for (const auto [squared_distance, id] : (*nearest_)(queries[i], count, radius)) {
      const Point offset = data_.points[id] - queries[i];
      samples_.push_back({offset.x, offset.y, data_.heights[id]});
    }
    return samples_;
  }

 private:
  /// A query within rounding of the hull may count as on it.
  Expected expect_outside(std::size_t i) {
    if (may_extrapolate_ && !std::isinf(values_[i])) return {values_[i]};
    return !std::isnan(values_[i]) && hull().nearly_holds(queries[i]) ? Expected::anything()
                                                                      : Expected{};
  }

  void add_errors(Verdict& verdict) {
    const AnalyticSurface* truth = find_surface(data_.surface);
    if (truth == nullptr || !data_.queries.empty()) return;
    std::vector<double> errors;
    for (std::size_t i = 0; i < queries.size(); ++i)
      errors.push_back(hull().nearly_holds(queries[i]) ? values_[i] - truth->height(queries[i])
                                                       : no_value);
    verdict.metrics.merge(
        accuracy::error_metrics(std::span(errors).first(errors.size() - profile_queries)));
    verdict.metrics["error.profile_mae"] =
        accuracy::error_metrics(std::span(errors).last(profile_queries))["error.mae"];
  }

  const Input& data_;
  std::span<const double> values_;
  bool may_extrapolate_;  ///< As an outside module may, which is only like one of ours.
  double range_ = 0;

  std::optional<Mesh> delaunay_;
  std::optional<oracle::Hull> hull_;
  std::optional<oracle::NearestPoints> nearest_;
  std::optional<oracle::TriangleTree> triangles_;
  std::vector<Point3> samples_;

 public:
  const std::vector<Point> queries = queries_for(data_);
  double slack = 0;
};

template <auto height>
Verdict judge_weighted(const Input& data, const Settings& settings, Output& answer) {
  oracle::ReferenceSurface surface(data.points, data.heights);
  return HeightCheck(data, settings, answer).run_by_weights([&](Point p, Weights weights) {
    return Expected{(surface.*height)(p, weights)};
  });
}

Verdict judge_idw(const Input& data, const Settings& settings, Output& answer) {
  const InverseDistanceOptions options = terrain::idw_options(settings);
  HeightCheck check(data, settings, answer);
  return check.run([&](std::size_t i) {
    return Expected{oracle::inverse_distance_mean(
        check.samples_near(i, options.neighbours, options.radius), options.power)};
  });
}

Verdict judge_grid_tin(const Input& data, const Settings& settings, Output& answer) {
  HeightCheck check(data, settings, answer);
  std::optional<oracle::RegularGrid> grid;
  return check.run([&](std::size_t i) {
    if (!grid)
      grid.emplace(check.delaunay(), data.points, data.heights, settings[terrain::grid_step]);
    return grid->at(check.queries[i],
                    static_cast<oracle::RegularGrid::Form>(settings[terrain::grid_form]));
  });
}

/// Each choice by AICc multiplies the oracle's work, so it then checks fewer queries.
Verdict judge_gwr(const Input& data, const Settings& settings, Output& answer) {
  const Gwr::Options options = terrain::gwr_options(settings);
  oracle::Regression regression{static_cast<int>(options.model),
                                static_cast<oracle::Regression::Bandwidth>(options.bandwidth),
                                options.width, options.choose_model};
  HeightCheck check(data, settings, answer);
  const bool chooses_bandwidth = options.bandwidth == Gwr::Bandwidth::aicc;
  const std::size_t most = options.choose_model ? (chooses_bandwidth ? 150 : 1000)
                                                : (chooses_bandwidth ? 2000 : max_points);
  return check.run_on_some(most, [&](std::size_t i) {
    if (regression.width == 0)
      regression.width = std::sqrt(2 * check.hull().area() / check.delaunay().triangle_count());
    const Point p = check.queries[i];
    Expected wanted = Expected::anything();
    for (const TriangleId t : check.triangles_around(p)) {
      std::vector<Point3> corners;
      for (const VertexId v : std::span(check.delaunay().origin).subspan(3 * std::size_t{t}, 3))
        corners.push_back({data.points[v].x - p.x, data.points[v].y - p.y, data.heights[v]});
      for (const Expected& right : oracle::regression_values(
               check.samples_near(i, Gwr::neighbour_count(options)), corners, regression)) {
        wanted = right;
        if (right.allows(answer.values[i], check.slack)) return right;
      }
    }
    return wanted;
  });
}

Verdict judge_clough_tocher(const Input& data, const Settings& settings, Output& answer) {
  HeightCheck check(data, settings, answer);
  std::optional<oracle::CubicElements> elements;
  return check.run_on_some(3000, [&](std::size_t i) {
    if (!elements) elements.emplace(check.delaunay(), data.points, data.heights);
    return elements->at(check.triangles_around(check.queries[i]).at(0), check.queries[i]);
  });
}

/// The oracle tries every point for each patch, so in a large set it checks few queries.
Verdict judge_blend(const Input& data, HeightCheck& check, const oracle::RadialModel& model,
                    std::size_t whole) {
  const std::size_t count = data.points.size();
  oracle::PatchBlend blend(data.points, data.heights, model, whole);
  return check.run_on_some(count <= 2000 ? 6000 : 20 + 1'000'000'000 / (3'000'000 + 50 * count),
                           [&](std::size_t i) { return blend.at(check.queries[i]); });
}

Verdict judge_thin_plate(const Input& data, const Settings& settings, Output& answer) {
  const ThinPlateOptions options = terrain::thin_plate_options(settings);
  HeightCheck check(data, settings, answer);
  return judge_blend(data, check, {oracle::RadialModel::Kind::thin_plate, options.smoothing},
                     options.whole);
}

/// The variogram is taken as the module fits it; the oracle checks what follows from it.
Verdict judge_kriging(const Input& data, const Settings& settings, Output& answer) {
  const KrigingOptions options = terrain::kriging_options(settings);
  const Variogram v = terrain::variogram_for(Terrain(data.points, data.heights), settings);
  const oracle::RadialModel model{static_cast<oracle::RadialModel::Kind>(v.model), v.nugget, v.sill,
                                  v.range};
  HeightCheck check(data, settings, answer);
  if (options.neighbours == 0) return judge_blend(data, check, model, options.whole);
  return check.run_on_some(
      20'000'000 / (options.neighbours * options.neighbours * 16) + 20, [&](std::size_t i) {
        return oracle::RadialSystem(check.samples_near(i, options.neighbours), model).at({0, 0});
      });
}

}  // namespace

Judge judge_of(std::string_view method) {
  using oracle::ReferenceSurface;
  static const std::map<std::string_view, Judge> judges{
      {"facet", judge_weighted<&ReferenceSurface::facet>},
      {"natural-neighbor", judge_weighted<&ReferenceSurface::natural_neighbor>},
      {"sibson-c1", judge_weighted<&ReferenceSurface::sibson_c1>},
      {"nearest", judge_idw},
      {"idw", judge_idw},
      {"grid-tin", judge_grid_tin},
      {"gwr", judge_gwr},
      {"clough-tocher", judge_clough_tocher},
      {"thin-plate", judge_thin_plate},
      {"kriging", judge_kriging}};
  return judges.at(method);
}

Verdict judge_outside_method(const Input& data, const Settings& settings, Output& answer) {
  return HeightCheck(data, settings, answer).run_without_oracle(settings.contract);
}

}  // namespace tinbench::family::interpolate
