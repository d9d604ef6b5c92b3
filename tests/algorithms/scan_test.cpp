#include <cstring>
#include <random>

#include "algorithms/edit/regions.hpp"
#include "algorithms/edit/tin.hpp"
#include "algorithms/interpolate/adaptive_grid.hpp"
#include "algorithms/interpolate/sibson.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

std::vector<Point> nodes_over(const Box& box, std::size_t columns, std::size_t rows) {
  const Lattice lattice{box.low,
                        {box.width() / static_cast<double>(columns - 1),
                         box.height() / static_cast<double>(rows - 1)}};
  std::vector<Point> nodes;
  for (std::size_t i = 0; i < columns * rows; ++i)
    nodes.push_back(lattice.node(i % columns, i / columns));
  return nodes;
}

/// How many heights from the grid's route differ in any bit from those of single queries.
int differences(const Interpolator& method, Points nodes) {
  const Buffer<double> together = interpolate_values(method, nodes, 2);
  const Buffer<Sample> singly = interpolate(method, nodes);
  int count = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const bool both_missing = std::isnan(together[i]) && std::isnan(singly[i].value);
    count += together[i] == singly[i].value || both_missing ? 0 : 1;
  }
  return count;
}

std::vector<double> waves_at(Points points) {
  const Box box = bounding_box(points);
  std::vector<double> heights;
  for (const Point p : points)
    heights.push_back(500 + std::sin(9 * (p.x - box.low.x) / box.width()) * (p.y - box.low.y) /
                                box.height());
  return heights;
}

}  // namespace

TEST_CASE("a scan gives the very bits of single queries, and Sibson's weights their value") {
  const Dataset data = read_dataset(GENERATE("uniform:900", "clusters:900", "grid:400", "lidar:900",
                                             "rotated-grid:400", "contours:900", "circle:60"));
  const Terrain terrain(data.points, waves_at(data.points));
  const std::vector<Point> nodes =
      nodes_over(terrain.bounds(), GENERATE(as<std::size_t>(), 20, 77), 39);
  const AnyInterpolator sibson = natural_neighbor_interpolator(terrain);
  CHECK(differences(*sibson, nodes) == 0);
  CHECK(differences(*facet_interpolator(terrain), nodes) == 0);

  const Buffer<double> heights = interpolate_values(*sibson, nodes);
  SibsonCoordinates coordinates(terrain);
  int wrong = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    double expected = 0;
    for (const auto& n : coordinates.at(nodes[i]))
      expected += n.weight * terrain.heights()[n.vertex];
    const bool is_right =
        expected == 0 ? std::isnan(heights[i]) : std::abs(heights[i] - expected) < 1e-9;
    wrong += is_right ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("a scan fills most nodes itself, and a level surface exactly") {
  const Dataset data = read_dataset("uniform:2k");
  const Terrain terrain(data.points, std::vector(data.points.size(), 123.456));
  std::vector<double> lines;
  for (int i = 0; i < ScanBlock::side; ++i)
    lines.push_back(terrain.bounds().low.x + (0.2 + i / 100.0) * terrain.bounds().width());
  ScanBlock block{ScanBlock::Axis(lines), ScanBlock::Axis(lines)};
  block.wanted.fill(~std::uint64_t{0});
  for (const auto& make : {natural_neighbor_scanner, facet_scanner}) {
    std::vector<double> heights(lines.size() * lines.size(), no_value);
    make(terrain)->scan(block, heights);
    CHECK(std::ranges::count(heights, 123.456) > 4050);
  }
}

TEST_CASE("a sliver on the hull, whose circle is vast, does not spoil a scan") {
  const std::vector<Point> points{{0, 0}, {0.5, 1e-17}, {1, 0}, {1, 1}, {0.4, 0.6}, {0, 1}};
  const Terrain terrain(points, std::vector(points.size(), 7.0));
  std::vector<double> lines;
  for (int i = 0; i < ScanBlock::side; ++i) lines.push_back(0.0101 + i / 101.0);
  ScanBlock block{ScanBlock::Axis(lines), ScanBlock::Axis(lines)};
  block.wanted.fill(~std::uint64_t{0});
  std::vector<double> heights(lines.size() * lines.size(), no_value);
  natural_neighbor_scanner(terrain)->scan(block, heights);
  CHECK(std::ranges::count(heights, 7.0) > 4050);
}

TEST_CASE("a scan that runs out of patience in a dense patch leaves no half-summed node") {
  Dataset data = read_dataset("uniform:500");
  for (const Point p : generated("uniform:40k:2"))
    data.points.push_back(Point{0.5, 0.4} + 0.05 * p);
  const Terrain terrain(data.points, waves_at(data.points));
  for (const std::size_t side : {150, 260, 500})
    CHECK(differences(*natural_neighbor_interpolator(terrain),
                      nodes_over(terrain.bounds(), side, side)) == 0);
}

TEST_CASE("a scan stops at breaklines and holes") {
  const Dataset data = read_dataset("uniform:700");
  Tin tin(data.points);
  for (VertexId v = 0; v < 6; v += 2) tin.insert_segment(v, v + 1);
  Mesh mesh = tin.mesh();
  std::vector<std::uint8_t> kept(mesh.triangle_count());
  for (TriangleId t = 0; t < kept.size(); ++t) kept[t] = t % 40 < 36 ? 1 : 0;
  if (GENERATE(false, true)) keep_triangles(mesh, {kept.begin(), kept.end()});
  const Terrain terrain(tin.points(), waves_at(tin.points()), mesh, tin.segments(), false);
  const std::vector<Point> nodes =
      nodes_over(terrain.bounds().grown(0.1 * terrain.bounds().width()), 90, 70);
  CHECK(differences(*natural_neighbor_interpolator(terrain), nodes) == 0);
  CHECK(differences(*facet_interpolator(terrain), nodes) == 0);
  CHECK(differences(*extrapolating(terrain, facet_interpolator(terrain)), nodes) == 0);
}

TEST_CASE("nodes may come backwards, shuffled or with gaps, and points in any order") {
  Dataset data = read_dataset("uniform:900");
  const Terrain terrain(data.points, waves_at(data.points));
  const AnyInterpolator method = natural_neighbor_interpolator(terrain);
  std::vector<Point> nodes = nodes_over(terrain.bounds(), 40, 30);
  std::ranges::reverse(nodes);
  CHECK(differences(*method, nodes) == 0);
  std::ranges::shuffle(nodes, std::mt19937(1));  // NOLINT(*-seed,cert-*)
  nodes.resize(900);
  CHECK(differences(*method, nodes) == 0);

  std::ranges::reverse(data.points);
  const Terrain other(data.points, waves_at(data.points));
  const Buffer<double> first = interpolate_values(*method, nodes);
  const Buffer<double> second = interpolate_values(*natural_neighbor_interpolator(other), nodes);
  CHECK(std::memcmp(first.data(), second.data(), 8 * nodes.size()) == 0);
}

TEST_CASE("an adaptive grid keeps near its bound, and misses no spike between its probes") {
  const Dataset data = read_dataset("uniform:400");
  std::vector<double> heights(data.points.size());
  const Box box = bounding_box(data.points);
  for (std::size_t v = 0; v < heights.size(); ++v)
    heights[v] = squared_length(data.points[v] - box.low) / squared_length(box.high - box.low);
  heights[7] += 1;
  const Terrain terrain(data.points, heights);
  const AnyInterpolator method = natural_neighbor_interpolator(terrain);
  const Lattice lattice = lattice_over(box, box.width() / 120);
  GridSampler sampler(*method);
  const auto grid_within = [&](double max_error, Window window) {
    Raster raster(window.of(lattice));
    AdaptiveGrid(*method, lattice, max_error)
        .fill(window, sampler, {raster.values.data(), static_cast<std::ptrdiff_t>(window.columns)});
    return raster;
  };
  const Raster near = grid_within(0.01, {0, 0, lattice.columns, lattice.rows});
  std::vector<Point> nodes;
  for (std::size_t i = 0; i < lattice.size(); ++i)
    nodes.push_back(lattice.node(i % lattice.columns, i / lattice.columns));
  const Buffer<double> exact = interpolate_values(*method, nodes);
  std::size_t filled_in = 0;
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    filled_in += std::abs(near.values[i] - exact[i]) > 0 ? 1 : 0;
    wrong += std::isnan(exact[i]) != std::isnan(near.values[i]) ||
                     std::abs(near.values[i] - exact[i]) > 0.02
                 ? 1
                 : 0;
  }
  CHECK(wrong == 0);
  CHECK(filled_in > exact.size() / 2);
  CHECK(grid_within(0.01, {41, 50, 9, 9}).at(4, 5) == near.at(45, 55));
}

}  // namespace tinbench::test
