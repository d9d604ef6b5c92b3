#include <numbers>
#include <numeric>

#include "algorithms/core/hash.hpp"
#include "algorithms/core/kd_tree.hpp"
#include "algorithms/edit/regions.hpp"
#include "harness/accuracy/folds.hpp"

namespace tinbench::accuracy {
namespace {

double distance_between(Point a, Point b) { return std::sqrt(squared_length(a - b)); }

/// A place on the map, with the gap in the data around it.
struct Gap {
  Point place;
  double near;       ///< To the nearest sample.
  double far;        ///< To the furthest corner of its triangle.
  double power = 0;  ///< See power_in().
};

/// The error of linear interpolation at p on the paraboloid |x|^2, which is a measure of its
/// triangle.
double power_in(const Terrain& terrain, HalfedgeId h, Point p) {
  std::array<Point, 3> corners{};
  std::array<double, 3> squares{};
  for (HalfedgeId k = 0; k < 3; ++k) {
    corners[k] = terrain.points()[terrain.mesh().origin[h / 3 * 3 + k]];
    squares[k] = squared_length(corners[k] - p);
  }
  return facet_sample(corners, squares, p).value;
}

struct Disc {
  Point centre;
  double radius;

  [[nodiscard]] bool holds(Point p) const { return squared_length(p - centre) < radius * radius; }
};

/// A gap like one on the map, to be opened around a check point.
struct Hole {
  VertexId check = none;
  Disc around{};
  Disc behind{};  ///< On the side away from the nearest sample that stays. It may be empty.
  Disc reach{};   ///< Holds both, and the check point's neighbours.
};

class Matcher {
 public:
  Matcher(const Survey& survey, std::uint64_t seed, bool extrapolates)
      : survey_(survey),
        points_(survey.samples().points),
        extrapolates_(extrapolates),
        state_(hash(seed)),
        all_(points_),
        staying_(sites_that_stay(true)),
        free_(sites_that_stay(false)) {
    sample_map();
  }

  MatchedFolds run(std::size_t most_folds, std::size_t most_checks) {
    MatchedFolds matched;
    for (const Gap& gap : gaps_) matched.map_distances.push_back(gap.near);
    std::vector<std::vector<Hole>> groups;
    // Steps of the golden ratio cover the quantiles evenly, wherever they stop.
    double quantile = 0.5;
    for (std::size_t i = 0; i < most_checks;
         ++i, quantile = std::fmod(quantile + std::numbers::phi, 1)) {
      const Hole hole =
          hole_like(gaps_[static_cast<std::size_t>(quantile * static_cast<double>(gaps_.size()))]);
      if (hole.check == none) break;
      const auto is_close = [&](const Hole& other) {
        const auto [small, large] = std::minmax(hole.reach.radius, other.reach.radius);
        return Disc{hole.reach.centre, large + 3 * small}.holds(other.reach.centre);
      };
      const auto group = std::ranges::find_if(
          groups, [&](const auto& holes) { return std::ranges::none_of(holes, is_close); });
      if (group == groups.end() && groups.size() == most_folds) break;
      (group != groups.end() ? *group : groups.emplace_back()).push_back(hole);
    }
    for (const std::vector<Hole>& holes : groups) matched.folds.push_back(fold_of(holes));
    return matched;
  }

 private:
  double random() { return unit_interval(hash(state_++)); }

  /// The corners of the hull stay, so that every check point has a value.
  [[nodiscard]] Buffer<Site> sites_that_stay(bool wanted) const {
    Buffer<Site> sites;
    for (VertexId v = 0; v < points_.size(); ++v) {
      if ((survey_.is_fixed(v) || (survey_.is_hull_corner(v) && !extrapolates_)) == wanted)
        sites.push_back({points_[v], v});
    }
    return sites;
  }

  void sample_map() {
    constexpr std::size_t count = 20'000;
    const Terrain& terrain = survey_.terrain();
    const Mesh& mesh = terrain.mesh();
    std::vector<double> area_up_to(mesh.triangle_count());
    for (TriangleId t = 0; t < area_up_to.size(); ++t)
      area_up_to[t] = std::max(0.0, triangle_area(mesh, terrain.points(), t));
    std::partial_sum(area_up_to.begin(), area_up_to.end(), area_up_to.begin());
    HalfedgeId hint = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const double share = (static_cast<double>(i) + random()) / count;
      auto h = static_cast<HalfedgeId>(
          3 *
          (std::ranges::lower_bound(area_up_to, share * area_up_to.back()) - area_up_to.begin()));
      const auto corner = [&](HalfedgeId k) {
        return terrain.points()[mesh.origin[h / 3 * 3 + k]];
      };
      Point uv{random(), random()};
      Point p = terrain.bounds().low +
                Point{uv.x * terrain.bounds().width(), uv.y * terrain.bounds().height()};
      if (extrapolates_) {
        h = terrain.locate(p, hint).edge;
      } else {
        if (uv.x + uv.y > 1) uv = Point{1, 1} - uv;
        p = corner(0) + uv.x * (corner(1) - corner(0)) + uv.y * (corner(2) - corner(0));
      }
      all_.nearest(p, 1, Box::infinity, found_);
      Gap& gap = gaps_.emplace_back(
          Gap{p, std::sqrt(found_[0].squared_distance), h == none ? Box::infinity : 0});
      for (HalfedgeId k = 0; k < 3 && h != none; ++k)
        gap.far = std::max(gap.far, distance_between(p, corner(k)));
      if (h != none) gap.power = power_in(terrain, h, p);
    }
    std::ranges::sort(gaps_, {}, &Gap::near);
  }

  /// No cell lies right on the boundary, so the samples there are a last resort.
  void prefer_inner_samples() {
    const auto is_outer = [&](const KdTree::Neighbour& n) { return survey_.is_on_boundary(n.id); };
    if (!extrapolates_ && !std::ranges::all_of(found_, is_outer)) std::erase_if(found_, is_outer);
  }

  /// A sample near a random place on the map, so that check points spread as cells do.
  VertexId draw_sample() {
    free_.nearest(gaps_[pick(hash(state_++), gaps_.size())].place, 6, Box::infinity, found_);
    prefer_inner_samples();
    return found_.empty() ? none : found_[pick(hash(state_++), found_.size())].id;
  }

  /// The offset to the nearest sample that stays when a disc around another is emptied.
  Point nearest_left(const Disc& disc) {
    staying_.nearest(disc.centre, 1, Box::infinity, found_);
    Point best = found_.empty() ? Point{Box::infinity, 0} : points_[found_[0].id] - disc.centre;
    const auto is_emptied = [&](const Box& box) {
      return std::ranges::all_of(
          std::array<Point, 4>{box.low, box.high, {box.low.x, box.high.y}, {box.high.x, box.low.y}},
          [&](Point p) { return disc.holds(p); });
    };
    free_.search(
        disc.centre,
        [&](const Box& box) {
          return squared_distance(box, disc.centre) < squared_length(best) && !is_emptied(box);
        },
        [&](const Site& site) {
          const Point offset = site.point - disc.centre;
          if (!disc.holds(site.point) && site.point != disc.centre &&
              squared_length(offset) < squared_length(best))
            best = offset;
        });
    return best;
  }

  /// Beside the data, but in a long triangle, as along the hull. No hole elsewhere is like that, so
  /// it takes the sample nearby whose absence leaves the most similar triangle.
  std::optional<Hole> hole_at_edge(const Gap& gap) {
    free_.nearest(gap.place, 20, Box::infinity, found_);
    if (found_.size() < 5) return std::nullopt;
    const double usual = std::sqrt(found_[4].squared_distance);
    if (gap.far < 2 * usual || 1.5 * gap.near > usual) return std::nullopt;
    prefer_inner_samples();
    std::pair best{std::log(3), none};
    for (const KdTree::Neighbour& near : found_) {
      best = std::min(best, {std::abs(std::log(power_without(near.id) / gap.power)), near.id});
      if (best.first < 0.2) break;
    }
    if (best.second == none) return std::nullopt;
    return Hole{best.second, {points_[best.second], 0}, {}, {points_[best.second], usual}};
  }

  double power_without(VertexId v) {
    const auto [entry, is_new] = powers_.try_emplace(v, 0);
    if (!is_new) return entry->second;
    std::vector<VertexId> ring(survey_.neighbours(v).begin(), survey_.neighbours(v).end());
    std::ranges::sort(ring);
    const Terrain around = survey_.with_only(ring);
    HalfedgeId hint = 0;
    const HalfedgeId h = around.locate(points_[v], hint).edge;
    return entry->second = h != none ? power_in(around, h, points_[v]) : 0;
  }

  Hole hole_like(const Gap& gap) {
    if (const std::optional<Hole> own = hole_at_edge(gap)) return *own;
    Hole hole;
    Point to_nearest{};
    double least_miss = Box::infinity;
    for (int trial = 0; trial < 8 && least_miss > 0.12; ++trial) {
      const VertexId v = draw_sample();
      if (v == none) return hole;
      const Disc around{points_[v], 0.9 * gap.near};
      const Point offset = nearest_left(around);
      // A sample whose absence leaves a sliver would stand for too many places.
      const double excess =
          gap.power > 0 ? std::log(std::max(1.0, power_without(v) / (3 * gap.power))) / 2 : 0;
      const double miss = std::abs(std::log(std::sqrt(squared_length(offset)) / gap.near)) + excess;
      if (trial > 0 && !(miss < least_miss)) continue;
      least_miss = miss;
      hole = {v, around};
      to_nearest = offset;
    }
    const Point p = points_[hole.check];
    const double near = std::sqrt(squared_length(to_nearest));
    all_.nearest(p, 5, Box::infinity, found_, hole.check);
    const double usual = std::sqrt(found_.back().squared_distance);
    hole.reach = {p, std::max(near, usual)};
    // In dense data a round hole would leave samples as near on all sides, as few places on the map
    // have.
    const double far = std::min(gap.far, 8 * gap.near);
    if (usual < gap.near && far > near) {
      hole.behind = {p - (far - near) / (2 * near) * to_nearest, 0.999 * (far + near) / 2};
      hole.reach = {hole.behind.centre, std::max(hole.behind.radius, hole.reach.radius)};
    }
    return hole;
  }

  [[nodiscard]] Fold fold_of(std::span<const Hole> holes) const {
    Fold fold;
    for (const Hole& hole : holes) {
      fold.checks.push_back(hole.check);
      fold.held_out.push_back(hole.check);
      for (const Disc& disc : {hole.around, hole.behind}) {
        free_.search(
            disc.centre,
            [&](const Box& box) {
              return squared_distance(box, disc.centre) < disc.radius * disc.radius;
            },
            [&](const Site& site) {
              if (disc.holds(site.point)) fold.held_out.push_back(site.id);
            });
      }
    }
    return fold;
  }

  const Survey& survey_;
  Points points_;
  bool extrapolates_;
  std::uint64_t state_;
  KdTree all_;
  KdTree staying_;
  KdTree free_;
  std::vector<Gap> gaps_;
  std::map<VertexId, double> powers_;
  std::vector<KdTree::Neighbour> found_;
};

}  // namespace

MatchedFolds distance_matched_folds(const Survey& survey, std::size_t most_folds, CheckQuota quota,
                                    bool extrapolates) {
  return Matcher(survey, quota.seed, extrapolates).run(most_folds, quota.most);
}

}  // namespace tinbench::accuracy
