#include "harness/verify/mesh_check.hpp"

#include <fmt/format.h>

#include <utility>
#include "algorithms/core/repeats.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/loading.hpp"
#include "datasets/meshes/face_list.hpp"
#include "harness/verify/rounding.hpp"
#include "harness/verify/sketch.hpp"
#include "oracles/followed_segments.hpp"
#include "oracles/verify.hpp"
#include "platform/exit_status.hpp"
#include "platform/notes.hpp"
#include "reports/json.hpp"
#include "reports/text.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {
namespace {

std::string findings_as_json(const Dataset& mesh, const MeshCheck& check,
                             const std::string& contract) {
  using reports::OrderedJson;
  OrderedJson json{{"valid", check.violations.empty()},
                   {"points", check.points.size()},
                   {"triangles", mesh.triangle_count()},
                   {"violations", OrderedJson::array()},
                   {"contract", contract},
                   {"allowed", OrderedJson::object()}};
  if (!check.plane.empty()) json["plane"] = check.plane;
  for (const Violation& v : check.violations)
    json["violations"].push_back(
        {{"rule", name_of(v.rule)}, {"points", v.points}, {"detail", v.detail}});
  for (const auto& [name, value] : check.metrics)
    json["allowed"][name.substr(name.find('.') + 1)] = value;
  return reports::to_line(json) + "\n";
}

std::string findings_in_words(const Dataset& mesh, const MeshCheck& check,
                              const std::string& contract) {
  constexpr std::size_t listed = 20;
  const Violations& violations = check.violations;
  std::string text =
      violations.empty()
          ? fmt::format("ok: {} triangles on {} points meet every rule\n", mesh.triangle_count(),
                        mesh.points.size())
          : fmt::format("wrong: {}{} violations (points are numbered from 0)\n",
                        violations.size() >= max_violations_per_rule ? "at least " : "",
                        violations.size());
  std::map<Rule, std::size_t> shown;
  for (const Violation& violation : violations) {
    if (++shown[violation.rule] <= listed) text += fmt::format("  {}\n", describe(violation));
  }
  const std::string allowed = describe_allowed(check.metrics);
  if (!contract.empty())
    return text + fmt::format("Contract: {}{}.\n", contract, allowed.empty() ? "" : "; " + allowed);
  if (check.metrics.contains(hull_covered_key))
    text += fmt::format("It covers {} of the hull.\n",
                        format_share(check.metrics.at(hull_covered_key)));
  return text;
}

std::string write_mesh_report(const Dataset& mesh, const MeshCheck& check,
                              const std::string& contract, const std::string& folder,
                              const std::string& command) {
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
    const std::string svg = draw_failure(
        sketch_of(check.points, check.segments, check.mesh, check.violations, cell.detail));
    results.sections = {
        {.title = "Violations",
         .tables = {table},
         .images = {{.caption = "The first violation", .svg = reports::base64(svg)}}}};
  }
  results.cells = {cell};
  return publish(results, folder).page;
}

/// `mesh` holds the vertices, then the given points, and the segments.
MeshCheck judge_numbers(Dataset mesh, Mesh triangles, VertexId vertices,
                        const MeshCheckOptions& options) {
  MeshCheck check;
  const Buffer<VertexId> first = first_occurrences(mesh.points);
  std::vector<bool> is_given(vertices, options.points.empty() || options.added_points);
  for (VertexId v = vertices; v < mesh.points.size(); ++v) {
    if (first[v] < vertices) is_given[first[v]] = true;
  }
  for (Segment& s : mesh.segments)
    s = {s.a < vertices ? s.a : first[s.a], s.b < vertices ? s.b : first[s.b]};

  check.points = std::move(mesh.points);

  // A vertex that nothing gave may only lie where a segment was split, which bends it by rounding.
  if (!mesh.segments.empty()) {
    if (options.partial || options.contract.trimmed) {
      mesh.segments = oracle::follow_trimmed_segments(triangles, check.points, mesh.segments, true,
                                                      check.violations);
    } else {
      Violations broken;
      mesh.segments = oracle::follow_segments(triangles, check.points, mesh.segments, broken);
      // Under a contract the verifier decides, since an end may have been merged or cut off.
      for (const Violation& v : options.contract.relaxes_output() ? broken : Violations())
        mesh.segments.push_back({v.points[0], v.points[1]});
      if (!options.contract.relaxes_output()) check.violations = broken;
    }
    for (const auto [a, b] : mesh.segments) is_given[first[a]] = is_given[first[b]] = true;
  }
  for (VertexId v = 0; v < vertices; ++v) {
    if (!is_given[first[v]])
      add_violation(check.violations, Rule::index, {v},
                    fmt::format("vertex {} is not among the points", v));
  }

  if (reverse_if_clockwise(triangles, check.points))
    check.notes.emplace_back("its triangles are clockwise, which is accepted");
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

/// Another program may have triangulated degrees as they stand, where we would project them.
MeshCheck judge_in_either_plane(Dataset mesh, const Mesh& triangles, VertexId vertices,
                                const MeshCheckOptions& options) {
  if (!mesh.crs.geographic) return judge_numbers(std::move(mesh), triangles, vertices, options);
  MeshCheck plain = judge_numbers(mesh, triangles, vertices, options);
  plain.plane = "degrees";
  if (!LocalFrame(mesh).is_active()) {
    plain.notes.emplace_back("too wide to project, it is judged in degrees as they stand");
    return plain;
  }
  MeshCheck projected = judge_numbers(std::move(mesh), triangles, vertices, options);
  const std::array counts{plain.violations.size(), projected.violations.size()};
  projected.plane = counts[0] + counts[1] == 0 ? "both" : "projected";
  MeshCheck better = std::move(counts[0] < counts[1] ? plain : projected);
  const auto verdict = [](std::size_t count) {
    return count == 0 ? "is right" : fmt::format("has {} violations", count);
  };
  better.notes.push_back(fmt::format(
      "in degrees as they stand it {}; in metres, on a local transverse Mercator, it {}",
      verdict(counts[0]), verdict(counts[1])));
  return better;
}

/// The nodes of six-node triangles may be given as their points, and then include the midpoints.
void drop_midside_nodes(Dataset& given, const Dataset& mesh, const Mesh& triangles) {
  if (std::ranges::count(mesh.left_out, FaceList::inner_nodes, &LeftOut::what) == 0) return;
  std::vector<Point> midpoints;
  for (HalfedgeId h = 0; h < triangles.halfedge_count(); ++h)
    midpoints.push_back(0.5 *
                        (mesh.points[triangles.origin[h]] + mesh.points[triangles.target(h)]));
  std::sort(midpoints.begin(), midpoints.end());
  std::vector<bool> dropped;
  for (const Point p : given.points)
    dropped.push_back(std::binary_search(midpoints.begin(), midpoints.end(), p));
  for (const auto [a, b] : given.segments) dropped[a] = dropped[b] = false;
  given.faces.reset();
  remove_points(given, dropped);
}

}  // namespace

MeshCheck judge_despite_rounding(const Dataset& all, std::size_t vertices,
                                 const std::function<MeshCheck(Dataset)>& judge) {
  MeshCheck check = judge(all);
  if (check.violations.empty()) return check;
  const Precision precision(Points(all.points).first(vertices));
  RoundedMatch match = match_rounded_vertices(all.points, vertices, precision);
  if (match.count == 0) {
    if (vertices == all.points.size() && !all.crs.geographic &&
        std::ranges::all_of(check.violations, [&](const Violation& v) {
          return precision.may_explain(v, check.points);
        }))
      check.notes.push_back(
          fmt::format("rounding to {} may explain every violation; --points judges the points that "
                      "it was made from",
                      precision.name()));
    return check;
  }
  const auto judge_as = [&](std::vector<Point> points) {
    Dataset moved = all;
    moved.points = std::move(points);
    return judge(std::move(moved));
  };
  check = judge_as(std::move(match.exact));
  std::string_view subject = "the given points";
  if (!check.violations.empty()) {
    if (MeshCheck copies = judge_as(std::move(match.rounded)); copies.violations.empty()) {
      check = std::move(copies);
      subject = "the rounded copies, for which it is right, though not for the given points";
    }
  }
  check.notes.push_back(
      fmt::format("{} vertices are given points, rounded to {}; it is judged on {}", match.count,
                  precision.name(), subject));
  return check;
}

MeshCheck check_mesh(Dataset mesh, const MeshCheckOptions& options) {
  if (!mesh.faces)
    throw_input_error(mesh.name,
                      "it holds no triangles; give a mesh such as .off, .ply, .obj or .ele, or a "
                      "table of indices with --points");
  if (!options.polygon.empty()) return check_polygon_mesh(std::move(mesh), options);
  const auto vertices = static_cast<VertexId>(mesh.points.size());
  const Mesh triangles{std::move(mesh.faces->origin)};
  mesh.faces.reset();
  for (const auto* sources : {&options.points, &options.breaklines}) {
    if (sources->empty()) continue;
    Dataset given = read_datasets(*sources, options.read);
    if (mesh.crs.wkt.empty()) mesh.crs = given.crs;
    match_in_plan(given, mesh);
    drop_midside_nodes(given, mesh, triangles);
    append(mesh, std::move(given));
  }
  add_shapes_as_segments(mesh);
  // Repeats are accepted as they are, and merging them would renumber the vertices.
  std::vector<Segment> segments = std::exchange(mesh.segments, {});
  conform_input(mesh, {.float32 = options.contract.float32, .int32 = options.contract.int32});
  mesh.segments = std::move(segments);
  std::ranges::for_each(std::exchange(mesh.notes, {}), add_note);
  const auto judge = [&](Dataset all) {
    return judge_in_either_plane(std::move(all), triangles, vertices, options);
  };
  return options.contract.int32 ? judge(std::move(mesh))
                                : judge_despite_rounding(mesh, vertices, judge);
}

Reply verify_mesh_file(const std::string& path, const MeshCheckOptions& options, bool json,
                       const std::string& folder, const std::string& command) {
  if (!folder.empty()) make_folder(folder);
  MeshCheckOptions own = options;
  ReadOptions read{.crs = options.read.crs, .as_mesh = true, .up = options.read.up};
  if (!options.polygon.empty()) read.indexed_points = [&] { return polygon_vertices(options); };
  // A table of indices takes the points as its vertices, so they need not be given again.
  if (!options.points.empty())
    read.indexed_points = [&] {
      return read_indexed_points(std::exchange(own.points, {}), options.read);
    };
  const Dataset mesh = read_dataset(path, read);
  const MeshCheck check = check_mesh(mesh, own);
  for (const std::string& note : check.notes) add_note(mesh.name + ": " + note);
  const std::string contract = to_string(options.contract);
  return {check.violations.empty() ? status::fine : status::wrong,
          (json ? findings_as_json : findings_in_words)(mesh, check, contract),
          folder.empty() ? "" : write_mesh_report(mesh, check, contract, folder, command)};
}

}  // namespace tinbench
