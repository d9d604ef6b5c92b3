#include "algorithms/core/parallel.hpp"
#include "datasets/write.hpp"
#include "harness/cli/common.hpp"

namespace tinbench::cli {

int triangulate(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string spec = "default";
  std::string output;
  int threads = available_threads();
  bool binary = false;
  Limits limits{.seconds = 600};
  LoadOptions options;
  arguments.list("DATA", "", sources, "Files, folders or a generator, read as one dataset");
  arguments.text("-a,--algorithm", "MODULE", spec,
                 "A module, plugin:PATH or cmd:COMMAND (default)");
  arguments.text("-o,--output", "MESH", output, "The format follows the extension").required();
  arguments.flag("--binary", binary, "Write binary PLY");
  add_threads(arguments, threads);
  add_limits(arguments, limits);
  add_lattice_options(arguments, options);
  add_load_options(arguments, options);
  arguments.parse({"tile.laz --class 2 -o ground.ply", "dem.tif -a grid-tin --fill -o dem.obj"});
  check_mesh_name(output);

  const Selection selection = select_module(find_family("triangulate"), spec);
  options.merge = !selection.module.is(Module::spatial);
  auto [data, frame] = load(sources, options);
  Outcome outcome = run_once(selection, data, threads, limits);
  if (!outcome.ok()) {
    tell(fmt::format("{}: {}: {}", spec, name_of(outcome.status), outcome.detail));
    return outcome.status == reports::Status::wrong ? status::wrong : status::not_measured;
  }
  data.is_mesh = true;
  data.triangles = std::move(outcome.answer->mesh.origin);
  data.twins = std::move(outcome.answer->mesh.twin);
  frame.restore(data);
  save(data, output, binary);
  tell(fmt::format("wrote {} points and {} triangles to {}", data.points.size(),
                   data.triangles.size() / 3, output));
  return status::fine;
}

}  // namespace tinbench::cli
