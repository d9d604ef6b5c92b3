#include "oracles/polygon_cover.hpp"

#include <fmt/core.h>

#include <map>
#include <optional>
#include <set>

#include "oracles/triangle_tree.hpp"
#include "oracles/verify.hpp"

namespace tinbench::oracle {
namespace {

Segment undirected(VertexId a, VertexId b) { return {std::min(a, b), std::max(a, b)}; }

/// Each edge as a triangle with no area, so that a TriangleTree can hold it.
Mesh flat_triangles(std::span<const Segment> edges) {
  Mesh mesh;
  for (const auto [a, b] : edges) add_triangle(mesh, a, b, b);
  return mesh;
}

/// Triangles that do not overlap cover the region if their boundary equals the rings modulo 2. The
/// two are compared in pieces between vertices.
class CoverCheck {
 public:
  CoverCheck(const Mesh& mesh, Points points, std::span<const Segment> edges,
             std::span<const VertexId> vertices, const CoverOptions& options)
      : points_(points), options_(options) {
    std::map<Point, VertexId> first_at;
    const auto weld = [&](VertexId v) { return first_at.emplace(points[v], v).first->second; };
    for (const VertexId v : mesh.origin) corners_.push_back(weld(v));
    used_.insert(corners_.begin(), corners_.end());
    for (const auto [a, b] : edges) given_.insert({weld(a), weld(b)});
    for (const auto [a, b] : edges) edges_.push_back({weld(a), weld(b)});
    for (const VertexId v : vertices) given_.insert(weld(v));
    for (const auto& [p, v] : first_at) all_.push_back({v, v});
    dots_ = flat_triangles(all_);
    dot_tree_.emplace(dots_, points);
  }

  Cover run() {
    const Mesh given = triangles_with_area();
    if (!cover_.violations.empty()) return cover_;
    const Mesh split = split_at_stray_vertices(given);
    if (!split.origin.empty()) {
      for (const Violation& v :
           verify(split, points_, {.edges = VerifyOptions::Edges::any, .partial = true}))
        report(v.rule, v.points, v.detail);
    }
    if (std::ranges::count(cover_.violations, Rule::overlap, &Violation::rule) > 0) return cover_;
    const double reach = compare_boundaries(split);
    if (options_.delaunay) check_circles(given, reach);
    return cover_;
  }

 private:
  void report(Rule rule, std::vector<VertexId> involved, std::string detail) {
    add_violation(cover_.violations, rule, std::move(involved), std::move(detail));
  }
  [[nodiscard]] std::string place(VertexId v) const {
    return fmt::format("({}, {})", points_[v].x, points_[v].y);
  }
  [[nodiscard]] int turn_of(VertexId a, VertexId b, VertexId c) const {
    return turn(points_[a], points_[b], points_[c]);
  }

  Mesh triangles_with_area() {
    Mesh mesh;
    for (std::size_t h = 0; h + 2 < corners_.size(); h += 3) {
      const auto [a, b, c] = std::array{corners_[h], corners_[h + 1], corners_[h + 2]};
      const int sign = turn_of(a, b, c);
      if (sign > 0) {
        mesh.origin.insert(mesh.origin.end(), {a, b, c});
      } else if (sign == 0 && options_.t_junctions) {
        ++cover_.t_junctions;
      } else {
        report(Rule::orientation, {a, b, c},
               fmt::format("triangle ({}, {}, {}) {}", a, b, c,
                           sign < 0 ? "is clockwise"
                                    : "has no area; the contract t-junctions allows that"));
      }
    }
    return mesh;
  }

  void count_stray(VertexId v) {
    const bool is_used = used_.contains(v);
    if (is_used ? options_.t_junctions : options_.dropped_vertices) {
      ++(is_used ? cover_.t_junctions : cover_.dropped_vertices);
      return;
    }
    report(is_used ? Rule::pairing : Rule::unused_point, {v},
           fmt::format("the vertex at {} lies on a triangle, but is no corner of it; the contract "
                       "{} allows that",
                       place(v), is_used ? "t-junctions" : "dropped-vertices"));
  }

  /// Makes a corner of every vertex that lies on a triangle's edge.
  Mesh split_at_stray_vertices(const Mesh& mesh) {
    const TriangleTree tree(mesh, points_);
    std::map<TriangleId, std::vector<VertexId>> strays;
    for (const auto [v, same] : all_) {
      bool is_stray = false;
      tree.visit_along(points_[v], points_[v], 0, [&, v = v](TriangleId t) {
        const auto [a, b, c] = mesh.triangles()[t];
        if (v == a || v == b || v == c) return;
        const int least = std::min({turn_of(a, b, v), turn_of(b, c, v), turn_of(c, a, v)});
        if (least == 0) strays[t].push_back(v);
        is_stray = is_stray || least == 0 || (least > 0 && !used_.contains(v));
      });
      if (is_stray) count_stray(v);
    }
    Mesh split;
    for (TriangleId t = 0; t < mesh.triangle_count(); ++t) {
      std::vector pieces{mesh.triangles()[t]};
      for (const VertexId v : strays.contains(t) ? strays[t] : std::vector<VertexId>())
        split_at(v, pieces);
      for (const auto& piece : pieces)
        split.origin.insert(split.origin.end(), piece.begin(), piece.end());
    }
    return split;
  }

  void split_at(VertexId v, std::vector<std::array<VertexId, 3>>& pieces) const {
    for (std::size_t k = 0; k < 3 * pieces.size(); ++k) {
      std::array<VertexId, 3>& piece = pieces[k / 3];
      const auto [a, b, c] = std::array{piece[k % 3], piece[(k + 1) % 3], piece[(k + 2) % 3]};
      if (turn_of(a, b, v) != 0 || turn_of(b, c, v) <= 0 || turn_of(c, a, v) <= 0) continue;
      piece = {a, v, c};
      pieces.push_back({v, b, c});
      return;
    }
  }

  /// Calls visit(piece) along an edge, between the vertices that are on it, or within `reach` of
  /// it.
  template <class Visit>
  void for_pieces(Segment edge, double reach, const Visit& visit) const {
    const Point a = points_[edge.a];
    const Point b = points_[edge.b];
    if (a == b) return;
    std::vector<VertexId> stops;
    dot_tree_->visit_along(a, b, 2 * reach, [&](TriangleId t) {
      const Point p = points_[all_[t].a];
      if ((!(p < std::min(a, b)) && !(std::max(a, b) < p) && turn(a, b, p) == 0) ||
          (reach > 0 && squared_distance_to_segment(p, a, b) <= reach * reach))
        stops.push_back(all_[t].a);
    });
    std::ranges::sort(stops, std::less<>(), [&](VertexId v) {
      return reach > 0 ? Point{dot(points_[v] - a, b - a), 0} : points_[v];
    });
    for (std::size_t i = 1; i < stops.size(); ++i) visit(undirected(stops[i - 1], stops[i]));
  }

  /// Gives the vertices that a chain of short steps joins one number.
  [[nodiscard]] std::map<VertexId, VertexId> clusters(double reach) const {
    std::map<VertexId, VertexId> leader;
    for (const Segment dot : all_) {
      if (!leader.emplace(dot.a, dot.a).second) continue;
      for (std::vector pending{dot.a}; reach > 0 && !pending.empty();) {
        const Point p = points_[pending.back()];
        pending.pop_back();
        dot_tree_->visit_along(p, p, 2 * reach, [&](TriangleId t) {
          if (squared_length(points_[all_[t].a] - p) <= 4 * reach * reach &&
              leader.emplace(all_[t].a, dot.a).second)
            pending.push_back(all_[t].a);
        });
      }
    }
    return leader;
  }

  /// The pieces that an odd number of the edges hold.
  [[nodiscard]] std::set<Segment> odd_pieces(std::span<const Segment> edges, double reach) const {
    const std::map<VertexId, VertexId> leader = clusters(reach);
    std::set<Segment> odd;
    for (const Segment edge : edges) {
      for_pieces(edge, reach, [&](Segment piece) {
        piece = undirected(leader.at(piece.a), leader.at(piece.b));
        if (piece.a != piece.b && odd.erase(piece) == 0) odd.insert(piece);
      });
    }
    return odd;
  }

  [[nodiscard]] bool rings_cross() const {
    const Mesh flat = flat_triangles(edges_);
    const TriangleTree tree(flat, points_);
    bool found = false;
    for (const Segment s : edges_) {
      tree.visit_along(points_[s.a], points_[s.b], 0, [&](TriangleId t) {
        const auto [c, d] = edges_[t];
        found = found || (turn_of(s.a, s.b, c) * turn_of(s.a, s.b, d) < 0 &&
                          turn_of(c, d, s.a) * turn_of(c, d, s.b) < 0);
      });
      if (found) break;
    }
    return found;
  }

  /// Returns the distance within which they agree.
  double compare_boundaries(const Mesh& mesh) {
    Violations repeated;
    const Buffer<HalfedgeId> twin = match_edges(mesh, points_.size(), repeated);
    std::vector<Segment> boundary;
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
      if (twin[h] == none) boundary.push_back({mesh.origin[h], mesh.target(h)});
    }
    const std::set<Segment> wanted = odd_pieces(edges_, 0);
    const std::set<Segment> found = odd_pieces(boundary, 0);
    const Box box = bounding_box(points_);
    const double size = std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
    const bool may_round = !std::ranges::includes(given_, used_) || rings_cross();
    if (wanted == found) return may_round ? 0x1p-46 * size : 0;
    // A vertex may be just within one reach of a ring, and just beyond it from the mesh's edge.
    const double furthest =
        std::max(0x1p-38 * size, options_.tolerance * std::max(box.width(), box.height()));
    for (int exponent = -48; may_round && std::ldexp(size, exponent - 2) < furthest;
         exponent += 2) {
      const double reach = std::min(std::ldexp(size, exponent), furthest);
      cover_.is_rounded = odd_pieces(edges_, reach) == odd_pieces(boundary, reach);
      if (cover_.is_rounded) return std::max(0x1p-38 * size, reach);
    }
    const double shown = may_round ? 0x1p-44 * size : 0;
    const std::array sides{odd_pieces(edges_, shown), odd_pieces(boundary, shown)};
    for (std::size_t side = 0; side < 2; ++side) {
      for (const auto [a, b] : sides[side]) {
        if (sides[1 - side].contains({a, b})) continue;
        report(
            side == 0 ? Rule::constraint : Rule::hull, {a, b},
            fmt::format(
                "from {} to {} {}", place(a), place(b),
                side == 0
                    ? "the polygon has an edge, but the mesh is on both sides of it or on neither"
                    : "the mesh ends, but the polygon has no edge"));
      }
    }
    return shown;
  }

  void check_circles(const Mesh& mesh, double reach) {
    const Mesh flat = flat_triangles(edges_);
    const TriangleTree rings(flat, points_);
    const auto is_on_a_ring = [&](Point p, Point q) {
      bool found = false;
      rings.visit_along(p, p, reach, [&](TriangleId t) {
        const Point a = points_[edges_[t].a];
        const Point b = points_[edges_[t].b];
        const auto holds = [&](Point r) {
          return reach > 0 ? squared_distance_to_segment(r, a, b) <= reach * reach
                           : !(r < std::min(a, b)) && !(std::max(a, b) < r) && turn(a, b, r) == 0;
        };
        found = found || (a != b && holds(p) && holds(q));
      });
      return found;
    };
    Violations repeated;
    const Buffer<HalfedgeId> twin = match_edges(mesh, points_.size(), repeated);
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
      if (twin[h] == none || twin[h] < h) continue;
      const auto [a, b, c, d] =
          std::array{mesh.origin[h], mesh.target(h), mesh.apex(h), mesh.apex(twin[h])};
      if (circle_side(points_[a], points_[b], points_[c], points_[d]) > 0 &&
          !is_on_a_ring(points_[a], points_[b]))
        report(Rule::empty_circle, {a, b, c, d},
               fmt::format("point {} is inside the circle of triangle ({}, {}, {})", d, a, b, c));
    }
  }

  Points points_;
  CoverOptions options_;
  std::vector<VertexId> corners_;
  std::vector<Segment> edges_;
  std::set<VertexId> used_;
  std::set<VertexId> given_;
  std::vector<Segment> all_;  ///< Each vertex, as an edge of no length.
  Mesh dots_;
  std::optional<TriangleTree> dot_tree_;
  Cover cover_;
};

}  // namespace

Cover check_cover(const Mesh& mesh, Points points, std::span<const Segment> edges,
                  std::span<const VertexId> vertices, const CoverOptions& options) {
  for (const VertexId v : mesh.origin) {
    if (v >= points.size() || !is_valid_point(points[v]))
      return {{{Rule::index, {}, fmt::format("vertex {} is no valid point", v)}}};
  }
  return CoverCheck(mesh, points, edges, vertices, options).run();
}

}  // namespace tinbench::oracle
