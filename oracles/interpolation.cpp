#include "oracles/interpolation.hpp"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>
#include <CGAL/natural_neighbor_coordinates_2.h>

#include "oracles/cgal_common.hpp"

namespace tinbench::oracle {
namespace {

using Delaunay =
    CGAL::Delaunay_triangulation_2<Epick,
                                   CGAL::Triangulation_data_structure_2<
                                       CGAL::Triangulation_vertex_base_with_info_2<double, Epick>>>;
using Weighted = std::pair<Delaunay::Vertex_handle, double>;
constexpr double nothing = std::numeric_limits<double>::quiet_NaN();

/// A shift that is exact for every coordinate from low to high: none unless they are far from 0.
double exact_centre(double low, double high) {
  return (low > 0 && high < 2 * low) || (high < 0 && low > 2 * high) ? (low + high) / 2 : 0;
}

double facet_value(const Delaunay& triangulation, Delaunay::Face_handle face, Point p) {
  if (triangulation.is_infinite(face))
    face = face->neighbor(face->index(triangulation.infinite_vertex()));
  long double sum = 0;
  long double total = 0;
  for (int k = 0; k < 3; ++k) {
    const Point a = from_cgal(face->vertex((k + 1) % 3)->point());
    const Point b = from_cgal(face->vertex((k + 2) % 3)->point());
    const long double area =
        (0.0L + a.x - p.x) * (0.0L + b.y - p.y) - (0.0L + a.y - p.y) * (0.0L + b.x - p.x);
    sum += area * face->vertex(k)->info();
    total += area;
  }
  return static_cast<double>(sum / total);
}

}  // namespace

Buffer<double> cgal_interpolate(Points points, std::span<const double> heights, Points queries,
                                CgalMethod method, Clock& clock) {
  Box box;
  for (const Point p : points) box.add(p);
  const Point centre{exact_centre(box.low.x, box.high.x), exact_centre(box.low.y, box.high.y)};
  std::vector<std::pair<Epick::Point_2, double>> sites;
  for (std::size_t i = 0; i < points.size(); ++i)
    sites.emplace_back(to_cgal(points[i] - centre), heights[i]);
  const Delaunay triangulation(sites.begin(), sites.end());

  clock.restart();
  Buffer<double> values(queries.size(), nothing);
  Delaunay::Face_handle hint;
  std::vector<Weighted> weights;
  for (std::size_t i = 0; i < queries.size() && triangulation.dimension() == 2; ++i) {
    const Epick::Point_2 p = to_cgal(queries[i] - centre);
    Delaunay::Locate_type type{};
    int corner = 0;
    hint = triangulation.locate(p, type, corner, hint);
    if (type == Delaunay::OUTSIDE_CONVEX_HULL) continue;
    if (method == CgalMethod::facet) {
      values[i] = facet_value(triangulation, hint, from_cgal(p));
      continue;
    }
    weights.clear();
    const double total =
        CGAL::natural_neighbor_coordinates_2(triangulation, p, std::back_inserter(weights),
                                             CGAL::Identity<Weighted>(), hint)
            .second;
    const double base = weights[0].first->info();
    double rise = 0;
    for (const auto& [vertex, weight] : weights) rise += weight * (vertex->info() - base);
    values[i] = base + rise / total;
  }
  clock.stop();
  return values;
}

double brute_inverse_distance(Points points, std::span<const double> heights, Point p,
                              std::size_t neighbours, double radius, double power) {
  std::vector<std::pair<double, double>> all;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (const double distance = std::sqrt(squared_length(points[i] - p)); distance <= radius)
      all.emplace_back(distance, heights[i]);
  }
  const std::size_t used = std::min(neighbours, all.size());
  std::partial_sort(all.begin(),
                    all.begin() + static_cast<std::ptrdiff_t>(std::min(used + 1, all.size())),
                    all.end());
  if (used == 0 || (used < all.size() && all[used].first <= all[used - 1].first * (1 + 1e-12)))
    return nothing;
  if (all[0].first == 0) return all[0].second;
  long double sum = 0;
  long double total = 0;
  for (const auto& [distance, height] : std::span(all).first(used)) {
    sum += height * std::pow(0.0L + distance, -power);
    total += std::pow(0.0L + distance, -power);
  }
  return static_cast<double>(sum / total);
}

}  // namespace tinbench::oracle
