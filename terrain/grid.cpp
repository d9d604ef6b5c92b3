#include "terrain/grid.hpp"

#include "algorithms/core/errors.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/surveys.hpp"
#include "datasets/write.hpp"
#include "platform/notes.hpp"
#include "terrain/out_of_core/fallback.hpp"
#include "terrain/out_of_core/tiled_grid.hpp"

namespace tinbench::terrain {
namespace {

void grid_in_space_and_time(const GridRequest& request, bool picture) {
  const SurfaceOptions& surface = request.surface;
  if (!request.scheduler.empty()) throw InputError("terranni runs on one machine");
  if (picture || request.product != Product::elevation || request.extrapolate ||
      !surface.breaklines.empty() || surface.trim || surface.boundary.is_active()) {
    throw InputError(
        "terranni writes heights from points alone; its radius sets where there is no data");
  }
  Dataset data = read_surveys(request.sources, request.survey.times, request.load.read);
  if (const Dataset* like = request.cells.like.get()) {
    if (like->crs.geographic || like->grid->step.x != like->grid->step.y)
      throw_input_error(like->name, "terranni needs cells that are square on the ground");
    match_in_plan(data, *like);
  }
  write_cube({std::move(data), request.method, request.survey, request.cells, surface.threads},
             request.output);
}

void write_grid(const GridRequest& request) {
  const std::string& output = request.output;
  const bool picture = extension_of(output) == ".png";
  if (!picture && (!can_write(output, Format::raster) || request.product == Product::relief))
    throw_input_error(output, fmt::format("the name must end in one of {}, or for a picture, .png",
                                          writable_extensions(Format::raster)));
  if (request.cells.size && request.cells.extent)
    lattice_from_corner(*request.cells.extent, *request.cells.size);
  check_dataset_name(picture ? output + ".tif" : output);
  if (is_space_time_method(request.method) || !request.scheduler.empty() || request.survey.memory)
    check_output(output);
  if (request.max_error > 0 &&
      (is_space_time_method(request.method) || request.survey.memory || !request.scheduler.empty()))
    throw InputError("--max-error does not go with terranni, --memory or --scheduler");
  if (request.max_error > 0 && request.product != Product::elevation)
    throw InputError("--max-error is for heights, so it does not go with --product");
  if (is_space_time_method(request.method)) return grid_in_space_and_time(request, picture);
  if (!request.survey.times.empty() || request.survey.device == terranni::Plan::Backend::cuda)
    throw InputError("--times and --device cuda are for -m terranni");
  if (!request.scheduler.empty()) return grid_in_tiles(request);
  if (request.survey.memory && try_out_of_core(request.sources, [&] { grid_in_tiles(request); }))
    return;

  LoadOptions load = request.load;
  load.read.prefer_ground = true;
  load.true_scale = measures_lengths(request.product);
  Dataset data = read_with_lines(request.sources, load.read, request.surface);
  if (data.grid && request.product == Product::elevation)
    permit_rewrite(data, request.sources, output);
  check_output(output);
  if (request.cells.like) match_in_plan(data, *request.cells.like);
  // A raster that is too large is refused before the TIN is built.
  if (request.cells.size && !request.cells.extent && !data.points.empty() && !data.crs.geographic)
    lattice_over(bounding_box(data.points), *request.cells.size);
  const Surface surface(make_surface(std::move(data), load, request.surface));
  if (request.max_error > 0 && surface.frame().is_active())
    warn_ignored("--max-error", "in degrees, every cell is evaluated");
  const SurfaceModel model(surface, request.method, request.extrapolate, request.surface.threads,
                           request.max_error);
  const GridGeometry geometry = model.geometry_for(request.cells);
  model.warn_if_slow(geometry);
  picture ? model.write_picture(geometry, request.product, output)
          : model.write(geometry, request.product, output);
  model.log_caveats();
  add_note(fmt::format("wrote {} x {} cells of {} to {}", geometry.columns, geometry.rows,
                       geometry.step.x, output));
}

}  // namespace

void make_grid(const GridRequest& request) {
  if (request.like.empty()) return write_grid(request);
  if (request.cells.size || request.cells.extent)
    throw InputError("--like gives the cells, so it does not go with --cell or --extent");
  GridRequest own = request;
  protect_input(request.like);
  own.cells.like = std::make_shared<Dataset>(read_raster_head(request.like));
  const GridGeometry& cells = *own.cells.like->grid;
  own.job += fmt::format("\n{} {} {} {} {} {}", cells.origin.x, cells.origin.y, cells.step.x,
                         cells.step.y, cells.columns, cells.rows);
  write_grid(own);
}

}  // namespace tinbench::terrain
