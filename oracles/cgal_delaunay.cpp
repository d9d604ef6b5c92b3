#include <CGAL/Delaunay_triangulation_2.h>

#include "oracles/cgal_common.hpp"
#include "oracles/peers.hpp"

namespace tinbench::oracle {

using Delaunay = CGAL::Delaunay_triangulation_2<Epick>;

Mesh cgal_delaunay(Points points, Clock& clock) {
  Delaunay triangulation(cgal_iterator(points.begin()), cgal_iterator(points.end()));
  clock.stop();
  return take_mesh(triangulation, points);
}

Buffer<VertexId> cgal_locate(Points points, Points queries, Clock& clock) {
  const Delaunay triangulation(cgal_iterator(points.begin()), cgal_iterator(points.end()));
  clock.restart();
  std::vector<Delaunay::Face_handle> faces(queries.size());
  Delaunay::Face_handle hint;
  for (std::size_t i = 0; i < queries.size() && triangulation.dimension() == 2; ++i) {
    Delaunay::Locate_type type{};
    int corner = 0;
    hint = triangulation.locate(to_cgal(queries[i]), type, corner, hint);
    if (type == Delaunay::OUTSIDE_CONVEX_HULL) continue;
    // On the hull itself, CGAL may name the infinite face beyond it.
    const bool beyond = triangulation.is_infinite(hint);
    faces[i] = beyond ? hint->neighbor(hint->index(triangulation.infinite_vertex())) : hint;
  }
  clock.stop();

  const IndexByPosition index_of(points);
  Buffer<VertexId> corners;
  for (const Delaunay::Face_handle face : faces) {
    for (int k = 0; k < 3; ++k)
      corners.push_back(face == nullptr ? none : index_of(face->vertex(k)->point()));
  }
  return corners;
}

}  // namespace tinbench::oracle
