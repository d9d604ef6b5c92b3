#include "oracles/interpolation.hpp"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Interpolation_traits_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>
#include <CGAL/interpolation_functions.h>
#include <CGAL/natural_neighbor_coordinates_2.h>

#include "oracles/cgal_common.hpp"
#include "oracles/least_squares.hpp"
#include "oracles/rational.hpp"

namespace tinbench::oracle {
// Named, since ReferenceSurface holds some of its types.
namespace sampling {

using WithHeights =
    CGAL::Delaunay_triangulation_2<Epick,
                                   CGAL::Triangulation_data_structure_2<
                                       CGAL::Triangulation_vertex_base_with_info_2<double, Epick>>>;
using Weighted = std::pair<WithHeights::Vertex_handle, double>;

/// A shift that is exact for every coordinate from low to high: none unless they are far from 0.
double exact_centre(double low, double high) {
  return (low > 0 && high < 2 * low) || (high < 0 && low > 2 * high) ? (low + high) / 2 : 0;
}

template <class Real>
double facet_value(WithHeights::Face_handle face, Point p) {
  Real sum = 0;
  Real total = 0;
  for (int k = 0; k < 3; ++k) {
    const Point a = from_cgal(face->vertex((k + 1) % 3)->point());
    const Point b = from_cgal(face->vertex((k + 2) % 3)->point());
    const Real area = (Real{a.x} - p.x) * (Real{b.y} - p.y) - (Real{a.y} - p.y) * (Real{b.x} - p.x);
    sum += area * face->vertex(k)->info();
    total += area;
  }
  return static_cast<double>(sum / total);
}

std::array<Point, 3> corners_of(WithHeights::Face_handle face) {
  return {from_cgal(face->vertex(0)->point()), from_cgal(face->vertex(1)->point()),
          from_cgal(face->vertex(2)->point())};
}

/// A triangulation with heights, and the state of one query in it.
class Sampler {
 public:
  Sampler(Points points, std::span<const double> heights) {
    const Box box = bounding_box(points);
    centre_ = {exact_centre(box.low.x, box.high.x), exact_centre(box.low.y, box.high.y)};
    std::vector<std::pair<Epick::Point_2, double>> sites;
    sites.reserve(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      sites.emplace_back(to_cgal(points[i] - centre_), heights[i]);
    triangulation.insert(sites.begin(), sites.end());
  }

  /// Returns whether the query is within the hull.
  bool move_to(Point query) {
    if (triangulation.dimension() < 2) return false;
    p = to_cgal(query - centre_);
    int corner = 0;
    face = triangulation.locate(p, type_, corner, face);
    if (triangulation.is_infinite(face))
      face = face->neighbor(face->index(triangulation.infinite_vertex()));
    return type_ != WithHeights::OUTSIDE_CONVEX_HULL;
  }

  /// Fills in the weights, and returns their sum.
  double find_neighbours() {
    weights.clear();
    const auto out = std::back_inserter(weights);
    if (type_ != WithHeights::FACE)
      return CGAL::natural_neighbor_coordinates_2(triangulation, p, out, CGAL::Identity<Weighted>(),
                                                  face)
          .second;
    // Given the hole, CGAL neither locates the point again nor allocates a list.
    hole_.clear();
    triangulation.get_boundary_of_conflicts(p, std::back_inserter(hole_), face);
    return CGAL::natural_neighbor_coordinates_2(triangulation, p, out, CGAL::Identity<Weighted>(),
                                                hole_.begin(), hole_.end())
        .second;
  }

  /// Fills in the exact weights of the face's corners.
  void find_corners() {
    const std::array shares = barycentric_weights(corners_of(face), from_cgal(p));
    weights.clear();
    for (int k = 0; k < 3; ++k) {
      if (shares[k] > 0) weights.emplace_back(face->vertex(k), shares[k]);
    }
  }

  /// Fills in exact weights, whose sum is 1.
  void find_exact_neighbours() {
    std::vector<WithHeights::Face_handle> zone;
    if (type_ != WithHeights::VERTEX)
      triangulation.get_conflicts(p, std::back_inserter(zone), face);
    std::vector<std::array<Point, 3>> cavity;
    std::map<Point, WithHeights::Vertex_handle> vertices;
    for (const WithHeights::Face_handle each : zone) {
      if (triangulation.is_infinite(each)) continue;
      cavity.push_back(corners_of(each));
      for (int k = 0; k < 3; ++k) vertices[cavity.back()[k]] = each->vertex(k);
    }
    weights.clear();
    for (const auto& [position, weight] : sibson_weights(cavity, from_cgal(p)))
      weights.emplace_back(vertices[position], weight);
    if (weights.empty()) find_corners();
  }

  [[nodiscard]] double weighted_height(double total) const {
    if (weights.empty()) return Box::infinity;
    const double base = weights[0].first->info();
    double rise = 0;
    for (const auto& [vertex, weight] : weights) rise += weight * (vertex->info() - base);
    return base + rise / total;
  }

  WithHeights triangulation;
  Epick::Point_2 p;
  WithHeights::Face_handle face;
  std::vector<Weighted> weights;

 private:
  Point centre_{0, 0};
  WithHeights::Locate_type type_{};
  std::vector<WithHeights::Edge> hole_;
};

struct Gradient {
  std::optional<Point> slope;  ///< Absent if the neighbours are all but in one line.
  bool is_decided = true;      ///< False within rounding of a threshold of its definition.
};

/// A neighbour's weight is the length of its Voronoi edge over the cube of its distance. On the
/// hull or beside a sliver it is the number of triangles on its edge over the squared distance.
Gradient gradient_at(const WithHeights& triangulation, WithHeights::Vertex_handle vertex) {
  std::map<WithHeights::Vertex_handle, std::pair<double, int>> edges;
  const auto offset = [&](WithHeights::Vertex_handle v) {
    return from_cgal(v->point()) - from_cgal(vertex->point());
  };
  double cotangent = 0;  // The largest in size, at any neighbour.
  auto face = triangulation.incident_faces(vertex);
  const auto first = face;
  do {
    if (triangulation.is_infinite(face)) {
      cotangent = Box::infinity;
      continue;
    }
    const auto right = face->vertex(WithHeights::ccw(face->index(vertex)));
    const auto left = face->vertex(WithHeights::cw(face->index(vertex)));
    const Point a = offset(right);
    const Point b = offset(left);
    const bool is_thin = cross(a, b) < 1e-3 * (squared_length(a) + squared_length(b));
    const Point centre =
        is_thin ? circumcentre_from(from_cgal(vertex->point()), from_cgal(right->point()),
                                    from_cgal(left->point()))
                : from_cgal(CGAL::circumcenter(to_cgal({0, 0}), to_cgal(a), to_cgal(b)));
    for (const Point side : {a, b})
      cotangent = std::max(cotangent, 2 * std::abs(cross(side, centre)) / squared_length(side));
    edges[right] = {edges[right].first + cross(a, centre), edges[right].second + 1};
    edges[left] = {edges[left].first - cross(b, centre), edges[left].second + 1};
  } while (++face != first);

  std::vector<Equation> equations;
  long double xx = 0;
  long double xy = 0;
  long double yy = 0;
  for (const auto& [other, edge] : edges) {
    const Point d = offset(other);
    const double share =
        cotangent < 1e4 ? std::max(0.0, edge.first / squared_length(d)) : edge.second;
    const long double weight = share / squared_length(d);
    equations.push_back({{d.x, d.y}, other->info() - vertex->info(), weight});
    xx += weight * d.x * d.x;
    xy += weight * d.x * d.y;
    yy += weight * d.y * d.y;
  }
  const long double shape = 1e6 * (xx * yy - xy * xy) / ((xx + yy) * (xx + yy));
  const bool is_decided = std::abs(shape - 1) > 0.01 && std::abs(cotangent - 1e4) > 1;
  if (!(shape > 1)) return {std::nullopt, is_decided};
  const LeastSquares fit = solve_least_squares(equations);
  return {Point{static_cast<double>(fit.coefficients[0]), static_cast<double>(fit.coefficients[1])},
          is_decided};
}

}  // namespace sampling

using namespace sampling;

Buffer<double> cgal_interpolate(Points points, std::span<const double> heights, Points queries,
                                CgalMethod method, Clock& clock) {
  clock.start_setup();
  Sampler at(points, heights);
  clock.restart();
  clock.start_queries();
  Buffer<double> values(queries.size(), no_value);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (!at.move_to(queries[i])) continue;
    if (method == CgalMethod::natural_neighbor) {
      values[i] = at.weighted_height(at.find_neighbours());
    } else {
      values[i] = method == CgalMethod::facet ? facet_value<long double>(at.face, from_cgal(at.p))
                                              : facet_value<double>(at.face, from_cgal(at.p));
    }
  }
  clock.stop();
  return values;
}

struct ReferenceSurface::State {
  Sampler at;
  std::unordered_map<WithHeights::Vertex_handle, Gradient> gradients;

  /// Returns the sum of the weights.
  double find_neighbours(Weights weights) {
    const double total = weights == Weights::rounded ? at.find_neighbours() : 0;
    if (total > 0 && std::isfinite(total)) return total;
    at.find_exact_neighbours();
    return 1;
  }
};

ReferenceSurface::ReferenceSurface(Points points, std::span<const double> heights)
    : state_(new State{Sampler(points, heights)}) {}

ReferenceSurface::~ReferenceSurface() = default;

double ReferenceSurface::facet(Point p, Weights weights) {
  Sampler& at = state_->at;
  if (!at.move_to(p)) return no_value;
  if (weights == Weights::rounded) {
    const double value = facet_value<long double>(at.face, from_cgal(at.p));
    if (std::isfinite(value)) return value;
  }
  at.find_corners();
  return at.weighted_height(1);
}

double ReferenceSurface::natural_neighbor(Point p, Weights weights) {
  return state_->at.move_to(p) ? state_->at.weighted_height(state_->find_neighbours(weights))
                               : no_value;
}

Expected ReferenceSurface::sibson_c1(Point p, Weights weights) {
  Sampler& at = state_->at;
  if (!at.move_to(p)) return {};
  const double total = state_->find_neighbours(weights);
  const double linear = at.weighted_height(total);
  if (at.weights.size() == 1) return {linear};
  // Heights are taken from the linear value. A vertex without a gradient adds nothing to that.
  std::vector<std::pair<Epick::Point_2, double>> coordinates;
  std::map<Epick::Point_2, Point> slopes;
  std::map<Epick::Point_2, double> rises;
  bool is_decided = true;
  double reach = 0;
  for (const auto& [vertex, weight] : at.weights) {
    const auto [known, is_new] = state_->gradients.try_emplace(vertex);
    if (is_new) known->second = gradient_at(at.triangulation, vertex);
    const Gradient& gradient = known->second;
    const Point offset = from_cgal(at.p) - from_cgal(vertex->point());
    const double rise = rises[vertex->point()] = vertex->info() - linear;
    const Point slope = slopes[vertex->point()] =
        gradient.slope.value_or(-rise / squared_length(offset) * offset);
    coordinates.emplace_back(vertex->point(), weight);
    is_decided = is_decided && gradient.is_decided;
    reach = std::max(reach, std::sqrt(squared_length(slope) * squared_length(offset)));
  }
  const double correction = CGAL::sibson_c1_interpolation(
                                coordinates.begin(), coordinates.end(), total, at.p,
                                [&](const Epick::Point_2& q) { return std::pair(rises[q], true); },
                                [&](const Epick::Point_2& q) {
                                  return std::pair(Epick::Vector_2(slopes[q].x, slopes[q].y), true);
                                },
                                CGAL::Interpolation_traits_2<Epick>())
                                .first;
  return is_decided ? Expected{linear + correction, 1e-8 * reach} : Expected::anything();
}

}  // namespace tinbench::oracle
