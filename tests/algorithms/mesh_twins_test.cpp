#include "algorithms/triangulate/convex_curve.hpp"
#include "tests/support/twins.hpp"

namespace tinbench::test::twins {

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

}  // namespace tinbench::test::twins
