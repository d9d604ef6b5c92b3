#include "algorithms/triangulate/streaming.hpp"

#include <numeric>

#include "algorithms/interpolate/interpolator.hpp"
#include "algorithms/triangulate/sweep_hull.hpp"
#include "terrain/methods/surface_methods.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {

TEST_CASE("scan lines stream with a small front, and triangles leave early") {
  constexpr std::size_t cell_size = 500;
  const std::vector<Point> points = generated("lidar:20k");
  std::vector<Box> boxes;
  for (std::size_t i = 0; i < points.size(); i += cell_size)
    boxes.push_back(bounding_box(Points(points).subspan(i, cell_size)));
  Mesh mesh;
  streaming::Triangulator stream(boxes,
                                 [&](const streaming::Triangles& done) {
                                   for (const VertexId v : done.corners)
                                     mesh.origin.push_back(static_cast<VertexId>(done.ids[v]));
                                 },
                                 {.batch = 1});
  std::vector<std::uint64_t> ids(cell_size);
  for (std::size_t i = 0; i < points.size(); i += cell_size) {
    if (i == points.size() / 2) CHECK(mesh.triangle_count() > 0.7 * points.size());
    std::iota(ids.begin(), ids.end(), i);
    stream.add_cell(Points(points).subspan(i, cell_size), ids);
  }
  const Mesh reference = triangles_by("cgal", dataset_of(points));
  CHECK(mesh.triangle_count() == reference.triangle_count());
  CHECK(triangles_of(mesh, points) == triangles_of(reference, points));
  CHECK(stream.peak_points() < points.size() / 8);
}

TEST_CASE("a stream refuses points that it was not captured of") {
  const std::array boxes{Box{{0, 0}, {1, 1}}};
  const std::array<std::uint64_t, 1> id{0};
  streaming::Triangulator stream(boxes, [](const streaming::Triangles& /*done*/) {});
  CHECK_THROWS_AS(stream.add_cell(std::array{Point{2, 0}}, id), InputError);
  stream.add_cell(std::array{Point{1, 0}}, id);
  CHECK_THROWS_AS(stream.add_cell(std::array{Point{1, 0}}, id), InputError);
}

TEST_CASE("no surface method depends on how the mesh is numbered") {
  const std::string spec =
      GENERATE("facet", "natural-neighbor", "sibson-c1", "nearest", "idw", "gwr");
  INFO(spec);
  const Dataset data = read_dataset("grid:140");
  std::vector<Point> queries;
  for (std::size_t i = 0; i < 2025; ++i)
    queries.push_back(GridGeometry{{0, 0}, {0.25, 0.25}}.node(i % 45, i / 45));
  const terrain::SurfaceChoice method(spec);
  const auto sample = [&](const Terrain& terrain) {
    std::vector<double> numbers;
    for (const Sample& s : interpolate(*method.make(terrain, true), queries, 1, true))
      numbers.insert(numbers.end(), {s.value, s.gradient.x, s.gradient.y});
    return numbers;
  };
  const bool same =
      sample({data.points, data.heights}) ==
      sample({data.points, data.heights, sweep_hull::triangulate(data.points), {}, true});
  CHECK(same);
}

}  // namespace tinbench::test
