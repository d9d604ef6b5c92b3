#include "algorithms/triangulate/convex_curve.hpp"

#include <algorithm>

#include "algorithms/core/angle_sort.hpp"
#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/median_split.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/core/siblings.hpp"

namespace tinbench {
namespace {

template <class Kernel>
class CurveBuilder {
 public:
  CurveBuilder(Kernel kernel, Sites sites) : kernel_(kernel), sites_(std::move(sites)) {}

  std::optional<Mesh> run() && {
    if (!find_hull()) return std::nullopt;  // Fallback: too many points are inside.
    resize_triangles(mesh_, sites_.size() + 2 * strays_.size());
    leaving_.resize(sites_.size() + strays_.size());
    with_best_instructions([&] { insert_hull(); });
    if (!insert_strays()) return std::nullopt;  // Fallback: they are far from the hull.
    resize_triangles(mesh_, end_ / 3);
    for (VertexId& v : mesh_.origin) v = sites_.ids[v];
    return std::move(mesh_);
  }

 private:
  /// A site that is no corner of the hull, and a corner near it.
  struct Stray {
    Site site;
    VertexId near;
  };

  /// An edge with the cavity on its right, and its half-edge, if it has a triangle on its left.
  struct Edge {
    VertexId from;
    VertexId to;
    HalfedgeId outside;
  };

  /// Graham's scan. It leaves in sites_ a strictly convex polygon, whatever the angles' rounding.
  bool find_hull() {
    Point* p = sites_.points.data();
    VertexId* ids = sites_.ids.data();
    const std::size_t most_strays = sites_.size() * tuning.curve_strays / 1024;
    VertexId begin = 0;
    VertexId end = 0;
    const auto is_dent = [&](Point a, VertexId b, Point c) {
      if (kernel_.orientation(a, p[b], c) > 0) [[likely]]
        return false;
      strays_.push_back({{p[b], ids[b]}, b});
      return true;
    };
    for (VertexId v = 0; v < sites_.size(); ++v) {
      while (end > 1 && is_dent(p[end - 2], end - 1, p[v])) --end;
      p[end] = p[v];
      ids[end++] = ids[v];
    }
    for (VertexId size = 0; std::exchange(size, end - begin) != end - begin && size > 2;) {
      if (is_dent(p[end - 2], end - 1, p[begin]))
        --end;
      else if (is_dent(p[end - 1], begin, p[begin + 1]))
        ++begin;
    }
    sites_.points.resize(end);
    sites_.ids.resize(end);
    sites_.points.erase(sites_.points.begin(), sites_.points.begin() + begin);
    sites_.ids.erase(sites_.ids.begin(), sites_.ids.begin() + begin);
    const VertexId size = sites_.size();
    std::size_t peaks = 0;
    for (VertexId a = size - 2, b = size - 1, c = 0; size > 2 && c < size;
         a = std::exchange(b, c++))
      peaks += p[a] < p[b] && p[c] < p[b] ? 1 : 0;
    return peaks == 1 && strays_.size() <= most_strays;
  }

  /// In rounds, each of which doubles the vertices: of every two, one is chosen at random.
  void insert_hull() {
    std::vector<Buffer<VertexId>> rounds;
    const auto member = [&](std::size_t round, VertexId i) {
      return round == 0 ? i : rounds[round - 1][i];
    };
    const auto size_of = [&](std::size_t round) {
      return round == 0 ? sites_.size() : static_cast<VertexId>(rounds[round - 1].size());
    };
    // The first vertex is in every round, so that each other has one before it.
    while (size_of(rounds.size()) > 4) {
      const std::size_t round = rounds.size();
      Buffer<VertexId> half((size_of(round) + 1) / 2);
      for (VertexId i = 0; i < half.size(); ++i)
        half[i] = member(
            round, i == 0
                       ? 0
                       : std::min(2 * i + (static_cast<VertexId>(hash(i + half.size()) >> 32) & 1),
                                  size_of(round) - 1));
      rounds.push_back(std::move(half));
    }
    const std::size_t top = rounds.size();
    for (VertexId k = 0; k < 3; ++k) {
      mesh_.origin[k] = member(top, k);
      mesh_.twin[k] = none;
      leaving_[member(top, k)] = k;
    }
    end_ = 3;
    if (size_of(top) == 4) insert_on_hull(member(top, 3), leaving_[member(top, 2)]);
    for (std::size_t round = top; round-- > 0;) {
      for (VertexId pair = 0; 2 * pair + 1 < size_of(round); ++pair) {
        const VertexId i = 2 * pair + (rounds[round][pair] == member(round, 2 * pair) ? 1 : 0);
        insert_on_hull(member(round, i), leaving_[member(round, i - 1)]);
      }
    }
  }

  /// Requires: v is on the hull edge h, or beyond it and no other.
  void insert_on_hull(VertexId v, HalfedgeId h) {
    const VertexId from = mesh_.origin[h];
    pending_[0] = {from, mesh_.origin[Siblings(h).next], h};
    free_[0] = std::exchange(end_, end_ + 3);
    const auto [first, last] = fill_cavity(v, 1, 1);
    mesh_.twin[first] = mesh_.twin[last] = none;
    leaving_[from] = first;
    leaving_[v] = last;
  }

  /// Joins v to the rim of its cavity, depth first from the pending edges, so that the rim comes in
  /// clockwise order about v. Returns the spokes at its two ends, which have no twins yet.
  std::array<HalfedgeId, 2> fill_cavity(VertexId v, std::size_t pending, std::size_t free) {
    VertexId* origin = mesh_.origin.data();
    HalfedgeId* twin = mesh_.twin.data();
    const Point* points = sites_.points.data();
    HalfedgeId first = none;
    HalfedgeId last = none;
    while (pending > 0) {
      auto [from, to, h] = pending_[--pending];
      while (h != none) {
        const Siblings siblings(h);
        const VertexId apex = origin[siblings.previous];
        if (!kernel_.in_circle(points[from], points[to], points[apex], points[v])) break;
        kernel_.count(&Counters::edges_replaced);
        if (std::max(pending, free) + 1 >= free_.size()) [[unlikely]] {
          pending_.resize(2 * free_.size());
          free_.resize(2 * free_.size());
        }
        free_[free++] = static_cast<HalfedgeId>(siblings.first);
        pending_[pending++] = {apex, to, twin[siblings.next]};
        to = apex;
        h = twin[siblings.previous];
      }
      const HalfedgeId slot = free_[--free];
      origin[slot] = to;
      origin[slot + 1] = from;
      origin[slot + 2] = v;
      twin[slot] = h;
      *(h != none ? twin + h : &leaving_[to]) = slot;
      twin[slot + 1] = last;
      *(last != none ? twin + last : &first) = slot + 1;
      last = slot + 2;
    }
    return {first, last};
  }

  /// In random order, since those deep inside have large cavities.
  bool insert_strays() {
    std::ranges::sort(strays_, std::less<>(), [](const Stray& s) { return hash(s.site.id); });
    const VertexId corners = sites_.size();
    std::size_t patience = tuning.curve_strays * corners / 2;
    for (const auto& [site, near] : strays_) {
      HalfedgeId h = leaving_[std::min(near, corners - 1)];
      HalfedgeId on_hull = none;
      for (int inside = 0; inside < 3;) {
        const int side = kernel_.orientation(sites_.points[mesh_.origin[h]],
                                             sites_.points[mesh_.target(h)], site.point);
        if (patience-- == 0 || (side < 0 && mesh_.twin[h] == none)) return false;
        on_hull = side < 0 ? none : (side == 0 && mesh_.twin[h] == none ? h : on_hull);
        inside = side < 0 ? 1 : inside + 1;
        h = next(side < 0 ? mesh_.twin[h] : h);
      }
      insert_inside(site, h, on_hull);
    }
    return true;
  }

  /// Requires: the triangle of h holds the site, which is on its edge `on_hull` unless that is
  /// none.
  void insert_inside(const Site& site, HalfedgeId h, HalfedgeId on_hull) {
    const std::array sides{h, next(h), previous(h)};
    for (const HalfedgeId side : sides) {
      if (sites_.points[mesh_.origin[side]] != site.point) continue;
      VertexId& id = sites_.ids[mesh_.origin[side]];
      id = std::min(id, site.id);
      return;
    }
    const VertexId v = sites_.size();
    sites_.points.push_back(site.point);
    sites_.ids.push_back(site.id);
    if (on_hull != none) return insert_on_hull(v, on_hull);
    for (std::size_t k = 0; k < 3; ++k) {
      pending_[k] = {mesh_.target(sides[k]), mesh_.origin[sides[k]], mesh_.twin[sides[k]]};
      free_[k] = k == 0 ? h / 3 * 3 : std::exchange(end_, end_ + 3);
    }
    const auto [first, last] = fill_cavity(v, 3, 3);
    link(mesh_, first, last);
  }

  Kernel kernel_;
  Sites sites_;
  std::vector<Stray> strays_;
  Mesh mesh_;
  HalfedgeId end_ = 0;
  Buffer<HalfedgeId> leaving_;  ///< For each vertex on the hull, its edge there.
  std::vector<Edge> pending_ = std::vector<Edge>(8);
  std::vector<HalfedgeId> free_ = std::vector<HalfedgeId>(8);
};

}  // namespace

std::optional<Mesh> triangulate_convex_curve(Points points, Point centre, Counters* counters) {
  if (tuning.curve_strays == 0) return std::nullopt;
  return with_kernel(counters, [&](auto kernel) {
    return CurveBuilder(kernel, sorted_by_angle(points, centre)).run();
  });
}

}  // namespace tinbench
