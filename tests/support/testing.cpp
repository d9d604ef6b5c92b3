#include "tests/support/testing.hpp"

#include <fmt/core.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "algorithms/core/hash.hpp"
#include "algorithms/core/tuning.hpp"
#include "harness/families/common/cases.hpp"

namespace tinbench {

void showValue(Point p, std::ostream& out) {
  out << fmt::format("{{{}, {}}}", p.x, p.y);
}  // NOLINT: RapidCheck's name.

namespace test {

Triangles triangles_of(const Mesh& mesh, Points points) {
  Triangles triangles;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
    std::array corners{points[mesh.origin[h]], points[mesh.origin[h + 1]],
                       points[mesh.origin[h + 2]]};
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
    triangles.insert(corners);
  }
  return triangles;
}

std::string first_of(const Violations& violations) {
  return violations.empty() ? "" : describe(violations[0]);
}

Dataset dataset_of(std::vector<Point> points) {
  Dataset data{"test", std::move(points)};
  data.heights.resize(data.points.size());
  return data;
}

Dataset rough_ground(std::uint64_t seed, std::size_t count, std::uint32_t side) {
  Dataset data;
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::uint64_t key = 3 * (1000 * seed + i);
    data.add({1.0 * pick(hash(key), side), 1.0 * pick(hash(key + 1), side)},
             1.0 * pick(hash(key + 2), 5));
  }
  merge_duplicates(data, DuplicateRule::first);
  return data;
}

Answer run(const std::string& family, const std::string& spec, const Dataset& data,
           Counters* counters) {
  const Selection selection = select_module(find_family(family), spec);
  return selection.run_here(selection.pose(data), 1, counters);
}

std::string finding(const std::string& family, const std::string& spec, const Dataset& data) {
  const Selection selection = select_module(find_family(family), spec);
  const Problem problem = selection.pose(data);
  Answer answer = selection.run_here(problem);
  return first_of(selection.judge(problem, answer).violations);
}

namespace {

// NOLINTNEXTLINE(cert-err58-cpp,*-throwing-static-initialization)
const bool is_tuned = (tune_from_environment(), true);

rc::Gen<int> below(int end) { return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, end)); }

}  // namespace

rc::Gen<std::vector<Point>> hard_points() {
  return rc::gen::apply(hard_shape, below(hard_shapes),
                        rc::gen::container<std::vector<std::pair<int, int>>>(
                            rc::gen::pair(below(hard_number_range), below(hard_number_range))),
                        rc::gen::element(1.0, 1.0, 1.0, 0.1, 1e-9, 1e9),
                        rc::gen::element(Point{0, 0}, Point{0, 0}, Point{0, 0}, Point{-0.5, -0.5},
                                         Point{3.25e7, 5.8e6}));
}

rc::Gen<std::vector<Segment>> any_segments(std::size_t count) {
  if (count == 0) return rc::gen::just(std::vector<Segment>());
  const auto index = rc::gen::cast<VertexId>(below(static_cast<int>(count)));
  return rc::gen::scale(0.25, rc::gen::container<std::vector<Segment>>(rc::gen::apply(
                                  [](VertexId a, VertexId b) {
                                    return Segment{a, b};
                                  },
                                  index, index)));
}

void for_all(int cases, const std::function<void()>& testable) {
  rc::detail::TestParams parameters;
  parameters.seed = 20260101;
  parameters.maxSuccess = cases;
#ifdef __SANITIZE_ADDRESS__
  parameters.maxSuccess = cases / 5 + 1;  // Each takes ten times as long.
#endif
  rc::detail::TestListenerAdapter quiet;
  const rc::detail::TestResult result =
      rc::detail::checkTestable([&] { testable(); }, rc::detail::TestMetadata(), parameters, quiet);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  INFO(message.str());
  CHECK(result.is<rc::detail::SuccessResult>());
}

void for_hard_points(int cases,
                     const std::function<std::string(const std::vector<Point>&)>& property) {
  for_all(cases, [&] {
    const std::string complaint = property(*hard_points());
    if (!complaint.empty()) RC_FAIL(complaint);
  });
}

}  // namespace test
}  // namespace tinbench
