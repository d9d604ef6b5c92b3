#include "terrain/interpolate.hpp"

#include "algorithms/core/errors.hpp"
#include "datasets/io/output.hpp"
#include "platform/step.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::terrain {
namespace {

void write_details(const SurfaceChoice& choice, const Terrain& terrain, bool extrapolate,
                   Points queries, Points shown, OutputFile& out) {
  const auto has_details = [](const SurfaceMethod& method) { return method.details != nullptr; };
  if (!has_details(*choice.method))
    throw InputError("--details is for -m " + names_of(surface_methods(), has_details));
  const std::vector<std::string> lines =
      choice.method->details(terrain, choice.values, extrapolate, queries);
  out.print("# x y {}\n", lines[0]);
  for (std::size_t i = 0; i < shown.size(); ++i)
    out.print("{} {} {}\n", shown[i].x, shown[i].y, lines[i + 1]);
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
  if (request.details)
    write_details(model.choice(), surface.tin(), request.extrapolate, queries, shown, out);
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
