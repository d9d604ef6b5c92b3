#include "algorithms/edit/star_editor.hpp"

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/core/siblings.hpp"

namespace tinbench {
namespace {

constexpr std::size_t halfedges_in_a_page = 3 * 64;

}  // namespace

void StarEditor::expect(std::size_t count) {
  if (count < t_.points.size() / 16) return;
  const std::size_t points = t_.points.size() + count;
  const std::size_t halfedges = t_.mesh.origin.size() + 6 * count;
  grow(t_.points, points);
  grow(t_.leaving, points);
  grow(tin_.heights_, points);
  grow(t_.mesh.origin, halfedges);
  grow(t_.mesh.twin, halfedges);
  grow(t_.fixed, halfedges);
  is_fetched_.assign(t_.mesh.halfedge_count() / halfedges_in_a_page, false);
}

/// Vertices lie in memory in the caller's order, so each would be a cache miss of its own.
void StarEditor::fetch_vertices_near(HalfedgeId h) {
  const std::size_t page = h / halfedges_in_a_page;
  if (page >= is_fetched_.size() || is_fetched_[page]) return;
  is_fetched_[page] = true;
  for (std::size_t i = page * halfedges_in_a_page; i < (page + 1) * halfedges_in_a_page; i += 3) {
    __builtin_prefetch(t_.points.data() + t_.mesh.origin[i + 1] % max_points);
    __builtin_prefetch(t_.points.data() + t_.mesh.origin[i] % max_points);
    __builtin_prefetch(&t_.mesh.twin[i]);
    __builtin_prefetch(t_.leaving.data() + t_.mesh.origin[i] % max_points, 1);
  }
}

VertexId StarEditor::insert(Point p, double height, VertexId near) {
  return with_best_instructions([&] {
    const HalfedgeId root = walk(t_.leaving[near], p);
    if (root == none) return none;
    fetch_vertices_near(root);
    for (HalfedgeId h = root; h < root + 3; ++h) {
      if (bits(load_pair(t_.points[t_.mesh.origin[h]]) == as_pair(p)) == 3)
        return t_.mesh.origin[h];
    }
    const std::size_t degree = dig_cavity(root, p);
    if (degree == 0) return none;
    const VertexId v = tin_.add_point(p, height);
    fill_cavity(v, degree);
    return v;
  });
}

/// The first half-edge of a triangle that holds p; none if the walk meets the hull or is long.
HalfedgeId StarEditor::walk(HalfedgeId start, Point p) const {
  const std::size_t most_steps =
      tuning.star_steps;  // Among constraints, this walk may run in a circle.
  const VertexId* origin = t_.mesh.origin.data();
  const HalfedgeId* twin = t_.mesh.twin.data();
  const Point* points = t_.points.data();
  // The walk has entered by h, so p is not behind that, and one of the other two edges is the way
  // on.
  std::size_t h = start;
  if (t_.mesh.is_ghost(start / 3)) return none;
  if (orientation(points[origin[h]], points[t_.mesh.target(start)], p) < 0) h = twin[h];
  for (std::size_t step = 0; step < most_steps; ++step) {
    const Siblings turns(static_cast<HalfedgeId>(h));
    const VertexId c = origin[turns.previous];
    if (c == ghost) return none;  // Fallback: the hull.
    const Pair to_a = load_pair(points[origin[h]]) - as_pair(p);
    const Pair to_b = load_pair(points[origin[turns.next]]) - as_pair(p);
    const Pair to_c = swapped(load_pair(points[c]) - as_pair(p));
    // estimate_cross() in two lanes: for the edge from b to c, and the one from c to a.
    const Pair of_b = to_b * to_c;
    const Pair of_a = to_a * to_c;
    const Pair left{of_b[0], of_a[1]};
    const Pair right{of_b[1], of_a[0]};
    unsigned exits = bits(left < right);
    if (bits(is_cross_certain(left, right)) != 3) [[unlikely]] {  // Fallback: exact signs.
      exits = (orientation(points[origin[turns.next]], points[c], p) < 0 ? 1 : 0) |
              (orientation(points[c], points[origin[h]], p) < 0 ? 2 : 0);
    }
    if (exits == 0) return static_cast<HalfedgeId>(turns.first);
    h = twin[turns.next + (turns.previous - turns.next) * (~exits & 1)];
  }
  return none;  // Fallback: a long walk.
}

/// As CavityInserter does. Returns the number of edges in rim_, or 0 if the route does not apply.
std::size_t StarEditor::dig_cavity(HalfedgeId root, Point p) {
  const VertexId* origin = t_.mesh.origin.data();
  const HalfedgeId* twin = t_.mesh.twin.data();
  const Point* points = t_.points.data();
  std::array<HalfedgeId, 2 * most_edges + 8> frontier;  // NOLINT(*-member-init)
  std::copy_n(twin + root, 3, frontier.begin());
  slots_[2] = root;
  static_assert(Tuning().star_edges == most_edges);
  const std::size_t room = tuning.star_edges;
  std::size_t dug = 0;
  const bool has_constraints = t_.has_had_constraints;
  std::size_t degree = 0;
  for (std::size_t head = 0; head != 3 + 2 * dug; ++head) {
    const HalfedgeId h = frontier[head];
    const Siblings turns(h);
    const auto [to, from, apex] = std::array{origin[h], origin[turns.next], origin[turns.previous]};
    const bool is_fixed = has_constraints && t_.fixed[h] != 0;
    // Fallback: the hull, a constraint, or a large cavity.
    if (apex == ghost || is_fixed || dug + 3 > room) [[unlikely]]
      return 0;
    const std::size_t inside =
        Kernel<false>().in_circle(points[to], points[from], points[apex], p) ? 1 : 0;
    frontier[3 + 2 * dug] = twin[turns.next];
    frontier[4 + 2 * dug] = twin[turns.previous];
    slots_[3 + dug] = static_cast<HalfedgeId>(turns.first);
    rim_[degree] = {from, to, h};
    dug += inside;
    degree += 1 - inside;
  }
  return degree;
}

void StarEditor::fill_cavity(VertexId v, std::size_t degree) {
  if (tin_.free_.empty()) {
    slots_[0] = t_.mesh.halfedge_count();
    slots_[1] = slots_[0] + 3;
    resize_triangles(t_.mesh, slots_[0] / 3 + 2);
    t_.fixed.resize(t_.mesh.origin.size());
    std::fill_n(&t_.fixed[slots_[0]], 6, 0);
  } else {
    slots_[0] = tin_.new_triangle(none);
    slots_[1] = tin_.new_triangle(none);
  }
  VertexId* origin = t_.mesh.origin.data();
  HalfedgeId* twin = t_.mesh.twin.data();
  HalfedgeId* leaving = t_.leaving.data();
  for (std::size_t i = 0; i < degree; ++i) {
    const auto [from, to, outside] = rim_[i];
    const HalfedgeId h = slots_[i];
    origin[h] = from;
    origin[h + 1] = to;
    origin[h + 2] = v;
    twin[h] = outside;
    twin[outside] = h;
    leaving[from] = h;
  }
  // Each new triangle is now found by its first corner.
  for (std::size_t i = 0; i < degree; ++i) {
    const HalfedgeId spoke = leaving[rim_[i].to] + 2;
    twin[slots_[i] + 1] = spoke;
    twin[spoke] = slots_[i] + 1;
  }
  leaving[v] = slots_[0] + 2;
}

bool StarEditor::remove(VertexId v) {
  return with_best_instructions([&] {
    const Mesh& mesh = t_.mesh;
    const HalfedgeId start = t_.leaving[v];
    std::size_t degree = 0;
    HalfedgeId spoke = start;
    // The triangles of a star are often near each other in memory, too.
    for (std::size_t h = std::max<std::size_t>(start, 64) - 64; h <= start + 64; h += 16) {
      __builtin_prefetch(mesh.origin.data() + h);
      __builtin_prefetch(mesh.twin.data() + h);
    }
    // A turn around a vertex is a chain of cache misses; turning both ways at once halves it.
    for (std::size_t step = 0, left = start, right = start; step < 3; ++step) {
      for (const std::size_t h : {Siblings(left).previous, Siblings(right).next})
        __builtin_prefetch(t_.points.data() + mesh.origin[h] % max_points);
      left = mesh.twin[Siblings(left).previous];
      right = Siblings(mesh.twin[right]).next;
      for (const std::size_t h : {left, right}) {
        __builtin_prefetch(&mesh.origin[h]);
        __builtin_prefetch(&mesh.twin[h]);
        if (t_.has_had_constraints) __builtin_prefetch(&t_.fixed[h]);
      }
    }
    do {
      const Siblings turns(spoke);
      const VertexId neighbour = mesh.origin[turns.next];
      // Fallback: the hull, or a high degree.
      if (neighbour == ghost || degree == tuning.star_edges) return false;
      rim_[degree] = {neighbour, none, mesh.twin[turns.next]};
      slots_[degree++] = static_cast<HalfedgeId>(turns.first);
      __builtin_prefetch(&t_.points[neighbour]);
      spoke = mesh.twin[turns.previous];
    } while (spoke != start);
    unsigned constraints = 0;
    for (std::size_t i = 0; i < degree; ++i) {
      __builtin_prefetch(&t_.leaving[rim_[i].from], 1);
      __builtin_prefetch(&mesh.twin[rim_[i].outside], 1);
      corners_[i] = t_.points[rim_[i].from];
      if (t_.has_had_constraints)
        constraints |= t_.fixed[slots_[i]] | t_.fixed[slots_[i] + 1] | t_.fixed[slots_[i] + 2];
    }
    if (constraints != 0) return false;  // Fallback: a constraint.

    t_.leaving[v] = none;
    tin_.last_ = rim_[0].from;
    slots_used_ = 0;
    fill_polygon(0, degree - 1, rim_[degree - 1].outside);
    t_.leaving[rim_[degree - 1].from] = slots_[0];
    for (const HalfedgeId gone : {slots_[degree - 2], slots_[degree - 1]}) {
      set_corners(t_.mesh, gone, ghost, ghost, ghost);
      std::fill_n(&t_.mesh.twin[gone], 3, none);
      tin_.free_.push_back(gone);
    }
    return true;
  });
}

/// Triangulates the corners from `first` to `last` by gift wrapping; `base` is the half-edge from
/// the first to the last. The hole's edges are Delaunay among its corners, so they need no care.
void StarEditor::fill_polygon(std::size_t first, std::size_t last, HalfedgeId base) {
  struct Part {
    std::size_t first;
    std::size_t last;
    HalfedgeId base;
  };
  std::array<Part, most_edges> parts;  // NOLINT(*-member-init)
  parts[0] = {first, last, base};
  for (std::size_t waiting = 1; waiting > 0;) {
    const Part part = parts[--waiting];
    const Point& from = corners_[part.last];
    const Point& to = corners_[part.first];
    std::size_t best = part.first + 1;
    while (best + 1 < part.last && orientation(from, to, corners_[best]) <= 0) ++best;
    for (std::size_t k = best + 1; k < part.last; ++k) {
      const int is_better =
          static_cast<int>(orientation(from, to, corners_[k]) > 0) &
          static_cast<int>(Kernel<false>().in_circle(from, to, corners_[best], corners_[k]));
      best += (k - best) * static_cast<std::size_t>(is_better);
    }
    const HalfedgeId h = slots_[slots_used_++];
    set_corners(t_.mesh, h, rim_[part.last].from, rim_[part.first].from, rim_[best].from);
    link(t_.mesh, h, part.base);
    for (const Part side : {Part{part.first, best, h + 1}, Part{best, part.last, h + 2}}) {
      if (side.last > side.first + 1) {
        parts[waiting++] = side;
      } else {
        link(t_.mesh, side.base, rim_[side.first].outside);
        t_.leaving[rim_[side.first].from] = side.base;
      }
    }
  }
}

}  // namespace tinbench
