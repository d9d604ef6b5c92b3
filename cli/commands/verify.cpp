#include "oracles/verify.hpp"

#include <fmt/format.h>

#include <map>

#include "cli/options.hpp"
#include "datasets/synthetic/hard_cases.hpp"
#include "harness/results/files.hpp"
#include "harness/results/machine.hpp"
#include "harness/results/summary.hpp"
#include "harness/verify/conformance.hpp"
#include "harness/verify/mesh_check.hpp"
#include "reports/report.hpp"

namespace tinbench::cli {
namespace {

int print_findings(const Dataset& mesh, const MeshCheck& check, bool json) {
  constexpr std::size_t listed = 20;
  const Violations& violations = check.violations;
  if (json) {
    fmt::print(R"({{"valid": {}, "points": {}, "triangles": {}, "violations": [)",
               violations.empty(), check.points.size(), mesh.triangle_count());
    for (const Violation& v : violations) {
      fmt::print(R"({}{{"rule": "{}", "points": [{}], "detail": {}}})",
                 &v == violations.data() ? "" : ", ", name_of(v.rule), fmt::join(v.points, ", "),
                 reports::json_string(v.detail));
    }
    fmt::print("]}}\n");
  } else if (violations.empty()) {
    fmt::print("ok: {} triangles on {} points meet every rule\n", mesh.triangle_count(),
               mesh.points.size());
  } else {
    fmt::print("wrong: {}{} violations (points are numbered from 0)\n",
               violations.size() >= max_violations_per_rule ? "at least " : "", violations.size());
    std::map<Rule, std::size_t> shown;
    for (const Violation& violation : violations) {
      if (++shown[violation.rule] <= listed) fmt::print("  {}\n", describe(violation));
    }
  }
  return violations.empty() ? status::fine : status::wrong;
}

}  // namespace

int verify(Arguments& arguments) {
  std::string mesh_path;
  std::string family_name;
  std::string folder;
  std::vector<std::string> specs;
  std::vector<std::string> data;
  MeshCheckOptions options;
  Limits limits{.seconds = 10};
  bool json = false;
  arguments.text("MESH", "", mesh_path, "A mesh file from any program").required(false);
  arguments.list("--points", "DATA", options.points,
                 "The points that it must use; a .poly file also gives segments");
  arguments.list("--breaklines", "FILE", options.breaklines,
                 "Lines that must be chains of its edges");
  arguments.flag("--partial,--trim", options.partial,
                 "It need not cover the hull or use every point");
  arguments.flag("--any-edges", options.any_edges, "It need not be Delaunay");
  arguments.flag("--added-points", options.added_points,
                 "It may have vertices besides the points, as after refinement");
  arguments.flag("--json", json, "Print the findings as JSON");
  arguments.group("The conformance suite");
  arguments.list("-a,--algorithms", "A,B", specs, "Modules, plugin:PATH or cmd:COMMAND");
  arguments.list("-d,--data", "DATA", data,
                 "Run these, with repeated points left in, in place of the suite");
  arguments.text("--family", "NAME", family_name, "The problem (triangulate)");
  arguments.text("-o,--output", "DIR", folder,
                 "Also write the scorecard there, as a page and as JUnit");
  add_limits(arguments, limits);
  add_read_options(arguments, options.read);
  arguments.parse({"mesh.off", "mesh.ele --points tile.las", "-a plugin:./mine.so",
                   "-a 'cmd:python mine.py {in} {out}'"});
  if (mesh_path.empty() == specs.empty())
    throw InputError("give either a mesh, or -a MODULE; see `tinbench verify --help`");

  if (specs.empty()) {
    const Dataset mesh = read_dataset(mesh_path, {.crs = options.read.crs});
    return print_findings(mesh, check_mesh(mesh, options), json);
  }
  const Family& family = family_name.empty() ? family_for(specs) : find_family(family_name);
  std::vector<Dataset> suite =
      family.is(Family::uses_segments) ? hard_constrained_sets() : hard_point_sets();
  if (!data.empty()) suite.clear();
  for (const std::string& source : expand_folders(data))
    suite.push_back(read_dataset(source, options.read));
  catch_interrupts();
  reports::Results results = new_results("Conformance", arguments.command_line());
  run_conformance(select_modules(family, specs), suite, limits, results);
  if (!folder.empty()) {
    publish(results, folder);
  } else {
    fmt::print("{}", json ? reports::to_json(results)
                          : reports::to_terminal(reports::make_report(results)));
  }
  return exit_status(results);
}

}  // namespace tinbench::cli
