// Each fast path against its plain twin, on uneven data: as it is, without AVX2, and with its
// thresholds shrunk. `./run test fallbacks` measures that these tests take every branch that is
// marked as a fallback. They use the library and the generators alone.

#include <set>

#include "algorithms/include/tinbench/tinbench.hpp"
#include "datasets/read.hpp"
#include "tests/support/catch.hpp"

namespace tinbench::test {
namespace {

using Numbers = std::vector<double>;

/// Runs a job with every fast path off, and then in each other tuning. The results may differ by
/// `tolerance` times the largest of them.
void check_twins(const std::string& source, const std::function<Numbers(const Dataset&)>& job,
                 double tolerance = 0) {
  Dataset data = read_dataset(source);
  merge_duplicates(data, DuplicateRule::first);
  const auto under = [&](const char* thresholds) {
    struct Restore {
      Tuning before;
      ~Restore() { tuning = before; }
    } const restore{std::exchange(tuning, parse_tuning(thresholds))};
    return job(data);
  };
  const Numbers plain = under("plain");
  double slack = 0;
  for (const double value : plain) slack = std::fmax(slack, tolerance * std::abs(value));
  for (const char* thresholds :
       {"", "avx2=0", "shrunk",
        "shrunk,avx2=0,tile-points=2000,batch-vertices=900,scan-block=30"}) {
    INFO(source << " with the tuning '" << thresholds << "'");
    const Numbers fast = under(thresholds);
    REQUIRE(fast.size() == plain.size());
    std::size_t different = 0;
    for (std::size_t i = 0; i < fast.size(); ++i)
      different +=
          std::abs(fast[i] - plain[i]) <= slack || (std::isnan(fast[i]) && std::isnan(plain[i]))
              ? 0
              : 1;
    CHECK(different == 0);
  }
}

/// The triangles, in an order that does not depend on how they were made.
Numbers listed(const Mesh& mesh) {
  std::vector<std::array<VertexId, 3>> triangles;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
    auto& corners =
        triangles.emplace_back(std::array{mesh.origin[h], mesh.origin[h + 1], mesh.origin[h + 2]});
    std::ranges::rotate(corners, std::ranges::min_element(corners));
  }
  std::ranges::sort(triangles);
  Numbers all;
  for (const auto& corners : triangles) all.insert(all.end(), corners.begin(), corners.end());
  return all;
}

std::vector<std::string> uneven_sources(std::size_t count, int seeds,
                                        std::vector<std::string> others = {}) {
  for (int seed = 1; seed <= seeds; ++seed)
    others.push_back("uneven:" + std::to_string(count) + ":" + std::to_string(seed));
  return others;
}

/// A grid that reaches a little beyond the points.
std::vector<Point> grid_around(Points points, std::size_t side) {
  const Box box = bounding_box(points);
  const Point step = (1.0 / static_cast<double>(side - 5)) * (box.high - box.low);
  std::vector<Point> nodes;
  for (std::size_t i = 0; i < side * side; ++i)
    nodes.push_back(Lattice{box.low - 2 * step, step}.node(i % side, i / side));
  return nodes;
}

}  // namespace

TEST_CASE("tiles, seams, batches and streaming give the plain triangles") {
  for (const std::string& source :
       uneven_sources(2000, 8,
                      {"uniform:9k", "grid:2500", "rotated-grid:900", "circle:900", "parabola:900",
                       "line:500", "lidar:3k"})) {
    check_twins(source, [](const Dataset& data) {
      const Numbers triangles = listed(tiled::triangulate(data.points, {.threads = 2}));
      CHECK((listed(streaming::triangulate(data.points, {data.points.size() / 5})) == triangles));
      return triangles;
    });
  }
}

TEST_CASE("edits by stars give the triangles of edits by flips") {
  for (const std::string& source : uneven_sources(500, 8, {"grid:400", "circle:100"})) {
    check_twins(source, [](const Dataset& data) {
      const Points points = data.points;
      Tin tin(points.first(points.size() / 2));
      tin.insert_segment(0, 7);
      std::vector<VertexId> ids = tin.insert(points.subspan(points.size() / 2), {});
      ids.insert(ids.end(), {1, 7, 11});
      std::ranges::sort(ids, std::less<>(), [&](VertexId v) { return tin.points()[v]; });
      for (std::size_t i = 0; i < ids.size(); i += 2) tin.remove(ids[i]);
      tin.insert(bounding_box(points).centre());
      return listed(tin.mesh());
    });
  }
}

TEST_CASE("scans give the bits of single queries") {
  for (const std::string& source :
       uneven_sources(1500, 12, {"uniform:9k", "grid:400", "circle:60"})) {
    check_twins(source, [](const Dataset& data) {
      const Terrain terrain(data.points, data.heights);
      std::vector<Point> nodes = grid_around(data.points, 45);
      Numbers heights;
      for (const AnyInterpolator& method :
           {natural_neighbor_interpolator(terrain), facet_interpolator(terrain)})
        std::ranges::copy(interpolate_values(*method, nodes, 2), std::back_inserter(heights));
      return heights;
    });
  }
}

TEST_CASE("queries that are no grid, or little of one, are answered singly") {
  check_twins("uniform:300", [](const Dataset& data) {
    const Terrain terrain(data.points, data.heights);
    std::vector<std::vector<Point>> lists{data.points, {}, grid_around(data.points, 20)};
    for (int i = 0; i < 400; ++i) lists[1].push_back({i / 400.0, i * 7 % 400 / 400.0});
    for (Point& p : lists[2]) p.x *= p.x * p.x;
    Numbers heights;
    for (const std::vector<Point>& queries : lists) {
      std::ranges::copy(interpolate_values(*natural_neighbor_interpolator(terrain), queries),
                        std::back_inserter(heights));
      std::ranges::copy(interpolate_values(*natural_neighbor_interpolator(terrain, true), queries),
                        std::back_inserter(heights));
    }
    return heights;
  });
}

TEST_CASE("an overlay by walking gives the volumes of clipping every pair") {
  for (const std::string& source : uneven_sources(400, 6, {"grid:400"})) {
    check_twins(
        source,
        [](const Dataset& data) {
          // The base shares some vertices and edges with the surface, and covers only part of it.
          Dataset other;
          const Box box = bounding_box(data.points);
          for (VertexId v = 0; v < data.points.size(); ++v) {
            const Point p = v % 3 == 0 ? data.points[v]
                                       : box.low + Point{unit_interval(hash(v)) * box.width(),
                                                         unit_interval(hash(~v)) * box.height()};
            if (p.x < box.low.x + 0.8 * box.width())
              other.add(p, data.heights[v * 7 % data.points.size()]);
          }
          const Terrain base(other.points, other.heights);
          const Volume volume =
              overlay_volume(Terrain(data.points, data.heights), {.base = &base, .threads = 2});
          return Numbers{volume.above, volume.below, volume.area};
        },
        1e-9);
  }
}

TEST_CASE("Voronoi cells from circumcentres are those cut from the frame") {
  for (const std::string& source : uneven_sources(600, 6, {"grid:400"})) {
    check_twins(
        source,
        [](const Dataset& data) {
          const Buffer<double> areas = voronoi_cells(data.points, bounding_box(data.points)).areas;
          return Numbers(areas.begin(), areas.end());
        },
        1e-9);
  }
}

TEST_CASE("a raster is simplified as its scattered points are") {
  for (const char* source : {"grid:2500", "uneven:900"}) {
    check_twins(source, [](const Dataset& data) {
      Numbers heights = data.heights;
      for (std::size_t v = 0; v < heights.size(); ++v) heights[v] += unit_interval(hash(v));
      return listed(simplify::bottom_up({data.points, heights}, {.vertices = 300}));
    });
  }
}

}  // namespace tinbench::test
