#include <fmt/core.h>

#include "harness/families/volume/family.hpp"
#include "oracles/interpolation.hpp"
#include "oracles/local_fits.hpp"
#include "oracles/neighbourhoods.hpp"
#include "oracles/peers.hpp"
#include "oracles/surface_measures.hpp"

namespace tinbench::family::volume {
namespace {

/// A surface and perhaps its base, with CGAL's triangles.
struct Between {
  Between(const HeightSamples& top, std::optional<HeightSamples> bottom)
      : data(top), base(std::move(bottom)) {
    Clock untimed;
    mesh = oracle::cgal_delaunay(data.points, untimed);
    if (base) base_mesh = oracle::cgal_delaunay(base->points, untimed);
  }

  [[nodiscard]] oracle::Prisms exactly() const {
    const oracle::Surface surface{data.points, data.heights, mesh};
    return base ? oracle::sum_prisms(surface, {base->points, base->heights, base_mesh})
                : oracle::sum_prisms(surface);
  }

  /// No height, and no difference of heights, is larger in size.
  [[nodiscard]] double reach() const {
    const auto largest = [](const HeightSamples& d) {
      return std::abs(std::ranges::max(d.heights, {}, [](double z) { return std::abs(z); }));
    };
    return largest(data) + (base ? largest(*base) : 0);
  }

  const HeightSamples& data;
  std::optional<HeightSamples> base;
  Mesh mesh;
  Mesh base_mesh;
};

/// What a method's own definition gives.
struct Defined {
  oracle::Prisms prisms;
  double doubtful_area = 0;  ///< Rounding may put this much inside or outside.
};

Defined by_squares_oracle(const Between& surfaces) {
  const HeightSamples& data = surfaces.data;
  const double side = side_of_squares(data.points);
  const GridGeometry squares = lattice_from_corner(bounding_box(data.points), side);
  std::vector<Point> centres;
  for (std::size_t i = 0; i < squares.size(); ++i)
    centres.push_back(squares.node(i % squares.columns, i / squares.columns));
  const auto heights_of = [&](const HeightSamples& d) {
    Clock untimed;
    return oracle::cgal_interpolate(d.points, d.heights, centres, oracle::CgalMethod::facet,
                                    untimed);
  };
  const Buffer<double> top = heights_of(data);
  const Buffer<double> bottom =
      surfaces.base ? heights_of(*surfaces.base) : Buffer<double>(top.size(), 0);
  oracle::Hull hull(surfaces.mesh, data.points);
  Defined result;
  for (std::size_t i = 0; i < centres.size(); ++i) {
    const double depth = top[i] - bottom[i];
    if (std::isnan(depth)) {
      result.doubtful_area += hull.nearly_holds(centres[i]) ? side * side : 0;
      continue;
    }
    result.prisms.area += side * side;
    (depth > 0 ? result.prisms.above : result.prisms.below) += side * side * std::abs(depth);
  }
  return result;
}

HeightSamples resampled_by_oracle(const HeightSamples& data, const Mesh& delaunay) {
  const GridGeometry nodes = nodes_for(data.points);
  oracle::NearestPoints nearest(delaunay, data.points, oracle::NearestPoints::Ties::by_index);
  HeightSamples grid;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Point p = nodes.node(i % nodes.columns, i / nodes.columns);
    std::vector<Point3> samples;
    for (const auto [squared_distance, id] : nearest(p, 7))
      samples.push_back({data.points[id].x - p.x, data.points[id].y - p.y, data.heights[id]});
    grid.points.push_back(p);
    grid.heights.push_back(oracle::inverse_distance_mean(samples, 2));
  }
  return grid;
}

Defined on_grid_oracle(const Between& surfaces) {
  std::optional<HeightSamples> base;
  if (surfaces.base) base = resampled_by_oracle(*surfaces.base, surfaces.base_mesh);
  return {Between(resampled_by_oracle(surfaces.data, surfaces.mesh), base).exactly()};
}

/// `define` is null for a method that should give the exact volumes.
Verdict judge_by(const Input& input, const Settings& settings, const Output& answer,
                 Defined (*define)(const Between&)) {
  if (answer.values.size() != 3 ||
      !std::ranges::all_of(answer.values, [](double v) { return v >= 0 && std::isfinite(v); }))
    return {{{Rule::criterion,
              {},
              "the volumes and the area must be three finite numbers, none negative"}}};
  const HeightSamples& data = input.surface;
  const Between surfaces(data, base_for(input, settings));
  const oracle::Prisms truth = surfaces.exactly();
  const double net = answer.values[0] - answer.values[1];
  Verdict verdict{{},
                  {{"result.net", net},
                   {"result.net_size", std::abs(net)},
                   {"error.net", std::abs(net - truth.above + truth.below)}}};

  auto [wanted, doubtful_area] = define != nullptr ? define(surfaces) : Defined{truth};
  // A sliver's area is rounded in proportion to the square of its length.
  const Box box = bounding_box(data.points);
  doubtful_area += 1e-15 * squared_length(box.high - box.low);
  if (settings.contract.approximate) return verdict;
  const double slack = 1e-8 * (wanted.above + wanted.below) +
                       (1e-11 * wanted.area + doubtful_area) * surfaces.reach();
  const auto compare = [&](std::string_view name, double found, double right, double tolerance) {
    if (!(std::abs(found - right) <= tolerance))
      add_violation(verdict.violations, Rule::criterion, {},
                    fmt::format("{} is {}, not {}", name, found, right));
  };
  compare("the volume above", answer.values[0], wanted.above, slack);
  compare("the volume below", answer.values[1], wanted.below, slack);
  compare("the area", answer.values[2], wanted.area, 1e-8 * wanted.area + doubtful_area);
  return verdict;
}

}  // namespace

Verdict judge_exact(const Input& input, const Settings& settings, Output& answer) {
  return judge_by(input, settings, answer, nullptr);
}

Verdict judge_squares(const Input& input, const Settings& settings, Output& answer) {
  return judge_by(input, settings, answer, by_squares_oracle);
}

Verdict judge_grid_volume(const Input& input, const Settings& settings, Output& answer) {
  return judge_by(input, settings, answer, on_grid_oracle);
}

}  // namespace tinbench::family::volume
