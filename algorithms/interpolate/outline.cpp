#include "algorithms/interpolate/outline.hpp"

#include <numeric>

#include "algorithms/core/predicates.hpp"
#include "algorithms/core/tuning.hpp"

namespace tinbench {

Outline::Outline(const Mesh& mesh, Points points) {
  std::vector<std::array<Point, 2>> boundary;
  double climb = 0;
  for (const HalfedgeId h : boundary_halfedges(mesh)) {
    const auto [low, high] =
        std::ranges::minmax({points[mesh.origin[h]], points[mesh.target(h)]}, {}, &Point::y);
    boundary.push_back({low, high});
    climb += high.y - low.y;
    ys_ = {std::min(ys_.low, low.y), std::max(ys_.high, high.y)};
  }
  // Bands as high as the mean edge hold each edge about twice.
  if (climb > 0) scale_ = static_cast<double>(boundary.size()) / climb;
  starts_.assign(band_of(ys_.high) + 3, 0);
  for (const auto& [low, high] : boundary) {
    for (std::size_t band = band_of(low.y); band <= band_of(high.y); ++band) ++starts_[band + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  edges_.resize(starts_.back());
  for (const auto& edge : boundary) {
    for (std::size_t band = band_of(edge[0].y); band <= band_of(edge[1].y); ++band)
      edges_[starts_[band + 1]++] = edge;
  }
}

std::size_t Outline::band_of(double y) const {
  return scale_ == 0
             ? 0
             : static_cast<std::size_t>((std::clamp(y, ys_.low, ys_.high) - ys_.low) * scale_);
}

bool Outline::surely_holds(Point p) const {
  if (!(ys_.low < p.y && p.y < ys_.high) || !is_valid_point(p)) return false;
  const std::size_t band = band_of(p.y);
  // Fallback: the band is crowded.
  if (starts_[band + 1] - starts_[band] > tuning.outline_edges) return false;
  bool inside = false;
  for (std::size_t i = starts_[band]; i < starts_[band + 1]; ++i) {
    const auto [low, high] = edges_[i];
    if (low.y <= p.y && p.y < high.y && orientation(low, high, p) > 0) inside = !inside;
  }
  return inside;
}

void Outline::cover(Stretch ys, double margin, std::vector<Stretch>& xs) const {
  const Stretch grown{ys.low - margin, ys.high + margin};
  const auto x_at = [](const std::array<Point, 2>& edge, double y) {
    const auto [low, high] = edge;
    if (y <= low.y) return low.x;
    return y >= high.y ? high.x : low.x + (y - low.y) / (high.y - low.y) * (high.x - low.x);
  };
  // The inside along the lower side, from each crossing of the boundary to the next.
  xs.clear();
  for (std::size_t i = starts_[band_of(ys.low)]; i < starts_[band_of(ys.low) + 1]; ++i) {
    if (edges_[i][0].y <= ys.low && ys.low < edges_[i][1].y)
      xs.push_back({x_at(edges_[i], ys.low)});
  }
  std::ranges::sort(xs, {}, &Stretch::low);
  for (std::size_t i = 0; i + 1 < xs.size(); i += 2) xs[i / 2] = {xs[i].low, xs[i + 1].low};
  xs.resize(xs.size() / 2);
  // Anything else that is inside has boundary below it.
  for (std::size_t i = starts_[band_of(grown.low)]; i < starts_[band_of(grown.high) + 1]; ++i) {
    const auto& edge = edges_[i];
    if (edge[1].y < grown.low || edge[0].y > grown.high) continue;
    const double top = edge[1].y <= grown.high ? edge[1].x : x_at(edge, grown.high);
    const auto [left, right] = std::minmax({x_at(edge, grown.low), top});
    xs.push_back({left - margin, right + margin});
  }

  std::ranges::sort(xs, {}, &Stretch::low);
  std::size_t kept = 0;
  for (const Stretch& stretch : xs) {
    if (kept > 0 && stretch.low <= xs[kept - 1].high)
      xs[kept - 1].high = std::max(xs[kept - 1].high, stretch.high);
    else
      xs[kept++] = stretch;
  }
  xs.resize(kept);
}

}  // namespace tinbench
