#include "algorithms/interpolate/patches.hpp"

#include <numbers>

namespace tinbench {
namespace {

constexpr std::size_t points_per_patch = 36;

Box grown_by_a_quarter(const Box& box) {
  const Point margin = 0.25 * (box.high - box.low);
  return {box.low - margin, box.high + margin};
}

/// The nearest point in each sector around a centre, among those outside a box.
class SectorSearch {
 public:
  static constexpr std::size_t count = 12;

  SectorSearch(Point centre, const Box& inner) : centre_(centre), inner_(inner) {}

  /// Each call looks further out than the last.
  void run(const KdTree& tree, std::vector<VertexId>& found) {
    for (Sector& sector : sectors_) {
      sector.least = 2.56 * sector.nearest;
      sector.nearest = sector.least < Box::infinity ? Box::infinity : -1;
      sector.site.id = none;
    }
    tree.search(
        centre_, [&](const Box& box) { return may_improve(box); },
        [&](const Site& site) { offer(site); });
    for (const Sector& sector : sectors_) {
      if (sector.site.id != none) found.push_back(sector.site.id);
    }
  }

 private:
  struct Sector {
    double least = 0;  ///< Squared distances, both.
    double nearest = 0;
    Site site{};
  };

  /// They are turned by a tenth of a radian, so that no lattice point lies between two sectors.
  static const std::array<Point, count + 1>& rays() {
    static const auto all = [] {
      std::array<Point, count + 1> made{};
      for (std::size_t i = 0; i <= count; ++i) {
        const double angle = 0.1 + 2 * std::numbers::pi * static_cast<double>(i % count) / count;
        made[i] = {std::cos(angle), std::sin(angle)};
      }
      return made;
    }();
    return all;
  }

  [[nodiscard]] bool may_improve(const Box& box) const {
    if (inner_.holds(box.low) && inner_.holds(box.high)) return false;
    const Point low = box.low - centre_;
    const Point high = box.high - centre_;
    const double near = squared_distance(box, centre_);
    const double far = squared_length({std::max(-low.x, high.x), std::max(-low.y, high.y)});
    const auto leftmost = [&](Point ray) {
      return cross(ray, {ray.y > 0 ? low.x : high.x, ray.x > 0 ? high.y : low.y});
    };
    for (std::size_t i = 0; i < count; ++i) {
      if (near <= sectors_[i].nearest && far >= sectors_[i].least && leftmost(rays_[i]) >= 0 &&
          leftmost(-1.0 * rays_[i + 1]) >= 0)
        return true;
    }
    return false;
  }

  void offer(const Site& site) {
    if (inner_.holds(site.point)) return;
    const Point offset = site.point - centre_;
    std::size_t i = cross(rays_[0], offset) >= 0 ? 0 : count / 2;
    const std::size_t half = i;
    for (std::size_t k = 1; k < count / 2; ++k) i += cross(rays_[half + k], offset) >= 0 ? 1 : 0;
    Sector& sector = sectors_[i];
    const double distance = squared_length(offset);
    if (distance < sector.least || distance > sector.nearest ||
        (distance == sector.nearest && sector.site.point < site.point))
      return;
    sector.nearest = distance;
    sector.site = site;
  }

  const std::array<Point, count + 1>& rays_ = rays();
  Point centre_;
  Box inner_;
  std::array<Sector, count> sectors_{};
};

}  // namespace

PatchCover::PatchCover(const Terrain& terrain, std::size_t whole)
    : terrain_(terrain), tree_(terrain.points()), nodes_(1) {
  divide(0, terrain.bounds(), terrain.points().size() <= whole ? whole : points_per_patch);
}

void PatchCover::divide(std::uint32_t node, const Box& box, std::size_t most) {
  const Box grown = nodes_[node].grown = grown_by_a_quarter(box);
  const Point middle = box.centre();
  const bool splits_x = box.low.x < middle.x && middle.x < box.high.x;
  const bool splits_y = box.low.y < middle.y && middle.y < box.high.y;
  std::size_t inside = 0;
  tree_.search(
      middle, [&](const Box& other) { return inside <= most && other.meets(grown); },
      [&](const Site& site) { inside += grown.holds(site.point) ? 1 : 0; });
  if (inside <= most || !(splits_x || splits_y)) {
    nodes_[node].patch = static_cast<std::uint32_t>(boxes_.size());
    boxes_.push_back(box);
    return;
  }
  const bool by_x = splits_x && (box.width() >= box.height() || !splits_y);
  const std::uint32_t first = nodes_[node].halves = static_cast<std::uint32_t>(nodes_.size());
  nodes_.resize(first + 2);
  divide(first, {box.low, by_x ? Point{middle.x, box.high.y} : Point{box.high.x, middle.y}}, most);
  divide(first + 1, {by_x ? Point{middle.x, box.low.y} : Point{box.low.x, middle.y}, box.high},
         most);
}

/// In each direction, a quintic step from the edge of the patch to a quarter of the way into its
/// box.
Sample PatchCover::weight_of(const Box& box, Point p) {
  const auto step = [](double at, double low, double high) {
    if (!(high > low)) return std::pair(1.0, 0.0);
    const double rate = (at - low < high - at ? 2 : -2) / (high - low);
    const double t = std::clamp(0.5 + std::min(at - low, high - at) * std::abs(rate), 0.0, 1.0);
    return std::pair(t * t * t * (10 + t * (6 * t - 15)), 30 * t * t * (1 - t) * (1 - t) * rate);
  };
  const auto [x, x_slope] = step(p.x, box.low.x, box.high.x);
  const auto [y, y_slope] = step(p.y, box.low.y, box.high.y);
  return {x * y, {x_slope * y, x * y_slope}};
}

std::vector<Point3> PatchCover::samples_of(std::size_t patch) const {
  const Box grown = grown_by_a_quarter(boxes_[patch]);
  const Point centre = boxes_[patch].centre();
  std::vector<VertexId> ids;
  tree_.search(
      centre, [&](const Box& box) { return box.meets(grown); },
      [&](const Site& site) {
        if (grown.holds(site.point)) ids.push_back(site.id);
      });
  SectorSearch sectors(centre, grown);
  sectors.run(tree_, ids);
  sectors.run(tree_, ids);
  const Points points = terrain_.points();
  std::ranges::sort(ids, std::less<>(), [&](VertexId v) { return points[v]; });
  std::vector<Point3> samples;
  samples.reserve(ids.size());
  for (const VertexId v : ids) samples.push_back({points[v].x, points[v].y, terrain_.heights()[v]});
  return samples;
}

}  // namespace tinbench
