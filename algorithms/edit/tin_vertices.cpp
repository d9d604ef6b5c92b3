#include <numeric>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/edit/star_editor.hpp"
#include "algorithms/triangulate/tiled.hpp"

namespace tinbench {
namespace {

void check_heights(Points points, std::span<const double> heights) {
  if (!heights.empty() && heights.size() != points.size())
    throw InputError("there must be one height per point");
}

}  // namespace

Tin::Tin(Points points, std::span<const double> heights, int threads)
    : t_({points.begin(), points.end()}, tiled::triangulate(points, {.threads = threads})),
      heights_(heights.begin(), heights.end()) {
  check_heights(points, heights);
  heights_.resize(points.size(), 0);
  std::vector<VertexId> unused;
  for (VertexId v = 0; v < points.size(); ++v) {
    if (is_flat() ? line_.try_emplace(points[v], LineVertex{v}).second : t_.leaving[v] != none) {
      ++vertex_count_;
      last_ = v;
    } else {
      unused.push_back(v);
    }
  }
  HilbertSorter().sort(points, unused);
  for (const VertexId v : unused) repeats_[v] = last_ = locate(points[v], last_).vertices[0];
}

VertexId Tin::add_point(Point p, double height) {
  check_point_count(t_.points.size() + 1);
  t_.points.push_back(p);
  t_.leaving.push_back(none);
  heights_.push_back(height);
  ++vertex_count_;
  return last_ = static_cast<VertexId>(t_.points.size() - 1);
}

std::vector<VertexId> Tin::insert(Points points, std::span<const double> heights) {
  check_points(points);
  check_heights(points, heights);
  // The Hilbert order is stable, so the first of repeated points gives the height.
  const Sites sites = ordered_sites(points, Order::hilbert);
  std::vector<VertexId> vertices(points.size());
  StarEditor editor(*this);
  editor.expect(points.size());
  VertexId near = none;
  for (VertexId k = 0; k < sites.size(); ++k) {
    const double height = heights.empty() ? 0 : heights[sites.ids[k]];
    const VertexId quickly =
        near == none || is_flat() ? none : editor.insert(sites.points[k], height, near);
    vertices[sites.ids[k]] = near =
        quickly != none ? quickly : insert(sites.points[k], height, near);
  }
  return vertices;
}

VertexId Tin::insert(Point p, double height, VertexId near) {
  const Location at = locate(p, near);
  if (at.kind == Location::Kind::vertex) return at.vertices[0];
  const VertexId v = add_point(p, height);
  if (!is_flat()) {
    at.kind == Location::Kind::edge ? split_edge(at.edge, v) : split_triangle(at.edge, v);
  } else if (line_.size() >= 2 &&
             orientation(line_.begin()->first, line_.rbegin()->first, p) != 0) {
    leave_line();
  } else {
    const bool splits = at.kind == Location::Kind::edge;
    line_[p] = {v, splits ? line_.at(t_.points[at.vertices[0]]).fixed : std::uint8_t{0}};
  }
  return v;
}

/// Joins the newest vertex to all those on the line.
void Tin::leave_line() {
  const bool on_left =
      orientation(line_.begin()->first, line_.rbegin()->first, t_.points[last_]) > 0;
  Mesh fan;
  for (auto at = line_.begin(); std::next(at) != line_.end(); ++at) {
    const VertexId a = at->second.id;
    const VertexId b = std::next(at)->second.id;
    const HalfedgeId h = add_triangle(fan, on_left ? a : b, on_left ? b : a, last_);
    if (h > 0) link(fan, on_left ? h + 2 : h + 1, on_left ? h - 2 : h - 1);
  }
  t_ = Triangulation(std::move(t_.points), std::move(fan));
  HalfedgeId h = 0;
  for (const auto& [position, vertex] : std::exchange(line_, {})) {
    if (vertex.fixed != 0) t_.set_fixed(h, vertex.fixed);
    h += 3;
  }
}

/// Drops every triangle. Requires: the vertices that have an edge are collinear.
void Tin::fall_to_line() {
  for (VertexId v = 0; v < t_.points.size(); ++v) {
    if (t_.leaving[v] != none) line_[t_.points[v]] = {v};
  }
  for (auto at = line_.begin(); std::next(at) != line_.end(); ++at) {
    at->second.fixed = t_.fixed[t_.find_edge(at->second.id, std::next(at)->second.id)];
  }
  t_ = Triangulation(std::move(t_.points), {});
  free_.clear();
}

HalfedgeId Tin::new_triangle(HalfedgeId beside) {
  if (free_.empty()) {
    free_.push_back(add_triangle(t_.mesh, ghost, ghost, ghost));
    t_.fixed.resize(t_.mesh.origin.size(), 0);
    if (!in_domain_.empty()) in_domain_.push_back(0);
  }
  const HalfedgeId h = free_.back();
  free_.pop_back();
  if (!in_domain_.empty()) in_domain_[h / 3] = in_domain_[beside / 3];
  return h;
}

/// h may be any of the triangle's half-edges.
void Tin::set_triangle(HalfedgeId h, VertexId a, VertexId b, VertexId c) {
  for (const auto& [edge, v] : {std::pair(h, a), {next(h), b}, {previous(h), c}}) {
    t_.mesh.origin[edge] = v;
    if (v != ghost) t_.leaving[v] = edge;
  }
}

/// `to` takes the twin and the constraints of `from`.
void Tin::adopt_edge(HalfedgeId to, HalfedgeId from) {
  link(t_.mesh, to, t_.mesh.twin[from]);
  t_.fixed[to] = std::exchange(t_.fixed[from], 0);
}

void Tin::split_triangle(HalfedgeId h, VertexId v) {
  const auto [a, b, c] = corners(t_.mesh, h);
  const HalfedgeId second = new_triangle(h);
  const HalfedgeId third = new_triangle(h);
  adopt_edge(second, next(h));
  adopt_edge(third, previous(h));
  set_triangle(h, a, b, v);
  set_triangle(second, b, c, v);
  set_triangle(third, c, a, v);
  link(t_.mesh, next(h), second + 2);
  link(t_.mesh, second + 1, third + 2);
  link(t_.mesh, third + 1, previous(h));
  suspects_.assign({h, second, third});
  flip_towards(v);
}

void Tin::split_edge(HalfedgeId h, VertexId v) {
  const HalfedgeId g = t_.mesh.twin[h];
  const std::uint8_t fixed = t_.fixed[h];
  const auto split_side = [&](HalfedgeId side) {
    const auto [a, b, c] = corners(t_.mesh, side);
    const HalfedgeId added = new_triangle(side);
    adopt_edge(added + 1, next(side));
    set_triangle(side, a, v, c);
    set_triangle(added, v, b, c);
    link(t_.mesh, next(side), added + 2);
    t_.fixed[added] = fixed;
    t_.has_had_constraints = t_.has_had_constraints || fixed != 0;
    suspects_.insert(suspects_.end(), {previous(side), added + 1});
    return added;
  };
  link(t_.mesh, g, split_side(h));
  link(t_.mesh, h, split_side(g));
  flip_towards(v);
}

/// Lawson's flips, from the half-edges in suspects_, which all face v.
void Tin::flip_towards(VertexId v) {
  while (!suspects_.empty()) {
    const HalfedgeId h = suspects_.back();
    const HalfedgeId beyond = t_.mesh.twin[h];
    if (t_.fixed[h] == 0 &&
        in_conflict(Kernel<false>(), t_.points.data(), corners(t_.mesh, beyond), t_.points[v])) {
      t_.flip(h);
      suspects_.push_back(next(beyond));
    } else {
      suspects_.pop_back();
    }
  }
}

void Tin::restore_delaunay() {
  const Mesh& mesh = t_.mesh;
  while (!suspects_.empty()) {
    const HalfedgeId h = suspects_.back();
    const HalfedgeId g = mesh.twin[h];
    suspects_.pop_back();
    if (g == none || t_.fixed[h] != 0 || mesh.is_ghost(h / 3) || mesh.apex(g) == ghost) continue;
    if (!is_illegal(Kernel<false>(), mesh, t_.points.data(), h)) continue;
    t_.flip(h);
    suspects_.insert(suspects_.end(), {h, next(h), g, next(g)});
  }
}

void Tin::remove(std::span<const VertexId> vertices) {
  std::vector<VertexId> order;
  for (const VertexId v : vertices) order.push_back(require_vertex(v));
  // As an insertion in rounds, backwards. In one sweep along a line of points, a survivor would
  // gather the edges of all before it, and then pass them on, again and again.
  std::vector<Point> positions;
  for (const VertexId v : order) positions.push_back(t_.points[v]);
  const Sites sites = ordered_sites(positions, Order::brio);
  for (VertexId k = sites.size(); k-- > 0;) {
    if (is_vertex(order[sites.ids[k]])) remove(order[sites.ids[k]]);
  }
}

void Tin::remove(VertexId v) {
  v = require_vertex(v);
  --vertex_count_;
  if (is_flat()) {
    const auto at = line_.find(t_.points[v]);
    if (at != line_.begin())
      std::prev(at)->second.fixed = std::min(std::prev(at)->second.fixed, at->second.fixed);
    line_.erase(at);
    return;
  }
  if (StarEditor(*this).remove(v)) return;

  std::vector<std::pair<VertexId, std::uint8_t>> held;
  std::size_t degree = 0;
  bool link_is_straight = true;
  t_.for_edges_from(v, [&](HalfedgeId h) {
    if (t_.mesh.target(h) == ghost) return;
    ++degree;
    last_ = t_.mesh.target(h);
    // What the flips will touch, so that those cache misses overlap.
    __builtin_prefetch(&t_.points[last_]);
    __builtin_prefetch(&t_.leaving[last_], 1);
    __builtin_prefetch(&t_.mesh.twin[t_.mesh.twin[next(h)]], 1);
    __builtin_prefetch(&t_.mesh.origin[t_.mesh.twin[next(h)]]);
    if (t_.fixed[h] != 0) held.emplace_back(last_, t_.fixed[h]);
    if (t_.fixed[h] != 0) t_.set_fixed(h, 0);
  });
  if (degree == vertex_count_) {
    const std::vector<VertexId> rest = neighbours(v);
    for (const VertexId w : rest)
      link_is_straight = link_is_straight &&
                         orientation(t_.points[rest[0]], t_.points[rest[1]], t_.points[w]) == 0;
  }
  if (degree == vertex_count_ && link_is_straight) {
    t_.leaving[v] = none;
    return fall_to_line();
  }

  reduce_to_three_edges(v);
  merge_three_triangles(v);
  restore_delaunay();
  if (held.size() == 2 &&
      orientation(t_.points[held[0].first], t_.points[held[1].first], t_.points[v]) == 0) {
    for (int i = 0; i < std::min(held[0].second, held[1].second); ++i)
      insert_segment(held[0].first, held[1].first);
  }
}

/// Each flip cuts an ear off the polygon around v, which is star-shaped and so always has one that
/// leaves v outside. On the hull, what remains once the real ears are gone is the new hull.
void Tin::reduce_to_three_edges(VertexId v) {
  const Mesh& mesh = t_.mesh;
  std::size_t degree = 0;
  t_.for_edges_from(v, [&](HalfedgeId /*h*/) { ++degree; });
  std::size_t failures = 0;
  bool cut_ghost_ears = false;
  for (HalfedgeId h = t_.leaving[v]; degree > 3;) {
    const VertexId before = mesh.apex(mesh.twin[h]);
    const VertexId tip = mesh.target(h);
    const VertexId after = mesh.apex(h);
    const bool real = before != ghost && tip != ghost && after != ghost;
    cut_ghost_ears = cut_ghost_ears || failures > degree;
    if (cut_ghost_ears
            ? before == ghost
            : real && orientation(t_.points[before], t_.points[tip], t_.points[after]) > 0 &&
                  orientation(t_.points[before], t_.points[after], t_.points[v]) >= 0) {
      const HalfedgeId back = next(mesh.twin[h]);
      t_.flip(h);
      suspects_.push_back(previous(h));
      h = back;
      --degree;
      failures = 0;
    } else {
      h = t_.around(h);
      ++failures;
    }
  }
}

void Tin::merge_three_triangles(VertexId v) {
  const HalfedgeId h = std::exchange(t_.leaving[v], none);
  const HalfedgeId second = t_.around(h);
  const HalfedgeId third = t_.around(second);
  const auto [a, b, c] =
      std::array{t_.mesh.target(third), t_.mesh.target(h), t_.mesh.target(second)};
  adopt_edge(previous(h), next(second));
  adopt_edge(h, next(third));
  set_triangle(h, a, b, c);
  for (const HalfedgeId gone : {second / 3 * 3, third / 3 * 3}) {
    set_corners(t_.mesh, gone, ghost, ghost, ghost);
    std::fill_n(&t_.mesh.twin[gone], 3, none);
    free_.push_back(gone);
  }
}

}  // namespace tinbench
