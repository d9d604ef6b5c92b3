#include <Eigen/Cholesky>

#include "algorithms/interpolate/interpolator.hpp"

namespace tinbench {
namespace {

/// Fits the gradient at a vertex from its fan: the triangles around it between two breaklines.
class FanGradients {
 public:
  explicit FanGradients(const Terrain& terrain) : terrain_(terrain), mesh_(terrain.mesh()) {}

  /// Lists in `fan` the half-edges that leave the origin of `corner`. NaN if its neighbours are all
  /// but in one line.
  Point fit(HalfedgeId corner) {
    list_fan(corner);
    const VertexId centre = mesh_.origin[corner];
    near_.clear();
    for (const HalfedgeId h : fan) near_.push_back(mesh_.target(h));
    if (terrain_.is_wall(fan[0])) near_.push_back(mesh_.apex(fan.back()));
    std::array shortest{Box::infinity, Box::infinity};
    for (const VertexId v : near_) {
      const double length = squared_length(at(v) - at(centre));
      shortest = {std::min(shortest[0], length), std::clamp(length, shortest[0], shortest[1])};
    }
    for (const HalfedgeId h : fan) {
      if (!terrain_.is_wall(next(h))) near_.push_back(mesh_.apex(mesh_.twin[next(h)]));
    }
    return solve(centre, 1 / std::sqrt(shortest[1]));
  }

  std::vector<HalfedgeId> fan;

 private:
  [[nodiscard]] Point at(VertexId v) const { return terrain_.points()[v]; }

  /// A closed fan starts by position, so that sums round alike however the mesh is numbered.
  void list_fan(HalfedgeId corner) {
    HalfedgeId first = corner;
    while (!terrain_.is_wall(first) && next(mesh_.twin[first]) != corner)
      first = next(mesh_.twin[first]);
    fan.assign(1, first);
    while (!terrain_.is_wall(previous(fan.back())) && mesh_.twin[previous(fan.back())] != first)
      fan.push_back(mesh_.twin[previous(fan.back())]);
    if (terrain_.is_wall(first)) return;
    std::ranges::rotate(fan, std::ranges::min_element(fan, std::less<>(), [&](HalfedgeId h) {
                          return at(mesh_.target(h));
                        }));
  }

  /// A quadratic through the centre, by weighted least squares with a ridge on its curvature.
  [[nodiscard]] Point solve(VertexId centre, double scale) const {
    using Vector = Eigen::Matrix<double, 5, 1>;
    Eigen::Matrix<double, 5, 5> moments = Eigen::Matrix<double, 5, 5>::Zero();
    Vector rises = Vector::Zero();
    for (const VertexId v : near_) {
      const auto [x, y] = scale * (at(v) - at(centre));
      const double root = 1 / std::sqrt(std::max(1.0, x * x + y * y));
      const Vector terms = root * Vector(x, y, x * x, y * y, x * y);
      moments.noalias() += terms * terms.transpose();
      rises += root * (terrain_.heights()[v] - terrain_.heights()[centre]) * terms;
    }
    const double trace = moments(0, 0) + moments(1, 1);
    if (!(moments(0, 0) * moments(1, 1) - moments(0, 1) * moments(0, 1) > 1e-6 * trace * trace))
      return {no_value, no_value};
    const double ridge = 1e-4 * (moments(2, 2) + moments(3, 3));
    moments.diagonal().tail<3>().array() += ridge;
    const Vector found = moments.llt().solve(rises);
    return scale * Point{found[0], found[1]};
  }

  const Terrain& terrain_;
  const Mesh& mesh_;
  std::vector<VertexId> near_;
};

/// The Bezier ordinates of a triangle's three cubics, which meet at its centroid (Farin 1986).
/// Index i is at corner i, or on the side from there to the next.
struct ControlNet {
  std::array<double, 3> corner;
  std::array<double, 3> ahead{};   ///< A third of the way along the side.
  std::array<double, 3> behind{};  ///< Two thirds of the way.
  std::array<double, 3> outer{};   ///< A third of the way from the corner to the centroid.
  std::array<double, 3> inner{};
  std::array<double, 3> middle{};  ///< Of the cubic on that side.

  ControlNet(const std::array<Point, 3>& p, const std::array<double, 3>& heights,
             const std::array<Point, 3>& gradients)
      : corner(heights) {
    const auto towards = [&](std::size_t from, std::size_t to) {
      const double rise = dot(gradients[from], p[to] - p[from]);
      return corner[from] + (std::isnan(rise) ? corner[to] - corner[from] : rise) / 3;
    };
    for (std::size_t i = 0; i < 3; ++i) {
      ahead[i] = towards(i, (i + 1) % 3);
      behind[i] = towards((i + 1) % 3, i);
    }
    for (std::size_t i = 0; i < 3; ++i) outer[i] = (corner[i] + ahead[i] + behind[(i + 2) % 3]) / 3;
    // The slope across each side changes linearly along it. `foot` is where the centroid projects
    // on the side; its limits keep a very short side from magnifying noise.
    for (std::size_t i = 0; i < 3; ++i) {
      const std::size_t j = (i + 1) % 3;
      const Point side = p[j] - p[i];
      const double foot = std::clamp(
          (1 + dot(p[(i + 2) % 3] - p[i], side) / squared_length(side)) / 3, -49.0, 50.0);
      const auto between = [&](double a, double b) { return a + foot * (b - a); };
      middle[i] =
          between(ahead[i], behind[i]) +
          (outer[i] - between(corner[i], ahead[i]) + outer[j] - between(behind[i], corner[j])) / 2;
    }
    for (std::size_t i = 0; i < 3; ++i) inner[i] = (outer[i] + middle[i] + middle[(i + 2) % 3]) / 3;
  }

  /// `b` holds the barycentric coordinates, with their gradients.
  [[nodiscard]] Sample at(const std::array<Sample, 3>& b) const {
    const auto k =
        static_cast<std::size_t>(std::ranges::min_element(b, {}, &Sample::value) - b.begin());
    const std::size_t i = (k + 1) % 3;
    const std::size_t j = (k + 2) % 3;
    const double u = b[i].value - b[k].value;
    const double v = b[j].value - b[k].value;
    const double w = 3 * b[k].value;
    const auto quadratic = [&](double uu, double vv, double ww, double uv, double uw, double vw) {
      return uu * u * u + vv * v * v + ww * w * w + 2 * (uv * u * v + uw * u * w + vw * v * w);
    };
    const double centre = (inner[0] + inner[1] + inner[2]) / 3;
    const double by_u = quadratic(corner[i], behind[i], inner[i], ahead[i], outer[i], middle[i]);
    const double by_v = quadratic(ahead[i], corner[j], inner[j], behind[i], middle[i], outer[j]);
    const double by_w = quadratic(outer[i], outer[j], centre, middle[i], inner[i], inner[j]);
    return {u * by_u + v * by_v + w * by_w, 3 * (by_u * b[i].gradient + by_v * b[j].gradient +
                                                 (3 * by_w - by_u - by_v) * b[k].gradient)};
  }
};

class CloughTocher : public Interpolator {
 public:
  explicit CloughTocher(const Terrain& terrain)
      : terrain_(terrain), fan_of_(terrain.mesh().halfedge_count(), none) {
    FanGradients fitter(terrain);
    gradients_.reserve(terrain.points().size());
    for (HalfedgeId h = 0; h < fan_of_.size(); ++h) {
      if (fan_of_[h] != none) continue;
      gradients_.push_back(fitter.fit(h));
      for (const HalfedgeId spoke : fitter.fan)
        fan_of_[spoke] = static_cast<std::uint32_t>(gradients_.size() - 1);
    }
  }

  void sample(Points queries, std::span<Sample> out, bool /*gradients*/) const override {
    sample_inside(terrain_, queries, out, false, [&](Terrain::Location at, Point p) {
      std::array<Point, 3> corners{};
      std::array<double, 3> rises{};
      std::array<Point, 3> gradients{};
      HalfedgeId h = terrain_.first_edge(at.edge);
      const double base = terrain_.heights()[terrain_.mesh().origin[h]];
      for (std::size_t i = 0; i < 3; ++i, h = next(h)) {
        corners[i] = terrain_.points()[terrain_.mesh().origin[h]];
        rises[i] = terrain_.heights()[terrain_.mesh().origin[h]] - base;
        gradients[i] = gradients_[fan_of_[h]];
      }
      const Sample second = facet_sample(corners, {0, 1, 0}, p);
      const Sample third = facet_sample(corners, {0, 0, 1}, p);
      const Sample first{1 - second.value - third.value, -1.0 * (second.gradient + third.gradient)};
      // Just outside a sliver, its cubics run wild.
      if (at.on_border && std::min({first.value, second.value, third.value}) < -1e-6)
        return terrain_.facet(at, p);
      Sample found = ControlNet(corners, rises, gradients).at({first, second, third});
      found.value =
          std::ranges::count(corners, p) > 0 ? terrain_.facet(at, p).value : base + found.value;
      return found;
    });
  }
  [[nodiscard]] Domain domain() const override { return {&terrain_}; }

 private:
  const Terrain& terrain_;
  Buffer<std::uint32_t> fan_of_;  ///< For each half-edge, its origin's place in gradients_.
  Buffer<Point> gradients_;
};

}  // namespace

AnyInterpolator clough_tocher_interpolator(const Terrain& terrain) {
  return std::make_unique<CloughTocher>(terrain);
}

}  // namespace tinbench
