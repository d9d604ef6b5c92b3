#include "tests/support/brute_meshes.hpp"

#include "algorithms/core/circumcircle.hpp"

namespace tinbench::test::brute {
namespace {

using Triangles = std::vector<Triangle>;

std::array<Edge, 3> edges_of(const Triangle& t) {
  return {{{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}}};
}
bool has_corner(const Triangle& t, Point p) { return std::ranges::count(t, p) > 0; }
bool has_edge(const Triangle& t, const Edge& e) { return std::ranges::count(edges_of(t), e) > 0; }
double distance(Point a, Point b) { return std::sqrt(squared_length(a - b)); }

/// The side of a line, with a point that was rounded onto it counting as on it.
int side(const Edge& e, Point p) {
  return std::abs(cross(e[1] - e[0], p - e[0])) <= 1e-13 * squared_length(e[1] - e[0])
             ? 0
             : orientation(e[0], e[1], p);
}

bool lies_on(const Edge& e, Point p) { return side(e, p) == 0 && dot(e[0] - p, e[1] - p) <= 0; }

/// Whether an edge of the triangle has all these points on it or outside it.
bool shuts_out(const Triangle& t, Points points) {
  return std::ranges::any_of(edges_of(t), [&](const Edge& e) {
    return std::ranges::all_of(points, [&](Point p) { return orientation(e[0], e[1], p) <= 0; });
  });
}

bool cuts(const Edge& segment, const Triangle& t) {
  const auto [low, high] =
      std::minmax({side(segment, t[0]), side(segment, t[1]), side(segment, t[2])});
  return low < 0 && high > 0 && !shuts_out(t, segment);
}

bool is_on_hull(const Edge& e, Points points) {
  return std::ranges::all_of(points, [&](Point p) { return orientation(e[0], e[1], p) >= 0; });
}

bool follows_segment(const Edge& e, const MeshTerms& terms) {
  return std::ranges::any_of(terms.segments,
                             [&](const Edge& s) { return lies_on(s, e[0]) && lies_on(s, e[1]); });
}

double extent_of(Points points) {
  return std::max(bounding_box(points).width(), bounding_box(points).height());
}

/// Whether one of the four is within `limit` of the circle through the others.
bool is_nearly_cocircular(std::array<Point, 4> p, double limit) {
  for (int i = 0; i < 4; ++i, std::ranges::rotate(p, p.begin() + 1)) {
    if (orientation(p[0], p[1], p[2]) == 0) continue;
    const Circle circle = circumcircle(p[0], p[1], p[2]);
    if (std::abs(distance(circle.centre, p[3]) - circle.radius) < limit) return true;
  }
  return false;
}

/// No overlap, no T-junction, no segment through a triangle, and no edge that should be flipped.
bool is_sound(const Triangles& triangles, Points points, const MeshTerms& terms) {
  const double limit = terms.contract.allowances.tolerance * extent_of(points);
  for (const Triangle& t : triangles) {
    if (std::ranges::any_of(terms.segments, [&](const Edge& s) { return cuts(s, t); }))
      return false;
    for (const Triangle& u : triangles) {
      if (&t == &u) continue;
      if (!shuts_out(t, u) && !shuts_out(u, t)) return false;
      if (std::ranges::any_of(u, [&](Point p) { return !has_corner(t, p) && holds(t, p); }))
        return false;
      for (int k = 0; k < 3 && !terms.contract.any_edges; ++k) {
        const Edge shared{u[(k + 2) % 3], u[(k + 1) % 3]};
        if (has_edge(t, shared) && side_of_circle(t[0], t[1], t[2], u[k]) > 0 &&
            !(terms.segments_are_exempt && follows_segment(shared, terms)) &&
            !is_nearly_cocircular({t[0], t[1], t[2], u[k]}, limit))
          return false;
      }
    }
  }
  return true;
}

bool is_whole(const Triangles& triangles, Points points) {
  const auto any = [&](const auto& test) { return std::ranges::any_of(triangles, test); };
  for (const Triangle& t : triangles) {
    for (const Edge& e : edges_of(t)) {
      if (!is_on_hull(e, points) && !any([&](const Triangle& u) {
            return has_edge(u, {e[1], e[0]});
          }))
        return false;
    }
  }
  return std::ranges::all_of(
      points, [&](Point p) { return any([&](const Triangle& t) { return has_corner(t, p); }); });
}

/// Those that pass `is_seed`, and those that can be reached from them over edges that are open.
template <class Seed, class Open>
std::set<Triangle> reached(const Triangles& triangles, const Seed& is_seed, const Open& is_open) {
  std::set<Triangle> found;
  for (std::size_t round = 0; round <= triangles.size(); ++round) {
    for (const Triangle& t : triangles) {
      const auto leads_here = [&](const Edge& e) {
        return is_open(e) && std::ranges::any_of(found, [&](const Triangle& u) {
                 return has_edge(u, {e[1], e[0]});
               });
      };
      if (!found.contains(t) && (is_seed(t) || std::ranges::any_of(edges_of(t), leads_here)))
        found.insert(t);
    }
  }
  return found;
}

bool circle_meets_hull(const Circle& circle, Points points) {
  for (const Point a : points) {
    for (const Point b : points) {
      if (a != b &&
          cross(b - a, circle.centre - a) / distance(a, b) <= circle.radius * (1 + 1e-12) &&
          is_on_hull({a, b}, points))
        return true;
    }
  }
  return false;
}

/// Whether the triangles are a right mesh, but for some in holes or, if allowed, along the hull.
bool has_only_allowed_gaps(const Triangles& triangles, Points points, const MeshTerms& terms) {
  std::vector<Edge> walls = terms.segments;
  for (const Triangle& t : triangles) std::ranges::copy(edges_of(t), std::back_inserter(walls));
  const Triangles whole = delaunay(points, walls);
  Triangles missing = whole;
  std::erase_if(missing, [&](const Triangle& t) {
    return std::ranges::any_of(
        triangles, [&](const Triangle& u) { return std::ranges::is_permutation(t, u); });
  });
  if (missing.size() + triangles.size() != whole.size() || !is_sound(whole, points, terms) ||
      !is_whole(whole, points))
    return false;

  const auto in_holes = reached(
      whole,
      [&](const Triangle& t) {
        return std::ranges::any_of(terms.holes, [&](Point p) { return holds(t, p); });
      },
      [&](const Edge& e) { return !follows_segment(e, terms); });
  const auto open = reached(
      missing,
      [&](const Triangle& t) {
        return std::ranges::any_of(edges_of(t),
                                   [&](const Edge& e) { return is_on_hull(e, points); });
      },
      [](const Edge&) { return true; });
  return std::ranges::all_of(missing, [&](const Triangle& t) {
    const Circle circle = circumcircle(t[0], t[1], t[2]);
    return in_holes.contains(t) || (terms.contract.allowances.partial_hull && open.contains(t) &&
                                    circle_meets_hull(circle, points) &&
                                    (!triangles.empty() || circle.radius >= extent_of(points)));
  });
}

}  // namespace

Triangles delaunay(Points points, const std::vector<Edge>& walls) {
  const std::set<Point> distinct(points.begin(), points.end());
  Triangles found;
  for (const Point a : distinct) {
    for (const Point b : distinct) {
      for (const Point c : distinct) {
        const Triangle t{a, b, c};
        if (!(a < b && a < c) || orientation(a, b, c) <= 0 ||
            std::ranges::any_of(walls, [&](const Edge& e) { return cuts(e, t); }))
          continue;
        const auto spoils = [&](Point p) {
          const auto hides = [&](const Edge& e) {
            return side(e, centroid(t)) * side(e, p) < 0 &&
                   side({centroid(t), p}, e[0]) * side({centroid(t), p}, e[1]) <= 0;
          };
          return in_circle(a, b, c, p) && std::ranges::none_of(walls, hides);
        };
        if (std::ranges::none_of(distinct, spoils)) found.push_back(t);
      }
    }
  }
  return found;
}

std::optional<Triangles> triangles_in(const Mesh& mesh, Points points, bool any_turn) {
  Triangles triangles;
  std::set<int> turns;
  if (std::ranges::any_of(mesh.origin, [&](VertexId v) { return v >= points.size(); }))
    return std::nullopt;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
    Triangle& t = triangles.emplace_back(
        Triangle{points[mesh.origin[h]], points[mesh.origin[h + 1]], points[mesh.origin[h + 2]]});
    if (*turns.insert(orientation(t[0], t[1], t[2])).first < 0) std::swap(t[0], t[1]);
  }
  return turns.contains(0) || (turns.size() > 1 && !any_turn) ? std::nullopt
                                                              : std::optional(triangles);
}

bool is_right(const Triangles& triangles, Points given, const MeshTerms& terms) {
  const bool spans_area = std::ranges::any_of(given, [&](Point b) {
    return std::ranges::any_of(given, [&](Point c) { return orientation(given[0], b, c) != 0; });
  });
  if (!spans_area) return triangles.empty();
  // A point within the tolerance of a vertex need not be one itself.
  std::vector<Point> points(given.begin(), given.end());
  const double limit = terms.contract.allowances.tolerance * extent_of(given);
  std::erase_if(points, [&](Point p) {
    const auto is_near = [&](const Triangle& t) {
      return std::ranges::any_of(t, [&](Point q) { return distance(p, q) < limit; });
    };
    return std::ranges::any_of(triangles, is_near) &&
           std::ranges::none_of(triangles, [&](const Triangle& t) { return has_corner(t, p); });
  });
  if (!is_sound(triangles, given, terms)) return false;
  if (is_whole(triangles, points) || (terms.contract.trimmed && !triangles.empty())) return true;
  return (terms.contract.allowances.partial_hull || !terms.holes.empty()) &&
         has_only_allowed_gaps(triangles, points, terms);
}

}  // namespace tinbench::test::brute
