// A plug-in with planted faults, as planted.hpp describes. With none, it is right. It declares the
// contract in the environment variable CONTRACT.

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <set>

#include "algorithms/core/conflict.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "harness/plugin/tinbench_plugin.h"
#include "tests/harness/planted.hpp"

namespace {

using namespace tinbench;

/// Flips wherever a rounded in-circle determinant is above `threshold`.
void flip_by_float_test(Mesh& mesh, Points points, double threshold) {
  int flips_left = 1000;
  flip_until_stable(mesh, [&](HalfedgeId h) {
    const Point d = points[mesh.apex(mesh.twin[h])];
    const double rounded =
        estimate_circle(points[mesh.origin[h]], points[mesh.target(h)], points[mesh.apex(h)], d)
            .value;
    return rounded > threshold && is_flippable(Kernel<false>(), mesh, points.data(), h) &&
           --flips_left > 0;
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

void snap_near_duplicates(std::vector<Point>& snapped) {
  for (Point& p : snapped)
    p = *std::ranges::find_if(snapped, [&](Point q) { return squared_length(p - q) < 1e-28; });
}

bool has_cocircular_neighbours(const Mesh& mesh, Points p) {
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.twin[h] != none && side_of_circle(p[mesh.origin[h]], p[mesh.target(h)],
                                               p[mesh.apex(h)], p[mesh.apex(mesh.twin[h])]) == 0)
      return true;
  }
  return false;
}

/// Leaves out each point that lies between two others on the hull.
void drop_collinear_hull_points(const Mesh& mesh, std::vector<Point>& kept) {
  std::map<VertexId, VertexId> onward;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.twin[h] == none) onward[mesh.origin[h]] = mesh.target(h);
  }
  const std::vector<Point> points = kept;
  const Point corner = points.empty() ? Point() : *std::min_element(points.begin(), points.end());
  for (const auto& [a, b] : onward) {
    if (orientation(points[a], points[b], points[onward.at(b)]) == 0) kept[b] = corner;
  }
}

/// A fixed buffer for the edges around a vertex overflows, and one triangle comes out reversed.
void overflow_at_high_degree(Mesh& mesh, std::size_t count) {
  std::vector<int> degree(count);
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (++degree[mesh.origin[h]] == 32) return std::swap(mesh.origin[h], mesh.origin[next(h)]);
  }
}

void misbehave(const Mesh& mesh, Points points) {
  while (planted("loop") && has_cocircular_neighbours(mesh, points)) pause();
  if (planted("crash") && points.size() > 2 && orientation(points[0], points[1], points[2]) == 0)
    std::raise(SIGSEGV);
  if (planted("repeat") && std::set(points.begin(), points.end()).size() < points.size()) {
    std::fprintf(stderr, "assertion failed: %zu points are not distinct\n", points.size());
    std::abort();
  }
  while (planted("flood"))
    std::puts("a flood of output, line after line after line after line after line");
  if (planted("hog")) std::printf("%d", std::vector<char>(std::size_t{1} << 30, 1)[points.size()]);
}

/// The points as a library of that number type sees them.
std::vector<Point> as_stored(const tinbench_job* job) {
  std::vector<Point> points(job->point_count);
  for (std::size_t i = 0; i < 2 * points.size(); ++i) {
    double value = job->xy[i];
    if (planted("float32")) value = std::abs(value) < 1e-37 ? 0 : static_cast<float>(value);
    if (planted("int32")) value = std::trunc(std::clamp(value, -0x1p31, 0x1p31 - 1));
    (i % 2 == 0 ? points[i / 2].x : points[i / 2].y) = value;
  }
  return points;
}

}  // namespace

const char* tinbench_contract() { return std::getenv("CONTRACT"); }

/// Ignores the segments.
int64_t tinbench_constrain(const tinbench_job* job) { return tinbench_triangulate(job); }

int64_t tinbench_triangulate(const tinbench_job* job) {
  static int calls = 0;
  const std::vector<Point> points = as_stored(job);
  Mesh mesh = tiled::triangulate(points);
  if (planted("refuse-all") || (planted("refuse") && mesh.origin.empty()))
    return job->refuse(job, "the points span no area");
  if (planted("negative")) return -1;
  misbehave(mesh, points);
  // Two faults drop points, by moving each onto one that stays.
  std::vector<Point> kept = points;
  if (planted("collinear-hull")) drop_collinear_hull_points(mesh, kept);
  if (planted("near-duplicate")) snap_near_duplicates(kept);
  if (kept != points) mesh = tiled::triangulate(kept);
  if (planted("super-triangle") && !points.empty()) mesh = within_super_triangle(kept);
  for (VertexId& v : mesh.origin) {
    if (kept[v] != points[v])
      v = static_cast<VertexId>(std::ranges::find(points, kept[v]) - points.begin());
  }
  connect_twins(mesh, points.size());
  if (planted("float")) flip_by_float_test(mesh, points, 0);
  if (planted("epsilon")) flip_by_float_test(mesh, points, -1e-12);
  if (planted("high-degree")) overflow_at_high_degree(mesh, points.size());
  if (planted("hole") && mesh.triangle_count() > 200)
    mesh.origin.erase(mesh.origin.begin() + 300, mesh.origin.begin() + 303);
  if (planted("clockwise")) std::ranges::reverse(mesh.origin);
  std::ranges::copy(mesh.origin, job->triangles);
  return mesh.triangle_count() - (planted("later") && ++calls > 1 ? 1 : 0);
}
