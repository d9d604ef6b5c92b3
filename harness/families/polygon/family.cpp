#include "harness/families/polygon/family.hpp"

#include <fmt/core.h>
#include "algorithms/polygon/polygon.hpp"
#include "harness/plugin/external.hpp"
#include "oracles/editing_peers.hpp"
#include "oracles/ring_flaws.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench::family::polygon {
namespace {

Output run_ours(const Input& input, Trial& t) {
  const std::vector<VertexId> starts = input.ring_starts();
  t.clock.restart();
  PolygonMesh found = triangulate_polygon(input.points, starts);
  t.clock.stop();
  return {std::move(found.mesh), std::move(found.added)};
}

Output run_cgal(const Input& input, Trial& t) {
  auto [mesh, added] = oracle::cgal_polygon(
      input.points, oracle::edges_of_rings(input.points.size(), input.ring_starts()), t.clock);
  return {std::move(mesh), std::move(added)};
}

struct LapClock : Clock {
  void restart() override { watch.restart(); }
  void stop() override { watch.stop(); }
  Stopwatch watch;
};

/// Appends the answer for the polygon whose points start at `first`.
void add_answer(Output& whole, const Output& part, VertexId first, std::size_t own,
                std::size_t given) {
  for (const VertexId v : part.mesh.origin) {
    const std::size_t number = v < own ? first + v : given + whole.added.size() + (v - own);
    whole.mesh.origin.push_back(v < own + part.added.size() ? static_cast<VertexId>(number) : none);
  }
  whole.added.insert(whole.added.end(), part.added.begin(), part.added.end());
  whole.counts.push_back(part.mesh.triangle_count());
}

bool has_several(const Input& input) {
  return !input.points.empty() && input.polygon_of.front() != input.polygon_of.back();
}

/// Calls a module once for each polygon, and adds up its times.
Run for_each_polygon(Run run) {
  return [run = std::move(run)](const Problem& problem, Trial& trial) -> Answer {
    const auto& input = problem.as<Input>();
    if (input.points.empty()) return Output();
    if (!has_several(input)) return run(problem, trial);
    Output whole;
    double seconds = 0;
    VertexId first = 0;
    for (Input& one : input.polygons()) {
      const Problem part = std::move(one);
      LapClock clock;
      Trial lap{trial.settings, clock, trial.threads};
      lap.stand_in = [&] {
        Clock untimed;
        Trial ours{trial.settings, untimed};
        return run_ours(part, ours);
      };
      clock.restart();
      const Answer answer = run(part, lap);
      clock.stop();
      seconds += lap.metrics.contains(own_seconds_key) ? lap.metrics[own_seconds_key]
                                                       : clock.watch.seconds();
      add_answer(whole, answer, first, part.points().size(), input.points.size());
      first += static_cast<VertexId>(part.points().size());
    }
    trial.metrics[own_seconds_key] = seconds;
    return whole;
  };
}

std::string outside_contract(const Input& input, const Contract& contract) {
  if (!contract.no_crossing && !contract.no_touching && !contract.one_part && !contract.no_repeats)
    return "";
  const unsigned flaws = flaws_of(input);
  if ((contract.no_crossing || contract.no_touching || contract.one_part) &&
      (flaws & oracle::crossing) != 0)
    return "its contract leaves out rings that cross, overlap or have no area";
  if ((contract.no_touching || contract.no_repeats) && (flaws & oracle::touching) != 0)
    return "its contract leaves out rings that touch or repeat a vertex";
  if (contract.one_part && (flaws & oracle::several_parts) != 0)
    return "its contract leaves out rings that are not one polygon with its holes";
  return "";
}

void add_rings(const Input& input, const Answer* /*answer*/, reports::Sketch& sketch) {
  sketch.segments = oracle::edges_of_rings(input.points.size(), input.ring_starts());
}

}  // namespace

void Input::conform(Problem& problem, const Contract& contract) {
  std::vector<VertexId> kept;
  VertexId first = 0;
  std::size_t dropped = 0;
  for (const Input& one : problem.as<Input>().polygons()) {
    const bool stays = outside_contract(one, contract.shape_terms()).empty();
    for (VertexId v = 0; stays && v < one.points.size(); ++v) kept.push_back(first + v);
    first += static_cast<VertexId>(one.points.size());
    dropped += stays ? 0 : 1;
  }
  if (dropped == 0 || kept.empty()) return;
  problem = with_points(problem, kept);
  problem.note(fmt::format("{} polygons are outside the contract {}, and are left out", dropped,
                           to_string(contract.shape_terms())));
}

Family describe() {
  using enum Module::Trait;
  const InputPort rings{
      {"rings", Port::Type::indices, 1,
       "the first point of a ring, which runs up to the next one's; it may turn either way"},
      [](const Input& input, const Settings&) { return rows_of(input.ring_starts()); }};
  // clang-format off
  return {
    .name = "polygon", .summary = "triangulate the region within an odd number of rings",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "even-odd",
    .default_data = {"coast:10k", "lakes:10k", "islets:10k"},
    .modules = {
      {"even-odd", "constrained Delaunay; a small ring is cut into ears and flipped", for_each_polygon(run_ours), usual},
      {.name = "cgal", .summary = "CGAL's Constrained_Delaunay_triangulation_2, and its faces by nesting level", .run = for_each_polygon(run_cgal),
       .traits = usual | peer | reference, .declare = [](int /*threads*/) { return "no-crossing"; }},
    },
    .traits = Family::takes_allowances | Family::uses_outlines,
    .take = take_polygons,
    .interface = {.inputs = {ports::positions(), rings}, .outputs = ports::mesh(), .wrap = for_each_polygon, .takes_several_calls = has_several},
    .cases = cases(),
    .sketch = add_rings,
    .league = {{{"default", "cgal"}, "", {"coast", "lakes", "islets"}, {2'000}, {2'000, 20'000}, 20'000}},
    .outside_contract = outside_contract,
    .excuses = {{"any-edges", "any-edges,dropped-vertices", "any-edges,dropped-vertices,t-junctions", "any-edges,dropped-vertices,t-junctions,any-turn"},
                {"no-crossing", "one-part", "no-touching", "no-touching,one-part", "float32,one-part", "int32,one-part"}},
  };
  // clang-format on
}

}  // namespace tinbench::family::polygon
