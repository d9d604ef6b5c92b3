#define CGAL_LINKED_WITH_TBB
#include <CGAL/Delaunay_triangulation_3.h>
#include <CGAL/Delaunay_triangulation_cell_base_with_circumcenter_3.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_3.h>
#include <CGAL/natural_neighbor_coordinates_3.h>
#include <tbb/global_control.h>

#include "oracles/space_time.hpp"

namespace tinbench::oracle {
namespace {

using Delaunay = CGAL::Delaunay_triangulation_3<CGAL::Epick>;

std::vector<Delaunay::Point> converted(std::span<const Point3> points) {
  std::vector<Delaunay::Point> list;
  for (const Point3 p : points) list.emplace_back(p.x, p.y, p.z);
  return list;
}

struct Heights {
  double sum = 0;
  double count = 0;
};

std::vector<std::pair<Delaunay::Point, Heights>> merged(std::span<const Point3> points,
                                                        std::span<const double> heights) {
  std::map<Delaunay::Point, Heights> at;
  for (std::size_t i = 0; i < points.size(); ++i) {
    Heights& own = at[{points[i].x, points[i].y, points[i].z}];
    own = {own.sum + heights[i], own.count + 1};
  }
  return {at.begin(), at.end()};
}

}  // namespace

std::size_t cgal_delaunay_3(std::span<const Point3> points, int threads, Clock& clock) {
  const std::vector<Delaunay::Point> input = converted(points);
  clock.restart();
  if (threads > 1 && !input.empty()) {
    using Structure =
        CGAL::Triangulation_data_structure_3<CGAL::Triangulation_vertex_base_3<CGAL::Epick>,
                                             CGAL::Delaunay_triangulation_cell_base_3<CGAL::Epick>,
                                             CGAL::Parallel_tag>;
    using Parallel = CGAL::Delaunay_triangulation_3<CGAL::Epick, Structure>;
    constexpr int locks_along_axis = 50;  // As CGAL's manual advises.
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    const CGAL::Bbox_3 box = CGAL::bbox_3(input.begin(), input.end());
    Parallel::Lock_data_structure locks(
        box + CGAL::Bbox_3(box.xmin() - 1, box.ymin() - 1, box.zmin() - 1, box.xmax(), box.ymax(),
                           box.zmax()),
        locks_along_axis);
    const Parallel triangulation(input.begin(), input.end(), &locks);
    clock.stop();
    return triangulation.number_of_vertices();
  }
  const Delaunay triangulation(input.begin(), input.end());
  clock.stop();
  return triangulation.number_of_vertices();
}

std::vector<double> cgal_sibson_3(std::span<const Point3> points, std::span<const double> heights,
                                  std::span<const Point3> queries, Clock& clock) {
  using Vertex = CGAL::Triangulation_vertex_base_with_info_3<Heights, CGAL::Epick>;
  using Cell = CGAL::Delaunay_triangulation_cell_base_with_circumcenter_3<CGAL::Epick>;
  using Surface =
      CGAL::Delaunay_triangulation_3<CGAL::Epick,
                                     CGAL::Triangulation_data_structure_3<Vertex, Cell>>;
  const std::vector<std::pair<Delaunay::Point, Heights>> input = merged(points, heights);
  std::vector<double> values(queries.size(), std::nan(""));
  clock.restart();
  const Surface surface(input.begin(), input.end());
  Surface::Cell_handle hint;
  std::vector<std::pair<Surface::Vertex_handle, double>> weights;
  for (std::size_t i = 0; i < queries.size() && surface.dimension() == 3; ++i) {
    const Delaunay::Point query(queries[i].x, queries[i].y, queries[i].z);
    hint = surface.locate(query, hint);
    weights.clear();
    double total = 0;
    if (!CGAL::sibson_natural_neighbor_coordinates_3(surface, query, std::back_inserter(weights),
                                                     total, hint)
             .third)
      continue;
    double sum = 0;
    double reach = 0;
    CGAL::Epick::Vector_3 miss(0, 0, 0);
    for (const auto& [vertex, weight] : weights) {
      sum += weight / total * vertex->info().sum / vertex->info().count;
      miss += weight / total * (vertex->point() - query);
      reach = std::max(reach, CGAL::squared_distance(vertex->point(), query));
    }
    // Sibson's weights give back the query. CGAL's are rounded, and beside a flat cell may not.
    if (miss.squared_length() <= 1e-12 * reach) values[i] = sum;
  }
  clock.stop();
  return values;
}

}  // namespace tinbench::oracle
