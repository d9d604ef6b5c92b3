#include <map>

#include "algorithms/core/circumcircle.hpp"
#include "algorithms/core/dyadic.hpp"
#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/mesh_statistics.hpp"
#include "algorithms/core/sites.hpp"
#include "oracles/exact.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {

TEST_CASE("predicates agree with exact rationals") {
  for_hard_points(400, [](const std::vector<Point>& p) -> std::string {
    for (std::size_t i = 3; i < p.size(); ++i) {
      const auto [a, b, c, d] = std::array{p[i - 3], p[i - 2], p[i - 1], p[i]};
      if (orientation(a, b, c) != oracle::rational_turn(a, b, c)) return "orientation";
      if (side_of_circle(a, b, c, d) != oracle::rational_circle_side(a, b, c, d))
        return "side of circle";
      if (compare_lengths(a, b, c, d) != oracle::length_order(a, b, c, d)) return "lengths";
      const auto raise = [&](Point q) { return Point3{q.x, q.y, q.x + q.y}; };
      if (side_of_plane(raise(a), raise(b), raise(c), raise(d)) !=
          oracle::plane_side(raise(a), raise(b), raise(c), raise(d)))
        return "plane";
    }
    return "";
  });
}

TEST_CASE("predicates are exact at both ends of the stated range at once") {
  const std::array values{
      0.0, 1e-40, std::nextafter(1e-40, 1), -1e-40, 1e60, std::nextafter(1e60, 0), -1e60, 1.0};
  int wrong = 0;
  for (std::uint64_t i = 0; i < 4000; ++i) {
    const auto point = [&](int k) {
      return Point{values[hash(8 * i + k) % 8], values[hash(8 * i + k + 4) % 8]};
    };
    wrong += orientation(point(0), point(1), point(2)) !=
                     oracle::rational_turn(point(0), point(1), point(2))
                 ? 1
                 : 0;
    wrong += side_of_circle(point(0), point(1), point(2), point(3)) !=
                     oracle::rational_circle_side(point(0), point(1), point(2), point(3))
                 ? 1
                 : 0;
  }
  CHECK(wrong == 0);
}

TEST_CASE("Witzgall's example in 5.3 has no point on the edge") {
  const Point p0{1, 1};
  const Point p1{0, 1};
  const Point p2{2, 1.000001};
  const Point p4{11, 1.000007};
  CHECK(orientation(p1, p2, p0) == -1);  // A tolerance of 2e-6 calls this 0, and then builds...
  CHECK(orientation(p4, p1, p0) == oracle::rational_turn(p4, p1, p0));
  CHECK(orientation(p4, p0, p2) == -1);  // ...this clockwise triangle.
  CHECK(finding("triangulate", "lawson:order=input", dataset_of({p1, p2, {1, 0}, p4, p0})).empty());
}

TEST_CASE("a tie favours exactly one diagonal, whichever way it is asked") {
  const std::array<Point, 4> ring{{{5, 0}, {3, 4}, {-4, 3}, {0, -5}}};
  const auto asks = [&](int k) {
    return in_circle(ring[k % 4], ring[(k + 1) % 4], ring[(k + 2) % 4], ring[(k + 3) % 4]);
  };
  CHECK(asks(0) == asks(2));
  CHECK(asks(1) == asks(3));
  CHECK(asks(0) != asks(1));
  CHECK_FALSE(in_circle(ring[0], ring[1], ring[2], ring[1]));
}

TEST_CASE("only undecided tests count as exact fall-backs") {
  Counters counters;
  const Kernel<true> kernel(&counters);
  CHECK(kernel.side_of_circle({0, 0}, {1, 0}, {0, 1}, {5, 5}) == -1);
  CHECK(counters.exact_fallbacks == 0);
  CHECK(kernel.side_of_circle({0, 0}, {1, 0}, {0, 1}, {1, 1}) == 0);
  CHECK(counters.exact_fallbacks == 1);
  CHECK(counters.circle_tests == 2);
}

TEST_CASE("dyadic numbers lose nothing") {
  const Dyadic big(1e60);
  const Dyadic small(1e-40);
  CHECK(((big + small) * (big - small) - big * big + small * small).sign() == 0);
  CHECK((Dyadic(0.1) + Dyadic(0.2) - Dyadic(0.1 + 0.2)).sign() == -1);
}

TEST_CASE("the floating-point circle's slack covers its corners") {
  for_hard_points(200, [](const std::vector<Point>& p) -> std::string {
    for (std::size_t i = 2; i < p.size(); ++i) {
      const Circle circle = circumcircle(p[i - 2], p[i - 1], p[i]);
      const long double reach =
          std::hypot(0.0L + p[i].x - circle.centre.x, 0.0L + p[i].y - circle.centre.y);
      if (std::abs(reach - circle.radius) > circle.slack) return "too little slack";
    }
    return "";
  });
}

TEST_CASE("the Hilbert order steps from cell to neighbouring cell") {
  const Sites sites = ordered_sites(generated("grid:1024"), Order::hilbert);
  double longest = 0;
  for (VertexId i = 1; i < sites.size(); ++i)
    longest = std::max(longest, squared_length(sites.points[i] - sites.points[i - 1]));
  CHECK(longest == 1);
}

TEST_CASE("clusters and a far outlier do not lengthen the walks") {
  Dataset data = read_dataset(GENERATE("uniform:20k", "clusters:20k", "kuzmin:20k"));
  data.add({1e50, -1e49}, 0);
  Counters counters;
  run("triangulate", "bowyer-watson", data, &counters);
  CHECK(counters.walk_steps < 5 * data.points.size());
}

TEST_CASE("the k-d tree finds the nearest points") {
  for_hard_points(100, [](const std::vector<Point>& points) -> std::string {
    const Point query{0.4, 0.3};
    std::vector<KdTree::Neighbour> expected;
    for (VertexId v = 0; v < points.size(); ++v)
      expected.push_back({squared_length(points[v] - query), v});
    std::sort(expected.begin(), expected.end());
    expected.resize(std::min<std::size_t>(5, expected.size()));
    std::vector<KdTree::Neighbour> found;
    KdTree(points).nearest(query, 5, Box::infinity, found);
    return found == expected ? "" : "other neighbours";
  });
}

TEST_CASE("four-way filling reproduces a plane, and does not extrapolate") {
  Raster raster({{0, 0}, {2, 1}, 5, 5});
  for (std::size_t i = 0; i < 25; ++i)
    raster.values[i] = dot(raster.lattice.node(i % 5, i / 5), {3, 7});
  raster.at(0, 0) = raster.at(1, 2) = raster.at(2, 2) = no_value;
  CHECK(fill_gaps(raster) == 2);
  CHECK(raster.at(1, 2) == Approx(20));
  CHECK(raster.at(2, 2) == Approx(26));
  CHECK(std::isnan(raster.at(0, 0)));
}

TEST_CASE("mesh statistics of a unit grid") {
  const Dataset data = read_dataset("grid:9");
  auto figures = mesh_statistics(triangles_by("default", data), data.points);
  CHECK(figures["triangles"] == 8);
  CHECK(figures["angle_min"] == Approx(45));
  CHECK(figures["angle_max"] == Approx(90));
  CHECK(figures["area_mean"] == 0.5);
  CHECK(figures["edge_total"] == Approx(12 + 4 * std::sqrt(2)));
  CHECK(figures["degree_max"] == 6);
}

}  // namespace tinbench::test
