#include "terrain/interpolate.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/gwr.hpp"
#include "datasets/io/output.hpp"
#include "datasets/io/step.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::terrain {
namespace {

void print_fits(const Interpolator& method, Points queries, Points shown, OutputFile& out) {
  constexpr std::array models{"constant",        "planar", "planar-cross", "quadratic",
                              "quadratic-cross", "cubic",  "cubic-cross"};
  const auto* gwr = dynamic_cast<const Gwr*>(&method);
  if (gwr == nullptr) throw InputError("--details is for -m gwr");
  std::vector<Gwr::Fit> fits(queries.size());
  gwr->fit(queries, fits);
  out.write(
      "# x y z standard_error prediction_interval bandwidth model x y xx yy xy xxy xyy xxx yyy\n");
  for (std::size_t i = 0; i < fits.size(); ++i) {
    const Gwr::Fit& fit = fits[i];
    out.print("{} {} {} {} {} {} {} {}\n", shown[i].x, shown[i].y, fit.coefficients[0],
              fit.standard_error, fit.prediction_interval, fit.bandwidth,
              models[static_cast<std::size_t>(fit.model)],
              fmt::join(std::span(fit.coefficients).subspan(1), " "));
  }
}

/// Prints a NaN of either sign as "nan".
double plain(double value) { return std::isnan(value) ? no_value : value; }

}  // namespace

void write_heights(const InterpolateRequest& request) {
  const int threads = request.surface.threads;
  LoadOptions load = request.load;
  load.true_scale = request.gradient;
  const Surface surface(load_surface(request.sources, load, request.surface));
  const SurfaceModel model(surface, request.method, request.extrapolate, threads);
  const std::vector<Point> queries =
      read_companion(request.queries, request.load.read, surface.input(), true).points;
  std::vector<Point> shown = queries;
  surface.frame().restore(shown);
  OutputFile out(request.output);
  if (request.details) print_fits(model.method(), queries, shown, out);
  const Buffer<Sample> samples = [&] {
    const Step step("interpolating");
    return interpolate(model.method(), request.details ? Points() : queries, threads,
                       request.gradient);
  }();
  for (std::size_t i = 0; i < samples.size(); ++i) {
    out.print("{} {} {}", shown[i].x, shown[i].y, plain(samples[i].value));
    if (request.gradient)
      out.print(" {} {}", plain(samples[i].gradient.x), plain(samples[i].gradient.y));
    out.write("\n");
  }
  out.commit();
  model.log_caveats();
}

}  // namespace tinbench::terrain
