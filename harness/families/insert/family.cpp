#include "harness/families/insert/family.hpp"

#include "algorithms/edit/tin.hpp"
#include "harness/families/common/cases.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "oracles/editing_peers.hpp"

namespace tinbench::family::insert {
namespace {

Output run_tin(const Input& input, Trial& t) {
  std::array<std::vector<Point>, 2> groups;
  std::array<std::vector<VertexId>, 2> ids;
  for (VertexId v = 0; v < input.points.size(); ++v) {
    groups[v % 4 / 3].push_back(input.points[v]);
    ids[v % 4 / 3].push_back(v);
  }
  Tin tin(groups[0]);
  t.clock.restart();
  const std::vector<VertexId> vertices = tin.insert(groups[1], {});
  t.clock.stop();
  ids[0].resize(tin.points().size());
  for (std::size_t i = 0; i < vertices.size(); ++i) ids[0][vertices[i]] = ids[1][i];
  Output answer{std::move(tin).mesh()};
  finish(answer.mesh, ids[0]);
  return answer;
}

Output run_cgal(const Input& input, Trial& t) {
  return {oracle::cgal_insert(input.points, every_fourth(input), t.clock)};
}

}  // namespace

std::vector<VertexId> every_fourth(const Input& input) {
  std::vector<VertexId> chosen;
  for (VertexId v = 3; v < input.points.size(); v += 4) chosen.push_back(v);
  return chosen;
}

Family describe() {
  using enum Module::Trait;
  const InputPort inserted{
      {"inserted", Port::Type::indices, 1, "a point to insert; triangulating the others is set-up"},
      [](const Input& input, const Settings&) { return rows_of(every_fourth(input)); }};
  // clang-format off
  return {
    .name = "insert", .summary = "add every fourth point to the triangulation of the rest",
    .problem = Input(), .answer = Output(), .judge = judge_delaunay, .default_module = "tin",
    .default_data = {"uniform:100k", "lidar:100k"},
    .modules = {
      {"tin", "cavity insertion, in Hilbert order", run_tin, usual},
      {"cgal", "CGAL's range insertion", run_cgal, usual | peer | reference},
    },
    .traits = Family::takes_allowances,
    .interface = {{ports::positions(), inserted}, ports::mesh(), {}, judge_with_steiner_points},
    .cases = point_cases(Input()),
  };
  // clang-format on
}

}  // namespace tinbench::family::insert
