// Local checks prove the whole. If every triangle is counter-clockwise and every inner edge is
// paired, then the number of triangles over a position equals the number of times that the boundary
// winds around it. So a boundary that is one convex loop, wound once, rules out overlaps and holes;
// and with every point used, that loop is the convex hull. Any other boundary takes a sweep.

#include "oracles/verify.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <unordered_map>

#include "algorithms/core/hash.hpp"
#include "oracles/boundary_sweep.hpp"
#include "oracles/exact.hpp"
#include "oracles/followed_segments.hpp"

namespace tinbench {
namespace {

/// Items grouped under small keys, by a counting sort.
class Groups {
 public:
  template <class Key>
  Groups(std::size_t keys, std::uint32_t items, const Key& key)
      : starts_(keys + 2, 0), items_(items) {
    for (std::uint32_t i = 0; i < items; ++i) ++starts_[key(i) + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t i = 0; i < items; ++i) items_[starts_[key(i) + 1]++] = i;
  }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t key) const {
    return std::span(items_).subspan(starts_[key], starts_[key + 1] - starts_[key]);
  }

 private:
  Buffer<std::uint32_t> starts_;
  Buffer<std::uint32_t> items_;
};

/// The vertex at each of some positions, in a table with linear probing. The library's own search
/// for repeats is not used, since this checks code that depends on it.
class PositionTable {
 public:
  struct Entry {
    Point position{};
    bool is_taken = false;
    VertexId vertex = none;
  };

  explicit PositionTable(std::size_t most) : entries_(most + most / 2 + 64, Entry()) {}

  /// The entry of a position, or the free one where it belongs.
  Entry& find(Point p) {
    std::size_t at = pick(hash(p), entries_.size());
    while (entries_[at].is_taken && entries_[at].position != p)
      at = at + 1 < entries_.size() ? at + 1 : 0;
    return entries_[at];
  }

  void prefetch(Point p) const { __builtin_prefetch(&entries_[pick(hash(p), entries_.size())]); }

 private:
  Buffer<Entry> entries_;
};

class Verifier {
 public:
  Verifier(const Mesh& mesh, Points points, const VerifyOptions& options)
      : mesh_(mesh), points_(points), options_(options), stand_in_(points.size(), none) {}

  Violations run() && {
    if (!check_indices()) return std::move(found_);
    if (mesh_.origin.empty()) {
      check_collinear();
      return std::move(found_);
    }
    pair_edges();
    if (options_.partial && found_.empty()) {
      if (const std::optional<Mesh> joined = welded()) return verify(*joined, points_, options_);
    }
    find_stand_ins();
    if (!options_.partial) check_boundary();
    check_segments();
    check_triangles();
    if (options_.partial && !is_folded()) check_partial_boundary();
    std::ranges::stable_sort(found_, {}, &Violation::rule);
    return std::move(found_);
  }

 private:
  template <class... Values>
  void report(Rule rule, std::vector<VertexId> involved, fmt::format_string<Values...> format,
              Values&&... values) {
    if (++reported_[rule] > max_violations_per_rule) return;
    found_.push_back(
        {rule, std::move(involved), fmt::format(format, std::forward<Values>(values)...)});
  }

  bool check_indices() {
    if (mesh_.origin.size() % 3 != 0)
      report(Rule::index, {}, "the number of corners is no multiple of three");
    for (HalfedgeId h = 0; h < mesh_.halfedge_count(); ++h) {
      if (mesh_.origin[h] < points_.size()) {
        stand_in_[mesh_.origin[h]] = mesh_.origin[h];
      } else {
        report(Rule::index, {}, "triangle {} names point {}, but there are {} points", h / 3,
               mesh_.origin[h], points_.size());
      }
    }
    return found_.empty();
  }

  void check_collinear() {
    const auto other = std::ranges::find_if(points_, [&](Point p) { return p != points_[0]; });
    for (auto third = other; third != points_.end(); ++third) {
      if (oracle::turn(points_[0], *other, *third) == 0) continue;
      const auto b = static_cast<VertexId>(other - points_.begin());
      const auto c = static_cast<VertexId>(third - points_.begin());
      report(Rule::triangle_count, {0, b, c},
             "there are no triangles, but points 0, {} and {} are not collinear", b, c);
      return;
    }
  }

  void pair_edges() {
    twin_ = mesh_.twin;
    if (!twin_.empty() && twin_.size() != mesh_.origin.size()) {
      report(Rule::pairing, {}, "there are {} twins for {} half-edges", twin_.size(),
             mesh_.origin.size());
    }
    for (HalfedgeId h = 0; h < twin_.size() && found_.empty(); ++h) {
      const HalfedgeId g = twin_[h];
      if (g == none || (g < twin_.size() && twin_[g] == h && mesh_.origin[g] == mesh_.target(h)))
        continue;
      report(Rule::pairing, {mesh_.origin[h], mesh_.target(h)},
             "the stored twin of edge ({}, {}) is not its reverse", mesh_.origin[h],
             mesh_.target(h));
    }
    if (twin_.empty() || !found_.empty() || options_.partial) {
      matched_ = match_edges(mesh_, points_.size(), found_);
      twin_ = matched_;
    }
  }

  [[nodiscard]] std::vector<Segment> boundary_edges() const {
    std::vector<Segment> edges;
    for (HalfedgeId h = 0; h < twin_.size(); ++h) {
      if (twin_[h] == none) edges.push_back({mesh_.origin[h], mesh_.target(h)});
    }
    return edges;
  }

  /// The mesh with one vertex for each position on its boundary, if it has more. A seam of repeated
  /// points would otherwise hide its edges from the tests.
  [[nodiscard]] std::optional<Mesh> welded() const {
    std::map<Point, VertexId> first;
    std::map<VertexId, VertexId> repeats;
    for (const Segment edge : boundary_edges()) {
      const VertexId kept = first.emplace(points_[edge.a], edge.a).first->second;
      if (kept != edge.a) repeats[edge.a] = kept;
    }
    if (repeats.empty()) return std::nullopt;
    Mesh joined{mesh_.origin};
    for (VertexId& v : joined.origin) v = repeats.contains(v) ? repeats[v] : v;
    return joined;
  }

  /// Whether a triangle is flat or reversed, or lies on the same side of an edge as another.
  [[nodiscard]] bool is_folded() const {
    return std::ranges::any_of(found_, [](const Violation& v) { return v.rule <= Rule::overlap; });
  }

  void check_partial_boundary() {
    if (std::optional<Violation> fault = oracle::sweep_boundary(boundary_edges(), points_))
      found_.push_back(std::move(*fault));
  }

  /// A point that is no vertex must repeat one.
  void find_stand_ins() {
    vertex_count_ = points_.size() - std::ranges::count(stand_in_, none);
    if (vertex_count_ == points_.size()) return;
    PositionTable unused(points_.size() - vertex_count_);
    const auto entry_of = [&](VertexId v) -> PositionTable::Entry& {
      unused.prefetch(points_[std::min<std::size_t>(v + 16, points_.size() - 1)]);
      return unused.find(points_[v]);
    };
    for (VertexId v = 0; v < points_.size(); ++v) {
      if (stand_in_[v] == none) entry_of(v) = {points_[v], true};
    }
    for (VertexId v = 0; v < points_.size(); ++v) {
      if (stand_in_[v] == none) continue;
      if (PositionTable::Entry& entry = entry_of(v); entry.is_taken) entry.vertex = v;
    }
    for (VertexId v = 0; v < points_.size(); ++v) {
      if (stand_in_[v] == none) stand_in_[v] = entry_of(v).vertex;
      if (stand_in_[v] == none && !options_.partial) {
        report(Rule::unused_point, {v}, "point {} at ({}, {}) is in no triangle", v, points_[v].x,
               points_[v].y);
      }
    }
  }

  void check_boundary() {
    Buffer<VertexId> successor(points_.size(), none);
    std::vector<VertexId> boundary;
    for (HalfedgeId h = 0; h < twin_.size(); ++h) {
      if (twin_[h] != none) continue;
      const VertexId v = mesh_.origin[h];
      if (std::exchange(successor[v], mesh_.target(h)) != none)
        report(Rule::hull, {v}, "the boundary passes point {} twice", v);
      boundary.push_back(v);
    }
    // The lexicographic order has one peak along a convex loop that winds once.
    std::vector<VertexId> peaks;
    for (const VertexId a : boundary) {
      const VertexId b = successor[a];
      const VertexId c = successor[b];
      if (c == none) continue;  // Only if edges could not be paired, which is reported.
      const int turn = oracle::turn(points_[a], points_[b], points_[c]);
      const bool reverses = (points_[a] < points_[b]) != (points_[b] < points_[c]);
      if (turn < 0 || (turn == 0 && reverses))
        report(Rule::hull, {a, b, c}, "the boundary is not convex at point {}", b);
      if (reverses && points_[a] < points_[b]) peaks.push_back(b);
    }
    if (peaks.size() != 1 && reported_[Rule::hull] == 0) {
      report(Rule::overlap, peaks, "the boundary winds {} times, not once", peaks.size());
    }
    if (mesh_.triangle_count() + 2 + boundary.size() != 2 * vertex_count_) {
      report(Rule::triangle_count, {}, "{} triangles cannot join {} points with {} on the boundary",
             mesh_.triangle_count(), vertex_count_, boundary.size());
    }
  }

  void check_segments() {
    if (options_.segments.empty()) return;
    exempt_.resize(twin_.size());
    const Groups around(points_.size(), mesh_.halfedge_count(),
                        [&](HalfedgeId h) { return mesh_.origin[h]; });
    std::vector<Segment> broken;
    for (const auto [a, b] : options_.segments) {
      if (a >= points_.size() || b >= points_.size()) {
        report(Rule::index, {}, "segment ({}, {}) names a missing point", a, b);
        continue;
      }
      VertexId at = stand_in_[a];
      while (at != none && points_[at] != points_[b])
        at = step_towards(around[at], points_[at], points_[b]);
      if (at != none || points_[a] == points_[b]) continue;
      if (options_.partial) {
        broken.push_back({a, b});
      } else {
        report(Rule::constraint, {a, b}, "segment ({}, {}) is not a chain of edges", a, b);
      }
    }
    if (broken.empty()) return;
    for (const auto [a, b] : oracle::follow_trimmed_segments(mesh_, points_, broken, false, found_))
      step_towards(around[a], points_[a], points_[b]);
  }

  /// The neighbour that lies on the way to `goal`, if any; its edge becomes exempt.
  VertexId step_towards(std::span<const HalfedgeId> leaving, Point from, Point goal) {
    for (const HalfedgeId out : leaving) {
      for (const auto& [h, v] :
           {std::pair(out, mesh_.target(out)), {previous(out), mesh_.apex(out)}}) {
        const Point p = points_[v];
        const bool between = (from < p && p < goal) || (goal < p && p < from);
        if (p != goal && !(between && oracle::turn(from, goal, p) == 0)) continue;
        exempt_[h] = true;
        if (twin_[h] != none) exempt_[twin_[h]] = true;
        return v;
      }
    }
    return none;
  }

  void check_triangles() {
    constexpr HalfedgeId lookahead = 48;
    for (HalfedgeId first = 0; first < twin_.size(); first += 3) {
      for (HalfedgeId h = first + lookahead; h < first + lookahead + 3 && h < twin_.size(); ++h) {
        __builtin_prefetch(&points_[mesh_.origin[h]]);
      }
      const VertexId a = mesh_.origin[first];
      const VertexId b = mesh_.origin[first + 1];
      const VertexId c = mesh_.origin[first + 2];
      if (const int turn = oracle::turn(points_[a], points_[b], points_[c]); turn <= 0) {
        report(Rule::orientation, {a, b, c}, "triangle ({}, {}, {}) {}", a, b, c,
               turn == 0 ? "is flat" : "turns against the rest");
        continue;
      }
      for (HalfedgeId h = first; h < first + 3; ++h) {
        if (twin_[h] < h && (exempt_.empty() || !exempt_[h])) check_edge(h);
      }
    }
  }

  void check_edge(HalfedgeId h) {
    const VertexId a = mesh_.origin[h];
    const VertexId b = mesh_.target(h);
    const VertexId c = mesh_.apex(h);
    const VertexId d = mesh_.apex(twin_[h]);
    const Points p = points_;
    if (options_.edges == VerifyOptions::Edges::delaunay &&
        oracle::circle_side(p[a], p[b], p[c], p[d]) > 0 &&
        !(options_.excuse_circle && options_.excuse_circle(p[a], p[b], p[c], p[d]))) {
      report(Rule::empty_circle, {a, b, c, d},
             "point {} is inside the circle of triangle ({}, {}, {})", d, a, b, c);
    }
    if (options_.edges == VerifyOptions::Edges::shortest_diagonal &&
        oracle::length_order(p[c], p[d], p[a], p[b]) < 0 && oracle::turn(p[c], p[d], p[b]) > 0 &&
        oracle::turn(p[d], p[c], p[a]) > 0) {
      report(Rule::criterion, {a, b, c, d},
             "edge ({}, {}) is longer than the other diagonal ({}, {})", a, b, c, d);
    }
  }

  const Mesh& mesh_;
  Points points_;
  const VerifyOptions& options_;
  Buffer<VertexId> stand_in_;  ///< Per point: the vertex at its position, or none.
  std::size_t vertex_count_ = 0;
  std::span<const HalfedgeId> twin_;
  Buffer<HalfedgeId> matched_;
  std::vector<bool> exempt_;
  Violations found_;
  std::unordered_map<Rule, std::size_t> reported_;
};

}  // namespace

Violations verify(const Mesh& mesh, Points points, const VerifyOptions& options) {
  return Verifier(mesh, points, options).run();
}

Buffer<HalfedgeId> match_edges(const Mesh& mesh, std::size_t vertex_count, Violations& violations) {
  const Groups by_lower_end(vertex_count, mesh.halfedge_count(),
                            [&](HalfedgeId h) { return std::min(mesh.origin[h], mesh.target(h)); });
  Buffer<HalfedgeId> twin(mesh.origin.size(), none);
  std::vector<std::pair<VertexId, HalfedgeId>> edges;
  std::size_t repeats = 0;
  for (VertexId low = 0; low < vertex_count; ++low) {
    edges.clear();
    for (const HalfedgeId h : by_lower_end[low])
      edges.emplace_back(std::max(mesh.origin[h], mesh.target(h)), h);
    std::ranges::sort(edges);
    for (std::size_t i = 1; i < edges.size(); ++i) {
      if (edges[i].first != edges[i - 1].first) continue;
      const HalfedgeId g = edges[i - 1].second;
      const HalfedgeId h = edges[i].second;
      if (mesh.origin[g] != mesh.origin[h] && twin[g] == none) {
        twin[g] = h;
        twin[h] = g;
      } else if (++repeats <= max_violations_per_rule) {
        violations.push_back({Rule::overlap,
                              {mesh.origin[h], mesh.target(h)},
                              fmt::format("two triangles lie on the same side of edge ({}, {})",
                                          mesh.origin[h], mesh.target(h))});
      }
    }
  }
  return twin;
}

void turn_counter_clockwise(std::span<VertexId> corners, Points points) {
  for (std::size_t h = 0; h + 2 < corners.size(); h += 3) {
    const std::span v = corners.subspan(h, 3);
    if (std::ranges::max(v) < points.size() &&
        oracle::turn(points[v[0]], points[v[1]], points[v[2]]) < 0)
      std::swap(v[0], v[1]);
  }
}

bool reverse_if_clockwise(Mesh& mesh, Points points) {
  Buffer<VertexId>& v = mesh.origin;
  // The sum of the turns of every `step`-th triangle. One with a bad index counts as neither way.
  const auto balance = [&](std::size_t step) {
    std::ptrdiff_t sum = 0;
    for (std::size_t h = 0; h + 2 < v.size(); h += 3 * step) {
      if (std::max({v[h], v[h + 1], v[h + 2]}) < points.size())
        sum += oracle::turn(points[v[h]], points[v[h + 1]], points[v[h + 2]]);
    }
    return sum;
  };
  // A sample spares a pass over a large mesh that is plainly counter-clockwise.
  constexpr std::ptrdiff_t sampled = 1000;
  if (balance(mesh.triangle_count() / sampled + 1) > sampled / 2 || balance(1) >= 0) return false;
  for (std::size_t h = 0; h + 2 < v.size(); h += 3) std::swap(v[h + 1], v[h + 2]);
  mesh.twin.clear();
  return true;
}

}  // namespace tinbench
