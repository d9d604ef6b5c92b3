// Runs the threaded code with more threads than cores, for ThreadSanitizer. With the argument
// "race" it races on purpose, which shows that the sanitizer still sees through oneTBB.

#include <cstdio>
#include <thread>

#include "algorithms/core/hash.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/grid/terranni.hpp"
#include "algorithms/interpolate/interpolator.hpp"
#include "algorithms/measure/volume.hpp"
#include "algorithms/triangulate/divide_and_conquer.hpp"
#include "algorithms/triangulate/streaming.hpp"
#include "algorithms/triangulate/tiled.hpp"

int main(int count, char** /*words*/) {
  using namespace tinbench;
  if (count > 1) {
    int shared = 0;
    parallel_for(4, 200, [&](std::size_t /*index*/, std::size_t /*worker*/) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      ++shared;
    });
    return 0;
  }
  std::vector<Point> points;
  for (std::uint64_t i = 0; i < 60000; ++i)
    points.push_back({1.0 * pick(hash(i), 500), 1.0 * pick(hash(~i), 500)});
  const Mesh alone = tiled::triangulate(points, {.tile_size = 500});
  int failed = 0;
  const auto check = [&](bool holds) { failed += holds ? 0 : 1; };
  for (const int threads : {2, 9}) {
    using namespace divide_and_conquer;
    check(tiled::triangulate(points, {threads, 500}).origin == alone.origin);
    for (const Store store : {Store::triangles, Store::quad_edges}) {
      check(triangulate(points, {.store = store, .threads = threads}).triangle_count() ==
            alone.triangle_count());
    }
  }
  const std::vector<double> heights(points.size(), 7);
  const Terrain terrain(points, heights, 9);
  check(std::ranges::count(interpolate_values(*natural_neighbor_interpolator(terrain), points, 9),
                           7) == std::ssize(points));
  check(overlay_volume(terrain, {.base = &terrain, .threads = 9}).above == 0);
  check(streaming::triangulate(points, {20000, 9}).triangle_count() == alone.triangle_count());
  const terranni::Problem problem{points, heights, {}, {{0, 0}, {5, 5}, 100, 100}};
  check(terranni::grid(problem, {}, {.threads = 9, .max_tile = 16})[0].at(50, 50) == 7);
  std::printf("threads: %d mismatches\n", failed);
  return failed;
}
