#include "algorithms/core/repeats.hpp"
#include "algorithms/reduce/adjust.hpp"
#include "cli/options.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/write.hpp"
#include "harness/families/volume.hpp"
#include "harness/selection.hpp"

#include "harness/accuracy/simplify.hpp"

namespace tinbench::cli {
namespace {

using namespace tinbench::simplify;

/// The data's points at the positions of `wanted`, with the place of each there.
std::vector<std::pair<VertexId, std::size_t>> match_points(const Dataset& data,
                                                           const Dataset& wanted) {
  std::vector<Point> all = data.points;
  all.insert(all.end(), wanted.points.begin(), wanted.points.end());
  const Buffer<VertexId> first = first_occurrences(all);
  std::vector<std::pair<VertexId, std::size_t>> matches;
  for (std::size_t i = 0; i < wanted.points.size(); ++i) {
    matches.emplace_back(first[data.points.size() + i], i);
    if (matches.back().first >= data.points.size())
      refuse(wanted.name, fmt::format("its point {} is not in the data", i + 1));
  }
  return matches;
}

/// The mesh with its own vertices alone.
Dataset compact(const Dataset& data, std::span<const double> heights, Mesh mesh) {
  Dataset result{.name = data.name,
                 .is_mesh = true,
                 .triangles = std::move(mesh.origin),
                 .twins = std::move(mesh.twin),
                 .crs = data.crs};
  std::vector<VertexId> numbers(data.points.size(), none);
  for (const VertexId v : result.triangles) numbers[v] = 0;
  for (VertexId v = 0; v < numbers.size(); ++v) {
    if (numbers[v] == none) continue;
    numbers[v] = static_cast<VertexId>(result.points.size());
    result.add(data.points[v], heights[v]);
  }
  for (VertexId& v : result.triangles) v = numbers[v];
  for (const auto [a, b] : data.segments) {
    if (numbers[a] != none && numbers[b] != none)
      result.segments.push_back({numbers[a], numbers[b]});
  }
  return result;
}

/// Error against vertices for every method, at counts around `vertices`.
void write_rivals(const Source& source, const Cloud& cloud, std::size_t vertices,
                  const std::string& name, const std::string& command, const std::string& folder) {
  std::vector<accuracy::Simplifier> rivals;
  for (const char* spec : {"bottom-up", "bottom-up:rank=volume", "top-down", "collapse", "hilbert"})
    rivals.push_back({select_module(find_family("simplify"), spec), {.vertices = vertices}});
  reports::Results results = new_results("Simplification", command);
  accuracy::compare_simplifiers(rivals, source, cloud, {}, name, results);
  publish(results, folder, false);
}

}  // namespace

int simplify(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string spec = "default";
  std::optional<double> max_error;
  std::size_t vertices = 0;
  std::optional<Norm> heights_norm;
  std::optional<Norm> diagonals_norm;
  std::string keep;
  std::string weights_name;
  std::string output;
  std::string folder;
  bool json = false;
  SurfaceOptions surface;
  LoadOptions load;
  arguments.list("DATA", "", sources, "Points, a DEM or a mesh");
  arguments.number("--max-error", max_error, non_negative,
                   "No point may be further from the surface");
  arguments.count("--vertices", vertices, {3, 5e8}, "Keep this many vertices");
  arguments.text("-a,-m,--method", "METHOD", spec,
                 "bottom-up, top-down, collapse or hilbert (bottom-up)");
  arguments.text("--keep", "POINTS", keep, "Points of the data that must stay as they are");
  arguments.choice("--adjust-diagonals", "rms|asd", diagonals_norm,
                   "Then flip edges to lower this error");
  arguments.choice("--adjust-heights", "rms|asd", heights_norm,
                   "Then move vertices up or down to lower it");
  arguments.text("--weights", "POINTS", weights_name,
                 "Rows of x, y and weight, for the errors (1)");
  arguments.text("-o,--output", "MESH", output, "The format follows the extension").required();
  arguments.text("--report", "DIR", folder, "Also chart error against vertices for every method");
  arguments.flag("--json", json, "Print the counts and errors as JSON");
  add_surface_options(arguments, surface);
  add_load_options(arguments, load);
  arguments.parse({"dem.tif --max-error 0.5 -o terrain.ply",
                   "tile.laz --vertices 20k --adjust-heights rms -o site.xml"});
  if (!max_error && vertices == 0) throw InputError("give --max-error or --vertices");
  if (max_error && (heights_norm || diagonals_norm))
    throw InputError("adjusting could break --max-error; use it with --vertices");
  const Selection method = select_module(find_family("simplify"), spec);
  if (method.module.is(Module::external) || spec.find("keep=") != std::string::npos ||
      spec.find("error=") != std::string::npos)
    throw InputError(
        "the method must be one of ours, with its goal given by --max-error or --vertices");
  check_mesh_name(output);
  if (!folder.empty()) make_folder(folder);

  // Plain points need no full TIN: the methods that start from one make their own.
  load.read.prefer_ground = true;
  Dataset input = read_with_lines(sources, load.read, surface);
  const bool plain = !input.is_mesh && input.segments.empty() && input.shapes.empty() &&
                     !surface.remove_flats && !surface.boundary.is_active();
  if (!input.has_heights) refuse(input.name, "it has no heights");
  Loaded loaded =
      plain ? prepare(std::move(input), load) : make_surface(std::move(input), load, surface);
  Dataset& data = loaded.data;
  const Mesh full{std::move(data.triangles), std::move(data.twins)};
  std::vector<VertexId> required;
  std::vector<double> weights(weights_name.empty() ? 0 : data.points.size(), 1);
  if (!keep.empty()) {
    for (const auto& match : match_points(data, read_companion(keep, load.read, loaded)))
      required.push_back(match.first);
  }
  if (!weights_name.empty()) {
    const Dataset given = read_companion(weights_name, load.read, loaded);
    for (const auto& [v, row] : match_points(data, given)) {
      weights[v] = given.heights[row];
      if (weights[v] <= 0)
        refuse(weights_name, fmt::format("the weight of its point {} is not positive", row + 1));
    }
  }

  const Source source{data.points, data.heights, plain ? nullptr : &full, data.segments, required};
  const Cloud cloud{data.points, data.heights, weights};
  Mesh mesh = terrain::simplify_by(method.module.name, method.settings, source,
                                   {max_error.value_or(0), vertices > 0 ? vertices : max_points});

  if (mesh.origin.empty()) refuse(data.name, "it has no triangle");

  std::vector<double> heights = data.heights;
  std::vector<VertexId> held = required;
  for (const auto [a, b] : data.segments) held.insert(held.end(), {a, b});
  if (diagonals_norm) adjust_diagonals(mesh, heights, cloud, *diagonals_norm, data.segments);
  if (heights_norm) adjust_heights(mesh, heights, cloud, *heights_norm, held);
  const Fit fit = measure_fit(mesh, heights, cloud);
  Dataset result = compact(data, heights, std::move(mesh));
  if (vertices > 0 && result.points.size() > vertices)
    tell(fmt::format("{} vertices must stay: the border's corners, breaklines and --keep",
                     result.points.size()));
  loaded.frame.restore(result);
  save_mesh(result, output);
  if (json) {
    fmt::print(
        R"({{"points": {}, "vertices": {}, "triangles": {}, "rms": {}, "asd": {}, "max": {}}}{})",
        data.points.size(), result.points.size(), result.triangles.size() / 3, fit.rms, fit.asd,
        fit.max, '\n');
  } else {
    fmt::print("Over all {} points: RMS {:.4g}, ASD {:.4g}, MAX {:.4g}\n", data.points.size(),
               fit.rms, fit.asd, fit.max);
  }
  if (!folder.empty())
    write_rivals(source, cloud, result.points.size(), data.name, arguments.command_line(), folder);
  return status::fine;
}

}  // namespace tinbench::cli
