#include "harness/families/triangulate/family.hpp"

#include <fmt/core.h>

#include "algorithms/triangulate/bourke.hpp"
#include "algorithms/triangulate/bowyer_watson.hpp"
#include "algorithms/triangulate/divide_and_conquer.hpp"
#include "algorithms/triangulate/greedy.hpp"
#include "algorithms/triangulate/grid_tin.hpp"
#include "algorithms/triangulate/incremental.hpp"
#include "algorithms/triangulate/lawson.hpp"
#include "algorithms/triangulate/lifted_hull.hpp"
#include "algorithms/triangulate/radial_sweep.hpp"
#include "algorithms/triangulate/spherical.hpp"
#include "algorithms/triangulate/step_by_step.hpp"
#include "algorithms/triangulate/streaming.hpp"
#include "algorithms/triangulate/sweep_hull.hpp"
#include "algorithms/triangulate/sweepline.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "harness/families/common/cases.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "oracles/other_triangulations.hpp"
#include "oracles/peers.hpp"

namespace tinbench::family::triangulate {
namespace {

constexpr auto order =
    choice_option<Order>("order", "brio", "input|random|x|bins|hilbert|brio", "insertion order");
constexpr auto reuse = switch_option("reuse", "keep storage between builds");
constexpr auto tile = integer_option("tile", "16384", "points per tile").tried_at("40|700|8192");
constexpr auto cuts = choice_option<divide_and_conquer::Cuts>(
    "cuts", "alternating", "alternating|vertical", "direction of the cuts");
constexpr auto store = choice_option<divide_and_conquer::Store>(
    "store", "triangles", "triangles|quad-edges", "data structure");
constexpr auto criterion = choice_option<radial_sweep::Criterion>(
    "criterion", "delaunay", "delaunay|shortest-diagonal", "when to flip");

constexpr auto update =
    choice_option<incremental::Update>("update", "flip", "flip|cavity", "how a point goes in");
constexpr auto walk = choice_option<incremental::Walk>(
    "walk", "stochastic", "stochastic|straight|visibility|jump", "how it is located");
constexpr auto kernel = choice_option<incremental::Arithmetic>(
                            "kernel", "filtered", "doubles|thresholds|filtered|exact",
                            "how signs are decided; the first two are inexact")
                            .tried_at("filtered|exact");
constexpr auto frame =
    choice_option<incremental::Frame>("frame", "ghost", "ghost|super-triangle",
                                      "what lies outside; a super-triangle is inexact")
        .tried_at("ghost");

/// Adapts a triangulation function whose only option is the counters.
template <class Options>
Run plain(Mesh (*function)(Points, const Options&)) {
  return [function](const Input& input, Trial& t) {
    return Output{function(input.points, {.counters = t.counters})};
  };
}

Output run_tiled(const Input& input, Trial& t) {
  return {tiled::triangulate(input.points, {t.threads, t.settings[tile], t.counters})};
}

Output run_bowyer_watson(const Input& input, Trial& t) {
  const bowyer_watson::Options options{t.settings[order], t.counters};
  if (!t.settings[reuse]) return {bowyer_watson::triangulate(input.points, options)};
  static thread_local bowyer_watson::Triangulator triangulator;
  const Mesh& mesh = triangulator.triangulate(input.points, options);
  t.clock.stop();
  return {mesh};
}

Output run_lawson(const Input& input, Trial& t) {
  return {lawson::triangulate(input.points, {t.settings[order], t.counters})};
}

incremental::Options choices_in(const Settings& settings, Counters* counters = nullptr) {
  return {settings[order],  settings[update], settings[walk],
          settings[kernel], settings[frame],  counters};
}

Output run_incremental(const Input& input, Trial& t) {
  return {incremental::triangulate(input.points, choices_in(t.settings, t.counters))};
}

bool has_inexact_choice(const Settings& settings) { return !choices_in(settings).is_exact(); }

Output run_divide_and_conquer(const Input& input, Trial& t) {
  return {divide_and_conquer::triangulate(
      input.points, {t.settings[cuts], t.settings[store], t.threads, t.counters})};
}

Output run_streaming(const Input& input, Trial& t) {
  // By default the data comes in some 16 batches, however small it is.
  std::size_t peak = 0;
  Mesh mesh = streaming::triangulate(
      input.points,
      {t.settings[batch] > 0 ? t.settings[batch] : input.points.size() / 16, t.threads}, &peak);
  t.metrics["result.most_points_held"] = static_cast<double>(peak);
  return {std::move(mesh)};
}

Output run_radial_sweep(const Input& input, Trial& t) {
  return {radial_sweep::triangulate(input.points, {t.settings[criterion], t.counters})};
}

Output run_grid_tin(const Input& input, Trial& /*trial*/) {
  return {grid_tin::triangulate(input.points)};
}
Output run_greedy(const Input& input, Trial& /*trial*/) {
  return {greedy::triangulate(input.points)};
}
Output run_spherical(const Input& input, Trial& /*trial*/) {
  return {spherical::triangulate(input.points, input.heights)};
}
Output run_cgal(const Input& input, Trial& t) {
  return {oracle::cgal_delaunay(input.points, t.clock)};
}
Output run_qhull(const Input& input, Trial& t) {
  return {oracle::qhull_delaunay(input.points, t.clock)};
}

Verdict judge_radial_sweep(const Input& input, const Settings& settings, Output& answer) {
  using Edges = VerifyOptions::Edges;
  const bool delaunay = settings[criterion] == radial_sweep::Criterion::delaunay;
  return {verify(answer.mesh, input.points,
                 {.edges = delaunay ? Edges::delaunay : Edges::shortest_diagonal})};
}

Verdict judge_grid_tin(const Input& input, const Settings& /*settings*/, Output& answer) {
  return {oracle::verify_grid_tin(answer.mesh, input.points)};
}

Verdict judge_greedy(const Input& input, const Settings& /*settings*/, Output& answer) {
  Verdict verdict{oracle::verify_greedy(answer.mesh, input.points)};
  if (input.points.size() > oracle::greedy_brute_force_limit)
    verdict.remark = fmt::format(
        "each edge is checked to be the shorter diagonal; the greedy order itself only up to {} "
        "points",
        oracle::greedy_brute_force_limit);
  return verdict;
}

Verdict judge_spherical(const Input& input, const Settings& /*settings*/, Output& answer) {
  Verdict verdict{oracle::verify_spherical(answer.mesh, input.points, input.heights)};
  if (!verdict.violations.empty()) return verdict;
  std::vector<bool> used(input.points.size());
  for (const VertexId v : answer.mesh.origin) used[v] = true;
  if (const auto unused = std::count(used.begin(), used.end(), false); unused > 0) {
    verdict.remark =
        fmt::format("{} points have no direction of their own, and are in no triangle", unused);
  }
  return verdict;
}

}  // namespace

Family describe() {
  using enum Module::Trait;
  constexpr unsigned ours = delaunay | counted;
  // clang-format off
  return {
    .name = "triangulate", .summary = "triangulate points", .problem = Input(), .answer = Output(),
    .judge = judge_delaunay, .default_module = "tiled",
    .default_data = {"uniform:100k", "kuzmin:100k", "lidar:100k", "grid:100k"},
    .modules = {
      {"tiled", "cavity insertion in tiles, with the seams mended", run_tiled, ours | usual | threaded, {tile}},
      {"bowyer-watson", "cavity insertion", run_bowyer_watson, ours | usual, {order, reuse}},
      {"lawson", "insertion with edge flips", run_lawson, ours | usual, {order}},
      {.name = "incremental", .summary = "plain insertion, with each choice as an option", .run = run_incremental, .traits = ours,
       .options = {order, update, walk, kernel, frame}, .is_inexact_with = has_inexact_choice},
      {"divide-and-conquer", "Guibas-Stolfi with Dwyer's cuts", run_divide_and_conquer, ours | usual | threaded, {cuts, store}},
      {"sweep-hull", "a convex hull growing from the middle", plain(sweep_hull::triangulate), ours | usual},
      {"sweepline", "Fortune's beach line", plain(sweepline::triangulate), ours | usual},
      {"streaming", "spatial finalisation, for data larger than memory", run_streaming, delaunay | threaded | out_of_core, {batch}},
      {"radial-sweep", "a fan, then flips", run_radial_sweep, ours, {criterion}, judge_radial_sweep},
      {"step-by-step", "apex search in a k-d tree", plain(step_by_step::triangulate), ours},
      {"lifted-hull", "quickhull on the paraboloid", plain(lifted_hull::triangulate), ours},
      {"bourke", "x-sorted Watson without adjacency", plain(bourke::triangulate), ours},
      {"grid-tin", "regular grids by index arithmetic", run_grid_tin, needs_grid, {}, judge_grid_tin},
      {"greedy", "shortest edges first", run_greedy, 0, {}, judge_greedy},
      {"spherical", "panoramic scans, around the origin", run_spherical, spatial, {}, judge_spherical},
      {"cgal", "CGAL's Delaunay_triangulation_2", run_cgal, delaunay | usual | peer | reference},
      {"qhull", "Qhull, which is inexact", run_qhull, delaunay | usual | peer | inexact},
    },
    .traits = Family::takes_allowances,
    .interface = {{ports::positions()}, ports::mesh(), {}, judge_with_steiner_points},
    .cases = point_cases(Input()),
    .league = {{{"default", "cgal"}, "", {"uniform", "kuzmin", "lidar", "grid", "contours"}, {2'000, 20'000}, {1'000, 10'000, 100'000, 1'000'000}, 100'000}},
  };
  // clang-format on
}

}  // namespace tinbench::family::triangulate
