#include "algorithms/core/parallel.hpp"
#include "algorithms/interpolate/gwr.hpp"
#include "cli/options.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::cli {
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

int interpolate(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string spec;
  std::string at;
  std::string output = "-";
  bool extrapolate = false;
  bool gradient = false;
  bool details = false;
  LoadOptions load;
  SurfaceOptions surface{.threads = available_threads()};
  arguments.list("SURFACE", "", sources, "Points, or a mesh whose triangles are kept");
  arguments.text("-m,--method", "METHOD", spec,
                 "See `tinbench list` (natural-neighbor, or facet on a mesh)");
  arguments.text("--at", "POINTS", at, "The queries, in the surface's system; - is standard input")
      .required();
  arguments.flag("--extrapolate", extrapolate, "Give a value outside the data too");
  arguments.flag("--gradient", gradient, "Also print dz/dx and dz/dy");
  arguments.flag("--details", details, "Print gwr's errors, model and coefficients");
  arguments.text("-o,--output", "FILE", output, "Where the rows go (standard output)");
  add_threads(arguments, surface.threads);
  add_surface_options(arguments, surface);
  add_load_options(arguments, load);
  arguments.parse({"tile.laz -m natural-neighbor --at posts.csv", "design.xml --at - --gradient"});

  const SurfaceModel model(load_surface(sources, load, surface), spec, extrapolate,
                           surface.threads);
  const std::vector<Point> queries = read_companion(at, load.read, model.loaded()).points;
  std::vector<Point> shown = queries;
  model.loaded().frame.restore(shown);
  OutputFile out(output);
  if (details) print_fits(model.method(), queries, shown, out);
  const Buffer<Sample> samples = tinbench::interpolate(model.method(), details ? Points() : queries,
                                                       surface.threads, gradient);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    out.print("{} {} {}", shown[i].x, shown[i].y, plain(samples[i].value));
    if (gradient) out.print(" {} {}", plain(samples[i].gradient.x), plain(samples[i].gradient.y));
    out.write("\n");
  }
  out.commit();
  model.tell_fallbacks();
  return status::fine;
}

}  // namespace tinbench::cli
