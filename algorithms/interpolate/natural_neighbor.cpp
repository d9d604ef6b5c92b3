#include "algorithms/interpolate/interpolator.hpp"
#include "algorithms/interpolate/sibson.hpp"
#include "algorithms/interpolate/sibson_sum.hpp"

namespace tinbench {
namespace {

using Neighbours = std::span<const SibsonCoordinates::Neighbour>;

/// The least-squares gradient at the origin of `corner`, from its neighbours up to any breakline on
/// either side. Around a whole vertex the weights are Laplace's over the squared distance, so as
/// in Sibson's method, a sphere-like quadratic gets its true gradient.
/// NaN if the neighbours are all but in one line.
Point vertex_gradient(const Terrain& terrain, HalfedgeId corner, bool laplace = true) {
  const Mesh& mesh = terrain.mesh();
  const VertexId centre = mesh.origin[corner];
  HalfedgeId first = corner;
  while (!terrain.is_wall(first) && next(mesh.twin[first]) != corner)
    first = next(mesh.twin[first]);
  laplace = laplace && !terrain.is_wall(first);
  bool has_sliver = false;

  Point3 moments{0, 0, 0};  // xx, xy, yy.
  Point rises{0, 0};
  const auto add = [&](VertexId v, VertexId opposite) {
    const auto [from, to, apex] =
        std::array{terrain.points()[centre], terrain.points()[v], terrain.points()[opposite]};
    const Point d = to - from;
    // From the apex, which may be far nearer to the neighbour than their offsets' rounding.
    const double cotangent =
        laplace ? dot(from - apex, to - apex) / std::abs(precise_cross(apex, from, to)) : 1;
    const double weight = cotangent / squared_length(d);
    has_sliver = has_sliver || !(std::abs(cotangent) < 1e4);
    moments = {moments.x + weight * d.x * d.x, moments.y + weight * d.x * d.y,
               moments.z + weight * d.y * d.y};
    rises = rises + weight * (terrain.heights()[v] - terrain.heights()[centre]) * d;
  };
  HalfedgeId h = first;
  do {
    add(mesh.target(h), mesh.apex(h));
    add(mesh.apex(h), mesh.target(h));
    h = terrain.is_wall(previous(h)) ? first : mesh.twin[previous(h)];
  } while (h != first);

  const double trace = moments.x + moments.z;
  const double determinant = moments.x * moments.z - moments.y * moments.y;
  if (has_sliver) return vertex_gradient(terrain, corner, false);
  if (!(determinant > 1e-6 * trace * trace)) return {no_value, no_value};
  return (1 / determinant) * Point{moments.z * rises.x - moments.y * rises.y,
                                   moments.x * rises.y - moments.y * rises.x};
}

class NaturalNeighbor : public Interpolator {
 public:
  NaturalNeighbor(const Terrain& terrain, bool smooth) : terrain_(terrain), smooth_(smooth) {}

  void sample(Points queries, std::span<Sample> out, bool gradients) const override {
    SibsonCoordinates coordinates(terrain_);
    std::vector<sibson::InConflict> cavity;
    sample_inside(terrain_, queries, out, false, [&](Terrain::Location at, Point p) {
      Sample result{smooth_ ? no_value : sibson::height_by_walk(terrain_, at, p, cavity)};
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
        result.gradient = vertex_gradient(terrain_, same->corner);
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
    return smooth_ ? nullptr : natural_neighbor_scanner(terrain_);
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
      const double rise = terrain_.heights()[n.vertex] - linear -
                          dot(vertex_gradient(terrain_, n.corner), n.offset);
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
};

}  // namespace

AnyInterpolator natural_neighbor_interpolator(const Terrain& terrain, bool smooth) {
  return std::make_unique<NaturalNeighbor>(terrain, smooth);
}

}  // namespace tinbench
