#include "algorithms/interpolate/nearest_points.hpp"
#include "algorithms/interpolate/sibson.hpp"
#include "tests/support/twins.hpp"

namespace tinbench::test::twins {

TEST_CASE("the outline holds only points that a walk finds, and most of those") {
  for (const std::string& source : uneven_sources(2000, 4, {"circle:5k", "grid:900", "lidar:2k"})) {
    for (const bool has_holes : {false, true}) {
      INFO(source << (has_holes ? " with holes" : ""));
      Dataset data = read_dataset(source);
      merge_duplicates(data, DuplicateRule::first);
      Mesh mesh = tiled::triangulate(data.points);
      std::vector<bool> kept;
      for (TriangleId t = 0; t < mesh.triangle_count(); ++t)
        kept.push_back(!has_holes || hash(t) % 200 != 0);
      keep_triangles(mesh, kept);
      const Terrain terrain(data.points, data.heights, mesh, {}, true);
      std::vector<Point> queries = grid_around(data.points, 40);
      // Level with vertices, where a crossing is easily counted twice.
      for (std::size_t i = 0, count = queries.size(); i < count; ++i)
        queries.push_back({queries[i].x, data.points[i % data.points.size()].y});
      int found = 0;
      int held = 0;
      int wrongly_held = 0;
      for (HalfedgeId hint = 0; const Point p : queries) {
        const Terrain::Location at = terrain.locate(p, hint);
        const bool is_found = at.edge != none && !at.on_border;
        found += static_cast<int>(is_found);
        (is_found ? held : wrongly_held) += static_cast<int>(terrain.surely_holds(p));
      }
      CHECK(wrongly_held == 0);
      CHECK(held > found / 2);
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

TEST_CASE("a hub remembers its gradient on each side of a breakline, and on the boundary") {
  for (const int walls : {0, 1, 2}) {
    check_twins("circle:200", [&](const Dataset& rim) {
      Dataset data;
      data.add(bounding_box(rim.points).centre(), 0);
      for (const Point p : rim.points) {
        if (walls > 0 || p.y > data.points[0].y)
          data.add(p, std::abs(p.y - data.points[0].y) + p.x);
      }
      const auto end = [&](auto order) {
        const auto at = std::ranges::min_element(data.points, order);
        return Segment{0, static_cast<VertexId>(at - data.points.begin())};
      };
      const std::array lines{end(std::less<>()), end([](Point a, Point b) { return b < a; })};
      const Terrain terrain(data.points, data.heights, tiled::triangulate(data.points),
                            std::span(lines).first(walls), true);
      const Buffer<double> heights = interpolate_values(
          *natural_neighbor_interpolator(terrain, true), grid_around(data.points, 12), 2);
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

TEST_CASE("a raster is simplified as its scattered points are") {
  for (const char* source : {"grid:2500", "uneven:900"}) {
    check_twins(source, [](const Dataset& data) {
      Numbers heights = data.heights;
      for (std::size_t v = 0; v < heights.size(); ++v) heights[v] += unit_interval(hash(v));
      return listed(simplify::bottom_up({data.points, heights}, {.vertices = 300}));
    });
  }
}

}  // namespace tinbench::test::twins
