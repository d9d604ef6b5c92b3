#include "algorithms/interpolate/nearest_points.hpp"

#include <algorithm>
#include <bit>

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/lanes.hpp"

namespace tinbench {

std::vector<std::size_t> NearestPoints::queries_on(const Terrain* terrain, Points queries) {
  std::vector<std::size_t> inside;
  inside.reserve(queries.size());
  HalfedgeId hint = 0;
  const auto is_within = [&](Point p) {
    if (terrain->surely_holds(p)) return true;
    const Terrain::Location at = terrain->locate(p, hint);
    return at.edge != none && !at.on_border;
  };
  for (std::size_t begin = 0, end = 0; begin < queries.size(); begin = end) {
    Box row;
    for (; end < queries.size() && queries[end].y == queries[begin].y; ++end) row.add(queries[end]);
    const bool holds_row = terrain == nullptr || (end - begin > 4 && terrain->is_convex() &&
                                                  is_within(row.low) && is_within(row.high));
    for (std::size_t i = begin; i < end; ++i) {
      if (holds_row || terrain->surely_holds(queries[i]) ||
          terrain->locate(queries[i], hint).edge != none)
        inside.push_back(i);
    }
  }
  return inside;
}

/// Those within reach_ of the box. False if they are too many.
bool NearestPoints::collect_candidates(const Box& box) {
  static_assert(Tuning().near_candidates == most_candidates);
  const std::size_t room = tuning.near_candidates;
  const double limit = reach_ * reach_;
  const Pair low = as_pair(box.low);
  const Pair high = as_pair(box.high);
  const auto is_near = [&](const Point& from, const Point& to) {
    const Pair gap = max(max(low - load_pair(to), load_pair(from) - high), Pair{});
    return gap[0] * gap[0] + gap[1] * gap[1] <= limit;
  };
  candidates_.resize(most_candidates + 2);
  Site* const first = candidates_.data();
  Site* end = first;
  tree_.search(
      box.low, [&](const Box& node) { return end <= first + room && is_near(node.low, node.high); },
      [&](const Site& site) {
        *end = site;
        end += static_cast<int>(is_near(site.point, site.point)) &
               static_cast<int>(end <= first + room);
      });
  candidate_count_ = end - first;
  return candidate_count_ <= room && candidate_count_ >= count_;
}

/// Passes the candidates through a sorting network that keeps the count_ + 1 nearest.
template <std::size_t Width>
void NearestPoints::rank_candidates(Points group, Point centre, Ranks& ranks) const {
  using Reals = SimdVector<float, Width>;
  constexpr float far = 1e6;
  constexpr std::size_t together = 4;
  const double scale = 1 / reach_;
  const auto local = [&](Point p, float& x, float& y) {
    x = static_cast<float>((p.x - centre.x) * scale);
    y = static_cast<float>((p.y - centre.y) * scale);
  };
  std::array<float, most_candidates + together> xs;  // NOLINT(*-member-init)
  std::array<float, most_candidates + together> ys;  // NOLINT(*-member-init)
  for (std::size_t i = 0; i < candidate_count_; ++i) local(candidates_[i].point, xs[i], ys[i]);
  std::fill_n(&xs[candidate_count_], together, far);
  std::fill_n(&ys[candidate_count_], together, far);
  std::array<float, group_size> query_xs{};
  std::array<float, group_size> query_ys{};
  for (std::size_t i = 0; i < group.size(); ++i) local(group[i], query_xs[i], query_ys[i]);
  for (std::size_t rank = 0; rank <= count_; ++rank) ranks[rank].fill(far);

  for (std::size_t lane = 0; lane < group.size(); lane += Width) {
    for (std::size_t first = 0; first < candidate_count_; first += together) {
      std::array<Reals, together> keys;  // NOLINT(*-member-init)
      for (std::size_t k = 0; k < together; ++k) {
        const Reals x = load_lanes<Reals>(&query_xs[lane]) - xs[first + k];
        const Reals y = load_lanes<Reals>(&query_ys[lane]) - ys[first + k];
        const auto distance = reinterpret_cast<MaskOf<Reals>>(x * x + y * y + 1e-30F);
        keys[k] =
            reinterpret_cast<Reals>((distance & ~0xff) | static_cast<int>((first + k) & 0xff));
      }
      for (std::size_t rank = 0; rank <= count_; ++rank) {
        // Positive floats are in the order of their bits.
        auto kept = load_lanes<MaskOf<Reals>>(&ranks[rank][lane]);
        for (Reals& key : keys) {
          const auto other = reinterpret_cast<MaskOf<Reals>>(key);
          key = reinterpret_cast<Reals>(max(kept, other));
          kept = min(kept, other);
        }
        store_lanes(&ranks[rank][lane], kept);
      }
    }
  }
}

/// Orders the leading candidates by their exact distances. False if a point out of reach may be
/// nearer than one of them.
bool NearestPoints::choose(Point p, std::size_t query, const Ranks& ranks) {
  using Neighbour = KdTree::Neighbour;
  const auto is_nearer = [&](Neighbour a, Neighbour b) {
    if (a.squared_distance != b.squared_distance) return a.squared_distance < b.squared_distance;
    return points_[a.id] < points_[b.id];
  };
  const auto seen = [&](const Site& site) {
    return Neighbour{squared_length(site.point - p), site.id};
  };
  std::vector<Neighbour>& found = found_[query];
  found.resize(count_);
  for (std::size_t rank = 0; rank < count_; ++rank) {
    found[rank] = seen(candidates_[std::bit_cast<std::uint32_t>(ranks[rank][query]) & 0xff]);
    for (std::size_t k = rank; k > 0 && is_nearer(found[k], found[k - 1]); --k)
      std::swap(found[k], found[k - 1]);
  }
  const double furthest = found.back().squared_distance;
  const double unit = reach_ * reach_;
  if (!(furthest < 0.999 * unit)) return false;
  // Offsets are at most 9 units, so rounding and the index change a distance under 1 by less than
  // 1e-4.
  if (ranks[count_][query] - 1e-4 <= furthest / unit) {  // Fallback: a tie for the last place.
    found.clear();
    for (const Site& site : std::span(candidates_).first(candidate_count_)) {
      if (seen(site).squared_distance <= furthest) found.push_back(seen(site));
    }
    std::ranges::sort(found, is_nearer);
    found.resize(count_);
  }
  return true;
}

void NearestPoints::find(Points group) {
  Box box;
  for (const Point p : group) box.add(p);
  const bool is_close = count_ - 1 < most_neighbours && group.size() > 1 &&
                        std::max(box.width(), box.height()) < 16 * reach_;
  unsigned done = 0;
  if (is_close) {  // Fallback: scattered queries.
    with_widest_vectors([&](auto width) {
      if (!collect_candidates(box)) return;  // Fallback: a crowd of points.
      Ranks ranks;                           // NOLINT(*-member-init)
      rank_candidates<decltype(width)::template lanes<float>>(group, box.centre(), ranks);
      for (std::size_t i = 0; i < group.size(); ++i)
        done |= (choose(group[i], i, ranks) ? 1U : 0U) << i;
    });
  }
  double furthest = 0;
  for (std::size_t i = 0; i < group.size(); ++i) {
    std::vector<KdTree::Neighbour>& found = found_[i];
    // Fallback: its neighbours are out of reach.
    if ((done >> i & 1) == 0) tree_.nearest_by_position(points_, group[i], count_, radius_, found);
    if (!found.empty()) furthest = std::max(furthest, found.back().squared_distance);
    while (!found.empty() && found.back().squared_distance > radius_ * radius_) found.pop_back();
  }
  const double wanted = 1.15 * std::sqrt(furthest);
  reach_ = reach_ < 2 * wanted ? std::max(wanted, 0.97 * reach_) : wanted;
}

}  // namespace tinbench
