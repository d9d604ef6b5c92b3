#include "harness/families/constrain/family.hpp"

#include "harness/families/common/cases.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "harness/families/common/segments.hpp"

namespace tinbench::family::constrain {
namespace {

template <SegmentOptions::Method method>
Output run_ours(const Input& input, Trial& /*trial*/) {
  return answer_of(constrained_tin(input, {method}), input);
}

Output run_cgal(const Input& input, Trial& t) {
  return by_cgal(input, t, oracle::CgalGoal::constrained);
}

Verdict judge(const Input& input, const Settings& settings, Output& answer) {
  return judge_with_added_points(input, settings.contract, answer, SegmentEdges::constrained);
}

}  // namespace

std::optional<SegmentOptions::Method> method_named(std::string_view spec) {
  if (name_in(spec) == "cavity") return SegmentOptions::Method::cavity;
  if (name_in(spec) == "flips") return SegmentOptions::Method::flips;
  return std::nullopt;
}

Family describe() {
  using enum Module::Trait;
  // clang-format off
  return {
    .name = "constrain",
    .summary = "constrained Delaunay triangulation; n / 10 short segments unless the data has lines",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "cavity",
    .default_data = {"uniform:100k", "lidar:100k", "breaklines:100k", "contour-lines:100k"},
    .modules = {
      {"cavity", "retriangulate what each segment crosses", run_ours<SegmentOptions::Method::cavity>, usual},
      {"flips", "flip the crossed diagonals away", run_ours<SegmentOptions::Method::flips>, usual},
      {"cgal", "CGAL's Constrained_Delaunay_triangulation_2", run_cgal, usual | peer | reference},
    },
    .traits = Family::uses_segments | Family::takes_allowances,
    .supplement = supply_segments,
    .interface = {{ports::positions(), ports::segments(), ports::holes()}, ports::mesh()},
    .cases = segment_cases(Input()),
    .league = {{{"default", "cgal"}, "", {"uniform", "breaklines", "contour-lines"}, {10'000}, {10'000, 100'000}, 100'000}},
  };
  // clang-format on
}

}  // namespace tinbench::family::constrain
