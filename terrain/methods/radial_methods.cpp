// The entries for thin-plate splines and kriging in the table of surface methods.

#include "terrain/methods/surface_methods.hpp"

namespace tinbench::terrain {
namespace {

constexpr auto whole_count =
    integer_option("whole", "300", "the most points that are solved at once", {0, 20'000})
        .tried_at("0|300");
constexpr auto spline_smoothing =
    real_option("smoothing", "0", "added to the diagonal of r^2 log r; 0 passes through the points")
        .tried_at("0|0|0.01");
constexpr auto variogram_model = choice_option<std::size_t>(
    "variogram", "auto", "auto|spherical|exponential|matern32|matern52|gaussian|linear",
    "the model");
constexpr auto variogram_range =
    real_option("range", "0", "its range; 0 fits it, with the sill and nugget");
constexpr auto variogram_sill = real_option("sill", "0", "its partial sill, given with a range");
constexpr auto variogram_nugget = real_option("nugget", "0", "its nugget, given with a range");
constexpr auto window_count =
    integer_option("k", "0", "if not 0, each place takes this many nearest points", {0, 1000})
        .tried_at("0|0|12");

std::string_view name_of_model(std::size_t model) {
  return split(variogram_model.choices, '|').at(model + 1);
}

AnyInterpolator make_thin_plate(const Terrain& terrain, const OptionValues& values,
                                bool extrapolate) {
  ThinPlateOptions options = thin_plate_options(values);
  options.extrapolate = extrapolate;
  return thin_plate_interpolator(terrain, options);
}

AnyInterpolator make_kriging(const Terrain& terrain, const OptionValues& values, bool extrapolate) {
  KrigingOptions options = kriging_options(values);
  options.extrapolate = extrapolate;
  return kriging_interpolator(terrain, variogram_for(terrain, values), options);
}

Support support_of_kriging(const OptionValues& values) {
  if (values[window_count] == 0 || values[variogram_range] == 0)
    throw NotApplicable(
        "in tiles, kriging needs k= and its variogram, as range=, sill= and nugget=");
  return {.neighbours = values[window_count]};
}

std::vector<std::string> remarks_on_kriging(const Figures& figures) {
  return {fmt::format("variogram={}:nugget={:.6g}:sill={:.6g}:range={:.6g}",
                      name_of_model(static_cast<std::size_t>(figures.at("model"))),
                      figures.at("nugget"), figures.at("sill"), figures.at("range"))};
}

void settle_kriging(const Terrain& terrain, OptionValues& values) {
  const Variogram variogram = variogram_for(terrain, values);
  values.set(variogram_model, static_cast<std::size_t>(variogram.model) + 1);
  values.set(variogram_nugget, variogram.nugget);
  values.set(variogram_sill, variogram.sill);
  values.set(variogram_range, variogram.range);
}

/// It shows the distances that a patch spans, which are those that the fit attends to.
reports::Chart variogram_chart(const Terrain& terrain, const OptionValues& values) {
  const Variogram variogram = variogram_for(terrain, values);
  const double cutoff = std::min(
      10 * terrain.spacing(), std::hypot(terrain.bounds().width(), terrain.bounds().height()) / 3);
  reports::Series measured{"pairs of points", "dots"};
  for (const Lag& lag : empirical_variogram(terrain, cutoff))
    measured.add(lag.distance, lag.semivariance);
  reports::Series model{std::string(name_of_model(static_cast<std::size_t>(variogram.model)))};
  for (int i = 1; i <= 100; ++i) model.add(cutoff * i / 100, variogram(cutoff * i / 100));
  return {"Variogram", "distance", "semivariance", false, false, {measured, model}};
}

}  // namespace

ThinPlateOptions thin_plate_options(const OptionValues& values) {
  return {values[spline_smoothing], values[whole_count]};
}

KrigingOptions kriging_options(const OptionValues& values) {
  return {values[whole_count], values[window_count]};
}

Variogram variogram_for(const Terrain& terrain, const OptionValues& values) {
  std::optional<Variogram::Model> model;
  if (values[variogram_model] > 0)
    model = static_cast<Variogram::Model>(values[variogram_model] - 1);
  const Variogram given{model.value_or(Variogram::Model::spherical), values[variogram_nugget],
                        values[variogram_sill], values[variogram_range]};
  if (given.range == 0 && given.sill == 0 && given.nugget == 0)
    return fit_variogram(terrain, model);
  if (given.range == 0 || given.sill == 0)
    throw InputError("kriging takes both range= and sill=, with any nugget=, or fits all three");
  return given;
}

SurfaceMethod thin_plate_method() {
  return {"thin-plate", "the spline of least bending", make_thin_plate,
          nullptr,      SurfaceMethod::global,         {spline_smoothing, whole_count}};
}

SurfaceMethod kriging_method() {
  return {.name = "kriging",
          .summary = "ordinary kriging, with a fitted variogram",
          .make = make_kriging,
          .support = support_of_kriging,
          .traits = SurfaceMethod::global | SurfaceMethod::uncertainty,
          .options = {variogram_model, variogram_range, variogram_sill, variogram_nugget,
                      window_count, whole_count},
          .remarks = remarks_on_kriging,
          .settle = settle_kriging,
          .exhibit = variogram_chart};
}

}  // namespace tinbench::terrain
