#include <queue>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/facet.hpp"
#include "algorithms/edit/tin.hpp"
#include "algorithms/reduce/simplify.hpp"
#include "algorithms/triangulate/tiled.hpp"

namespace tinbench::simplify {
namespace {

/// Refilling by ears takes cubic time in the degree, so busier vertices wait for their neighbours
/// to go, until nothing else can be removed.
constexpr std::size_t max_degree = 40;

class Decimator {
 public:
  Decimator(const Source& source, Refill refill)
      : points_(source.points),
        heights_(source.heights),
        refill_(refill),
        mesh_(source.mesh != nullptr ? *source.mesh : tiled::triangulate(source.points)),
        leaving_(points_.size(), none),
        removed_in_(mesh_.triangle_count()),
        state_(points_.size(), State::stale) {
    for (HalfedgeId h = 0; h < mesh_.halfedge_count(); ++h) leaving_[mesh_.origin[h]] = h;
    for (const VertexId v : skeleton_of(source).vertices) state_[v] = State::settled;
  }

  Mesh run(const Goal& goal) && {
    // Without a count, the error is the limit; with one alone, nothing is.
    const double limit =
        goal.vertices < max_points && goal.max_error == 0 ? Box::infinity : goal.max_error;
    using Entry = std::pair<double, VertexId>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
    std::size_t count = 0;
    const auto review = [&](VertexId v) {
      const double cost = plan(v);
      state_[v] = cost < Box::infinity ? State::queued : State::blocked;
      if (state_[v] == State::queued) heap.emplace(cost, v);
    };
    for (HalfedgeId h = 0; h < mesh_.halfedge_count(); ++h) {
      const VertexId v = mesh_.origin[h];
      if (leaving_[v] != h) continue;
      ++count;
      if (state_[v] != State::settled) review(v);
    }
    const auto is_done = [&] {
      return heap.empty() ||
             (count <= goal.vertices && (limit == Box::infinity || heap.top().first > limit));
    };
    while (true) {
      if (is_done() && std::exchange(busy_ones_wait_, false)) {
        for (VertexId v = 0; v < state_.size(); ++v) {
          if (state_[v] == State::blocked) review(v);
        }
      }
      if (is_done()) break;
      const auto [cost, v] = heap.top();
      heap.pop();
      if (state_[v] == State::stale) {
        review(v);
      } else if (state_[v] == State::queued) {
        plan(v);
        remove(v);
        --count;
        for (const VertexId w : ring_) {
          if (state_[w] == State::blocked) heap.emplace(cost, w);
          if (state_[w] != State::settled) state_[w] = State::stale;
        }
      }
    }
    std::ranges::sort(unused_);
    remove_triangles(mesh_, unused_);
    return std::move(mesh_);
  }

 private:
  /// A vertex that is queued or stale has one entry in the heap; a stale one's cost is out of date.
  enum class State : std::uint8_t { queued, stale, blocked, settled };

  [[nodiscard]] bool holds(Corners t, Point p) const {
    return orientation(points_[t.a], points_[t.b], p) >= 0 &&
           orientation(points_[t.b], points_[t.c], p) >= 0 &&
           orientation(points_[t.c], points_[t.a], p) >= 0;
  }

  [[nodiscard]] std::size_t place_of(std::span<const Corners> fill, VertexId v) const {
    std::size_t k = 0;
    while (k + 1 < fill.size() && !holds(fill[k], points_[v])) ++k;
    return k;
  }

  /// Gives up once it passes `enough`.
  [[nodiscard]] double error_of(std::span<const Corners> fill, double enough) const {
    double largest = 0;
    for (std::size_t i = 0; i < loose_.size() && largest < enough; ++i) {
      const VertexId v = loose_[i];
      const auto [a, b, c] = fill[place_of(fill, v)];
      const double plane = facet_sample({points_[a], points_[b], points_[c]},
                                        {heights_[a], heights_[b], heights_[c]}, points_[v])
                               .value;
      largest = std::max(largest, std::abs(heights_[v] - plane));
    }
    return largest;
  }

  /// Cuts the ring into ears, taking one with an empty circle where there is one.
  bool fill_by_ears() {
    fill_.clear();
    for (rest_ = ring_; rest_.size() >= 3;) {
      const auto ear_at = [&](std::size_t i) {
        return Corners{rest_[(i > 0 ? i : rest_.size()) - 1], rest_[i],
                       rest_[i + 1 < rest_.size() ? i + 1 : 0]};
      };
      const auto find_ear = [&](const auto& spoils) {
        for (std::size_t i = 0; i < rest_.size(); ++i) {
          const Corners t = ear_at(i);
          if (orientation(points_[t.a], points_[t.b], points_[t.c]) > 0 &&
              std::ranges::none_of(rest_, [&](VertexId w) {
                return w != t.a && w != t.b && w != t.c && spoils(t, points_[w]);
              }))
            return i;
        }
        return rest_.size();
      };
      std::size_t ear = find_ear([&](Corners t, Point p) {
        return in_circle(points_[t.a], points_[t.b], points_[t.c], p);
      });
      if (ear == rest_.size()) ear = find_ear([&](Corners t, Point p) { return holds(t, p); });
      if (ear == rest_.size()) return false;
      fill_.push_back(ear_at(ear));
      rest_.erase(rest_.begin() + static_cast<std::ptrdiff_t>(ear));
    }
    return true;
  }

  /// The same triangles as by ears, in less than quadratic time.
  void fill_large_ring() {
    std::vector<Point> corners;
    for (const VertexId w : ring_) corners.push_back(points_[w]);
    const auto size = static_cast<VertexId>(ring_.size());
    Tin tin(corners);
    for (VertexId k = 0; k < size; ++k) tin.insert_segment(k, (k + 1) % size);
    const Mesh mesh = std::move(tin).mesh();
    fill_.clear();
    for (const auto [a, b, c] : mesh.triangles()) {
      // A triangle inside a simple ring meets its corners in the ring's order.
      if (int{a < b} + int{b < c} + int{c < a} == 2)
        fill_.push_back({ring_[a], ring_[b], ring_[c]});
    }
  }

  double fill_by_best_fan() {
    double least = Box::infinity;
    const std::size_t step = (ring_.size() + max_degree) / (max_degree + 1);
    for (std::size_t hub = 0; hub < ring_.size(); hub += least < Box::infinity ? step : 1) {
      trial_.clear();
      for (std::size_t k = 2; k < ring_.size(); ++k) {
        const Corners t{ring_[hub], ring_[(hub + k - 1) % ring_.size()],
                        ring_[(hub + k) % ring_.size()]};
        if (orientation(points_[t.a], points_[t.b], points_[t.c]) <= 0) break;
        trial_.push_back(t);
      }
      const double error = trial_.size() + 2 == ring_.size() ? error_of(trial_, least) : least;
      if (error < least) fill_ = trial_;
      least = std::min(least, error);
    }
    return least;
  }

  /// Works out the triangles that would replace v's, and returns the error that they would leave.
  double plan(VertexId v) {
    HalfedgeId first = leaving_[v];
    do {
      if (mesh_.twin[first] == none) break;
      first = next(mesh_.twin[first]);
    } while (first != leaving_[v]);
    star_.clear();
    ring_.clear();
    loose_.assign(1, v);
    HalfedgeId h = first;
    do {
      if (star_.size() == max_degree && busy_ones_wait_) return Box::infinity;
      star_.push_back(h);
      ring_.push_back(mesh_.target(h));
      loose_.insert(loose_.end(), removed_in_[h / 3].begin(), removed_in_[h / 3].end());
      h = mesh_.twin[previous(h)];
    } while (h != first && h != none);
    if (h == none) ring_.push_back(mesh_.apex(star_.back()));
    if (ring_.size() < 3) return Box::infinity;
    if (refill_ == Refill::collapse) return fill_by_best_fan();
    if (star_.size() > max_degree)
      fill_large_ring();
    else if (!fill_by_ears())
      return Box::infinity;
    return error_of(fill_, Box::infinity);
  }

  /// Requires: plan(v) was the last, and was finite.
  void remove(VertexId v) {
    state_[v] = State::settled;
    std::vector<std::pair<Segment, HalfedgeId>> open;  // Each is waiting for the edge from a to b.
    for (std::size_t k = 0; k < star_.size(); ++k) {
      const HalfedgeId h = star_[k];
      open.push_back({{mesh_.target(h), mesh_.apex(h)}, mesh_.twin[next(h)]});
      removed_in_[h / 3] = {};
      if (k >= fill_.size()) unused_.push_back(h / 3);
    }
    for (std::size_t k = 0; k < star_.size(); ++k) {
      const HalfedgeId first = star_[k] / 3 * 3;
      std::fill_n(&mesh_.twin[first], 3, none);
      if (k >= fill_.size()) continue;
      set_corners(mesh_, first, fill_[k].a, fill_[k].b, fill_[k].c);
      for (HalfedgeId h = first; h < first + 3; ++h) {
        leaving_[mesh_.origin[h]] = h;
        const Segment edge{mesh_.origin[h], mesh_.target(h)};
        open.push_back({{edge.b, edge.a}, h});
      }
    }
    std::ranges::sort(open);
    for (std::size_t k = 0; k < fill_.size(); ++k) {
      for (HalfedgeId h = star_[k] / 3 * 3, end = h + 3; h < end; ++h) {
        const Segment edge{mesh_.origin[h], mesh_.target(h)};
        const auto match = std::ranges::lower_bound(open, edge, std::less<>(),
                                                    &std::pair<Segment, HalfedgeId>::first);
        if (match != open.end() && match->first == edge) link(mesh_, h, match->second);
      }
    }
    for (const VertexId w : loose_) removed_in_[star_[place_of(fill_, w)] / 3].push_back(w);
  }

  Points points_;
  std::span<const double> heights_;
  Refill refill_;
  Mesh mesh_;
  std::vector<HalfedgeId> leaving_;
  std::vector<std::vector<VertexId>> removed_in_;  ///< By triangle.
  std::vector<State> state_;
  std::vector<TriangleId> unused_;
  bool busy_ones_wait_ = true;

  // The last plan: the vertex's half-edges and neighbours, the points to place, the new triangles.
  std::vector<HalfedgeId> star_;
  std::vector<VertexId> ring_;
  std::vector<VertexId> loose_;
  std::vector<Corners> fill_;
  std::vector<VertexId> rest_;
  std::vector<Corners> trial_;
};

}  // namespace

Mesh top_down(const Source& source, const Goal& goal, Refill refill) {
  return Decimator(source, refill).run(goal);
}

}  // namespace tinbench::simplify
