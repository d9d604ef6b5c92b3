// Each fast path against its plain twin, on uneven data: as it is, without AVX2, and with its
// thresholds shrunk. `./run test fallbacks` measures that these tests take every branch that is
// marked as a fallback. They use the library and the generators alone.

#include <set>

#include "algorithms/include/tinbench/tinbench.hpp"
#include "algorithms/interpolate/nearest_points.hpp"
#include "algorithms/interpolate/sibson.hpp"
#include "algorithms/triangulate/convex_curve.hpp"
#include "datasets/read.hpp"
#include "tests/support/catch.hpp"

namespace tinbench::test {
namespace {

using Numbers = std::vector<double>;

auto under(const std::string& thresholds, const auto& job) {
  struct Restore {
    Tuning before;
    ~Restore() { tuning = before; }
  } const restore{std::exchange(tuning, parse_tuning(thresholds))};
  return job();
}

/// Runs a job with every fast path off, and then in each other tuning. The results may differ by
/// `tolerance` times the largest of them.
void check_twins(const std::string& source, const std::function<Numbers(const Dataset&)>& job,
                 double tolerance = 0) {
  Dataset data = read_dataset(source);
  merge_duplicates(data, DuplicateRule::first);
  const Numbers plain = under("plain", [&] { return job(data); });
  double slack = 0;
  for (const double value : plain) slack = std::fmax(slack, tolerance * std::abs(value));
  for (const char* thresholds :
       {"", "avx2=0", "shrunk",
        "shrunk,avx2=0,tile-points=2000,batch-vertices=900,scan-block=30,curve-strays=0"}) {
    INFO(source << " with the tuning '" << thresholds << "'");
    const Numbers fast = under(thresholds, [&] { return job(data); });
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

/// Each triangle from its lowest corner, in order; and first, the number of edges that lack a twin.
Numbers sorted_triangles(const Mesh& mesh) {
  std::set<std::array<VertexId, 3>> triangles;
  for (auto corners : mesh.triangles()) {
    std::ranges::rotate(corners, std::ranges::min_element(corners));
    triangles.insert(corners);
  }
  Numbers all{static_cast<double>(std::ranges::count(mesh.twin, none))};
  for (const auto& corners : triangles) all.insert(all.end(), corners.begin(), corners.end());
  return all;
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

TEST_CASE("batches give one mesh, index for index, in vectors of every width") {
  for (const std::string& source : uneven_sources(9000, 3, {"lidar:9k", "grid:9k", "kuzmin:9k"})) {
    std::vector<Point> points = read_dataset(source).points;
    for (std::size_t i = 0; i < 300; ++i) points.push_back(Point(points[29 * i]));
    for (const std::string base : {"", "batch-run=6,batch-triangles=250,"}) {
      INFO(source << ' ' << base);
      const auto job = [&] { return tiled::triangulate(points); };
      const Mesh widest = under(base, job);
      CHECK((listed(widest) == listed(under("plain", job))));
      for (const char* narrower : {"avx512=0", "avx2=0"}) {
        const Mesh mesh = under(base + narrower, job);
        CHECK((mesh.origin == widest.origin && mesh.twin == widest.twin));
      }
    }
  }
}

TEST_CASE("oriented boxes lose no neighbour of a distant query") {
  for (const std::string& source : uneven_sources(
           4000, 4, {"circle:5k", "line:3k", "rotated-grid:2500", "grid:2500", "lidar:3k"})) {
    check_twins(source, [](const Dataset& data) {
      const KdTree tree(data.points);
      const Point centre = bounding_box(data.points).centre();
      std::vector<KdTree::Neighbour> found;
      Numbers ids;
      for (const Point node : grid_around(data.points, 11)) {
        for (const double scale : {1, 1000}) {
          const Point p = centre + scale * (node - centre);
          tree.nearest(p, 1, Box::infinity, found, 3);
          ids.push_back(found.at(0).id);
          tree.nearest_by_position(data.points, p, 7, Box::infinity, found);
          for (const auto& neighbour : found) ids.push_back(neighbour.id);
        }
      }
      return ids;
    });
  }
}

TEST_CASE("a curve that is rough, or has straight parts, gives the plain triangles") {
  for (const bool is_rough : {true, false}) {
    check_twins("circle:1500", [&](const Dataset& data) {
      std::vector<Point> points = data.points;
      for (Point& p : points)
        p = is_rough ? (1 + 1e-5 * unit_interval(hash(p))) * p : Point{std::min(p.x, 0.99), p.y};
      return listed(tiled::triangulate(points));
    });
  }
}

TEST_CASE("a convex curve takes in its repeats, its straight parts and the points inside it") {
  int declined = 0;
  for (const char* source : {"circle:6000", "parabola:6000"}) {
    for (const std::size_t inside : {0, 1, 70, 600}) {
      std::vector<Point> points = read_dataset(source).points;
      const Point centre = 0.5 * (bounding_box(points).centre() + points[0]);
      for (std::size_t i = 0; i < inside; ++i)
        points.push_back(0.5 * (points[i] + points[hash(i) % 6000]));
      for (std::size_t i = 0; i < 5; ++i)
        points.push_back(Point(points[points.size() - 1 - 7 * i]));
      const std::optional<Mesh> mesh = triangulate_convex_curve(points, centre, nullptr);
      declined += mesh ? 0 : 1;
      if (mesh)
        CHECK((sorted_triangles(*mesh) == sorted_triangles(bowyer_watson::triangulate(points))));
    }
  }
  CHECK((declined >= 2 && declined <= 4));
  std::vector<Point> parabola;
  for (int x = -500; x <= 500; ++x) parabola.push_back({1.0 * x, 1.0 * x * x});
  for (const double x : {0, -300, 499}) parabola.push_back({x, 250000});
  CHECK((sorted_triangles(triangulate_convex_curve(parabola, {0, 9e4}, nullptr).value()) ==
         sorted_triangles(bowyer_watson::triangulate(parabola))));
  // All triangles of a half parabola meet at its tip, so the way to a point inside is long.
  std::vector<Point> half(parabola.begin() + 500, parabola.end() - 3);
  for (int x = 501; x < 4000; ++x) half.push_back({1.0 * x, 1.0 * x * x});
  half.push_back({1.0001, 1.6});
  CHECK((sorted_triangles(triangulate_convex_curve(half, {1, 1.2}, nullptr).value()) ==
         sorted_triangles(bowyer_watson::triangulate(half))));
  const Tuning usual = std::exchange(tuning, parse_tuning("curve-strays=1"));
  CHECK(!triangulate_convex_curve(half, {1, 1.2}, nullptr));
  tuning = usual;
  // Every angle about so distant a centre is the same, so points are not in their order.
  std::vector<Point> shuffled(parabola.begin(), parabola.end() - 3);
  std::swap(shuffled[0], shuffled[1]);
  std::swap(shuffled[500], shuffled[502]);
  CHECK(!triangulate_convex_curve(shuffled, {1e30, 0}, nullptr));
}

TEST_CASE("a mesh over sorted sites has the same triangles, also of repeated points") {
  for (const std::string& source :
       uneven_sources(2000, 3, {"uniform:30k", "circle:20k", "line:50"})) {
    for (const std::size_t repeats : {0, 40}) {
      std::vector<Point> points = read_dataset(source).points;
      for (std::size_t i = 0; i < repeats; ++i) points[hash(i) % points.size()] = points[i];
      auto [mesh, sites, uses_all] =
          tiled::triangulate_sorted(points, {.threads = 2, .tile_size = 1024});
      CHECK(!(uses_all && repeats > 0));
      CHECK(std::ranges::all_of(mesh.origin, [&, &all = sites](VertexId v) {
        return points[all.ids[v]] == all.points[v];
      }));
      for (VertexId& v : mesh.origin) v = sites.ids[v];
      CHECK((listed(mesh) == listed(bowyer_watson::triangulate(points))));
    }
  }
}

TEST_CASE("queries that share a search get the neighbours of single ones") {
  for (const std::string& source :
       uneven_sources(900, 4, {"uniform:900", "grid:400", "uniform:5"})) {
    check_twins(source, [](const Dataset& data) {
      const KdTree tree(data.points);
      std::vector<Point> queries = grid_around(data.points, 24);
      for (std::size_t v = 0; v < data.points.size(); v += 10) queries.push_back(data.points[v]);
      Numbers ids;
      for (const std::size_t count : {1, 7, 18, 60}) {
        NearestPoints nearest(tree, data.points, count,
                              count == 18 ? bounding_box(data.points).width() / 20 : Box::infinity);
        nearest.for_each_group(Points(queries).first(count > 18 ? 9 : queries.size()), nullptr,
                               [&](auto group) {
                                 for (std::size_t i = 0; i < group.size(); ++i) {
                                   for (const KdTree::Neighbour& neighbour : nearest.of(i))
                                     ids.push_back(neighbour.id);
                                 }
                               });
      }
      return ids;
    });
  }
}

TEST_CASE("regressions in lanes give the heights of single ones") {
  using Model = Gwr::Model;
  using Bandwidth = Gwr::Bandwidth;
  for (const std::string& source : uneven_sources(300, 3, {"herva:200", "grid:100"})) {
    check_twins(
        source,
        [](const Dataset& data) {
          std::vector<double> noisy = data.heights;
          for (std::size_t v = 0; v < noisy.size(); ++v) noisy[v] += unit_interval(hash(v));
          const Terrain terrain(data.points, noisy);
          Numbers heights;
          for (const Gwr::Options& options : {Gwr::Options{},
                                              {Model::planar, Bandwidth::aicc},
                                              {Model::quadratic_cross, Bandwidth::aicc},
                                              {Model::cubic_cross, Bandwidth::unweighted},
                                              {Model::planar, Bandwidth::fixed, terrain.spacing()},
                                              {Model::quadratic}})
            std::ranges::copy(
                interpolate_values(Gwr(terrain, options), grid_around(data.points, 11)),
                std::back_inserter(heights));
          return heights;
        },
        1e-8);
  }
}

TEST_CASE("fans around one vertex are overlaid as any triangles are") {
  check_twins(
      "circle:400",
      [](const Dataset& data) {
        std::vector<Point> fan = data.points;
        fan[0] = bounding_box(fan).centre();
        Numbers volumes;
        for (const std::size_t count : {400, 150}) {
          const Terrain base(Points(fan).first(count), std::span(data.heights).last(count));
          const Volume volume = overlay_volume(Terrain(fan, data.heights), {.base = &base});
          volumes.insert(volumes.end(), {volume.above, volume.below, volume.area});
        }
        return volumes;
      },
      1e-9);
}

TEST_CASE("a scan leaves nodes off the terrain without a value") {
  const Terrain terrain(std::vector<Point>{{0, 0}, {9, 0}, {0, 9}}, Numbers{1, 1, 1});
  const Numbers lines{1, 7, 13, 19};
  ScanBlock block{ScanBlock::Axis(lines), ScanBlock::Axis(lines)};
  std::fill_n(block.wanted.begin(), lines.size(), 15);
  Numbers heights(ScanBlock::side * lines.size(), no_value);
  natural_neighbor_scanner(terrain)->scan(block, heights);
  CHECK(std::ranges::count(heights, 1.0) == 3);
}

TEST_CASE("Sibson's weights give back a query where its cell is lost in rounding") {
  int lost = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const auto near = [&](std::uint64_t k, double reach) {
      return Point{0.6, 0.7} +
             reach * Point{unit_interval(hash(9 * seed + k)), unit_interval(hash(~(9 * seed + k)))};
    };
    const std::vector<Point> points{{0, 0},         {1.9, 0.1},     {0.1, 1.7},   near(0, 1e-15),
                                    near(1, 1e-15), near(2, 1e-15), near(3, 1e-7)};
    const Terrain terrain(points, Numbers(points.size()));
    const Point query = near(4, seed % 2 == 0 ? 1e-15 : 1e-8);
    SibsonCoordinates coordinates(terrain);
    Point moment{0, 0};
    double reach = 0;
    for (const auto& neighbour : coordinates.at(query)) {
      moment = moment + neighbour.weight * neighbour.offset;
      reach += squared_length(neighbour.offset);
    }
    lost += squared_length(moment) <= 1e-19 * reach ? 0 : 1;
  }
  CHECK(lost == 0);
}

TEST_CASE("tiles that repeats leave empty are passed over") {
  check_twins("uniform:1500", [](const Dataset& given) {
    Dataset data = given;
    for (std::size_t v = 0; v < 1400; ++v) data.points[v] = {0.5, 0.5};
    return listed(tiled::triangulate(data.points));
  });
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

TEST_CASE("scans of Sibson's smooth form give the bits of single queries") {
  for (const std::string& source : uneven_sources(300, 5, {"uniform:900", "grid:100"})) {
    check_twins(source, [](const Dataset& data) {
      const Terrain terrain(data.points, data.heights);
      const Buffer<double> heights = interpolate_values(
          *natural_neighbor_interpolator(terrain, true), grid_around(data.points, 24), 2);
      return Numbers(heights.begin(), heights.end());
    });
  }
}

TEST_CASE("scans give way around holes, and between points that are ulps apart") {
  check_twins("uniform:400", [](const Dataset& given) {
    Dataset data = given;
    for (int i = 0; i < 60; ++i)
      data.add({0.5 + 0x1p-53 * pick(hash(i), 40), 0.25 + 0x1p-54 * pick(hash(~i), 40)}, i);
    merge_duplicates(data, DuplicateRule::first);
    Mesh mesh = tiled::triangulate(data.points);
    keep_triangles(mesh, delineate(mesh, data.points, {.max_edge = 0.12}));
    const Terrain terrain(data.points, data.heights, mesh, {}, true);
    const AnyInterpolator method = natural_neighbor_interpolator(terrain);
    std::vector<Point> nodes = grid_around(data.points, 90);
    for (int i = 0; i < 400; ++i)
      nodes.push_back({0.5 + 0x1p-53 * (i % 40), 0.25 + 0x1p-54 * pick(hash(i), 4000)});
    const Buffer<double> values = interpolate_values(*method, nodes);
    Numbers heights(values.begin(), values.end());
    for (const Sample& sample : interpolate(*method, Points(nodes).last(500), 1, true))
      heights.push_back(sample.gradient.x);
    std::vector<Point> beside;
    for (const Point p : Points(data.points).last(50)) beside.push_back({p.x + 0x1p-53, p.y});
    std::ranges::copy(interpolate_values(*natural_neighbor_interpolator(terrain, true), beside),
                      std::back_inserter(heights));
    return heights;
  });
}

TEST_CASE("queries that are no grid, or little of one, are answered singly") {
  check_twins("uniform:300", [](const Dataset& data) {
    const Terrain terrain(data.points, data.heights);
    std::vector<std::vector<Point>> lists{
        data.points, {}, grid_around(data.points, 20), grid_around(data.points, 25)};
    std::ranges::sort(lists[3], {}, [](Point p) { return hash(p); });
    for (int i = 0; i < 400; ++i) lists[1].push_back({i * 7 % 37 / 64.0, i * 5 % 41 / 64.0});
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

TEST_CASE("small rings get from ears and flips the triangles that constraints give") {
  for (const std::string& source : uneven_sources(1500, 6, {"grid:900", "uniform:1500"})) {
    check_twins(source, [](const Dataset& data) {
      Numbers all;
      // Runs of points, sorted around their middle or left to cross, in either direction.
      for (std::size_t first = 0, size = 3; first + size <= data.points.size();
           first += size, size = 3 + (size + 8) % 65) {
        std::vector<Point> ring(&data.points[first], &data.points[first] + size);
        const Point middle = 0.5 * (ring[0] + ring[size / 2]);
        if (size % 5 != 0)
          std::ranges::sort(ring, {}, [&](Point p) {
            return (size % 2 == 0 ? 1 : -1) * std::atan2(p.y - middle.y, p.x - middle.x);
          });
        std::ranges::copy(sorted_triangles(triangulate_polygon(ring).mesh),
                          std::back_inserter(all));
      }
      return all;
    });
  }
}

TEST_CASE(
    "clipping the ears of a polygon with holes gives its constrained Delaunay triangulation") {
  for (const char* source : {"coast:3000", "lakes:370", "lakes:300:2", "islets:100",
                             "contour-lines:900", "circle:200"}) {
    // On a coarse grid, rings repeat vertices, run straight through them, and then touch.
    for (const double cell : {0.0, 2.0, 9.0}) {
      check_twins(source, [&](const Dataset& data) {
        std::vector<Point> points = data.points;
        std::vector<VertexId> starts{0};
        for (const auto [a, b] : data.segments) {
          if (b < a && a + 1 < points.size()) starts.push_back(a + 1);
        }
        if (data.segments.empty())
          std::ranges::sort(points, {}, [](Point p) { return std::atan2(p.y, p.x); });
        for (Point& p : points)
          p = cell > 0 ? Point{std::round(p.x / cell), std::round(p.y / cell)} : p;
        return sorted_triangles(triangulate_polygon(points, starts).mesh);
      });
    }
  }
}

TEST_CASE("Voronoi cells from circumcentres are those cut from the frame") {
  for (const std::string& source : uneven_sources(600, 6, {"grid:400", "circle:300", "line:9"})) {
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
