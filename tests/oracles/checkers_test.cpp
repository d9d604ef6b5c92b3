// Each checker is shown a wrong answer, and must object for the right reason.

#include "harness/families/common/types.hpp"
#include "oracles/agreement.hpp"
#include "oracles/allowances.hpp"
#include "oracles/other_triangulations.hpp"
#include "oracles/verify.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

bool breaks(Rule rule, const Violations& found) {
  return std::ranges::count(found, rule, &Violation::rule) > 0;
}
Mesh corners(Buffer<VertexId> origin) { return {std::move(origin)}; }

const std::vector<Point> square_and_centre{{0, 0}, {4, 0}, {4, 4}, {0, 4}, {2, 2}};
const std::vector<Point> kite{{0, 0}, {4, -1}, {8, 0}, {4, 1}};

}  // namespace

TEST_CASE("the verifier objects to each kind of damage") {
  const Points p = square_and_centre;
  CHECK(verify(corners({0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4}), p).empty());
  CHECK(breaks(Rule::index, verify(corners({0, 1, 5}), p)));
  CHECK(breaks(Rule::index, verify(corners({0, 1, 2, 3}), p)));
  CHECK(breaks(Rule::orientation, verify(corners({1, 0, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4}), p)));
  CHECK(breaks(Rule::orientation, verify(corners({0, 1, 2, 0, 2, 4, 2, 3, 4, 3, 0, 4}), p)));
  CHECK(breaks(Rule::overlap, verify(corners({0, 1, 4, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4}), p)));
  CHECK(breaks(Rule::unused_point, verify(corners({0, 1, 2, 0, 2, 3}), p)));
  CHECK(breaks(Rule::hull, verify(corners({0, 1, 4, 1, 2, 4, 2, 3, 4}), p)));
  CHECK(breaks(Rule::hull, verify(corners({0, 1, 2, 2, 3, 4, 3, 0, 4}), p)));  // A T-junction.
  CHECK(breaks(Rule::triangle_count, verify(corners({}), p)));
  CHECK(breaks(Rule::pairing, verify({{0, 1, 3, 1, 2, 3}, {none, 3, none, 1, none, none}}, kite)));

  const Violations found = verify(corners({0, 1, 2, 0, 2, 3}), kite);
  REQUIRE(found.size() == 1);
  CHECK(found[0].rule == Rule::empty_circle);
  CHECK(found[0].points == std::vector<VertexId>{0, 2, 3, 1});
}

TEST_CASE("the verifier sees overlaps that every edge agrees to") {
  const std::vector<Point> pentagram{{0, 0}, {10, 0}, {-8, 6}, {3, -10}, {3, 10}, {-8, -6}};
  CHECK(breaks(Rule::overlap,
               verify(corners({0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0, 5, 1}), pentagram)));
  const std::vector<Point> apart{{0, 0}, {1, 0}, {0, 1}, {5, 5}, {6, 5}, {5, 6}};
  CHECK_FALSE(verify(corners({0, 1, 2, 3, 4, 5}), apart).empty());
}

TEST_CASE("any one copy of a repeated point will do, but not two") {
  std::vector<Point> p = square_and_centre;
  p.push_back(p[4]);
  CHECK(verify(corners({0, 1, 5, 1, 2, 5, 2, 3, 5, 3, 0, 5}), p).empty());
  CHECK_FALSE(verify(corners({0, 1, 4, 1, 2, 4, 2, 3, 5, 3, 0, 5}), p).empty());
}

TEST_CASE("the verifier notices any single edit of a right mesh") {
  const Dataset data = read_dataset("uniform:40");
  const Mesh right = triangles_by("default", data);
  for (HalfedgeId h = 0; h < right.halfedge_count(); ++h) {
    Mesh renamed = corners(right.origin);
    renamed.origin[h] = (renamed.origin[h] + 1 + h % 39) % 40;
    CHECK_FALSE(verify(renamed, data.points).empty());
    Mesh edited = right;
    right.twin[h] != none ? flip(edited, h) : remove_triangles(edited, std::array{h / 3});
    CHECK_FALSE(verify(edited, data.points).empty());
  }
}

TEST_CASE("segments must be chains of edges, and excuse them") {
  const std::array<Segment, 1> long_way{{{0, 2}}};
  CHECK(verify(corners({0, 1, 2, 0, 2, 3}), kite, {.segments = long_way}).empty());
  CHECK(
      breaks(Rule::constraint, verify(corners({0, 1, 3, 1, 2, 3}), kite, {.segments = long_way})));
  CHECK(verify(corners({0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4}), square_and_centre,
               {.segments = long_way})
            .empty());
}

TEST_CASE("only a mesh that is clockwise throughout is reversed") {
  Mesh clockwise = corners({1, 0, 3, 2, 1, 3});
  Mesh mixed = corners({1, 0, 3, 1, 2, 3});
  CHECK(reverse_if_clockwise(clockwise, kite));
  CHECK(verify(clockwise, kite).empty());
  CHECK_FALSE(reverse_if_clockwise(mixed, kite));
}

TEST_CASE("a tie is captured from a real difference") {
  const Mesh one = corners({0, 1, 2, 0, 2, 3});
  const Mesh other = corners({0, 1, 3, 1, 2, 3});
  const Agreement tie = compare_triangles(one, other, square_and_centre);
  CHECK((tie.ties == 2 && tie.differences == 0));
  const Agreement real = compare_triangles(one, other, kite);
  CHECK((real.ties == 0 && real.differences == 2));
  CHECK(triangle_set_hash(one) == triangle_set_hash(corners({2, 3, 0, 1, 2, 0})));
}

TEST_CASE("the other triangulations' checkers object") {
  const Dataset random = read_dataset("uniform:200");
  const Mesh locally_short = triangles_by("radial-sweep:criterion=shortest-diagonal", random);
  CHECK_THAT(first_of(oracle::verify_greedy(locally_short, random.points)),
             ContainsSubstring("not in the greedy"));
  CHECK(breaks(Rule::criterion, oracle::verify_greedy(corners({0, 1, 2, 0, 2, 3}), kite)));

  const std::vector<Point> grid = generated("grid:9");
  CHECK(breaks(Rule::triangle_count, oracle::verify_grid_tin(corners({0, 1, 3}), grid)));
  CHECK(breaks(Rule::criterion, oracle::verify_grid_tin(corners({0, 2, 3}), grid)));

  Dataset scan = read_dataset("gaussian:50");
  for (std::size_t i = 0; i < 50; ++i) scan.heights[i] = std::sin(static_cast<double>(i));
  Mesh flipped = triangles_by("spherical", scan);
  Mesh holed = flipped;
  flip(flipped, 0);
  remove_triangles(holed, std::array{0U});
  CHECK_FALSE(oracle::verify_spherical(flipped, scan.points, scan.heights).empty());
  CHECK(breaks(Rule::hull, oracle::verify_spherical(holed, scan.points, scan.heights)));
}

TEST_CASE("the volume and simplification checkers object") {
  const Dataset data = read_dataset("herva:600");
  const Selection overlay = select_module(find_family("volume"), "overlay");
  Answer volume = run("volume", "overlay", data);
  CHECK(overlay.judge(overlay.pose(data), volume).violations.empty());
  volume.as<Values>().values[0] += 1;
  volume.as<Values>().values[1] += 1;
  CHECK(breaks(Rule::criterion, overlay.judge(overlay.pose(data), volume).violations));

  const auto objections = [&](const std::string& goal, Answer answer) {
    return select_module(find_family("simplify"), "bottom-up:" + goal)
        .judge(find_family("simplify").pose(data), answer)
        .violations;
  };
  Answer coarse = run("simplify", "bottom-up:error=2", data);
  CHECK(objections("error=2", coarse).empty());
  CHECK(breaks(Rule::criterion, objections("error=1", coarse)));
  CHECK(breaks(Rule::criterion, objections("keep=0.01", coarse)));
  resize_triangles(*coarse.mesh(), 0);
  CHECK(breaks(Rule::triangle_count, objections("error=2", coarse)));
}

TEST_CASE("the location checker objects") {
  const auto check = [](std::array<VertexId, 3> answer) {
    return first_of(oracle::verify_locations(corners({0, 1, 3, 1, 2, 3}), kite,
                                             std::array{Point{1, 0}}, answer));
  };
  CHECK(check({3, 0, 1}) == "");
  CHECK_THAT(check({1, 2, 3}), ContainsSubstring("not in the triangle"));
  CHECK_THAT(check({0, 1, 2}), ContainsSubstring("not in the mesh"));
  CHECK_THAT(check({none, none, none}), ContainsSubstring("outside"));
}

TEST_CASE("an unused point merges into its nearest vertex, and only within the tolerance") {
  std::vector<Point> points;
  for (int y = 0; y <= 16; ++y) {
    for (int x = 0; x <= 16; ++x) points.push_back({1.0 * x, 1.0 * y});
  }
  const Mesh mesh = triangles_by("cgal", dataset_of(points));
  for (int y = 0; y < 16; ++y) {
    for (int x = 0; x < 16; ++x) points.push_back({x + 0.1875, y + 0.75});
  }
  Allowed allowed;
  CHECK(verify_allowing(mesh, points, {}, {.tolerance = 0.5}, allowed).empty());
  CHECK(allowed.merged_points == 256);
  CHECK(allowed.largest == 0.3125 / 16);
  CHECK_FALSE(verify_allowing(mesh, points, {}, {.tolerance = 0.31 / 16}, allowed).empty());
}

}  // namespace tinbench::test
