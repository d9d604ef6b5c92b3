#include "algorithms/edit/refine.hpp"

#include <bit>
#include <deque>
#include <map>
#include <numbers>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/facet.hpp"
#include "algorithms/edit/resolution.hpp"

namespace tinbench {

class Refiner {
 public:
  Refiner(Tin& tin, const RefineOptions& options)
      : tin_(tin),
        t_(tin.t_),
        mesh_(tin.t_.mesh),
        max_area_(options.max_area),
        max_area_at_(options.max_area_at),
        angle_(options.min_angle * std::numbers::pi / 180),
        squared_sine_(std::pow(std::sin(angle_), 2)),
        off_centre_(0.495 / std::tan(angle_ / 2)),
        first_added_(static_cast<VertexId>(t_.points.size())),
        limit_(options.max_added > 0 ? options.max_added : 200'000 + 200 * tin.vertex_count()),
        automatic_limit_(options.max_added == 0) {}

  RefineReport conform() {
    const auto is_bad = [&](HalfedgeId h) {
      return t_.fixed[h] != 0 && mesh_.apex(h) != ghost && mesh_.apex(mesh_.twin[h]) != ghost &&
             side_of_circle(at(mesh_.origin[h]), at(mesh_.target(h)), at(mesh_.apex(h)),
                            at(mesh_.apex(mesh_.twin[h]))) > 0;
    };
    do {
      for (const Segment s : tin_.segments()) segments_.push_back(s);
      while (!segments_.empty() && has_budget() && !tin_.is_flat()) {
        const HalfedgeId h = take_segment();
        if (h != none && is_bad(h)) split_segment(h);
      }
    } while (std::exchange(has_rerouted_, false));
    for (const auto [a, b] : tin_.is_flat() ? std::vector<Segment>() : tin_.segments()) {
      const HalfedgeId h = t_.find_edge(a, b);
      if (is_bad(h)) leave_unmended(h);
    }
    return report_;
  }

  Refined refine(const DomainMarker& domain) {
    if (tin_.is_flat()) return result();
    mark_domain(domain);
    do {
      for (HalfedgeId h = 0; h < mesh_.halfedge_count(); h += 3) examine(h);
      mend_all();
    } while (std::exchange(has_rerouted_, false));
    return result();
  }

 private:
  struct BadTriangle {
    HalfedgeId shortest;
    Corners corners;
  };

  /// A bucket queue by the length of the shortest edge. Mending small triangles first takes fewer
  /// points (Ungor 2004), since those also mend the larger ones around them.
  class ShortestFirst {
   public:
    [[nodiscard]] bool empty() const { return buckets_.empty(); }

    void add(const BadTriangle& bad, double squared_length) {
      buckets_[std::bit_cast<std::uint64_t>(squared_length) >> 50].push_back(bad);
    }

    BadTriangle take() {
      std::deque<BadTriangle>& first = buckets_.begin()->second;
      const BadTriangle bad = first.front();
      first.pop_front();
      if (first.empty()) buckets_.erase(buckets_.begin());
      return bad;
    }

   private:
    std::map<std::uint64_t, std::deque<BadTriangle>> buckets_;
  };

  void mend_all() {
    while (has_budget() && !(segments_.empty() && triangles_.empty())) {
      if (!segments_.empty()) {
        const HalfedgeId h = take_segment();
        if (h != none && (is_encroached(h) || is_encroached(mesh_.twin[h]))) split_segment(h);
        continue;
      }
      const BadTriangle bad = triangles_.take();
      const auto [a, b, c] = corners(mesh_, bad.shortest);
      if (a == bad.corners.a && b == bad.corners.b && c == bad.corners.c) split_triangle(bad);
    }
  }

  [[nodiscard]] Point at(VertexId v) const { return t_.points[v]; }
  [[nodiscard]] double length2(HalfedgeId h) const {
    return squared_length(at(mesh_.target(h)) - at(mesh_.origin[h]));
  }
  [[nodiscard]] bool is_inside(HalfedgeId h) const {
    return !tin_.in_domain_.empty() && tin_.in_domain_[h / 3] != 0;
  }
  bool has_budget() { return !(report_.hit_limit = report_.added >= limit_); }

  /// Whether an edge is so short that rounding changes the shape of its triangles.
  [[nodiscard]] bool is_near_resolution(HalfedgeId h) const {
    const Point p = at(mesh_.origin[h]);
    return length2(h) < std::max(0x1p-92 * squared_length(p), 1e-76);
  }

  /// A pair of points any closer, in one row of representable positions, has no good triangle.
  [[nodiscard]] double least_gap_at(Point p) const { return std::tan(angle_) * resolution_at(p); }

  void leave_unmended(HalfedgeId h) {
    ++report_.unmended;
    if (is_near_resolution(h)) report_.too_close = {at(mesh_.origin[h]), at(mesh_.target(h))};
  }

  HalfedgeId take_segment() {
    const auto [a, b] = segments_.front();
    segments_.pop_front();
    const HalfedgeId h = t_.find_edge(a, b);
    return h != none && t_.fixed[h] != 0 ? h : none;
  }

  /// A frame of four far points makes every boundary edge an inner one, which can be split at a
  /// rounded point without denting the hull.
  void mark_domain(const DomainMarker& domain) {
    const std::vector<VertexId> hull = tin_.hull();
    for (std::size_t i = 0; i < hull.size(); ++i)
      tin_.insert_segment(hull[i], hull[(i + 1) % hull.size()]);
    const Mesh before = tin_.mesh();
    const std::vector<bool> kept = domain ? domain(before, t_.points, tin_.segments())
                                          : std::vector<bool>(before.triangle_count(), true);

    const Box box = bounding_box(t_.points);
    const double reach = 2 * std::max({box.width(), box.height(), 64 * resolution_at(box.high)});
    for (const Point corner : {Point{-1, -1}, {1, -1}, {1, 1}, {-1, 1}})
      tin_.insert(box.centre() + reach * corner);
    first_added_ += frame_size;
    tin_.in_domain_.assign(mesh_.triangle_count(), 0);
    double pieces = 0;
    for (HalfedgeId h = 0; h < before.halfedge_count(); h += 3) {
      if (!kept[h / 3]) continue;
      const auto [a, b, c] = corners(before, h);
      tin_.in_domain_[t_.find_edge(a, b) / 3] = 1;
      pieces += cross(at(b) - at(a), at(c) - at(a)) / 2 / area_limit(a, b, c);
    }
    if (pieces > max_points)
      throw InputError("the largest area is too small: it would take over 500 million triangles");
    if (automatic_limit_) limit_ += static_cast<std::size_t>(4 * pieces);
  }

  [[nodiscard]] double area_limit(VertexId a, VertexId b, VertexId c) const {
    return max_area_at_ ? std::min(max_area_, max_area_at_(1.0 / 3 * (at(a) + at(b) + at(c))))
                        : max_area_;
  }

  [[nodiscard]] bool encroaches(Point p, HalfedgeId h) const {
    return dot(at(mesh_.origin[h]) - p, at(mesh_.target(h)) - p) < 0;
  }
  [[nodiscard]] bool is_encroached(HalfedgeId h) const {
    return is_inside(h) && encroaches(at(mesh_.apex(h)), h);
  }

  struct Quality {
    HalfedgeId shortest;
    bool too_large;
    bool too_sharp;
  };

  [[nodiscard]] Quality quality_of(HalfedgeId h) const {
    const std::array lengths{length2(h), length2(next(h)), length2(previous(h))};
    const auto k = std::ranges::min_element(lengths) - lengths.begin();
    const auto [a, b, c] = corners(mesh_, h);
    const double twice_area = cross(at(b) - at(a), at(c) - at(a));
    return {std::array{h, next(h), previous(h)}[k], twice_area > 2 * area_limit(a, b, c),
            twice_area * twice_area < squared_sine_ * lengths[(k + 1) % 3] * lengths[(k + 2) % 3]};
  }

  /// Whether a sharp input angle is to blame for the corner that faces this edge: it lies between
  /// two segments, or the edge joins two at equal distances from where they meet (Miller, Pav and
  /// Walkington 2003).
  [[nodiscard]] bool is_forced(HalfedgeId shortest) const {
    if (t_.fixed[next(shortest)] != 0 && t_.fixed[previous(shortest)] != 0) return true;
    const VertexId a = mesh_.origin[shortest];
    const VertexId b = mesh_.target(shortest);
    const Segment s = host_of(a);
    const Segment t = host_of(b);
    if (s.a == none || t.a == none || s == t) return false;
    const VertexId joint = s.a == t.a || s.a == t.b ? s.a : (s.b == t.a || s.b == t.b ? s.b : none);
    if (joint == none) return false;
    const double radius2 = squared_length(at(a) - at(joint));
    return std::abs(squared_length(at(b) - at(joint)) / radius2 - 1) < 0.002 &&
           length2(shortest) < radius2;
  }

  [[nodiscard]] Segment host_of(VertexId v) const {
    return v >= first_added_ && v - first_added_ < hosts_.size() ? hosts_[v - first_added_]
                                                                 : Segment{none, none};
  }

  /// Queues what is wrong with h's triangle.
  void examine(HalfedgeId h) {
    const bool conforming = tin_.in_domain_.empty();
    if (!conforming && !is_inside(h)) return;
    for (const HalfedgeId side : {h, next(h), previous(h)}) {
      if (t_.fixed[side] != 0 && (conforming || is_encroached(side)))
        segments_.push_back({mesh_.origin[side], mesh_.target(side)});
    }
    if (conforming) return;
    const auto [shortest, too_large, too_sharp] = quality_of(h);
    if (too_large || (too_sharp && !is_forced(shortest)))
      triangles_.add({shortest, corners(mesh_, shortest)}, length2(shortest));
  }

  VertexId add_point(Point p, double height, Segment host) {
    ++report_.added;
    hosts_.push_back(host);
    return tin_.add_point(p, height);
  }

  void examine_around(VertexId v) {
    t_.for_edges_from(v, [&](HalfedgeId h) { examine(h); });
  }

  /// Leads a constraint through an apex that is within rounding of it, since no point fits between.
  bool reroute(HalfedgeId edge) {
    for (const HalfedgeId h : {edge, mesh_.twin[edge]}) {
      const auto [a, b, apex] = corners(mesh_, h);
      if (apex == ghost || !encroaches(at(apex), h)) continue;
      const double reach = 2 * std::max(resolution_at(at(a)), resolution_at(at(b)));
      if (squared_length(at(b) - at(a)) * reach * reach <
          std::pow(precise_cross(at(a), at(b), at(apex)), 2))
        continue;
      // A bend of more than a few degrees is no rounding, and one between two constraints may
      // leave nothing of the domain.
      if (length2(h) < 1024 * reach * reach) continue;
      const auto joins_domain = [&](HalfedgeId side) { return is_inside(mesh_.twin[side]); };
      if (is_inside(h) && std::ranges::none_of(std::array{h, next(h), previous(h)}, joins_domain))
        continue;
      for (const HalfedgeId side : {next(h), previous(h)})
        t_.set_fixed(side, static_cast<std::uint8_t>(std::min(255, t_.fixed[side] + t_.fixed[h])));
      t_.set_fixed(h, 0);
      if (!tin_.in_domain_.empty()) tin_.in_domain_[h / 3] = tin_.in_domain_[mesh_.twin[h] / 3];
      tin_.suspects_.push_back(h);
      tin_.restore_delaunay();
      for (const VertexId v : {a, b, apex}) examine_around(v);
      return has_rerouted_ = true;
    }
    return false;
  }

  /// Whether splitting h at p leaves four triangles that turn the right way.
  [[nodiscard]] bool fits_on(HalfedgeId h, Point p) const {
    const HalfedgeId g = mesh_.twin[h];
    return is_valid_point(p) &&
           std::ranges::all_of(
               std::array{next(h), previous(h), next(g), previous(g)}, [&](HalfedgeId side) {
                 return orientation(at(mesh_.origin[side]), at(mesh_.target(side)), p) > 0;
               });
  }

  /// At the middle; but next to an input vertex, at a power of two from it, so that segments which
  /// meet there are split on the same circles and stop encroaching on each other.
  bool split_segment(HalfedgeId h) {
    if (reroute(h)) return true;
    if (mesh_.origin[h] >= first_added_) h = mesh_.twin[h];
    const VertexId a = mesh_.origin[h];
    const VertexId b = mesh_.target(h);
    const double length = std::sqrt(length2(h));
    const double share = a < first_added_ && b >= first_added_
                             ? std::exp2(std::round(std::log2(length / 2))) / length
                             : 0.5;
    Point p = at(a) + share * (at(b) - at(a));
    if (is_near_resolution(h) && std::min(share, 1 - share) * length < least_gap_at(p))
      return false;
    if (!fits_on(h, p)) {
      // Beside a flat triangle, it must be rounded the other way.
      const std::vector<Point> around = positions_around(p, resolution_at(p) / 2, 2);
      const auto other = std::ranges::find_if(around, [&](Point q) { return fits_on(h, q); });
      if (is_near_resolution(h) || other == around.end()) return false;
      p = *other;
    }
    const Segment host = b >= first_added_ && host_of(b).a != none ? host_of(b) : Segment{a, b};
    const VertexId v = add_point(p, std::lerp(tin_.heights_[a], tin_.heights_[b], share), host);
    tin_.split_edge(h, v);
    examine_around(v);
    return true;
  }

  /// The circumcentre, or if nearer, the point on the way that makes the shortest edge just good.
  [[nodiscard]] Point new_point(Corners t) const {
    const Point u = at(t.b) - at(t.a);
    const Point to_a = at(t.a) - at(t.c);
    const Point to_b = at(t.b) - at(t.c);
    const double area = precise_cross(at(t.a), at(t.b), at(t.c));
    const double out = std::min(dot(to_a, to_b) / (2 * area), off_centre_);
    return at(t.a) + (0.5 * u + out * Point{-u.y, u.x});
  }

  [[nodiscard]] int side_of(HalfedgeId h, Point p) const {
    return orientation(at(mesh_.origin[h]), at(mesh_.target(h)), p);
  }

  /// Lists in rim_ the edges around the triangles that p would destroy along with a bad one.
  /// Returns a half-edge of the one that holds p, or none.
  HalfedgeId survey_cavity(const BadTriangle& bad, Point p) {
    rim_.clear();
    if (!is_valid_point(p) || !in_conflict(Kernel<false>(), t_.points.data(), bad.corners, p))
      return none;
    HalfedgeId home = none;
    for (exits_ = {bad.shortest, next(bad.shortest), previous(bad.shortest)}; !exits_.empty();) {
      const HalfedgeId h = exits_.back();
      const HalfedgeId beyond = mesh_.twin[h];
      exits_.pop_back();
      if (home == none && side_of(h, p) >= 0 && side_of(next(h), p) >= 0 &&
          side_of(previous(h), p) >= 0)
        home = h;
      if (t_.fixed[h] == 0 &&
          in_conflict(Kernel<false>(), t_.points.data(), corners(mesh_, beyond), p)) {
        exits_.insert(exits_.end(), {next(beyond), previous(beyond)});
      } else {
        rim_.push_back(h);
      }
    }
    return home;
  }

  /// Of the representable positions near `ideal`, the furthest from any vertex among those that
  /// make the shortest edge good, if any do. NaN if none has room.
  Point best_position_near(Point ideal, const BadTriangle& bad) {
    const Point a = at(bad.corners.a);
    const Point b = at(bad.corners.b);
    std::pair<bool, double> best{false, 0};
    Point chosen{no_value, no_value};
    for (const Point p : positions_around(ideal, std::sqrt(length2(bad.shortest)) / 4, 3)) {
      if (survey_cavity(bad, p) == none) continue;
      double gap = Box::infinity;
      for (const HalfedgeId h : rim_) gap = std::min(gap, squared_length(at(mesh_.origin[h]) - p));
      const double longer = std::max(squared_length(a - p), squared_length(b - p));
      const double other =
          std::max(std::min(squared_length(a - p), squared_length(b - p)), length2(bad.shortest));
      const std::pair score{std::pow(cross(b - a, p - a), 2) >= squared_sine_ * longer * other,
                            gap};
      if (gap < std::pow(least_gap_at(p), 2) || score <= best) continue;
      best = score;
      chosen = p;
    }
    return chosen;
  }

  /// If the new point encroaches on a segment around the triangles that it would destroy, or lies
  /// beyond one, that segment is split instead.
  void split_triangle(const BadTriangle& bad) {
    Point p = new_point(bad.corners);
    if (is_near_resolution(bad.shortest) || !is_valid_point(p)) {
      const Point better = best_position_near(p, bad);
      if (!std::isnan(better.x))
        p = better;
      else if (survey_cavity(bad, p) != none)
        return;
    }
    const HalfedgeId home = survey_cavity(bad, p);
    for (const HalfedgeId h : rim_) {
      if (t_.fixed[h] == 0 || (!encroaches(p, h) && side_of(h, p) > 0)) continue;
      if (split_segment(h))
        return triangles_.add(bad, squared_length(at(bad.corners.b) - at(bad.corners.a)));
      if (!is_near_resolution(h) || side_of(h, p) <= 0) return;
    }
    if (home == none) return;
    const auto [a, b, c] = corners(mesh_, home);
    if (p == at(a) || p == at(b) || p == at(c)) return;
    const double height = facet_sample({at(a), at(b), at(c)},
                                       {tin_.heights_[a], tin_.heights_[b], tin_.heights_[c]}, p)
                              .value;
    const VertexId v = add_point(p, height, {none, none});
    const std::array sides{home, next(home), previous(home)};
    const auto* edge = std::ranges::find(sides, 0, [&](HalfedgeId h) { return side_of(h, p); });
    edge != sides.end() ? tin_.split_edge(*edge, v) : tin_.split_triangle(home, v);
    examine_around(v);
  }

  Refined result() {
    Refined refined{{t_.points.begin(), t_.points.end()},
                    {tin_.heights_.begin(), tin_.heights_.end()}};
    if (tin_.is_flat()) return refined;
    std::vector<TriangleId> outside;
    for (HalfedgeId h = 0; h < mesh_.halfedge_count(); ++h) {
      if (!is_inside(h)) {
        if (h % 3 == 0) outside.push_back(h / 3);
        continue;
      }
      if (t_.fixed[h] != 0 && (h < mesh_.twin[h] || !is_inside(mesh_.twin[h])))
        refined.segments.push_back({mesh_.origin[h], mesh_.target(h)});
      if (h % 3 != 0) continue;
      const Quality quality = quality_of(h);
      if (quality.too_large || quality.too_sharp) leave_unmended(quality.shortest);
    }
    refined.mesh = std::move(t_.mesh);
    remove_triangles(refined.mesh, outside);

    const auto drop_frame = [&](auto& items) {
      items.erase(items.begin() + first_added_ - frame_size, items.begin() + first_added_);
    };
    const auto renumber = [&](VertexId& v) { v -= v >= first_added_ ? frame_size : 0; };
    drop_frame(refined.points);
    drop_frame(refined.heights);
    std::ranges::for_each(refined.mesh.origin, renumber);
    for (Segment& s : refined.segments) {
      renumber(s.a);
      renumber(s.b);
    }
    refined.report = report_;
    return refined;
  }

  static constexpr VertexId frame_size = 4;

  Tin& tin_;
  Triangulation& t_;
  const Mesh& mesh_;
  double max_area_;
  std::function<double(Point)> max_area_at_;
  double angle_;
  double squared_sine_;
  double off_centre_;
  VertexId first_added_;
  std::size_t limit_;
  bool automatic_limit_;
  std::vector<Segment> hosts_;  ///< Per added vertex: the input segment that it lies on.
  std::deque<Segment> segments_;
  ShortestFirst triangles_;
  std::vector<HalfedgeId> exits_;
  std::vector<HalfedgeId> rim_;
  bool has_rerouted_ = false;  ///< Its flips may have changed triangles that are in no queue.
  RefineReport report_;
};

RefineReport conform(Tin& tin, std::size_t max_added) {
  return Refiner(tin, {.max_added = max_added}).conform();
}

Refined refine(Tin tin, const RefineOptions& options, const DomainMarker& domain) {
  if (!(options.min_angle >= 0 && options.min_angle <= 34))
    throw InputError("the smallest angle must be from 0 to 34 degrees");
  if (!(options.max_area > 0)) throw InputError("the largest area must be positive");
  return Refiner(tin, options).refine(domain);
}

}  // namespace tinbench
