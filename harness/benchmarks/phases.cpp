// Prints the seconds that one phase takes, for reading_and_verifying.py.
// Usage: tinbench_phases read|rebuild|verify|verify-corners|cgal DATA

#include <fmt/core.h>

#include "algorithms/triangulate/tiled.hpp"
#include "datasets/read.hpp"
#include "harness/worker/meter.hpp"
#include "oracles/peers.hpp"
#include "oracles/verify.hpp"

int main(int count, char** words) {
  using namespace tinbench;
  if (count != 3) return 2;
  const std::string_view phase = words[1];
  Meter clock({});
  const Dataset data = read_dataset(words[2]);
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
