#include "algorithms/interpolate/interpolator.hpp"
#include "algorithms/interpolate/sibson.hpp"
#include "algorithms/interpolate/sibson_sum.hpp"
#include "algorithms/interpolate/vertex_gradients.hpp"

namespace tinbench {
namespace {

using Neighbours = std::span<const SibsonCoordinates::Neighbour>;

class NaturalNeighbor : public Interpolator {
 public:
  NaturalNeighbor(const Terrain& terrain, bool smooth)
      : terrain_(terrain), smooth_(smooth), gradients_(terrain, smooth) {}

  void sample(Points queries, std::span<Sample> out, bool gradients) const override {
    SibsonCoordinates coordinates(terrain_);
    std::vector<sibson::InConflict> cavity;
    sample_inside(terrain_, queries, out, false, [&](Terrain::Location at, Point p) {
      Sample result{smooth_ ? sibson::height_by_walk(gradients_, at, p, cavity)
                            : sibson::height_by_walk(terrain_, at, p, cavity)};
      if (!gradients && !std::isnan(result.value)) return result;
      const Neighbours neighbours = coordinates.at(at, p);
      if (std::isnan(result.value))  // Fallback: the sum was not sound.
        result.value = smooth_ ? smooth_value(neighbours) : linear_value(neighbours);
      if (!gradients) return result;
      // The gradient jumps at the samples and at the boundary, so rounding must not choose its
      // side.
      const auto same = std::ranges::find_if(neighbours, [&](const auto& n) {
        return neighbours.size() == 1 ||
               squared_length(n.offset) <= terrain_.rounding() * terrain_.rounding();
      });
      if (same != neighbours.end()) {
        result.gradient = gradients_.at(same->corner);
      } else if (terrain_.is_on_boundary(at, p)) {
        result.gradient = terrain_.facet(at, p).gradient;
      } else {
        result.gradient = smooth_ ? smooth_gradient(coordinates, neighbours, p)
                                  : coordinates.gradient(result.value);
      }
      if (std::isnan(result.gradient.x + result.gradient.y))
        result.gradient = terrain_.facet(at, p).gradient;
      return result;
    });
  }

  [[nodiscard]] Domain domain() const override { return {&terrain_}; }
  [[nodiscard]] std::unique_ptr<Scanner> scanner() const override {
    return smooth_ ? natural_neighbor_scanner(gradients_) : natural_neighbor_scanner(terrain_);
  }

 private:
  [[nodiscard]] double linear_value(Neighbours neighbours) const {
    const double base = terrain_.heights()[neighbours[0].vertex];
    double rise = 0;
    for (const auto& n : neighbours) rise += n.weight * (terrain_.heights()[n.vertex] - base);
    return base + rise;
  }

  /// Sibson's blend of the linear value with the vertices' tangent planes.
  [[nodiscard]] double smooth_value(Neighbours neighbours) const {
    if (neighbours.empty()) return no_value;
    const double linear = linear_value(neighbours);
    double tangent = 0;
    double closeness = 0;
    double distance = 0;
    double spread = 0;
    for (const auto& n : neighbours) {
      const double r = std::sqrt(squared_length(n.offset));
      if (r == 0) return linear;
      const double rise =
          terrain_.heights()[n.vertex] - linear - dot(gradients_.at(n.corner), n.offset);
      tangent += std::isnan(rise) ? 0 : n.weight / r * rise;
      closeness += n.weight / r;
      distance += n.weight * r;
      spread += n.weight * r * r;
    }
    return linear + spread / (distance / closeness + spread) * tangent / closeness;
  }

  /// By central differences.
  Point smooth_gradient(SibsonCoordinates& coordinates, Neighbours neighbours, Point p) const {
    const double step =
        1e-4 * std::sqrt(squared_length(neighbours[0].offset - neighbours[1].offset));
    const auto slope = [&](Point direction) {
      const Point ahead = p + step * direction;
      const Point behind = p - step * direction;
      const double there = smooth_value(coordinates.at(ahead));
      return (there - smooth_value(coordinates.at(behind))) / dot(ahead - behind, direction);
    };
    return {slope({1, 0}), slope({0, 1})};
  }

  const Terrain& terrain_;
  bool smooth_;
  VertexGradients gradients_;
};

}  // namespace

AnyInterpolator natural_neighbor_interpolator(const Terrain& terrain, bool smooth) {
  return std::make_unique<NaturalNeighbor>(terrain, smooth);
}

}  // namespace tinbench
