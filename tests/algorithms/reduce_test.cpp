#include <Eigen/Sparse>

#include "algorithms/core/hash.hpp"
#include "algorithms/reduce/adjust.hpp"
#include "algorithms/reduce/chunked_list.hpp"
#include "algorithms/reduce/clean.hpp"
#include "algorithms/reduce/simplify.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "oracles/surface_measures.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {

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

TEST_CASE("the hull's corners are those of the full TIN's boundary") {
  const std::string source = GENERATE("gaussian:9k", "circle:3k", "parabola:3k", "rotated-grid:9k",
                                      "grid:9k", "uneven:9k:1", "uneven:9k:2", "uneven:9k:3");
  // A shear makes a diagonal strip, in which the four diagonal extremes enclose little.
  const double shear = GENERATE(0.0, 1.0, 1024.0);
  INFO(source << " sheared by " << shear);
  Dataset data = read_dataset(source);
  for (Point& p : data.points) p = {p.x + shear * p.y, p.y + shear * p.y};
  merge_duplicates(data, DuplicateRule::first);
  const Mesh full = tiled::triangulate(data.points);
  CHECK(simplify::skeleton_of({data.points, data.heights}).vertices ==
        simplify::skeleton_of({data.points, data.heights, &full}).vertices);
}

TEST_CASE("a chunked list holds what a vector does, each time it is filled") {
  simplify::ChunkedList<int> list;
  for (const int size : {0, 1, 255, 256, 257, 512, 3000, 7}) {
    std::vector<int> expected;
    for (int i = 0; i < size; ++i) list.add(expected.emplace_back(size - i));
    CHECK(list.size() == expected.size());
    std::vector<int> visited;
    std::vector<int> drained;
    list.for_each([&](int item) { visited.push_back(item); });
    list.drain([&](int item) { drained.push_back(item); });
    CHECK((visited == expected && drained == expected));
  }
}

TEST_CASE("greedy insertion meets its goal along a wavy road") {
  Dataset road;
  for (std::uint64_t i = 0; i < 12000; ++i) {
    const double along = 4000 * unit_interval(hash(2 * i));
    const double side = 3 * unit_interval(hash(2 * i + 1));
    road.add({along + side, along - side}, 5 * std::sin(along / 50));
  }
  CHECK(finding("simplify", "bottom-up:error=0.1", road) == "");
}

TEST_CASE("screening leaves no outlier for a fresh screening to find") {
  Dataset data = read_dataset(GENERATE("uniform:3k", "uneven:3k:1", "uneven:3k:2"));
  merge_duplicates(data, DuplicateRule::first);
  for (std::size_t i = 0; i < 500; ++i) data.points.push_back(Point(data.points[5 * i]));
  data.heights.clear();
  for (std::size_t i = 0; i < data.points.size(); ++i)
    data.heights.push_back(std::pow(unit_interval(hash(i)), 4));
  const clean::Screen options{.above = 0.2, .below = 0.2, .passes = 1000};
  std::vector<bool> is_gone(data.points.size());
  for (const auto& outlier : clean::screen(data.points, data.heights, options).outliers)
    is_gone[outlier.point] = true;
  Dataset rest;
  for (std::size_t i = 0; i < is_gone.size(); ++i) {
    if (!is_gone[i]) rest.add(data.points[i], data.heights[i]);
  }
  CHECK(rest.points.size() < data.points.size() - 500);
  CHECK(clean::screen(rest.points, rest.heights, options).outliers.size() == 0);
}

TEST_CASE("decimation removes the hub of a fan, whose neighbours all stay") {
  Dataset fan = read_dataset("circle:300");
  fan.points.push_back(bounding_box(fan.points).centre());
  fan.heights.assign(fan.points.size(), 0);
  fan.heights.back() = 1;
  for (const std::string method : {"top-down", "collapse"}) {
    CHECK(finding("simplify", method + ":keep=0.1", fan) == "");
    CHECK(run("simplify", method + ":error=2", fan).mesh()->triangle_count() == 298);
    CHECK(run("simplify", method + ":error=0.5", fan).mesh()->triangle_count() == 300);
  }
}

TEST_CASE("reweighted least squares is right at its optimum, and beside one far point") {
  Dataset data = dataset_of({{1, 1}, {1.1537, 0.0119}, {0.8438, 1.9877}, {0.8519, 1.9889}});
  data.heights = {0.3833, -0.087, 0.297, 0.373};
  CHECK(finding("simplify", "bottom-up:keep=0.02:heights=asd", data) == "");
  data.points = {{0.49961694744726853, 4.099801627294274},
                 {0.4995443103050035, 4.09971235593774},
                 {0.4995445846557747, 4.099711910889519},
                 {0.4995451223134995, 4.099711041716974}};
  data.heights = {66.74651597212902, 77.03857518178133, 77.06547014512795, 77.118036745965};
  CHECK(finding("filter", "l1", data) == "");
}

TEST_CASE("residuals are exact in a triangle that is as thin as rounding") {
  Dataset data = dataset_of({{0.0001995374218655542, 0.0003592701310374017},
                             {0.00020677887300624712, 0.00034385073717416826},
                             {0.00019127652185139778, 0.0003768602615938691},
                             {0.00017811363325944999, 0.00040488831282749015}});
  data.heights = {0.36, 0.07, -0.4, -0.01};
  CHECK(finding("simplify", "bottom-up:keep=0.1:heights=rms", data) == "");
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
