#include <Eigen/Sparse>

#include "algorithms/core/convex_polygon.hpp"
#include "algorithms/core/hash.hpp"
#include "algorithms/measure/contour.hpp"
#include "algorithms/measure/volume.hpp"
#include "algorithms/reduce/adjust.hpp"
#include "algorithms/reduce/simplify.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "oracles/surface_measures.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

/// Points on a small lattice, so that two such TINs share vertices and run along each other's
/// edges.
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

TEST_CASE("every simplifier meets its goal on ties and on a DEM") {
  const std::string spec =
      GENERATE("bottom-up", "bottom-up:rank=volume:bins=9", "top-down", "collapse", "hilbert");
  INFO(spec);
  for (const Dataset& data :
       {rough_ground(1, 60, 9), rough_ground(2, 200, 20), rough_ground(3, 150, 5000),
        read_dataset("grid:400"), read_dataset("grid:390")}) {
    CHECK(finding("simplify", spec + ":error=0.7", data) == "");
    CHECK(finding("simplify", spec + ":keep=0.4", data) == "");
  }
}

TEST_CASE("RMS adjustment solves the normal equations as Eigen does") {
  const Dataset data = read_dataset("franke:600");
  const Mesh mesh = simplify::bottom_up({data.points, data.heights}, {.vertices = 40});
  const auto count = static_cast<Eigen::Index>(data.points.size());
  std::vector<double> weights;
  for (std::size_t i = 0; i < data.points.size(); ++i) weights.push_back(1 + pick(hash(i), 4));

  // A vertex's column is the surface that is 1 there and 0 at the others.
  const std::set vertices(mesh.origin.begin(), mesh.origin.end());
  Eigen::SparseMatrix<double> design(count, std::ssize(vertices));
  for (Eigen::Index column = 0; const VertexId v : vertices) {
    std::vector<double> unit(data.points.size());
    unit[v] = 1;
    const std::vector<double> residuals = oracle::residuals({data.points, unit, mesh});
    for (Eigen::Index row = 0; row < count; ++row) {
      if (unit[row] != residuals[row])
        design.insert(row, column) = (unit[row] - residuals[row]) * std::sqrt(weights[row]);
    }
    ++column;
  }
  Eigen::VectorXd heights(count);
  for (Eigen::Index row = 0; row < count; ++row)
    heights[row] = data.heights[row] * std::sqrt(weights[row]);
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver(design.transpose() * design);
  const Eigen::VectorXd wanted = solver.solve(design.transpose() * heights);

  std::vector<double> adjusted = data.heights;
  simplify::adjust_heights(mesh, adjusted, {data.points, data.heights, weights},
                           simplify::Norm::rms);
  CHECK(adjusted != data.heights);
  for (Eigen::Index column = 0; const VertexId v : vertices)
    CHECK(adjusted[v] == Approx(wanted[column++]).margin(1e-6));
}

}  // namespace tinbench::test
