#include "cli/options.hpp"
#include "harness/verify/conformance.hpp"
#include "harness/verify/mesh_check.hpp"

namespace tinbench::cli {

int verify(Arguments& arguments) {
  std::string mesh_path;
  MeshCheckOptions mesh;
  bool delaunay = false;
  ScorecardRequest request;
  arguments
      .text("MESH", "", mesh_path,
            "A mesh file from any program, or a table of indices into --points")
      .required(false);
  arguments.list("--points", "DATA", mesh.points,
                 "The points that it must use; a .poly file also gives segments");
  arguments.list("--breaklines", "FILE", mesh.breaklines, "Lines that must be chains of its edges");
  arguments.text("--polygon", "FILE", mesh.polygon,
                 "It must cover these polygons once, and nothing else");
  arguments.flag("--delaunay", delaunay, "With --polygon, it must be constrained Delaunay too");
  arguments.flag("--partial,--trim", mesh.partial, "It need not cover the hull or use every point");
  arguments.flag("--any-edges", mesh.any_edges, "It need not be Delaunay");
  arguments.flag("--added-points", mesh.added_points,
                 "It may have vertices besides the points, as after refinement");
  add_contract(arguments, request.contract);
  arguments.flag("--json", request.json, "Print the findings as JSON");
  arguments.text("-o,--output", "DIR", request.folder,
                 "Also write a page, JUnit, and each failing case there");
  arguments.group("The scorecard of a module");
  arguments.list("-a,--algorithms", "A,B", request.specs, "Modules, plugin:PATH or cmd:COMMAND");
  arguments.list("-d,--data", "DATA", request.data,
                 "Run these, with repeated points left in, in place of the suite; or the failures "
                 "that `fuzz` saved in a folder");
  arguments.text("--family", "NAME", request.family, "The problem (triangulate)");
  arguments.text("--baseline", "FILE", request.baseline,
                 "Fail only if a case that passed in this results.json no longer does");
  add_limits(arguments, request.limits);
  add_read_options(arguments, request.read);
  arguments.parse({"mesh.off", "mesh.ele --points tile.las", "simplices.npy --points points.csv",
                   "-a plugin:./mine.so --contract float32 -o known",
                   "-a 'cmd:python mine.py {in} {out}' --baseline known/results.json"});
  if (mesh_path.empty()) take_from_saved_run(request);
  if (mesh_path.empty() == request.specs.empty())
    throw InputError("give either a mesh, or -a MODULE; see `tinbench verify --help`");
  request.command = arguments.command_line();

  if (request.specs.empty()) {
    arguments.warn_if_given({"--data", "--family", "--baseline", "--timeout", "--memory"},
                            "it is for -a MODULE");
    if (mesh.points.empty()) arguments.warn_if_given({"--added-points"}, "no --points are given");
    if (mesh.polygon.empty()) {
      arguments.warn_if_given({"--delaunay"}, "it is asked anyway, without --polygon");
    } else if (!mesh.points.empty() || !mesh.breaklines.empty() || mesh.partial ||
               request.contract.trimmed) {
      throw InputError("--polygon does not go with --points, --breaklines, --partial or trimmed");
    } else {
      mesh.any_edges = mesh.any_edges || !delaunay;
    }
    if (mesh.points.empty() && mesh.breaklines.empty() && mesh.polygon.empty())
      warn_of_read_options(arguments, "it is for the files of --points");
    mesh.contract = request.contract;
    mesh.read = request.read;
    return show(verify_mesh_file(mesh_path, mesh, request.json, request.folder, request.command));
  }
  arguments.warn_if_given({"--points", "--breaklines", "--added-points", "--polygon", "--delaunay"},
                          "it is for a mesh file; -d gives a module its points and lines");
  if (request.data.empty()) warn_of_read_options(arguments, "no file is read");
  request.contract |= {.trimmed = mesh.partial, .any_edges = mesh.any_edges};
  return show(run_scorecard(request));
}

}  // namespace tinbench::cli
