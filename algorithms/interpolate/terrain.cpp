#include "algorithms/interpolate/terrain.hpp"

#include <numeric>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/errors.hpp"
#include "algorithms/core/walk.hpp"
#include "algorithms/edit/regions.hpp"
#include "algorithms/triangulate/tiled.hpp"

namespace tinbench {
namespace {

template <class T>
Buffer<T> gathered(std::span<const T> items, std::span<const VertexId> ids) {
  Buffer<T> chosen(ids.size());
  for (std::size_t i = 0; i < ids.size(); ++i) chosen[i] = items[ids[i]];
  return chosen;
}

/// Notices whether a walk met a point on the line of an edge.
struct TieWatcher {
  mutable bool tie = false;

  void count(std::uint64_t Counters::* /*counter*/) const {}

  [[nodiscard]] int orientation(Point a, Point b, Point c) const {
    const int sign = tinbench::orientation(a, b, c);
    tie = tie || sign == 0;
    return sign;
  }
};

}  // namespace

Terrain::Terrain(Points points, std::span<const double> heights, int threads) {
  if (heights.size() != points.size()) throw InputError("there must be one height per point");
  auto [mesh, sites, uses_all] = tiled::triangulate_sorted(points, {.threads = threads});
  mesh_ = std::move(mesh);
  if (uses_all) {
    points_ = std::move(sites.points);
    ids_ = std::move(sites.ids);
    heights_ = gathered(heights, ids_);
  } else {
    for (VertexId& v : mesh_.origin) v = sites.ids[v];
    renumber(points, heights);
  }
  build_index();
}

Terrain::Terrain(Points points, std::span<const double> heights, Mesh mesh,
                 std::span<const Segment> breaklines, bool is_delaunay)
    : mesh_(std::move(mesh)) {
  if (heights.size() != points.size()) throw InputError("there must be one height per point");
  if (!breaklines.empty() || !is_delaunay) walls_ = edges_among(mesh_, breaklines);
  renumber(points, heights);
  for (HalfedgeId h = 0; !is_delaunay && h < mesh_.halfedge_count(); ++h) {
    if (is_wall(h)) continue;
    const auto [a, b, c] = corners(mesh_, h);
    walls_[h] =
        side_of_circle(points_[a], points_[b], points_[c], points_[mesh_.apex(mesh_.twin[h])]) > 0;
  }
  build_index();
}

/// In the order in which the triangles first use the vertices. No branch waits for a cache miss.
void Terrain::renumber(Points points, std::span<const double> heights) {
  Buffer<VertexId> numbers(points.size(), none);
  ids_.resize(points.size() + 1);
  VertexId count = 0;
  for (std::size_t h = 0, size = mesh_.origin.size(); h < size; ++h) {
    __builtin_prefetch(&numbers[mesh_.origin[std::min(h + 128, size - 1)]], 1);
    VertexId& number = numbers[ids_[count] = mesh_.origin[h]];
    mesh_.origin[h] = number = std::min(number, count);
    count += static_cast<VertexId>(number == count);
  }
  ids_.resize(mesh_.origin.empty() ? points.size() : count);
  if (mesh_.origin.empty()) std::iota(ids_.begin(), ids_.end(), 0);
  points_ = gathered(points, ids_);
  heights_ = gathered(heights, ids_);
}

void Terrain::build_index() {
  bounds_ = bounding_box(points_);
  take_rounding_from(bounds_);
  survey_boundary();
  index_.emplace(mesh_, points_);
  outline_.emplace(mesh_, points_);
}

void Terrain::take_rounding_from(const Box& whole) {
  rounding_ = 8 * roundoff *
              std::max({std::abs(whole.low.x), std::abs(whole.low.y), std::abs(whole.high.x),
                        std::abs(whole.high.y)});
}

void Terrain::survey_boundary() {
  double area = 0;
  int peaks = 0;
  for (const HalfedgeId h : boundary_halfedges(mesh_)) {
    HalfedgeId after = next(h);
    while (mesh_.twin[after] != none) after = next(mesh_.twin[after]);
    const auto [a, b, c] = std::array{points_[mesh_.origin[h]], points_[mesh_.origin[after]],
                                      points_[mesh_.target(after)]};
    area += cross(a - bounds_.low, b - bounds_.low) / 2;
    peaks += a < b && c < b ? 1 : 0;
    convex_ = convex_ && orientation(a, b, c) >= 0;
  }
  convex_ = convex_ && peaks == 1;
  if (area > 0) spacing_ = std::sqrt(2 * area / mesh_.triangle_count());
}

Box Terrain::box_of(TriangleId t) const {
  Box box;
  for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) box.add(points_[mesh_.origin[h]]);
  return box;
}

const Terrain::Buckets& Terrain::buckets() const {
  std::call_once(*has_buckets_, [&] {
    // Cells are large enough that neither they nor the entries outnumber the triangles by much.
    const double count = mesh_.triangle_count() + 1.0;
    const Point size = mesh_.origin.empty() ? Point{1, 1} : bounds_.high - bounds_.low;
    Point sums{size.x * size.y, size.x + size.y};
    for (TriangleId t = 0; t < mesh_.triangle_count(); ++t) {
      const Box box = box_of(t);
      sums = sums + Point{box.width() * box.height(), box.width() + box.height()};
    }
    const double scale = 1 / std::max(std::sqrt(sums.x / count), sums.y / count / 2);
    Buckets& b = buckets_ = {mesh_.origin.empty() ? Point{0, 0} : bounds_.low, scale,
                             static_cast<std::size_t>(size.x * scale) + 1,
                             static_cast<std::size_t>(size.y * scale) + 1};
    b.starts.assign(b.columns * b.rows + 2, 0);
    for (TriangleId t = 0; t < mesh_.triangle_count(); ++t)
      b.for_cells(box_of(t), [&](std::size_t cell) { ++b.starts[cell + 2]; });
    std::partial_sum(b.starts.begin(), b.starts.end(), b.starts.begin());
    b.triangles.resize(b.starts.back());
    for (TriangleId t = 0; t < mesh_.triangle_count(); ++t)
      b.for_cells(box_of(t), [&](std::size_t cell) { b.triangles[b.starts[cell + 1]++] = t; });
  });
  return buckets_;
}

Terrain::Location Terrain::locate(Point p, HalfedgeId& hint) const {
  if (!bounds_.grown(rounding_).holds(p) || mesh_.origin.empty()) return {};
  // A long triangle may be near p, though its corners are not.
  if (squared_length(points_[mesh_.origin[hint]] - p) > 16 * spacing_ * spacing_ &&
      !box_of(hint / 3).grown(spacing_).holds(p))
    hint = index_->near(p);
  const TieWatcher watcher;
  const WalkEnd end = stochastic_walk(watcher, mesh_, points_.data(), hint, p);
  hint = end.edge;
  if (!end.outside) return {watcher.tie ? settle_tie(end.edge, p) : end.edge};
  const Location found = convex_ ? slide_along_hull(end.edge, p) : search(p);
  if (found.edge == none) return found;
  hint = found.edge;
  return found.on_border ? found : Location{settle_tie(found.edge, p)};
}

/// Requires: the triangle of h holds p.
HalfedgeId Terrain::settle_tie(HalfedgeId h, Point p) const {
  const auto end_of = [&](HalfedgeId e) { return points_[mesh_.target(e)]; };
  for (const HalfedgeId start : {h, next(h), previous(h)}) {
    if (points_[mesh_.origin[start]] != p) continue;
    HalfedgeId best = start;
    HalfedgeId e = start;
    for (; e != none && (e = mesh_.twin[previous(e)]) != start;) {
      if (e != none && end_of(e) < end_of(best)) best = e;
    }
    // A boundary stopped the turn, so the rest of the fan lies the other way.
    for (HalfedgeId back = mesh_.twin[start]; e == none && back != none;
         back = mesh_.twin[next(back)]) {
      if (end_of(next(back)) < end_of(best)) best = next(back);
    }
    return best;
  }
  for (const HalfedgeId e : {h, next(h), previous(h)}) {
    const Point from = points_[mesh_.origin[e]];
    if (mesh_.twin[e] != none && end_of(e) < from && orientation(from, end_of(e), p) == 0)
      return mesh_.twin[e];
  }
  return h;
}

bool Terrain::is_within_rounding(HalfedgeId h, Point p) const {
  return squared_distance_to_segment(p, points_[mesh_.origin[h]], points_[mesh_.target(h)]) <=
         rounding_ * rounding_;
}

bool Terrain::is_on_boundary(Location at, Point p) const {
  return std::ranges::any_of(
      std::array{at.edge, next(at.edge), previous(at.edge)},
      [&](HalfedgeId h) { return mesh_.twin[h] == none && is_within_rounding(h, p); });
}

/// The walk may leave by any edge of a nearly straight side.
Terrain::Location Terrain::slide_along_hull(HalfedgeId h, Point p) const {
  const auto along = [&] { return points_[mesh_.target(h)] - points_[mesh_.origin[h]]; };
  const auto is_near_line = [&] {
    return cross(p - points_[mesh_.origin[h]], along()) <=
           2 * rounding_ * std::sqrt(squared_length(along()));
  };
  while (is_near_line() && dot(along(), p - points_[mesh_.target(h)]) > 0 &&
         !is_within_rounding(h, p)) {
    for (h = next(h); mesh_.twin[h] != none;) h = next(mesh_.twin[h]);
  }
  while (is_near_line() && dot(along(), p - points_[mesh_.origin[h]]) < 0 &&
         !is_within_rounding(h, p)) {
    for (h = previous(h); mesh_.twin[h] != none;) h = previous(mesh_.twin[h]);
  }
  return is_within_rounding(h, p) ? Location{h, true} : Location{};
}

Terrain::Location Terrain::search(Point p) const {
  const auto ends_of = [&](HalfedgeId h) {
    return std::pair(points_[mesh_.origin[h]], points_[mesh_.target(h)]);
  };
  Location found;
  for_triangles_near(Box{p, p}.grown(rounding_), [&](TriangleId t) {
    if (found.edge != none && !found.on_border) return;
    bool inside = true;
    for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
      if (orientation(points_[mesh_.origin[h]], points_[mesh_.target(h)], p) >= 0) continue;
      inside = false;
      // Beside a vertex, two edges are that close. Coordinates alone choose between them.
      if (mesh_.twin[h] == none && is_within_rounding(h, p) &&
          (found.edge == none || ends_of(h) < ends_of(found.edge)))
        found = {h, true};
    }
    if (inside) found = {3 * t};
  });
  return found;
}

Sample Terrain::facet(Location at, Point p) const {
  const auto [a, b, c] = corners(mesh_, first_edge(at.edge));
  Sample sample = facet_sample({points_[a], points_[b], points_[c]},
                               {heights_[a], heights_[b], heights_[c]}, p);
  if (at.on_border) {
    const VertexId from = mesh_.origin[at.edge];
    const VertexId to = mesh_.target(at.edge);
    const Point along = points_[to] - points_[from];
    sample.value = std::lerp(heights_[from], heights_[to],
                             dot(p - points_[from], along) / squared_length(along));
  }
  return sample;
}

}  // namespace tinbench
