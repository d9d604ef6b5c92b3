#include <rapidcheck.h>
#include <rapidcheck/state.h>

#include <thread>

#include "algorithms/core/hash.hpp"
#include "algorithms/core/mesh_statistics.hpp"
#include "algorithms/edit/boundary.hpp"
#include "algorithms/edit/refine.hpp"
#include "algorithms/edit/regions.hpp"
#include "datasets/synthetic/hard_cases.hpp"
#include "harness/registry.hpp"
#include "oracles/followed_segments.hpp"
#include "oracles/verify.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

using Model = std::set<Point>;

bool matches_rebuilds(const Tin& tin, const Model& model) {
  const Dataset data = dataset_of({model.begin(), model.end()});
  const Triangles edited = triangles_of(tin.mesh(), tin.points());
  return tin.vertex_count() == model.size() &&
         edited == triangles_of(triangles_by("default", data), data.points) &&
         edited == triangles_of(triangles_by("cgal", data), data.points);
}

void toggle(Tin& tin, Point p) {
  const Tin::Location at = tin.locate(p);
  at.kind == Tin::Location::Kind::vertex ? tin.remove(at.vertices[0])
                                         : static_cast<void>(tin.insert(p));
}

/// Inserts a lattice point, or removes it if it is there.
struct Toggle : rc::state::Command<Model, Tin> {
  Point p{1.0 * *rc::gen::inRange(0, 5), 1.0 * *rc::gen::inRange(0, 4)};

  void apply(Model& model) const override {
    if (!model.insert(p).second) model.erase(p);
  }
  void run(const Model& before, Tin& tin) const override {
    toggle(tin, p);
    RC_ASSERT(matches_rebuilds(tin, nextState(before)));
  }
  void show(std::ostream& out) const override { out << "toggle " << p.x << ' ' << p.y; }
};

/// The TIN must be the constrained Delaunay triangulation of its own edges, which must follow
/// `wanted`.
std::string complaint_about(const Tin& tin, std::span<const Segment> wanted) {
  Violations found;
  const Mesh mesh = tin.mesh();
  const std::vector<Segment> fixed = tin.segments();
  oracle::follow_segments(mesh, tin.points(), wanted, found);
  return found.empty() ? first_of(verify(mesh, tin.points(), {.segments = fixed}))
                       : first_of(found);
}

Tin square_with(std::vector<Point> more) {
  more.insert(more.begin(), {{0, 0}, {10, 0}, {10, 10}, {0, 10}});
  std::vector<double> heights;
  for (const Point p : more) heights.push_back(p.x + 2 * p.y);
  return Tin(more, heights);
}

}  // namespace

TEST_CASE("any sequence of edits matches a rebuild and CGAL") {
  for_all(150, [] {
    Tin tin;
    rc::state::check(Model(), tin, rc::state::gen::execOneOfWithArgs<Toggle>());
  });
}

TEST_CASE("100,000 random edits on a lattice end in the same mesh as a rebuild") {
  Tin tin;
  Model model;
  for (std::uint64_t i = 0; i < 100'000; ++i) {
    const Point p{1.0 * pick(hash(i), 40), 1.0 * pick(hash(~i), 40)};
    toggle(tin, p);
    if (!model.insert(p).second) model.erase(p);
  }
  CHECK(matches_rebuilds(tin, model));
}

TEST_CASE("hard points go in together and come out one by one, down to nothing") {
  for_hard_points(80, [](const std::vector<Point>& points) -> std::string {
    Tin tin;
    Model model(points.begin(), points.end());
    for (const VertexId v : tin.insert(points, {})) {
      if (!matches_rebuilds(tin, model)) return "differs";
      if (model.erase(tin.points()[v]) > 0) tin.remove(v);
    }
    return tin.hull().empty() ? "" : "not empty";
  });
}

TEST_CASE("queries name what is there, from many threads") {
  const Tin tin = square_with({{5, 5}});
  using Kind = Tin::Location::Kind;
  std::array<std::vector<Kind>, 4> seen;
  {
    std::vector<std::jthread> readers;
    for (auto& kinds : seen) {
      readers.emplace_back([&] {
        for (const Point p : {Point{5, 5}, {2, 2}, {5, 1}, {11, 0}})
          kinds.push_back(tin.locate(p).kind);
      });
    }
  }
  CHECK(std::ranges::count(
            seen, std::vector{Kind::vertex, Kind::edge, Kind::triangle, Kind::outside}) == 4);
  CHECK(tin.neighbours(0) == std::vector<VertexId>{1, 4, 3});
  CHECK(tin.star(4).size() == 4);
  std::vector<VertexId> hull = tin.hull();
  std::rotate(hull.begin(), std::ranges::min_element(hull), hull.end());
  CHECK(hull == std::vector<VertexId>{0, 1, 2, 3});
}

TEST_CASE("any segments can be inserted, crossing or not") {
  const auto method = GENERATE(SegmentOptions::Method::cavity, SegmentOptions::Method::flips);
  for_all(600, [&] {
    const std::vector<Point> points = *hard_points();
    const std::vector<Segment> segments = *any_segments(points.size());
    Tin tin(points);
    for (const auto [a, b] : segments) tin.insert_segment(a, b, {method});
    const std::vector<Segment> fixed = tin.segments();
    RC_ASSERT(first_of(verify(tin.mesh(), tin.points(), {.segments = fixed})) == "");
    const Box box = bounding_box(points);
    // Rounding is relative to the largest coordinate, so check the chains where that is uniform.
    if (box.low.x > 1e6) RC_ASSERT(complaint_about(tin, segments) == "");
  });
  for (const Dataset& data : hard_constrained_sets()) {
    INFO(data.name);
    CHECK(finding("constrain", method == SegmentOptions::Method::cavity ? "cavity" : "flips",
                  data) == "");
  }
}

TEST_CASE("refused crossings change nothing, and removed segments leave no trace") {
  for_all(300, [] {
    const std::vector<Point> points = *hard_points();
    Tin tin(points);
    const Triangles before = triangles_of(tin.mesh(), points);
    std::vector<Segment> kept;
    for (const Segment s : *any_segments(points.size())) {
      try {
        tin.insert_segment(s.a, s.b, {.crossings = SegmentOptions::Crossings::refuse});
        kept.push_back(s);
      } catch (const CrossingError&) {
        RC_ASSERT(tin.points().size() == points.size());
      }
    }
    for (; !kept.empty(); kept.pop_back()) {
      RC_ASSERT(first_of(verify(tin.mesh(), points, {.segments = kept})) == "");
      RC_ASSERT(tin.remove_segment(kept.back().a, kept.back().b));
    }
    RC_ASSERT(triangles_of(tin.mesh(), points) == before);
  });
}

TEST_CASE("a crossing takes the mean height, and a breakline outlives a vertex on it") {
  Tin tin(std::vector<Point>{{0, 0}, {8, 0}, {2, -1}, {2, 3}}, std::vector<double>{0, 8, 10, 10});
  tin.insert_segment(0, 1);
  CHECK(tin.insert_segment(2, 3) == 1);
  CHECK((tin.points()[4] == Point{2, 0} && tin.heights()[4] == 6));
  CHECK(tin.remove_segment(2, 3));
  CHECK_FALSE(tin.remove_segment(2, 3));
  tin.remove(4);
  CHECK(tin.segments().size() == 1);
  CHECK(first_of(verify(tin.mesh(), tin.points().first(4),
                        {.segments = std::array{Segment{0, 1}}})) == "");
}

TEST_CASE("a crossing is the nearest point that doubles can hold") {
  for (int n = 2; n < 200; ++n) {
    Tin tin(std::vector<Point>{{0, 0}, {1.0 * n, 7}, {1, -9}, {1, 9}});
    tin.insert_segment(0, 1);
    tin.insert_segment(2, 3);
    CHECK((tin.points()[4] == Point{1, 7.0 / n}));
  }
}

TEST_CASE("segments that run together within rounding share vertices, and add none") {
  std::vector<Point> points{{0.3, -0.9}};
  for (int i = 0; i < 12; ++i) points.push_back(Point{-0.49, -0.47} + i * i * Point{7e-4, 9e-4});
  Tin tin(points);
  for (VertexId a = 1; a < points.size(); ++a) {
    for (VertexId b = points.size() - 1; b > a; --b) tin.insert_segment(a, b);
  }
  CHECK(tin.points().size() == points.size());
  const std::vector<Segment> fixed = tin.segments();
  CHECK(first_of(verify(tin.mesh(), tin.points(), {.segments = fixed})) == "");
}

TEST_CASE("refinement meets its bounds and keeps a plane") {
  Tin tin = square_with({{5, 5}, {5.01, 5}, {1, 9}, {3, 7.5}});
  tin.insert_segment(6, 7);
  const Refined refined = refine(tin, {.min_angle = 30, .max_area = 0.5});
  auto figures = mesh_statistics(refined.mesh, refined.points);
  CHECK((figures["angle_min"] >= 30 && figures["area_max"] <= 0.5 && refined.report.unmended == 0));
  CHECK(first_of(verify(refined.mesh, refined.points, {.segments = refined.segments})) == "");
  for (std::size_t i = 0; i < refined.points.size(); ++i)
    CHECK(refined.heights[i] == Approx(dot(refined.points[i], {1, 2})).margin(1e-12));
}

TEST_CASE("refinement ends on sharp angles, and says what is left") {
  Tin tin = square_with({{1, 5}, {9, 5}, {9, 5.05}, {8, 5.3}, {9, 6.5}});
  for (VertexId v = 5; v < 9; ++v) tin.insert_segment(4, v);
  const Refined refined = refine(tin, {.min_angle = 28});
  CHECK((refined.report.unmended >= 3 && !refined.report.hit_limit));
  CHECK(conform(tin).unmended == 0);
  CHECK(first_of(verify(tin.mesh(), tin.points())) == "");
  for_hard_points(40, [](const std::vector<Point>& points) {
    const Refined any = refine(Tin(points), {.min_angle = 20, .max_added = 2000});
    return first_of(verify(any.mesh, any.points, {.segments = any.segments, .partial = true}));
  });
}

TEST_CASE("refinement keeps a domain that is only ulps wide") {
  const std::vector<Point> sliver{{0.1, 0.29999999999999993},
                                  {0.1, 0.30000000000000004},
                                  {0.10001068115234375, 0.3000137329101562}};
  const Refined refined = refine(Tin(sliver), {.min_angle = 20, .max_added = 2000});
  CHECK(refined.mesh.triangle_count() > 0);
  CHECK(first_of(verify(refined.mesh, refined.points,
                        {.segments = refined.segments, .partial = true})) == "");
}

TEST_CASE("every editing module passes its oracle, which objects to a wrong answer") {
  for (const char* name : {"constrain", "conform", "refine", "insert", "remove", "voronoi"}) {
    const Family& family = find_family(name);
    for (const char* source : {"uniform:300", "grid:300", "lidar:300"}) {
      Problem problem = family.pose(read_dataset(source));
      if (family.supplement) family.supplement(problem);
      for (const Module& module : family.modules) {
        INFO(name << " " << module.name << " " << source);
        const Selection selection = select_module(family, module.name);
        Answer answer = selection.run_here(problem);
        CHECK(first_of(selection.judge(problem, answer).violations) == "");
      }
      // The plain Delaunay triangulation is no answer to any of these, bar insertion.
      Answer lazy = family.answer;
      if (lazy.mesh() != nullptr)
        *lazy.mesh() =
            triangles_by("default", dataset_of({problem.points().begin(), problem.points().end()}));
      if (family.name == "insert") lazy.mesh()->origin.resize(30);
      CHECK_FALSE(select_module(family, "default").judge(problem, lazy).violations.empty());
    }
  }
}

TEST_CASE("boundaries drop long triangles, then small holes and islands") {
  std::vector<Point> points = generated("grid:100");
  std::erase(points, Point{4, 4});  // A hole of two triangles.
  points.insert(points.end(), {{20, 0}, {21, 0}, {20, 1}});
  const Mesh whole = Tin(points).mesh();
  const auto rings = [&](const BoundaryOptions& options) {
    Mesh mesh = whole;
    keep_triangles(mesh, delineate(mesh, points, options));
    std::multiset<std::size_t> counts;
    for (const auto& polygon : outline(mesh, points)) counts.insert(polygon.size());
    return counts;
  };
  CHECK(rings({.max_edge = 1.5}) == std::multiset<std::size_t>{1, 2});
  CHECK(rings({.max_diameter = 1.5, .min_island = 2}) == std::multiset<std::size_t>{2});
  CHECK(rings({.max_edge = 1.5, .min_hole = 3}) == std::multiset<std::size_t>{1, 1});
  CHECK(rings({.max_edge = 1.5, .spike_angle = 50}) == std::multiset<std::size_t>{2});
}

TEST_CASE("a tidied boundary passes no vertex twice") {
  const std::vector<Point> points = generated("uniform:2k");
  Mesh mesh = Tin(points).mesh();
  keep_triangles(mesh, delineate(mesh, points,
                                 {.max_edge = 0.045,
                                  .spike_angle = 20,
                                  .single_points = true,
                                  .min_hole = 3,
                                  .min_island = 5}));
  std::set<VertexId> boundary;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.twin[h] == none) REQUIRE(boundary.insert(mesh.origin[h]).second);
  }
  CHECK(boundary.size() > 100);
}

TEST_CASE("a flat triangle is flipped away unless a breakline holds it") {
  const std::vector<Point> points{{0, 0}, {1, -1}, {2, 0}, {1, 5}};
  const std::vector<double> heights{1, 1, 1, 2};
  Mesh mesh = Tin(points).mesh();
  CHECK(remove_flat_triangles(mesh, points, heights, std::array{Segment{0, 2}}) == 0);
  CHECK(remove_flat_triangles(mesh, points, heights, {}) == 1);
  CHECK(std::ranges::count(mesh.origin, 3) == 2);
}

}  // namespace tinbench::test
