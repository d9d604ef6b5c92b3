#include "terrain/triangulate.hpp"

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/write.hpp"
#include "platform/step.hpp"
#include "terrain/mesh_output.hpp"
#include "terrain/out_of_core/fallback.hpp"
#include "terrain/out_of_core/streamed_tin.hpp"
#include "terrain/shape_output.hpp"

namespace tinbench::terrain {
namespace {

void stream_triangulation(const TriangulateRequest& request) {
  const SurfaceOptions& surface = request.surface;
  if (!surface.breaklines.empty() || surface.refines() || surface.remove_flats ||
      surface.boundary.is_active() || !request.outline.empty() || request.regridding.is_active())
    throw NotApplicable("only a plain triangulation is streamed");
  streaming::Options options = request.triangulator.streaming.value_or(streaming::Options{0, 0});
  if (options.threads == 0) options.threads = surface.threads;
  stream_to_file(request.sources, request.load,
                 request.memory > 0 ? MemoryBudget{request.memory} : MemoryBudget(), options,
                 request.output, request.binary, surface);
}

void triangulate_plainly(const Triangulator& triangulator, Dataset& data, int threads) {
  const Step step("triangulating");
  data.faces = triangulator.run ? triangulator.run(data, threads)
                                : tiled::triangulate(data.points, {.threads = threads});
  data.triangle_attributes.clear();
  if (data.faces->twin.empty()) connect_twins(*data.faces, data.points.size());
}

}  // namespace

void write_triangulation(TriangulateRequest request) {
  SurfaceOptions& surface = request.surface;
  check_mesh_name(request.output);
  if (!request.outline.empty()) check_shapes_name(request.outline);
  const Triangulator& triangulator = request.triangulator;
  const bool constrains = triangulator.constrainer.has_value();
  const bool is_default = !triangulator.run && !constrains;
  if (constrains) surface.segments.method = *triangulator.constrainer;
  request.load.merge = !triangulator.is_spatial;
  const bool streams = triangulator.streaming || (is_default && request.memory > 0);
  if (streams && !is_protected(request.output) &&
      try_out_of_core(request.sources, [&] { stream_triangulation(request); }))
    return;

  Dataset input = read_with_lines(request.sources, request.load.read, surface);
  if (input.faces) permit_rewrite(input, request.sources, request.output);
  // Triangle's own habit is a.node to a.ele, which writes the same points back.
  if (!input.faces &&
      (extension_of(request.output) == ".ele" || extension_of(request.output) == ".node"))
    permit_rewrite(input, request.sources,
                   std::filesystem::path(request.output).replace_extension(".node"));
  check_output(request.output);
  const bool reshapes = surface.refines() || surface.remove_flats || surface.conform;
  std::optional<Point> gaps =
      request.regridding.is_active() ? std::nullopt : gap_rule(input, surface);
  const bool keeps_faces = (input.faces || gaps) && input.has_heights &&
                           !surface.breaklines.empty() && is_default && !reshapes &&
                           !request.regridding.is_active();
  if (input.faces && !keeps_faces)
    input.note("its points are triangulated anew; `tinbench convert` keeps its faces");
  if (gaps && !keeps_faces && (reshapes || !surface.breaklines.empty())) {
    input.note("warning: with these options, cells without data are bridged");
    gaps.reset();
  }
  request.regridding.fill_grid(input, request.load);
  Loaded loaded = keeps_faces ? make_surface(std::move(input), request.load, surface)
                              : prepare_with_lines(std::move(input), request.load);
  auto& [data, frame] = loaded;
  request.regridding.resample_points(data);
  if (keeps_faces) {
    gaps.reset();
  } else if (constrains || !data.segments.empty() || surface.refines() || surface.remove_flats) {
    if (triangulator.run)
      throw InputError(triangulator.name +
                       " does not take lines or refine; use -a cavity or -a flips");
    build_surface(data, surface);
  } else {
    triangulate_plainly(triangulator, data, surface.threads);
    apply_boundary(data, surface.boundary);
  }
  if (gaps) open_gaps(loaded, *gaps);
  if (!request.outline.empty())
    save_shapes(outline_shapes(data), data.crs, frame, request.outline, "outline", "area");
  frame.restore(data);
  save_mesh(data, request.output, request.binary);
}

}  // namespace tinbench::terrain
