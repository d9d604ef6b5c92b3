#include "algorithms/core/hash.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/synthetic/hard_cases.hpp"
#include "harness/registry.hpp"
#include "oracles/verify.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

/// Every Delaunay module of ours, with each value of each option that keeps it Delaunay.
std::vector<std::string> our_delaunay_modules() {
  std::vector<std::string> specs{"tiled:tile=3", "streaming:batch=1:threads=2",
                                 "tiled:tile=16:threads=3", "divide-and-conquer:threads=3",
                                 "divide-and-conquer:threads=2:store=quad-edges:cuts=vertical"};
  for (const Module& module : find_family("triangulate").modules) {
    if (!module.is(Module::delaunay) || module.is(Module::peer)) continue;
    specs.push_back(module.name);
    for (const Option& option : module.options) {
      std::istringstream choices{std::string(option.choices)};
      for (std::string value; std::getline(choices, value, '|');) {
        const std::string spec = module.name + ":" + std::string(option.name) + "=" + value;
        if (value != option.default_value && value != "shortest-diagonal" &&
            !select_module(find_family("triangulate"), spec).module.is(Module::inexact))
          specs.push_back(spec);
      }
    }
  }
  return specs;
}

Mesh mesh_of(const std::string& spec, const std::vector<Point>& points) {
  return triangles_by(spec, dataset_of(points));
}

/// Right by the verifier, and the same as CGAL's, which breaks ties by the same rule.
std::string complaint_about(const std::string& spec, const std::vector<Point>& points) {
  const Mesh mesh = mesh_of(spec, points);
  if (mesh.twin.size() != mesh.origin.size()) return "no twins";
  if (const Violations found = verify(mesh, points); !found.empty()) return first_of(found);
  const Mesh reference = mesh_of("cgal", points);
  if (triangles_of(mesh, points) != triangles_of(reference, points)) return "differs from CGAL";
  const auto used = [](const Mesh& m) { return std::set(m.origin.begin(), m.origin.end()); };
  return used(mesh) == used(reference) ? "" : "a repeated point is not used by its lowest index";
}

}  // namespace

TEST_CASE("every Delaunay module is right on hard points") {
  const std::string spec = GENERATE(from_range(our_delaunay_modules()));
  INFO(spec);
  for_hard_points(250,
                  [&](const std::vector<Point>& points) { return complaint_about(spec, points); });
  for (const Dataset& data : hard_point_sets()) {
    INFO(data.name);
    CHECK(complaint_about(spec, data.points) == "");
  }
  for (const Generator& generator : generators()) {
    INFO(generator.name);
    CHECK(complaint_about(spec, generate({&generator, 600, 3}).points) == "");
  }
}

TEST_CASE("order, exact scaling and exact offsets change no triangle") {
  const std::string spec = GENERATE(from_range(our_delaunay_modules()));
  INFO(spec);
  for_hard_points(40, [&](std::vector<Point> points) -> std::string {
    const auto as_indices = [&](double scale, Point shift) {
      std::vector<Point> moved = points;
      for (Point& p : moved) p = scale * p + shift;
      return triangles_of(mesh_of(spec, moved), points);
    };
    const Triangles expected = as_indices(1, {0, 0});
    for (std::size_t i = points.size(); i > 1; --i)
      std::swap(points[i - 1], points[pick(hash(i), i)]);
    if (as_indices(1, {0, 0}) != expected) return "order";
    if (as_indices(0x1p90, {0, 0}) != expected) return "scale";
    for (Point& p : points)
      p = {std::round(std::fmod(64 * p.x, 1e6)), std::round(std::fmod(64 * p.y, 1e6))};
    return as_indices(1, {0x1p50, -0x1p49}) == as_indices(1, {0, 0}) ? "" : "offset";
  });
}

TEST_CASE("every module of ours refuses a bad coordinate by name") {
  const auto [value, words] =
      GENERATE(table<double, std::string>({{NAN, "point 2: y is NaN"},
                                           {HUGE_VAL, "point 2: y is infinite"},
                                           {1e61, "1e+61, outside"},
                                           {1e-41, "1e-41, outside"}}));
  for (const Module& module : find_family("triangulate").modules) {
    if (module.is(Module::peer)) continue;
    INFO(module.name);
    CHECK_THROWS_WITH(mesh_of(module.name, {{0, 0}, {1, 0}, {0, value}}), ContainsSubstring(words));
  }
}

TEST_CASE("tiled gives the same arrays on any number of threads") {
  const std::vector<Point> points =
      generated(GENERATE("uniform:30k", "grid:30k", "clusters:30k", "circle:9k"));
  const Mesh alone = tiled::triangulate(points, {.tile_size = 500});
  CHECK(first_of(verify(alone, points)) == "");
  for (const int threads : {2, 7}) {
    const Mesh shared = tiled::triangulate(points, {threads, 500});
    CHECK((shared.origin == alone.origin && shared.twin == alone.twin));
  }
}

TEST_CASE("tiled is right where single precision cannot tell the points apart") {
  // Tiles this large are filled in batches, with a first tier of floats.
  const std::string shape = GENERATE("uniform", "grid", "rotated-grid", "contours", "clusters");
  const std::vector<Point> plain = generated(shape + ":6k");
  const Box box = bounding_box(plain);
  const auto complaint_after = [&](const auto& change) {
    std::vector<Point> points = plain;
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = change((1 / box.width()) * (points[i] - box.low), i);
    return complaint_about("tiled", points);
  };
  const auto on_lattice = [](Point p, double nodes, Point step) {
    return Point{5e5 + step.x * std::round(nodes * p.x), 4e6 + step.y * std::round(nodes * p.y)};
  };
  INFO(shape);
  CHECK(complaint_about("tiled", plain) == "");
  for (const Point step : {Point{1, 1}, {3, 3}, {0.25, 0.75}, {0.01, 0.01}}) {
    for (const double nodes : {60.0, 150.0, 1e5})
      CHECK(complaint_after([&](Point p, std::size_t) { return on_lattice(p, nodes, step); }) ==
            "");
  }
  CHECK(complaint_after([&](Point p, std::size_t i) {
          return on_lattice(p, 90, {1, 1}) + Point{i % 97 == 0 ? 1e-9 : 0, 0};
        }) == "");
  CHECK(complaint_after([](Point p, std::size_t i) { return i % 3 == 0 ? p : 1e-8 * p; }) == "");
  CHECK(complaint_after([](Point p, std::size_t) { return Point{p.x, 1e-7 * p.y}; }) == "");
  for (const double scale : {1e-25, 1e45})
    CHECK(complaint_after([&](Point p, std::size_t) { return scale * (p + Point{1, 1}); }) == "");
}

TEST_CASE("tiled is right on points that are all, or nearly all, on the hull") {
  std::vector<Point> points = generated(GENERATE("circle:20k", "parabola:20k"));
  CHECK(complaint_about("tiled", points) == "");
  for (std::size_t i = 0; i < 40; ++i) {
    points.push_back(points[pick(hash(i), points.size())]);
    points.push_back(0.5 * (points.back() + points[pick(hash(i + 40), points.size())]));
  }
  CHECK(complaint_about("tiled", points) == "");

  // The sides of a polygon, in long collinear runs.
  points.clear();
  for (int i = 0; i < 5000; ++i) {
    for (const Point p : {Point{1.0 * i, 0}, {5000, 1.0 * i}, {5000.0 - i, 5000.0 - i}})
      points.push_back(p);
  }
  CHECK(complaint_about("tiled", points) == "");
}

TEST_CASE("flips and replaced edges are counted") {
  const Dataset data = read_dataset("uniform:5k");
  Counters flipping;
  Counters digging;
  run("triangulate", "lawson:order=random", data, &flipping);
  run("triangulate", "bowyer-watson:order=random", data, &digging);
  // A random insertion gives its vertex degree 6 on average, which is 3 flips.
  CHECK(static_cast<double>(flipping.flips) / 5000 == Approx(3).margin(0.1));
  CHECK(digging.edges_replaced == flipping.flips);
}

TEST_CASE("greedy and the shortest diagonal meet their own definitions") {
  const std::string spec = GENERATE("greedy", "radial-sweep:criterion=shortest-diagonal");
  for_hard_points(200, [&](const std::vector<Point>& points) {
    return finding("triangulate", spec, dataset_of(points));
  });
  CHECK(finding("triangulate", spec, read_dataset("clusters:390")) == "");
  CHECK(finding("triangulate", spec, read_dataset("kuzmin:3k")) == "");
}

TEST_CASE("grid-tin recognises a lattice in any order, with gaps") {
  std::vector<Point> points = generated("grid:900");
  for (Point& p : points) p = {500000.05 + 0.1 * p.x, 0.3 * p.y};
  std::ranges::sort(points, {}, [](Point p) { return hash(p); });
  CHECK(complaint_about("grid-tin", points) == "");
  points.resize(600);
  CHECK(finding("triangulate", "grid-tin", dataset_of(points)) == "");
  CHECK(mesh_of("grid-tin", {{0, 0}, {1, 0}, {0, 1}, {3, 0}, {3, 1}}).triangle_count() == 1);
  CHECK_THROWS_AS(mesh_of("grid-tin", generated("rotated-grid:900")), NotApplicable);
  CHECK_THROWS_WITH(mesh_of("grid-tin", {{0, 0}, {1, 0}, {2.5, 0}, {0, 1}}),
                    ContainsSubstring("unevenly"));
}

TEST_CASE("spherical covers full and partial scans") {
  Dataset scan = read_dataset("gaussian:2k");
  for (VertexId i = 0; i < 2000; ++i) scan.heights[i] = Draw{i, 0, 9}.normal(0).x;
  CHECK(triangles_by("spherical", scan).triangle_count() == 2 * 2000 - 4);
  CHECK(finding("triangulate", "spherical", scan) == "");
  for (double& z : scan.heights) z = std::max(z, 0.0);  // A dome, with the origin in its floor.
  CHECK(finding("triangulate", "spherical", scan) == "");
  for_hard_points(150, [](const std::vector<Point>& points) {
    Dataset data = dataset_of(points);
    for (std::size_t i = 0; i < points.size(); ++i)
      data.heights[i] = static_cast<double>(i % 3) - (points.size() % 2 == 0 ? 1 : 0);
    return finding("triangulate", "spherical", data);
  });
}

}  // namespace tinbench::test
