#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "datasets/write.hpp"
#include "terrain/out_of_core/streamed_tin.hpp"
#include "terrain/shape_output.hpp"

namespace tinbench::cli {
namespace {

/// Returns the exit status.
int run_module(const std::string& spec, Dataset& data, int threads, const Limits& limits) {
  Outcome outcome =
      run_once(select_module(find_family("triangulate"), spec), data, threads, limits);
  if (!outcome.ok()) {
    tell(fmt::format("{}: {}: {}", spec, name_of(outcome.status), outcome.detail));
    return outcome.status == reports::Status::wrong ? status::wrong : status::not_measured;
  }
  data.is_mesh = true;
  data.triangles = std::move(outcome.answer->mesh.origin);
  data.twins = std::move(outcome.answer->mesh.twin);
  data.triangle_attributes.clear();
  if (data.twins.empty()) {
    Mesh mesh{data.triangles};
    connect_twins(mesh, data.points.size());
    data.twins = std::move(mesh.twin);
  }
  return status::fine;
}

}  // namespace

int triangulate(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string spec = "default";
  std::string output;
  std::string outline_path;
  bool binary = false;
  Limits limits{.seconds = 600};
  LoadOptions load;
  SurfaceOptions surface{.threads = available_threads()};
  arguments.list(
      "DATA", "", sources,
      "Files, folders or a generator, read as one dataset; its own lines are breaklines");
  arguments.text("-a,--algorithm", "MODULE", spec,
                 "A module, plugin:PATH or cmd:COMMAND; with lines, cavity or flips (default; with "
                 "--memory, streaming)");
  arguments.text("-o,--output", "MESH", output, "The format follows the extension").required();
  arguments.text("--outline", "FILE", outline_path, "Also write the border, as polygons or SVG");
  arguments.flag("--binary", binary, "Write binary PLY");
  add_threads(arguments, surface.threads);
  add_limits(arguments, limits);
  add_lattice_options(arguments, load);
  add_surface_options(arguments, surface);
  arguments.text("--region-field", "NAME", surface.region_field,
                 "The polygons' attribute that triangles take (their number)");
  arguments.group("Adding points");
  arguments.flag("--conform", surface.conform, "Split breaklines until the mesh is Delaunay");
  arguments.number("--min-angle", surface.refine.min_angle, {0, 34},
                   "Refine until no angle is smaller, in degrees");
  arguments.number("--max-area", surface.refine.max_area, positive,
                   "Refine until no triangle is larger");
  arguments.count("--max-added", surface.refine.max_added, positive,
                  "Stop after adding this many points");
  add_load_options(arguments, load);
  arguments.parse({"tile.laz --class 2 -o ground.ply",
                   "survey.csv --breaklines kerbs.dxf --max-edge 25 -o site.xml",
                   "lake.poly --trim --min-angle 25 -o lake.ele",
                   "tiles/ --memory 1G -o county.tin", "dem.tif -a grid-tin --fill -o dem.obj"});
  check_mesh_name(output);
  if (!outline_path.empty()) check_shapes_name(outline_path);

  const bool constrains = spec == "cavity" || spec == "flips";
  if (spec == "flips") surface.segments.method = SegmentOptions::Method::flips;
  const Selection selection =
      select_module(find_family("triangulate"), constrains ? "default" : spec);
  load.merge = !selection.module.is(Module::spatial);
  const auto stream = [&] {
    if (!surface.breaklines.empty() || surface.refines() || surface.remove_flats ||
        surface.boundary.is_active() || !outline_path.empty() || load.fill || load.cell > 0)
      throw NotApplicable("only a plain triangulation is streamed");
    const Settings& settings = selection.settings;
    const auto batch = static_cast<std::size_t>(
        settings.values.contains("batch") ? std::min(settings.number("batch"), 1e9) : 0);
    large::stream_to_file(
        sources, load, limits.bytes > 0 ? large::Budget{limits.bytes} : large::Budget(),
        {batch, selection.threads > 0 ? selection.threads : surface.threads}, output, binary);
  };
  const bool streams =
      selection.module.name == "streaming" || (spec == "default" && limits.bytes > 0);
  if (streams && try_out_of_memory(sources, stream)) return status::fine;
  auto [data, frame] = load_with_lines(sources, load, surface);
  if (constrains || !data.segments.empty() || surface.refines() || surface.remove_flats) {
    if (!constrains && spec != "default")
      throw InputError(spec + " does not take lines or refine; use -a cavity or -a flips");
    build_surface(data, surface);
  } else if (const int failure = run_module(spec, data, surface.threads, limits);
             failure != status::fine) {
    return failure;
  } else {
    apply_boundary(data, surface.boundary);
  }
  if (!outline_path.empty())
    save_shapes(outline_shapes(data), data.crs, frame, outline_path, "area");
  frame.restore(data);
  save_mesh(data, output, binary);
  return status::fine;
}

}  // namespace tinbench::cli
