// Prints the seconds that one phase takes, for reading_and_verifying.py; or with `scaling`, how the
// default triangulator's time divides, and what that predicts for more threads.
// Usage: tinbench_phases read|rebuild|verify|verify-corners|cgal|scaling DATA

#include <fmt/core.h>

#include "algorithms/triangulate/tiled.hpp"
#include "datasets/read.hpp"
#include "harness/worker/meter.hpp"
#include "oracles/peers.hpp"
#include "oracles/verify.hpp"
#include "platform/stopwatch.hpp"

namespace {

/// By Brent's bound, a greedy schedule takes at most its share of the work plus the longest chain.
void print_scaling(tinbench::Points points) {
  tinbench::tiled::Timeline timeline;
  const tinbench::Stopwatch clock;
  const tinbench::Mesh mesh = tinbench::tiled::triangulate(points, {.timeline = &timeline});
  const double whole = clock.seconds();
  const double shared = timeline.dealing + timeline.tiles;
  const double path = whole - shared + timeline.longest_chain;
  fmt::print("{:.3f} s; serial {:.2f}%; with the longest chain of a tile and its seams {:.2f}%\n",
             whole, 100 * (1 - shared / whole), 100 * path / whole);
  for (const int threads : {2, 4, 8, 16})
    fmt::print("projected on {} threads: {:.1f} times as fast\n", threads,
               whole / (path + (whole - path) / threads));
}

}  // namespace

int main(int count, char** words) {
  using namespace tinbench;
  if (count != 3) return 2;
  const std::string_view phase = words[1];
  Meter clock({});
  const Dataset data = read_dataset(words[2]);
  if (phase == "scaling") {
    print_scaling(data.points);
    return 0;
  }
  if (phase == "cgal") {
    clock.restart();
    oracle::cgal_delaunay(data.points, clock);
  }
  Mesh mesh = phase == "read" || phase == "cgal" ? Mesh() : tiled::triangulate(data.points);
  if (phase == "verify-corners") mesh.twin.clear();
  if (phase.starts_with("verify")) {
    clock.restart();
    if (!verify(mesh, data.points).empty()) return 1;
  }
  fmt::print("{}\n", clock.watch().seconds());
}
