// Modules of the families polygon, crossing and edit with planted faults, as planted.hpp describes.
// Each is of a kind that libraries' issue trackers hold. With none, they are right.
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <numeric>
#include <set>

#include "algorithms/core/predicates.hpp"
#include "algorithms/edit/regions.hpp"
#include "algorithms/edit/tin.hpp"
#include "algorithms/polygon/polygon.hpp"
#include "harness/plugin/tinbench_plugin.h"
#include "tests/harness/planted.hpp"

namespace {

using namespace tinbench;
using Ring = std::vector<Point>;

Points points_in(const tinbench_job* job) {
  return {reinterpret_cast<const Point*>(job->xy), job->point_count};
}

int64_t give(const tinbench_job* job, Points vertices, const Mesh& mesh) {
  std::ranges::copy(vertices,
                    reinterpret_cast<Point*>(job->write_reals(job, "vertices", vertices.size())));
  std::ranges::copy(mesh.origin, job->write_indices(job, "triangles", mesh.triangle_count()));
  return 0;
}

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "assertion failed: %s\n", what);
  std::abort();
}

bool turns_left(const Ring& ring) {
  double area = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    area += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  return area > 0;
}

Point leftmost(const Ring& ring) { return *std::min_element(ring.begin(), ring.end()); }

void drop_nearly_straight(Ring& ring) {
  for (std::size_t i = 1; i + 1 < ring.size(); ++i) {
    const double bend = std::abs(cross(ring[i] - ring[i - 1], ring[i + 1] - ring[i]));
    if (bend > 0 && bend < 1e-9) ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// Whether a hole is lost, as when no bridge to it is found.
bool is_lost(const std::vector<Ring>& rings, std::size_t k) {
  const Point start = leftmost(rings[k]);
  const auto earlier = std::span(rings).first(k);
  const auto holes = earlier.subspan(1);
  return (planted("same-winding") && turns_left(rings[k]) == turns_left(rings[0])) ||
         (planted("shared-vertex") &&
          std::ranges::any_of(earlier,
                              [&](const Ring& r) { return std::ranges::count(r, start) > 0; })) ||
         (planted("island") &&
          std::ranges::any_of(holes,
                              [&](const Ring& r) {
                                return Polygon{{r}}.contains(bounding_box(rings[k]).centre());
                              })) ||
         (planted("level-bridge") &&
          std::ranges::any_of(holes, [&](const Ring& r) { return leftmost(r).y == start.y; }));
}

/// Cuts off the first ear, though a vertex lies on its diagonal.
void cut_ear_through_vertex(Ring& ring, Ring& ear) {
  for (std::size_t i = 1; i + 1 < ring.size() && ear.empty(); ++i) {
    const auto [a, b, c] = std::array{ring[i - 1], ring[i], ring[i + 1]};
    if (orientation(a, b, c) != (turns_left(ring) ? 1 : -1) ||
        std::ranges::none_of(ring, [&, from = a, to = c](Point p) {
          return p != from && p != to && orientation(from, to, p) == 0 && is_between(from, to, p);
        }))
      continue;
    ear = turns_left(ring) ? Ring{a, b, c} : Ring{c, b, a};
    ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

bool do_cross(Point a, Point b, Point c, Point d) {
  return orientation(a, b, c) * orientation(a, b, d) < 0 &&
         orientation(c, d, a) * orientation(c, d, b) < 0;
}

/// Meets the first constrained edge that a new segment crosses in some faulty way. Returns where
/// the segment goes on from, or none if it is given up.
VertexId mishandle_crossing(Tin& tin, VertexId from, VertexId to) {
  const auto at = [&](VertexId v) { return tin.points()[v]; };
  const std::vector<Segment> edges = tin.segments();
  const auto crossed = std::ranges::find_if(
      edges, [&](Segment s) { return do_cross(at(from), at(to), at(s.a), at(s.b)); });
  if (crossed == edges.end()) return from;
  const auto [a, b, c, d] = std::array{at(from), at(to), at(crossed->a), at(crossed->b)};
  const double sine =
      cross(b - a, d - c) / std::sqrt(squared_length(b - a) * squared_length(d - c));
  if (planted("parallel") && std::abs(sine) < 1e-9) return none;
  if (!(std::abs(sine) > 1e-6)) return from;
  Point p = a + cross(c - a, d - c) / cross(b - a, d - c) * (b - a);
  const double gap =
      std::sqrt(std::min(squared_length(p - c), squared_length(p - d)) / squared_length(d - c));
  while (planted("endless-split") && gap < 1e-14) pause();
  if (planted("doubled-edge") && tin.remove_segment(crossed->a, crossed->b)) {
    require(std::ranges::count_if(tin.segments(),
                                  [&](Segment s) {
                                    return std::minmax(s.a, s.b) ==
                                           std::minmax(crossed->a, crossed->b);
                                  }) == 0,
            "a split edge is still fixed");
    tin.insert_segment(crossed->a, crossed->b);
  }
  if (planted("lost-constraint")) tin.remove_segment(crossed->a, crossed->b);
  const bool snaps = planted("snap") && gap < 1e-5;
  if (snaps) p = squared_length(p - c) < squared_length(p - d) ? c : d;
  // Cramer's rule on the lines' equations cancels badly far from the origin.
  if (planted("cramer"))
    p = (1 / cross(b - a, d - c)) * (cross(c, d) * (b - a) - cross(a, b) * (d - c));
  if (!(snaps || planted("cramer")) || !is_valid_point(p)) return from;
  const VertexId middle = tin.insert(p);
  tin.insert_segment(from, middle);
  return middle;
}

/// An editable triangulation, by the caller's numbers for the points.
class Editor {
 public:
  explicit Editor(Points points) : points_(points), vertex_of_(points.size(), none) {}

  void insert(VertexId v) {
    require(!planted("stale-handle") || !removed_.contains(v),
            "the vertex that was found is alive");
    if (planted("empty") && !removed_.empty() && tin_.vertex_count() == 0) std::raise(SIGSEGV);
    const Tin::Location at = tin_.locate(points_[v]);
    if (planted("split-segment") && at.kind == Tin::Location::Kind::edge)
      tin_.remove_segment(at.vertices[0], at.vertices[1]);
    vertex_of_[v] = tin_.insert(points_[v]);
  }

  void remove(VertexId v) {
    const VertexId vertex = std::exchange(vertex_of_[v], none);
    const std::size_t triangles = tin_.star(vertex).size();
    const std::vector<VertexId> around = tin_.neighbours(vertex);
    require(!planted("star-buffer") || around.size() <= 12, "the star fits its buffer");
    tin_.remove(vertex);
    removed_.insert(v);
    if (planted("flattening"))
      require(triangles == 0 || !tin_.mesh().origin.empty(), "a triangle remains");
    // The old neighbours of a hull vertex are joined as they were, with no flips.
    if (planted("hull-removal") && triangles < around.size() && around.size() > 3)
      tin_.insert_segment(around[0], around[2]);
  }

  void join(VertexId a, VertexId b) { tin_.insert_segment(vertex_of_[a], vertex_of_[b]); }
  void part(VertexId a, VertexId b) {
    if (!planted("no-flips")) tin_.remove_segment(vertex_of_[a], vertex_of_[b]);
  }

  [[nodiscard]] const Tin& tin() const { return tin_; }

 private:
  Points points_;
  Tin tin_;
  std::vector<VertexId> vertex_of_;
  std::set<VertexId> removed_;
};

}  // namespace

int64_t tinbench_polygon(const tinbench_job* job) {
  uint32_t count = 0;
  const uint32_t* starts = job->indices(job, "rings", &count);
  std::vector<Ring> rings;
  for (uint32_t k = 0; k < count; ++k)
    rings.emplace_back(points_in(job).begin() + starts[k],
                       points_in(job).begin() + (k + 1 < count ? starts[k + 1] : job->point_count));
  Ring ear;
  if (planted("ear-on-vertex") && count == 1) cut_ear_through_vertex(rings[0], ear);
  Ring points;
  std::vector<VertexId> kept;
  for (std::size_t k = 0; k < rings.size(); ++k) {
    require(!planted("repeated-vertex") || std::ranges::adjacent_find(rings[k]) == rings[k].end(),
            "an edge has two ends");
    if (planted("nearly-straight")) drop_nearly_straight(rings[k]);
    if (k > 0 && is_lost(rings, k)) continue;
    kept.push_back(static_cast<VertexId>(points.size()));
    points.insert(points.end(), rings[k].begin(), rings[k].end());
  }
  PolygonMesh found = triangulate_polygon(points, kept);
  points.insert(points.end(), found.added.begin(), found.added.end());
  for (const Point corner : ear) {
    found.mesh.origin.push_back(static_cast<VertexId>(points.size()));
    points.push_back(corner);
  }
  return give(job, points, found.mesh);
}

int64_t tinbench_crossing(const tinbench_job* job) {
  Tin tin(points_in(job));
  for (std::size_t i = 0; i < job->segment_count; ++i) {
    const VertexId to = job->segments[2 * i + 1];
    const VertexId from = mishandle_crossing(tin, job->segments[2 * i], to);
    if (from != none) tin.insert_segment(from, to);
  }
  return give(job, tin.points(), tin.mesh());
}

int64_t tinbench_edit(const tinbench_job* job) {
  Editor editor(points_in(job));
  uint32_t count = 0;
  for (const uint32_t* step = job->indices(job, "operations", &count); count > 0;
       --count, step += 3) {
    if (step[0] == 0) editor.insert(step[1]);
    if (step[0] == 1) editor.remove(step[1]);
    if (step[0] == 2) editor.join(step[1], step[2]);
    if (step[0] == 3) editor.part(step[1], step[2]);
  }
  return give(job, editor.tin().points(), editor.tin().mesh());
}
