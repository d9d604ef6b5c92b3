#include "terrain/methods/surface_methods.hpp"

#include <fmt/format.h>

namespace tinbench::terrain {
namespace {

constexpr auto idw_count =
    integer_option("k", "7", "the most neighbours; 0 is all within the radius").tried_at("1|7|20");
constexpr auto idw_radius = real_option("radius", "0", "the furthest neighbour; 0 is no limit");
constexpr auto idw_power =
    real_option("power", "2", "weights are distance^-power").tried_at("1|2|3.5");

constexpr auto gwr_model = choice_option<std::size_t>(
    "model", "quadratic-cross",
    "planar|planar-cross|quadratic|quadratic-cross|cubic|cubic-cross|aicc",
    "the polynomial, or aicc to choose one at each place");
constexpr auto gwr_bandwidth =
    choice_option<Gwr::Bandwidth>("bandwidth", "proportional", "fixed|proportional|aicc|unweighted",
                                  "how the Gaussian's width is set");
constexpr auto gwr_width =
    real_option("width", "0", "a length or a proportion; 0 is the point spacing, or 0.5");
constexpr auto gwr_count =
    integer_option("k", "0", "neighbours; 0 is three for each term, and at least 12");

AnyInterpolator finished(const Terrain& terrain, AnyInterpolator method, bool extrapolate) {
  return extrapolate ? extrapolating(terrain, std::move(method)) : std::move(method);
}

AnyInterpolator make_facet(const Terrain& terrain, const OptionValues& /*values*/,
                           bool extrapolate) {
  return finished(terrain, facet_interpolator(terrain), extrapolate);
}

template <bool smooth>
AnyInterpolator make_sibson(const Terrain& terrain, const OptionValues& /*values*/,
                            bool extrapolate) {
  return finished(terrain, natural_neighbor_interpolator(terrain, smooth), extrapolate);
}

AnyInterpolator make_clough_tocher(const Terrain& terrain, const OptionValues& /*values*/,
                                   bool extrapolate) {
  return finished(terrain, clough_tocher_interpolator(terrain), extrapolate);
}

void settle_grid_tin(const Terrain& terrain, OptionValues& values) {
  if (values[grid_step] == 0) values.set(grid_step, terrain.spacing());
}

void settle_gwr(const Terrain& terrain, OptionValues& values) {
  if (gwr_options(values).width == 0) values.set(gwr_width, terrain.spacing());
}

AnyInterpolator make_idw(const Terrain& terrain, const OptionValues& values, bool extrapolate) {
  InverseDistanceOptions options = idw_options(values);
  options.extrapolate = extrapolate;
  return inverse_distance_interpolator(terrain, options);
}

AnyInterpolator make_grid_tin(const Terrain& terrain, const OptionValues& values,
                              bool extrapolate) {
  return finished(terrain, grid_interpolator(terrain, values[grid_form], values[grid_step]),
                  extrapolate);
}

Gwr::Options gwr_options_on(const Terrain& terrain, const OptionValues& values, bool extrapolate) {
  Gwr::Options options = gwr_options(values);
  options.extrapolate = extrapolate;
  if (options.width == 0) options.width = terrain.spacing();
  return options;
}

AnyInterpolator make_gwr(const Terrain& terrain, const OptionValues& values, bool extrapolate) {
  return std::make_unique<Gwr>(terrain, gwr_options_on(terrain, values, extrapolate));
}

Support near_triangles(const OptionValues& /*values*/) { return {}; }
template <int rings>
Support with_stars(const OptionValues& /*values*/) {
  return {.stars = rings};
}

Support support_of_idw(const OptionValues& values) {
  const InverseDistanceOptions options = idw_options(values);
  return {.neighbours = options.neighbours, .radius = options.radius};
}

Support support_of_gwr(const OptionValues& values) {
  const Gwr::Options options = gwr_options(values);
  if (options.width == 0) throw NotApplicable("gwr's fixed bandwidth has no width=");
  return {.neighbours = Gwr::neighbour_count(options)};
}

std::vector<std::string> remarks_on_gwr(const Figures& figures) {
  std::vector<std::string> remarks;
  if (figures.at("widened") > 0)
    remarks.push_back(
        fmt::format("at {} places the nearest points did not determine the value, so better-placed "
                    "ones joined them",
                    figures.at("widened")));
  if (figures.at("simpler_models") > 0)
    remarks.push_back(
        fmt::format("{} neighbourhoods were singular or one-sided, and got a simpler model",
                    figures.at("simpler_models")));
  std::vector<std::string> counts;
  for (const std::string_view model : split(gwr_model.choices, '|')) {
    if (const auto count = figures.find(fmt::format("chosen_{}", counts.size() + 1));
        count != figures.end())
      counts.push_back(fmt::format("{} {}", model, count->second));
  }
  if (!counts.empty()) remarks.push_back("models chosen by AICc: " + join(counts, ", "));
  return remarks;
}

std::vector<std::string> details_of_gwr(const Terrain& terrain, const OptionValues& values,
                                        bool extrapolate, Points queries) {
  const std::vector<std::string_view> polynomials = split(gwr_model.choices, '|');
  std::vector<Gwr::Fit> fits(queries.size());
  Gwr(terrain, gwr_options_on(terrain, values, extrapolate)).fit(queries, fits);
  std::vector<std::string> lines{
      "z standard_error prediction_interval bandwidth model x y xx yy xy xxy xyy xxx yyy"};
  for (const Gwr::Fit& fit : fits) {
    const auto model = static_cast<std::size_t>(fit.model);
    lines.push_back(fmt::format("{} {} {} {} {} {}", fit.coefficients[0], fit.standard_error,
                                fit.prediction_interval, fit.bandwidth,
                                model == 0 ? "constant" : polynomials[model - 1],
                                fmt::join(std::span(fit.coefficients).subspan(1), " ")));
  }
  return lines;
}

}  // namespace

std::span<const SurfaceMethod> surface_methods() {
  using enum SurfaceMethod::Trait;
  // clang-format off
  static const std::vector<SurfaceMethod> table{
    {"facet", "the plane of each triangle", make_facet, near_triangles, follows_breaklines | planar},
    {"natural-neighbor", "Sibson's weights", make_sibson<false>, near_triangles, follows_breaklines, {}, true},
    {"sibson-c1", "Sibson's smooth form", make_sibson<true>, with_stars<1>, follows_breaklines},
    {"nearest", "the nearest point's height", make_idw, support_of_idw},
    {"idw", "inverse-distance weighting", make_idw, support_of_idw, 0, {idw_count, idw_radius, idw_power}},
    {"grid-tin", "a regular grid, resampled if need be", make_grid_tin, nullptr, 0, {grid_form, grid_step}, false, nullptr, nullptr, settle_grid_tin},
    {"gwr", "geographically weighted regression", make_gwr, support_of_gwr, uncertainty, {gwr_model, gwr_bandwidth, gwr_width, gwr_count}, false, remarks_on_gwr, details_of_gwr, settle_gwr},
    {"clough-tocher", "three cubics in each triangle, with a continuous slope", make_clough_tocher, with_stars<2>, follows_breaklines},
    thin_plate_method(),
    kriging_method(),
  };
  // clang-format on
  return table;
}

void require_uncertainty(const SurfaceMethod& method) {
  const auto has_one = [](const SurfaceMethod& m) { return m.is(SurfaceMethod::uncertainty); };
  if (!has_one(method))
    throw InputError("only -m " + names_of(surface_methods(), has_one) + " have an uncertainty");
}

InverseDistanceOptions idw_options(const OptionValues& values) {
  if (!values.has(idw_count)) return {.neighbours = 1};
  const double radius = values[idw_radius];
  if (values[idw_count] == 0 && radius == 0) throw InputError("idw needs k or a radius");
  return {values[idw_count] > 0 ? values[idw_count] : 1'000'000'000,
          radius > 0 ? radius : Box::infinity, values[idw_power]};
}

Gwr::Options gwr_options(const OptionValues& values) {
  const Gwr::Bandwidth bandwidth = values[gwr_bandwidth];
  const double width = values[gwr_width];
  const auto model = static_cast<Gwr::Model>(values[gwr_model] + 1);
  return {std::min(model, Gwr::Model::cubic_cross),
          bandwidth,
          width > 0 || bandwidth == Gwr::Bandwidth::fixed ? width : Gwr::Options().width,
          std::min<std::size_t>(values[gwr_count], 1'000'000),
          false,
          model > Gwr::Model::cubic_cross};
}

}  // namespace tinbench::terrain
