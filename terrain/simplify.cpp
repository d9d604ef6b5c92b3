#include "terrain/simplify.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/core/repeats.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "platform/notes.hpp"
#include "platform/step.hpp"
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

/// The options that set a goal or an adjustment in `compare` are accepted, and have no effect.
Choice<Simplifier> choose_simplifier(const std::string& spec) {
  std::string own(name_in(spec));
  for (const std::string_view assignment : assignments_in(spec)) {
    const std::string_view name = assignment.substr(0, assignment.find('='));
    if (name != "keep" && name != "error" && name != "diagonals" && name != "heights")
      own += ":" + std::string(assignment);
  }
  return {simplifiers(), own};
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

}  // namespace

Simplified simplify_surface(SimplifyRequest request) {
  if (!request.max_error && request.vertices == 0)
    throw InputError("give --max-error or --vertices");
  if (request.max_error && (request.heights_norm || request.diagonals_norm))
    throw InputError("adjusting could break --max-error; use it with --vertices");
  const auto names = [&](const char* option) {
    return request.method.find(option) != std::string::npos;
  };
  if (names("keep=") || names("error="))
    throw InputError(
        "the method must be one of ours, with its goal given by --max-error or --vertices");
  if (names("=rms") || names("=asd"))
    throw InputError("here adjustments are options of the command; see `tinbench simplify --help`");
  const Choice choice = choose_simplifier(request.method);
  check_mesh_name(request.output);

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
  Mesh mesh = choice.method->run(
      source, {request.max_error.value_or(0), request.vertices > 0 ? request.vertices : max_points},
      choice.values);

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
    add_note(fmt::format("{} vertices must stay: the boundary's corners, breaklines and --keep",
                         result.points.size()));
  loaded.frame.restore(result);
  save_mesh(result, request.output);
  if (request.inspect) request.inspect(source, cloud, result.points.size(), data.name);
  return {data.points.size(), result.points.size(), result.triangle_count(), fit};
}

Mesh simplify_points(Points points, std::span<const double> heights, const std::string& spec,
                     const simplify::Goal& goal) {
  const Choice choice = choose_simplifier(spec);
  require_distinct(points);
  return choice.method->run({points, heights}, goal, choice.values);
}

}  // namespace tinbench::terrain
