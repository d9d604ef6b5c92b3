// Triangulates a pyramid's five points, and measures it.

#include <cstdio>
#include <tinbench/tinbench.hpp>
#include <vector>

int main() {
  const std::vector<tinbench::Point> points{{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 1}};
  const std::vector<double> heights{0, 0, 0, 0, 3};
  const tinbench::Mesh mesh = tinbench::tiled::triangulate(points, {.threads = 2});
  const tinbench::Terrain terrain(points, heights);
  std::printf("%u triangles, volume %g\n", mesh.triangle_count(),
              tinbench::overlay_volume(terrain, {}).above);
}
