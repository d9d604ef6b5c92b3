// A plug-in that does its work REPEATS times. Built with 20 and with 21, it gives a pair of which
// one is really 5% slower.

#include "algorithms/triangulate/tiled.hpp"
#include "harness/plugin/tinbench_plugin.h"

int64_t tinbench_triangulate(const tinbench_job* job) {
  using namespace tinbench;
  Mesh mesh;
  for (int i = 0; i < REPEATS; ++i)
    mesh = tiled::triangulate({reinterpret_cast<const Point*>(job->xy), job->point_count});
  job->stop_clock(job);
  std::ranges::copy(mesh.origin, job->triangles);
  return mesh.triangle_count();
}
