#include "harness/verify/shrink.hpp"

#include <numeric>

namespace tinbench {
namespace {

/// The dataset with only the points that `keep` accepts, and the segments between those.
template <class Keep>
Dataset with_points(const Dataset& data, const Keep& keep) {
  Dataset part{.name = data.name};
  std::vector<VertexId> numbers(data.points.size(), none);
  for (VertexId v = 0; v < data.points.size(); ++v) {
    if (!keep(v)) continue;
    numbers[v] = static_cast<VertexId>(part.points.size());
    part.add(data.points[v], data.heights[v]);
    if (!data.times.empty()) part.times.push_back(data.times[v]);
  }
  for (const auto [a, b] : data.segments) {
    if (numbers[a] != none && numbers[b] != none) part.segments.push_back({numbers[a], numbers[b]});
  }
  return part;
}

struct Shrinker {
  Dataset best;
  const std::function<bool(const Dataset&)>& still_fails;
  const std::function<bool()>& out_of_time;

  [[nodiscard]] std::size_t size() const { return best.points.size() + best.segments.size(); }

  bool adopt(Dataset candidate) {
    if (out_of_time() || !still_fails(candidate)) return false;
    best = std::move(candidate);
    return true;
  }

  /// Each point's rank under a key.
  template <class Key>
  [[nodiscard]] std::vector<std::size_t> ranks_by(const Key& key) const {
    std::vector<VertexId> order(best.points.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](VertexId a, VertexId b) {
      return key(best.points[a]) < key(best.points[b]);
    });
    std::vector<std::size_t> ranks(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) ranks[order[i]] = i;
    return ranks;
  }

  /// Most faults are local, so the nearest points to one often fail by themselves.
  void crop_around(Point focus) {
    const std::vector<std::size_t> ranks =
        ranks_by([&](Point p) { return squared_length(p - focus); });
    for (std::size_t count = 16; 4 * count < ranks.size(); count *= 4) {
      if (adopt(with_points(best, [&](VertexId v) { return ranks[v] < count; }))) return;
    }
  }

  /// Cuts off halves, then quarters, of the plane. Unlike runs of indices, that keeps neighbours.
  void crop_sides() {
    constexpr std::size_t worthwhile = 64;
    for (std::size_t parts = 2; parts <= 4 && best.points.size() > worthwhile && !out_of_time();) {
      bool cropped = false;
      for (const Point toward : {Point{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
        const std::vector<std::size_t> ranks = ranks_by([&](Point p) { return dot(p, toward); });
        cropped = adopt(with_points(
                      best, [&](VertexId v) { return ranks[v] >= ranks.size() / parts; })) ||
                  cropped;
      }
      if (!cropped) parts *= 2;
    }
  }

  /// Tries to remove ever shorter runs of a list. without(begin, end) makes the candidate.
  template <class Items, class Without>
  void remove_runs(const Items& items, const Without& without) {
    for (std::size_t run = (items.size() + 1) / 2; run > 0 && !out_of_time();
         run = std::min(run / 2, items.size())) {
      for (std::size_t begin = 0; begin < items.size() && !out_of_time();) {
        if (!adopt(without(begin, std::min(begin + run, items.size())))) begin += run;
      }
    }
  }

  void remove_points_and_segments() {
    remove_runs(best.segments, [&](std::size_t begin, std::size_t end) {
      Dataset candidate = best;
      candidate.segments.erase(candidate.segments.begin() + static_cast<std::ptrdiff_t>(begin),
                               candidate.segments.begin() + static_cast<std::ptrdiff_t>(end));
      return candidate;
    });
    remove_runs(best.points, [&](std::size_t begin, std::size_t end) {
      return with_points(best, [&](VertexId v) { return v < begin || v >= end; });
    });
  }

  /// Escapes a local minimum where no single point can go.
  void remove_a_pair() {
    constexpr std::size_t affordable = 24;
    const std::size_t count = best.points.size();
    for (VertexId a = 0; a < count && count <= affordable; ++a) {
      for (VertexId b = a + 1; b < count; ++b) {
        if (adopt(with_points(best, [&](VertexId v) { return v != a && v != b; }))) return;
      }
    }
  }
};

}  // namespace

Dataset shrink_input(Dataset input, std::optional<Point> focus,
                     const std::function<bool(const Dataset&)>& still_fails,
                     const std::function<bool()>& out_of_time) {
  Shrinker shrinker{std::move(input), still_fails, out_of_time};
  if (focus) shrinker.crop_around(*focus);
  shrinker.crop_sides();
  for (std::size_t before = 0; before != shrinker.size() && !out_of_time();) {
    before = shrinker.size();
    shrinker.remove_points_and_segments();
    if (before == shrinker.size()) shrinker.remove_a_pair();
  }
  return std::move(shrinker.best);
}

}  // namespace tinbench
