#include "harness/verify/shrink.hpp"

#include <numeric>

namespace tinbench {
namespace {

template <class Keep>
Problem keeping(const Problem& problem, const Keep& keep) {
  std::vector<VertexId> kept;
  for (VertexId v = 0, count = static_cast<VertexId>(problem.points().size()); v < count; ++v) {
    if (keep(v)) kept.push_back(v);
  }
  return with_points(problem, kept);
}

struct Shrinker {
  Problem best;
  std::function<bool(const Problem&)> is_valid;
  const std::function<bool(const Problem&)>& still_fails;
  const std::function<bool()>& out_of_time;

  bool adopt(Problem candidate) {
    if (out_of_time() || !is_valid(candidate) || !still_fails(candidate)) return false;
    best = std::move(candidate);
    return true;
  }

  /// Each point's rank under a key.
  template <class Key>
  [[nodiscard]] std::vector<std::size_t> ranks_by(const Key& key) const {
    std::vector<VertexId> order(best.points().size());
    std::iota(order.begin(), order.end(), 0);
    const Points points = best.points();
    std::stable_sort(order.begin(), order.end(),
                     [&](VertexId a, VertexId b) { return key(points[a]) < key(points[b]); });
    std::vector<std::size_t> ranks(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) ranks[order[i]] = i;
    return ranks;
  }

  /// Most faults are local, so the nearest points to one often fail by themselves.
  void crop_around(Point focus) {
    const std::vector<std::size_t> ranks =
        ranks_by([&](Point p) { return squared_length(p - focus); });
    for (std::size_t count = 16; 4 * count < ranks.size(); count *= 4) {
      if (adopt(keeping(best, [&](VertexId v) { return ranks[v] < count; }))) return;
    }
  }

  /// Cuts off halves, then quarters, of the plane. Unlike runs of indices, that keeps neighbours.
  void crop_sides() {
    constexpr std::size_t worthwhile = 64;
    for (std::size_t parts = 2;
         parts <= 4 && best.points().size() > worthwhile && !out_of_time();) {
      bool cropped = false;
      for (const Point toward : {Point{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
        const std::vector<std::size_t> ranks = ranks_by([&](Point p) { return dot(p, toward); });
        cropped =
            adopt(keeping(best, [&](VertexId v) { return ranks[v] >= ranks.size() / parts; })) ||
            cropped;
      }
      if (!cropped) parts *= 2;
    }
  }

  /// Tries to remove ever shorter runs of an array, down to `shortest`. without(begin, end) makes
  /// the candidate.
  template <class Without>
  void remove_runs(std::string_view name, std::size_t shortest, const Without& without) {
    const auto count = [&] { return best.array(name).value().size(); };
    for (std::size_t run = (count() + 1) / 2; run >= shortest && !out_of_time();
         run = std::min(run / 2, count())) {
      for (std::size_t begin = 0; begin < count() && !out_of_time();) {
        if (!adopt(without(begin, std::min(begin + run, count())))) begin += run;
      }
    }
  }

  void remove_items(std::string_view name, std::size_t shortest) {
    remove_runs(name, shortest, [&](std::size_t begin, std::size_t end) {
      Problem candidate = best;
      const ArrayRef array = candidate.array(name).value();
      std::ranges::copy(array.bytes().subspan(end * array.item_bytes),
                        array.bytes().subspan(begin * array.item_bytes).begin());
      array.resize(array.size() - (end - begin));
      return candidate;
    });
  }

  void remove_some_of_each_array() {
    using enum ArrayRef::Role;
    const Problem before = best;
    for (const ArrayRef& array : before.arrays()) {
      if (array.names_points() || array.role == steps) remove_items(array.name, 1);
    }
    remove_runs("points", 1, [&](std::size_t begin, std::size_t end) {
      return keeping(best, [&](VertexId v) { return v < begin || v >= end; });
    });
    // A fault that needs many places, such as a whole grid of queries, is not worth a run for each.
    for (const ArrayRef& array : before.arrays()) {
      if (array.role == places) remove_items(array.name, 1 + array.size() / 16);
    }
  }

  /// Escapes a local minimum where no single point can go.
  void remove_a_pair() {
    constexpr std::size_t affordable = 24;
    const std::size_t count = best.points().size();
    for (VertexId a = 0; a < count && count <= affordable; ++a) {
      for (VertexId b = a + 1; b < count; ++b) {
        if (adopt(keeping(best, [&](VertexId v) { return v != a && v != b; }))) return;
      }
    }
  }
};

}  // namespace

std::pair<std::size_t, std::size_t> size_of(const Problem& problem) {
  std::size_t others = 0;
  for (const ArrayRef& array : problem.arrays())
    others += array.role != ArrayRef::Role::positions ? array.size() : 0;
  return {problem.points().size(), others};
}

Problem shrink_input(Problem input, const Cases& cases, std::optional<Point> focus,
                     const std::function<bool(const Problem&)>& still_fails,
                     const std::function<bool()>& out_of_time) {
  const unsigned flaws = cases.flaws ? cases.flaws(input) : 0;
  const auto is_valid = [&](const Problem& candidate) {
    return !cases.flaws || (cases.flaws(candidate) & ~flaws) == 0;
  };
  Shrinker shrinker{std::move(input), is_valid, still_fails, out_of_time};
  if (focus) shrinker.crop_around(*focus);
  shrinker.crop_sides();
  for (decltype(size_of(input)) before; before != size_of(shrinker.best) && !out_of_time();) {
    before = size_of(shrinker.best);
    for (Problem& candidate :
         cases.simpler ? cases.simpler(shrinker.best) : std::vector<Problem>()) {
      if (shrinker.adopt(std::move(candidate))) break;
    }
    shrinker.remove_some_of_each_array();
    if (before == size_of(shrinker.best)) shrinker.remove_a_pair();
  }
  return std::move(shrinker.best);
}

}  // namespace tinbench
