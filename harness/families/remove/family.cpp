#include "harness/families/remove/family.hpp"

#include "algorithms/edit/tin.hpp"
#include "harness/families/common/cases.hpp"
#include "harness/families/insert/family.hpp"
#include "oracles/editing_peers.hpp"

namespace tinbench::family::remove {
namespace {

using insert::every_fourth;

Output run_tin(const Input& input, Trial& t) {
  Tin tin(input.points);
  const std::vector<VertexId> chosen = every_fourth(input);
  t.clock.restart();
  for (const VertexId v : chosen) {
    if (tin.is_vertex(v)) tin.remove(v);
  }
  t.clock.stop();
  return {std::move(tin).mesh()};
}

Output run_cgal(const Input& input, Trial& t) {
  return {oracle::cgal_remove(input.points, every_fourth(input), t.clock)};
}

Verdict judge(const Input& input, const Settings& /*settings*/, Output& answer) {
  // A removed point becomes a repeat of the first, which a right mesh need not use.
  std::vector<Point> points = input.points;
  for (const VertexId v : every_fourth(input)) points[v] = points[0];
  if (std::ranges::any_of(answer.mesh.origin, [](VertexId v) { return v % 4 == 3; }))
    return {{{Rule::index, {}, "a removed point is still a vertex"}}};
  reverse_if_clockwise(answer.mesh, points);
  return {verify(answer.mesh, points)};
}

}  // namespace

Family describe() {
  using enum Module::Trait;
  const InputPort removed{
      {"removed", Port::Type::indices, 1, "a point to remove; triangulating them all is set-up"},
      [](const Input& input, const Settings&) { return rows_of(every_fourth(input)); }};
  // clang-format off
  return {
    .name = "remove", .summary = "take every fourth point out of a triangulation, one by one",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "tin",
    .default_data = {"uniform:100k", "lidar:100k"},
    .modules = {
      {"tin", "gift wrapping of each hole", run_tin, usual},
      {"cgal", "CGAL's remove", run_cgal, usual | peer | reference},
    },
    .interface = {{ports::positions(), removed}, ports::mesh()},
    .cases = distinct_point_cases(Input()),
    .sketch = [](const Input& input, const Answer*, reports::Sketch& sketch) { sketch.removed = every_fourth(input); },
  };
  // clang-format on
}

}  // namespace tinbench::family::remove
