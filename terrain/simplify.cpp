#include "terrain/simplify.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/core/repeats.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/io/step.hpp"
#include "datasets/text/strings.hpp"
#include "harness/accuracy/simplify.hpp"
#include "harness/process/progress.hpp"
#include "harness/results/files.hpp"
#include "harness/results/machine.hpp"
#include "terrain/mesh_output.hpp"

namespace tinbench::terrain {
namespace {

using simplify::Cloud;
using simplify::Source;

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
      throw_input_error(wanted.name, fmt::format("its point {} is not in the data", i + 1));
  }
  return matches;
}

/// The mesh with its own vertices alone.
Dataset compact(const Dataset& data, std::span<const double> heights, Mesh mesh) {
  Dataset result{.name = data.name, .faces = std::move(mesh), .crs = data.crs};
  std::vector<VertexId> numbers(data.points.size(), none);
  for (const VertexId v : result.faces->origin) numbers[v] = 0;
  for (VertexId v = 0; v < numbers.size(); ++v) {
    if (numbers[v] == none) continue;
    numbers[v] = static_cast<VertexId>(result.points.size());
    result.add(data.points[v], heights[v]);
  }
  for (VertexId& v : result.faces->origin) v = numbers[v];
  for (const auto [a, b] : data.segments) {
    if (numbers[a] != none && numbers[b] != none)
      result.segments.push_back({numbers[a], numbers[b]});
  }
  return result;
}

/// Error against vertices for every method, at counts around `vertices`.
void write_rivals(const Source& source, const Cloud& cloud, std::size_t vertices,
                  const std::string& name, const std::string& command, const std::string& folder) {
  std::vector<accuracy::Rival> rivals;
  const auto add = [&](const std::string& spec) {
    rivals.push_back({select_module(simplify_family(), spec), {.vertices = vertices}});
  };
  for (const Module& module : simplify_family().modules) {
    add(module.name);
    for (const Option& option : module.options) {
      if (option.is_common) continue;
      for (const std::string_view choice : split(option.choices, '|')) {
        if (!choice.empty() && choice != option.default_value)
          add(fmt::format("{}:{}={}", module.name, option.name, choice));
      }
    }
  }
  reports::Results results = new_results("Simplification", command);
  accuracy::compare_simplifiers(rivals, source, cloud, {}, name, results);
  publish(results, folder, false);
}

void require_distinct(Points points) {
  // The rows of a DEM need no search.
  for (const double up : {1.0, -1.0}) {
    const auto out_of_order = [up](Point a, Point b) {
      return !(Point{up * a.y, a.x} < Point{up * b.y, b.x});
    };
    if (std::ranges::adjacent_find(points, out_of_order) == points.end()) return;
  }
  check_points(points);
  const Buffer<VertexId> first = first_occurrences(points);
  for (VertexId v = 0; v < first.size(); ++v) {
    if (first[v] != v)
      throw InputError(fmt::format("points {} and {} have the same position", first[v], v));
  }
}

Selection select_simplifier(const std::string& spec) {
  Selection method = select_module(simplify_family(), spec);
  if (method.module.simplifier == nullptr)
    throw InputError(spec + " is only for measuring, as in `compare`");
  return method;
}

}  // namespace

Simplified simplify_surface(SimplifyRequest request) {
  if (!request.max_error && request.vertices == 0)
    throw InputError("give --max-error or --vertices");
  if (request.max_error && (request.heights_norm || request.diagonals_norm))
    throw InputError("adjusting could break --max-error; use it with --vertices");
  const Selection method = select_simplifier(request.method);
  if (request.method.find("keep=") != std::string::npos ||
      request.method.find("error=") != std::string::npos)
    throw InputError(
        "the method must be one of ours, with its goal given by --max-error or --vertices");
  if (method.settings.number("diagonals") + method.settings.number("heights") > 0)
    throw InputError("here adjustments are options of the command; see `tinbench simplify --help`");
  check_mesh_name(request.output);
  if (!request.folder.empty()) make_folder(request.folder);

  // Plain points need no full TIN: the methods that start from one make their own.
  request.load.read.prefer_ground = true;
  Dataset input = read_with_lines(request.sources, request.load.read, request.surface);
  if (input.faces) permit_rewrite(input, request.sources, request.output);
  check_output(request.output);
  refuse_walls(input, request.load, "simplifying");
  const bool plain = !input.faces && !gap_rule(input, request.surface) && input.segments.empty() &&
                     input.shapes.empty() && !request.surface.remove_flats &&
                     !request.surface.boundary.is_active();
  require_heights(input);
  Loaded loaded = plain ? prepare(std::move(input), request.load)
                        : make_surface(std::move(input), request.load, request.surface);
  Dataset& data = loaded.data;
  const Mesh full = std::exchange(data.faces, std::nullopt).value_or(Mesh());
  std::vector<VertexId> required;
  std::vector<double> weights(request.weights.empty() ? 0 : data.points.size(), 1);
  if (!request.keep.empty()) {
    for (const auto& match :
         match_points(data, read_companion(request.keep, request.load.read, loaded, true)))
      required.push_back(match.first);
  }
  if (!request.weights.empty()) {
    const Dataset given = read_companion(request.weights, request.load.read, loaded);
    for (const auto& [v, row] : match_points(data, given)) {
      weights[v] = given.heights[row];
      if (weights[v] <= 0)
        throw_input_error(request.weights,
                          fmt::format("the weight of its point {} is not positive", row + 1));
    }
  }

  const Step step("simplifying");
  const Source source{data.points, data.heights, plain ? nullptr : &full, data.segments, required};
  const Cloud cloud{data.points, data.heights, weights};
  Mesh mesh = method.module.simplifier(
      source, {request.max_error.value_or(0), request.vertices > 0 ? request.vertices : max_points},
      method.settings);

  if (mesh.origin.empty()) throw_input_error(data.name, "it has no triangle");

  std::vector<double> heights = data.heights;
  std::vector<VertexId> held = required;
  for (const auto [a, b] : data.segments) held.insert(held.end(), {a, b});
  if (request.diagonals_norm)
    adjust_diagonals(mesh, heights, cloud, *request.diagonals_norm, data.segments);
  if (request.heights_norm) adjust_heights(mesh, heights, cloud, *request.heights_norm, held);
  const simplify::Fit fit = measure_fit(mesh, heights, cloud);
  Dataset result = compact(data, heights, std::move(mesh));
  if (request.vertices > 0 && result.points.size() > request.vertices)
    log_message(fmt::format("{} vertices must stay: the boundary's corners, breaklines and --keep",
                            result.points.size()));
  loaded.frame.restore(result);
  save_mesh(result, request.output);
  if (!request.folder.empty())
    write_rivals(source, cloud, result.points.size(), data.name, request.command, request.folder);
  return {data.points.size(), result.points.size(), result.triangle_count(), fit};
}

Mesh simplify_points(Points points, std::span<const double> heights, const std::string& spec,
                     const simplify::Goal& goal) {
  const Selection method = select_simplifier(spec);
  require_distinct(points);
  return method.module.simplifier({points, heights}, goal, method.settings);
}

}  // namespace tinbench::terrain
