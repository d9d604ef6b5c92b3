#include "terrain/interpolate.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/core/sites.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "platform/step.hpp"
#include "reports/text.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::terrain {
namespace {

/// In Hilbert order each walk is short, however unevenly the terrain fills its box.
Buffer<Sample> interpolate_along_curve(const Interpolator& method, Points queries, int threads,
                                       bool gradients) {
  check_points(queries);
  const Sites sorted = ordered_sites(queries, Order::hilbert);
  const Buffer<Sample> found = interpolate(method, sorted.points, threads, gradients);
  Buffer<Sample> samples(found.size());
  for (std::size_t i = 0; i < found.size(); ++i) samples[sorted.ids[i]] = found[i];
  return samples;
}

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

void write_with_columns(const Dataset& queries, Points shown, std::span<const Sample> samples,
                        bool gradient, OutputFile& out) {
  std::vector<const std::vector<std::string>*> columns;
  for (const std::string& name : queries.extra_attributes) {
    const auto found = queries.labels.find(name);
    if (found == queries.labels.end()) continue;
    columns.push_back(&found->second);
    out.print("{},", reports::escape_csv(name));
  }
  const bool has_z = std::ranges::count(queries.extra_attributes, "z", lower_case) > 0;
  out.print("x,y,{}{}{}\n", queries.has_heights ? "given_z," : "", has_z ? "surface_z" : "z",
            gradient ? ",dz_dx,dz_dy" : "");
  for (std::size_t i = 0; i < samples.size(); ++i) {
    for (const std::vector<std::string>* column : columns)
      out.print("{},", i < column->size() ? reports::escape_csv((*column)[i]) : "");
    out.print("{},{},", shown[i].x, shown[i].y);
    if (queries.has_heights) out.print("{},", queries.heights[i]);
    out.print("{}", plain(samples[i].value));
    if (gradient) out.print(",{},{}", plain(samples[i].gradient.x), plain(samples[i].gradient.y));
    out.write("\n");
  }
}

}  // namespace

void write_heights(const InterpolateRequest& request) {
  if (request.keep_columns && request.details)
    throw InputError("--keep-columns does not go with --details");
  const int threads = request.surface.threads;
  LoadOptions load = request.load;
  load.true_scale = request.gradient;
  const Surface surface(load_surface(request.sources, load, request.surface));
  const SurfaceModel model(surface, request.method, request.extrapolate, threads);
  ReadOptions read = request.load.read;
  read.want_labels = request.keep_columns;
  const Dataset asked = read_companion(request.queries, read, surface.input(), true);
  const std::vector<Point>& queries = asked.points;
  std::vector<Point> shown = queries;
  surface.frame().restore(shown);
  OutputFile out(request.output);
  if (request.details)
    write_details(model.choice(), surface.tin(), request.extrapolate, queries, shown, out);
  const Buffer<Sample> samples = [&] {
    const Step step("interpolating");
    return interpolate_along_curve(model.method(), request.details ? Points() : queries, threads,
                                   request.gradient);
  }();
  if (request.keep_columns) write_with_columns(asked, shown, samples, request.gradient, out);
  for (std::size_t i = 0; i < samples.size() && !request.keep_columns; ++i) {
    out.print("{} {} {}", shown[i].x, shown[i].y, plain(samples[i].value));
    if (request.gradient)
      out.print(" {} {}", plain(samples[i].gradient.x), plain(samples[i].gradient.y));
    out.write("\n");
  }
  out.commit();
  model.log_caveats();
}

}  // namespace tinbench::terrain
