#include "harness/families/edit/family.hpp"

#include <fmt/core.h>

#include "algorithms/core/sites.hpp"
#include "algorithms/edit/tin.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "oracles/editing_peers.hpp"

namespace tinbench::family::edit {
namespace {

Output run_tin(const Input& input, Trial& t) {
  Tin tin;
  std::vector<VertexId> vertex_of(input.points.size(), none);
  VertexId last = none;
  for (const auto [a, b, kind] : input.operations) {
    switch (kind) {
      case Operation::insert_point:
        last = vertex_of[a] = tin.insert(input.points[a], 0, last);
        break;
      case Operation::remove_point: tin.remove(std::exchange(vertex_of[a], none)); break;
      case Operation::insert_segment: tin.insert_segment(vertex_of[a], vertex_of[b]); break;
      case Operation::remove_segment: tin.remove_segment(vertex_of[a], vertex_of[b]); break;
    }
  }
  t.clock.stop();
  std::vector<VertexId> point_of(tin.points().size());
  for (VertexId v = 0; v < vertex_of.size(); ++v) {
    if (vertex_of[v] != none) point_of[vertex_of[v]] = v;
  }
  Output answer{std::move(tin).mesh()};
  finish(answer.mesh, point_of);
  return answer;
}

Output run_cgal(const Input& input, Trial& t) {
  return {oracle::cgal_edit(input.points, input.operations, t.clock)};
}

Verdict judge_state(const Input& input, const Contract& contract, Output& answer) {
  const State state = final_state(input);
  for (const VertexId v : answer.mesh.origin) {
    if (v >= input.points.size()) return {{{Rule::index, {}, "a vertex is none of the points"}}};
    if (!state.has(v))
      return {{{Rule::index,
                {v},
                fmt::format("point {} is a vertex, but was removed or never inserted", v)}}};
  }
  // An absent point becomes a repeat of one that is present, which a right mesh need not use.
  std::vector<Point> points = input.points;
  VertexId present = 0;
  while (present + 1 < points.size() && !state.has(present)) ++present;
  for (VertexId v = 0; v < points.size(); ++v) points[v] = input.points[state.has(v) ? v : present];
  return judge_mesh(answer.mesh, points, state.segments(), {}, contract);
}

Verdict judge(const Input& input, const Settings& settings, Output& answer) {
  Verdict verdict = judge_state(input, settings.contract, answer);
  for (Violation& violation : verdict.violations)
    violation.detail += fmt::format(", after operation {}", input.operations.size());
  return verdict;
}

/// Edits that stay near each other, as a survey's do. The points come in a biased random order
/// along a curve, and a quarter go again soon after. Short segments come and go, and a file's own
/// stay.
void make_up_script(const Dataset& data, Problem& problem) {
  constexpr VertexId segment_spacing = 16;
  constexpr VertexId segment_life = 8 * segment_spacing;
  std::vector<Operation>& script = problem.as<Input>().operations;
  std::vector<bool> must_stay(data.points.size());
  for (const auto [a, b] : data.segments) must_stay[a] = must_stay[b] = true;
  const Buffer<VertexId> ids = ordered_sites(data.points, Order::brio).ids;
  for (VertexId i = 0; i < ids.size(); ++i) {
    script.push_back({ids[i], ids[i], Operation::insert_point});
    if (i % 4 == 0 && i >= 3 && !must_stay[ids[i - 3]])
      script.push_back({ids[i - 3], ids[i - 3], Operation::remove_point});
    if (i % segment_spacing != segment_spacing - 1) continue;
    script.push_back({ids[i - 7], ids[i], Operation::insert_segment});
    if (i >= segment_life)
      script.push_back(
          {ids[i - segment_life - 7], ids[i - segment_life], Operation::remove_segment});
  }
  for (const auto [a, b] : data.segments) script.push_back({a, b, Operation::insert_segment});
  make_sound(problem);
}

Rows rows_of_script(const Input& input, const Settings& /*settings*/) {
  std::vector<std::uint32_t> numbers;
  for (const auto [a, b, kind] : input.operations) numbers.insert(numbers.end(), {kind, a, b});
  return rows_of(numbers);
}

void add_state(const Input& input, const Answer* /*answer*/, reports::Sketch& sketch) {
  const State state = final_state(input);
  sketch.segments = state.segments();
  for (VertexId v = 0; v < input.points.size(); ++v) {
    if (!state.has(v)) sketch.removed.push_back(v);
  }
}

}  // namespace

Family describe() {
  using enum Module::Trait;
  const InputPort operations{{"operations", Port::Type::indices, 3,
                              "0 inserts a point and 1 removes it, 2 inserts a segment and 3 "
                              "removes it; then its ends, or the point twice"},
                             rows_of_script};
  // clang-format off
  return {
    .name = "edit", .summary = "insert and remove points and segments one by one, and give the last triangulation",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "tin",
    .default_data = {"uniform:100k", "lidar:100k"},
    .modules = {
      {"tin", "the class Tin", run_tin, usual},
      {"cgal", "CGAL's Constrained_Delaunay_triangulation_2", run_cgal, usual | peer | reference},
    },
    .traits = Family::takes_allowances | Family::takes_segments,
    .take = make_up_script,
    .interface = {{ports::positions(), operations}, ports::mesh()},
    .cases = cases(),
    .sketch = add_state,
    .league = {{{"default", "cgal"}, "", {"uniform", "lidar", "grid"}, {10'000}, {10'000, 100'000}, 100'000}},
    .excuses = {.on_input = {"no-segments", "no-repeats", "no-segments,no-repeats", "float32", "int32"}},
  };
  // clang-format on
}

}  // namespace tinbench::family::edit
