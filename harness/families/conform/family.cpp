#include "harness/families/conform/family.hpp"

#include "harness/families/common/cases.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "harness/families/common/segments.hpp"

namespace tinbench::family::conform {
namespace {

Output run_split(const Input& input, Trial& /*trial*/) {
  Tin tin = constrained_tin(input);
  decline_if_unmet(tinbench::conform(tin));
  return answer_of(std::move(tin), input);
}

Output run_cgal(const Input& input, Trial& t) {
  return by_cgal(input, t, oracle::CgalGoal::conforming);
}

Verdict judge(const Input& input, const Settings& settings, Output& answer) {
  return judge_with_added_points(input, settings.contract, answer, SegmentEdges::delaunay);
}

}  // namespace

Family describe() {
  using enum Module::Trait;
  // clang-format off
  return {
    .name = "conform", .summary = "split the same segments until the mesh is Delaunay",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "split",
    .default_data = {"uniform:100k", "lidar:100k"},
    .modules = {
      {"split", "at midpoints and on concentric circles", run_split, usual},
      {"cgal", "CGAL's make_conforming_Delaunay_2", run_cgal, usual | peer | reference},
    },
    .traits = Family::uses_segments | Family::takes_allowances,
    .supplement = supply_segments,
    .interface = {{ports::positions(), ports::segments(), ports::holes()}, ports::mesh()},
    .cases = segment_cases(Input()),
  };
  // clang-format on
}

}  // namespace tinbench::family::conform
