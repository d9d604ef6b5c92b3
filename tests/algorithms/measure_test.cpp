#include "algorithms/core/convex_polygon.hpp"
#include "algorithms/core/hash.hpp"
#include "algorithms/measure/contour.hpp"
#include "algorithms/measure/volume.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "oracles/surface_measures.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

/// Clips every triangle of one surface by every one of the other.
Volume brute_overlay(const Terrain& top, const Terrain& base) {
  const auto corner = [](const Terrain& terrain, HalfedgeId h) {
    return terrain.points()[terrain.mesh().origin[h]];
  };
  Volume sum;
  std::vector<Point> scratch;
  for (HalfedgeId h = 0; h < top.mesh().halfedge_count(); h += 3) {
    for (HalfedgeId g = 0; g < base.mesh().halfedge_count(); g += 3) {
      std::vector both{corner(top, h), corner(top, h + 1), corner(top, h + 2)};
      for (HalfedgeId e = g; e < g + 3; ++e)
        clip(both, scratch, [&](Point p) {
          return cross(corner(base, next(e)) - corner(base, e), p - corner(base, e));
        });
      sum.area += polygon_area(both);
      for (const double sign : {1.0, -1.0}) {
        const auto depth = [&](Point p) {
          return sign * (top.facet({h}, p).value - base.facet({g}, p).value);
        };
        std::vector part = both;
        clip(part, scratch, depth);
        for (std::size_t i = 2; i < part.size(); ++i) {
          (sign > 0 ? sum.above : sum.below) +=
              cross(part[i - 1] - part[0], part[i] - part[0]) *
              (depth(part[0]) + depth(part[i - 1]) + depth(part[i])) / 6;
        }
      }
    }
  }
  return sum;
}

}  // namespace

TEST_CASE("an overlay equals clipping every pair of triangles") {
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    INFO(seed);
    const std::uint32_t side = seed % 2 == 0 ? 9 : 1000;
    const Dataset a = rough_ground(2 * seed, seed % 3 == 0 ? 6 : 30, side);
    const Dataset b = rough_ground(2 * seed + 1, 60, side);
    Mesh holed = tiled::triangulate(b.points);
    std::vector<bool> kept(holed.triangle_count());
    for (std::size_t t = 0; t < kept.size(); ++t)
      kept[t] = seed % 4 < 2 || pick(hash(t + seed), 20) != 0;
    keep_triangles(holed, kept);
    const Terrain top(a.points, a.heights);
    const Terrain base(b.points, b.heights, std::move(holed), {}, true);
    const Volume found = overlay_volume(top, {.base = &base});
    const Volume wanted = brute_overlay(top, base);
    const double margin = 1e-11 * side * side;
    CHECK(std::abs(found.area - wanted.area) < margin);
    CHECK(std::abs(found.above - wanted.above) < margin);
    CHECK(std::abs(found.below - wanted.below) < margin);
  }
}

TEST_CASE("on hard points, a surface lies exactly its offset above itself") {
  for_hard_points(300, [](const std::vector<Point>& points) -> std::string {
    std::vector<double> heights;
    for (std::size_t i = 0; i < points.size(); ++i) heights.push_back(pick(hash(i), 9));
    const Terrain terrain(points, heights);
    if (terrain.mesh().origin.empty()) return "";
    const Volume v = overlay_volume(terrain, {.base = &terrain, .level = -2});
    const double area =
        oracle::sum_prisms({terrain.points(), terrain.heights(), terrain.mesh()}).area;
    const double margin = 1e-12 * squared_length(terrain.bounds().high - terrain.bounds().low);
    return std::abs(v.area - area) <= margin && std::abs(v.above - 2 * area) <= 10 * margin &&
                   v.below <= margin
               ? ""
               : "wrong volume";
  });
}

TEST_CASE("an overlay does not depend on the threads, even with ties") {
  const Dataset a = rough_ground(1, 25000, 300);
  const Dataset b = rough_ground(50, 25000, 300);
  const Terrain top(a.points, a.heights);
  const Terrain base(b.points, b.heights);
  const Volume alone = overlay_volume(top, {.base = &base});
  const Volume shared = overlay_volume(top, {.base = &base, .threads = 3});
  CHECK(std::tie(alone.above, alone.below, alone.area) ==
        std::tie(shared.above, shared.below, shared.area));
}

TEST_CASE("the zero line of a cone is one counter-clockwise ring, and so is its contour") {
  Dataset cone = read_dataset("uniform:500");
  for (std::size_t i = 0; i < cone.points.size(); ++i)
    cone.heights[i] = 0.3 - std::sqrt(squared_length(cone.points[i] - Point{0.5, 0.5}));
  const Terrain terrain(cone.points, cone.heights);
  const auto lines = join_zero_line(overlay_volume(terrain, {.zero_line = true}).zero_line);
  REQUIRE(lines.size() == 1);
  CHECK(lines[0].front() == lines[0].back());
  CHECK(polygon_area(lines[0]) == Approx(0.09 * std::acos(-1.0)).epsilon(0.03));
  CHECK(polygon_area(contours(terrain, std::array{0.0}).at(0).points) ==
        Approx(polygon_area(lines[0])));
}

}  // namespace tinbench::test
