#include "harness/verify/mesh_check.hpp"

#include <fmt/format.h>

#include "algorithms/core/repeats.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "harness/loading.hpp"
#include "harness/process/exit_status.hpp"
#include "harness/process/progress.hpp"
#include "harness/results/failure_picture.hpp"
#include "harness/results/files.hpp"
#include "harness/results/machine.hpp"
#include "oracles/followed_segments.hpp"
#include "oracles/verify.hpp"
#include "reports/text.hpp"

namespace tinbench {
namespace {

void print_findings(const Dataset& mesh, const MeshCheck& check, const std::string& contract,
                    bool json) {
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
    std::vector<std::string> allowed;
    for (const auto& [name, value] : check.metrics)
      allowed.push_back(fmt::format(R"("{}": {})", name.substr(name.find('.') + 1), value));
    fmt::print("], \"contract\": \"{}\", \"allowed\": {{{}}}}}\n", contract,
               fmt::join(allowed, ", "));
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
  if (json || contract.empty()) return;
  const std::string allowed = describe_allowed(check.metrics);
  fmt::print("Contract: {}{}.\n", contract, allowed.empty() ? "" : "; " + allowed);
}

void write_mesh_report(const Dataset& mesh, const MeshCheck& check, const std::string& contract,
                       const std::string& folder, const std::string& command) {
  reports::Results results = new_results("Mesh check", command);
  results.failed = !check.violations.empty();
  reports::Cell cell{"mesh", "stored", mesh.name, mesh.points.size()};
  cell.contract = contract;
  cell.metrics = check.metrics;
  reports::Table table{{"Rule", "Finding"}, {}};
  for (const Violation& violation : check.violations) {
    cell.violations.push_back(describe(violation));
    table.rows.push_back({std::string(name_of(violation.rule)), violation.detail});
  }
  results.verdict =
      fmt::format("{} {}.", mesh.name, results.failed ? "is wrong" : "meets every rule");
  if (results.failed) {
    cell.status = reports::Status::wrong;
    cell.detail = cell.violations[0];
    const std::string svg =
        draw_failure(check.points, check.segments, check.mesh, check.violations, cell.detail);
    results.sections = {
        {.title = "Violations",
         .tables = {table},
         .images = {{.caption = "The first violation", .svg = reports::base64(svg)}}}};
  }
  results.cells = {cell};
  publish(results, folder, false);
}

}  // namespace

MeshCheck check_mesh(Dataset mesh, const MeshCheckOptions& options) {
  if (!mesh.faces)
    throw_input_error(mesh.name,
                      "it holds no triangles; give a mesh such as .off, .ply, .obj or .ele");
  const auto vertices = static_cast<VertexId>(mesh.points.size());
  Mesh triangles{std::move(mesh.faces->origin)};
  MeshCheck check;
  const bool has_points = !options.points.empty();
  for (const auto& sources : {options.points, options.breaklines}) {
    if (sources.empty()) continue;
    Dataset given = read_datasets(sources, options.read);
    if (mesh.crs.wkt.empty()) mesh.crs = given.crs;
    match_crs(given, mesh);
    append(mesh, std::move(given));
  }
  add_shapes_as_segments(mesh);
  // Repeats are accepted as they are, and merging them would renumber the vertices.
  std::vector<Segment> segments = std::exchange(mesh.segments, {});
  conform_input(mesh, {.float32 = options.contract.float32, .int32 = options.contract.int32});
  mesh.segments = std::move(segments);

  const Buffer<VertexId> first = first_occurrences(mesh.points);
  std::vector<bool> is_given(vertices, !has_points || options.added_points);
  for (VertexId v = vertices; v < mesh.points.size(); ++v) {
    if (first[v] < vertices) is_given[first[v]] = true;
  }
  for (Segment& s : mesh.segments)
    s = {s.a < vertices ? s.a : first[s.a], s.b < vertices ? s.b : first[s.b]};
  const LocalFrame frame(mesh);
  for (const std::string& note : mesh.notes) log_message(note);
  check.points = std::move(mesh.points);

  // A vertex that nothing gave may only lie where a segment was split, which bends it by rounding.
  if (!mesh.segments.empty()) {
    Violations broken;
    mesh.segments = oracle::follow_segments(triangles, check.points, mesh.segments, broken);
    // Under a contract the verifier decides, since an end may have been merged or cut off.
    for (const Violation& v : options.contract.relaxes_output() ? broken : Violations())
      mesh.segments.push_back({v.points[0], v.points[1]});
    if (!options.partial && !options.contract.relaxes_output()) check.violations = broken;
    for (const auto [a, b] : mesh.segments) is_given[first[a]] = is_given[first[b]] = true;
  }
  for (VertexId v = 0; v < vertices; ++v) {
    if (!is_given[first[v]])
      add_violation(check.violations, Rule::index, {v},
                    fmt::format("vertex {} is not among the points", v));
  }

  if (reverse_if_clockwise(triangles, check.points))
    log_message(mesh.name + ": its triangles are clockwise, which is accepted");
  using Edges = VerifyOptions::Edges;
  const Violations found = verify_under(
      options.contract, triangles, check.points,
      {options.any_edges ? Edges::any : Edges::delaunay, mesh.segments, options.partial},
      check.metrics);
  check.violations.insert(check.violations.end(), found.begin(), found.end());
  check.mesh = std::move(triangles);
  check.segments = std::move(mesh.segments);
  return check;
}

int verify_mesh_file(const std::string& path, const MeshCheckOptions& options, bool json,
                     const std::string& folder, const std::string& command) {
  if (!folder.empty()) make_folder(folder);
  const Dataset mesh = read_dataset(path, {.crs = options.read.crs, .as_mesh = true});
  const MeshCheck check = check_mesh(mesh, options);
  print_findings(mesh, check, to_string(options.contract), json);
  if (!folder.empty()) write_mesh_report(mesh, check, to_string(options.contract), folder, command);
  return check.violations.empty() ? status::fine : status::wrong;
}

}  // namespace tinbench
