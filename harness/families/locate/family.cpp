#include "harness/families/locate/family.hpp"

#include "algorithms/core/hash.hpp"
#include "algorithms/locate/locate.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "harness/families/common/cases.hpp"
#include "oracles/other_triangulations.hpp"
#include "oracles/peers.hpp"

namespace tinbench::family::locate {
namespace {

/// Building the mesh is set-up. Building an index or sorting the queries is timed with them.
Run adapt(Buffer<TriangleId> (*method)(const tinbench::locate::Problem&)) {
  return [method](const Input& input, Trial& t) {
    const std::vector<Point> queries = queries_for(input.points);
    t.clock.start_setup();
    const Mesh mesh = tiled::triangulate(input.points);
    t.clock.restart();
    t.clock.start_queries();
    const Buffer<TriangleId> found = method({mesh, input.points, queries, t.counters});
    t.clock.stop();
    Output answer;
    for (const TriangleId triangle : found) {
      for (HalfedgeId k = 0; k < 3; ++k)
        answer.corners.push_back(triangle == none ? none : mesh.origin[3 * triangle + k]);
    }
    return answer;
  };
}

Run with_cgal(oracle::CgalSearch search) {
  return [search](const Input& input, Trial& t) {
    return Output{oracle::cgal_locate(input.points, queries_for(input.points), search, t.clock)};
  };
}

Verdict judge(const Input& input, const Settings& /*settings*/, Output& answer) {
  // CGAL breaks ties by the same rule as we do, so its mesh is the one that was searched.
  Clock untimed;
  // An outside module may list a triangle's corners either way round.
  turn_counter_clockwise(answer.corners, input.points);
  return {oracle::verify_locations(oracle::cgal_delaunay(input.points, untimed), input.points,
                                   queries_for(input.points), answer.corners)};
}

Interface for_outside_modules() {
  using enum Port::Type;
  return {
      {ports::positions(),
       {{"triangles", indices, 3, "the Delaunay triangles, counter-clockwise"},
        [](const Input& input, const Settings&) {
          return rows_of(tiled::triangulate(input.points).origin);
        }},
       {{"queries", reals, 2, "x y"},
        [](const Input& input, const Settings&) { return rows_of(queries_for(input.points)); }}},
      {{{"corners", indices, 3,
         "for each query, a triangle that holds it; -1 -1 -1 outside the hull"},
        "indices"}}};
}

}  // namespace

std::vector<Point> queries_for(Points points) {
  const Box box = bounding_box(points);
  std::vector<Point> queries;
  for (std::size_t i = 0; !points.empty() && i < points.size() / 10 + 100; ++i) {
    const Point a = points[pick(hash(2 * i), points.size())];
    const Point b = points[pick(hash(2 * i + 1), points.size())];
    Point p{box.low.x + box.width() * unit_interval(hash(~i)),
            box.low.y + box.height() * unit_interval(hash(hash(i)))};
    if (i % 2 == 1) p = {(a.x + b.x) / 2, (a.y + b.y) / 2};
    queries.push_back(i % 8 == 7 || !is_valid_point(p) ? a : p);
  }
  return queries;
}

Family describe() {
  using enum Module::Trait;
  using namespace tinbench::locate;
  // clang-format off
  return {
    .name = "locate", .summary = "find the triangle under each of n / 10 scattered queries",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "grid",
    .default_data = {"uniform:100k", "kuzmin:100k", "lidar:100k"},
    .modules = {
      {"walk", "stochastic walk from the last answer", adapt(by_walk), usual | counted},
      {"sorted", "the same, with the queries in Hilbert order", adapt(by_sorted_walk), usual | counted},
      {"stab", "straight line from the last answer", adapt(by_stabbing), usual | counted},
      {"grid", "jump by a uniform grid, then walk", adapt(by_grid), usual | counted},
      {"quadtree", "jump by a quadtree, then walk", adapt(by_quadtree), usual | counted},
      {"cgal", "CGAL's locate from the last answer", with_cgal(oracle::CgalSearch::walk), usual | peer | reference},
      {"cgal-sorted", "the same, after its hilbert_sort on the queries", with_cgal(oracle::CgalSearch::sorted), usual | peer | reference},
      {"cgal-hierarchy", "CGAL's Delaunay hierarchy, whose levels count as set-up", with_cgal(oracle::CgalSearch::hierarchy), usual | peer | reference},
    },
    .traits = Family::answers_queries,
    .interface = for_outside_modules(),
    .cases =  point_cases(Input()),
    .sketch = [](const Input& input, const Answer*, reports::Sketch& sketch) { std::ranges::copy(tiled::triangulate(input.points).origin, std::back_inserter(sketch.corners)); },
  };
  // clang-format on
}

}  // namespace tinbench::family::locate
