// A plug-in with a planted fault, chosen by the environment variable FAULT. With none, it is right.

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "algorithms/core/conflict.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "harness/plugin/tinbench_plugin.h"

namespace {

using namespace tinbench;

void flip_by_float_test(Mesh& mesh, Points points) {
  int flips_left = 1000;
  flip_until_stable(mesh, [&](HalfedgeId h) {
    const Point d = points[mesh.apex(mesh.twin[h])];
    const double rounded =
        estimate_circle(points[mesh.origin[h]], points[mesh.target(h)], points[mesh.apex(h)], d)
            .value;
    return rounded > 0 && is_flippable(Kernel<false>(), mesh, points.data(), h) && --flips_left > 0;
  });
}

Mesh within_super_triangle(Points points) {
  const Box box = bounding_box(points);
  const double far = 100 * std::max({box.width(), box.height(), 1.0});
  std::vector<Point> all(points.begin(), points.end());
  for (const Point corner : {Point{-1, -1}, {1, -1}, {0, 1}})
    all.push_back(box.centre() + far * corner);
  const Mesh whole = tiled::triangulate(all);
  Mesh mesh;
  for (HalfedgeId h = 0; h < whole.halfedge_count(); h += 3) {
    const auto [a, b, c] = corners(whole, h);
    if (std::max({a, b, c}) < points.size()) add_triangle(mesh, a, b, c);
  }
  return mesh;
}

Mesh without_near_duplicates(Points points) {
  std::vector<Point> snapped(points.begin(), points.end());
  for (Point& p : snapped)
    p = *std::ranges::find_if(snapped, [&](Point q) { return squared_length(p - q) < 1e-28; });
  return tiled::triangulate(snapped);
}

bool has_cocircular_neighbours(const Mesh& mesh, Points p) {
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.twin[h] != none && side_of_circle(p[mesh.origin[h]], p[mesh.target(h)],
                                               p[mesh.apex(h)], p[mesh.apex(mesh.twin[h])]) == 0)
      return true;
  }
  return false;
}

void misbehave(std::string_view fault, const Mesh& mesh, Points points) {
  while (fault == "loop" && has_cocircular_neighbours(mesh, points)) pause();
  if (fault == "crash" && points.size() > 2 && orientation(points[0], points[1], points[2]) == 0)
    std::raise(SIGSEGV);
  while (fault == "flood")
    std::puts("a flood of output, line after line after line after line after line");
  if (fault == "hog") std::printf("%d", std::vector<char>(std::size_t{1} << 30, 1)[points.size()]);
}

}  // namespace

/// Ignores the segments.
int64_t tinbench_constrain(const tinbench_job* job) { return tinbench_triangulate(job); }

int64_t tinbench_triangulate(const tinbench_job* job) {
  static int calls = 0;
  const char* chosen = std::getenv("FAULT");
  const std::string_view fault = chosen != nullptr ? chosen : "";
  const Points points(reinterpret_cast<const Point*>(job->xy), job->point_count);
  Mesh mesh = tiled::triangulate(points);
  misbehave(fault, mesh, points);
  if (fault == "float") flip_by_float_test(mesh, points);
  if (fault == "super-triangle" && !points.empty()) mesh = within_super_triangle(points);
  if (fault == "near-duplicate") mesh = without_near_duplicates(points);
  if (fault == "clockwise") std::ranges::reverse(mesh.origin);
  std::ranges::copy(mesh.origin, job->triangles);
  return mesh.triangle_count() - (fault == "later" && ++calls > 1 ? 1 : 0);
}
