#pragma once

// For tests of a fast path against its plain twin, on uneven data: as it is, without AVX2, and with
// its thresholds shrunk. `./run test fallbacks` measures that those tests take every branch that is
// marked as a fallback. They use the library and the generators alone.

#include <set>

#include "algorithms/include/tinbench/tinbench.hpp"
#include "datasets/read.hpp"
#include "tests/support/catch.hpp"

namespace tinbench::test::twins {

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
inline void check_twins(const std::string& source,
                        const std::function<Numbers(const Dataset&)>& job, double tolerance = 0) {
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
inline Numbers listed(const Mesh& mesh) {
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

inline std::vector<std::string> uneven_sources(std::size_t count, int seeds,
                                               std::vector<std::string> others = {}) {
  for (int seed = 1; seed <= seeds; ++seed)
    others.push_back("uneven:" + std::to_string(count) + ":" + std::to_string(seed));
  return others;
}

/// A grid that reaches a little beyond the points.
inline std::vector<Point> grid_around(Points points, std::size_t side) {
  const Box box = bounding_box(points);
  const Point step = (1.0 / static_cast<double>(side - 5)) * (box.high - box.low);
  std::vector<Point> nodes;
  for (std::size_t i = 0; i < side * side; ++i)
    nodes.push_back(Lattice{box.low - 2 * step, step}.node(i % side, i / side));
  return nodes;
}

/// The number of edges that lack a twin, and then the listed triangles.
inline Numbers sorted_triangles(const Mesh& mesh) {
  Numbers all = listed(mesh);
  all.insert(all.begin(), static_cast<double>(std::ranges::count(mesh.twin, none)));
  return all;
}

}  // namespace tinbench::test::twins
