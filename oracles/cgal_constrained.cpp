#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_mesh_face_base_2.h>
#include <CGAL/Delaunay_mesh_size_criteria_2.h>
#include <CGAL/Delaunay_mesher_2.h>
#include <CGAL/Triangulation_conformer_2.h>

#include <numbers>

#include "oracles/cgal_common.hpp"
#include "oracles/editing_peers.hpp"

namespace tinbench::oracle {

CgalMesh cgal_constrained(Points points, std::span<const Segment> segments, CgalGoal goal,
                          double min_angle, Clock& clock, Points holes) {
  // The mesher's flag fits in the padding of a constrained face, so it costs the others nothing.
  using Structure = CGAL::Triangulation_data_structure_2<CGAL::Triangulation_vertex_base_2<Epick>,
                                                         CGAL::Delaunay_mesh_face_base_2<Epick>>;
  using Constrained =
      CGAL::Constrained_Delaunay_triangulation_2<Epick, Structure, CGAL::Exact_predicates_tag>;
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (const auto [a, b] : segments) {
    if (points[a] != points[b]) pairs.emplace_back(a, b);
  }
  clock.restart();
  Constrained triangulation;
  // Without a constraint, insert_constraints() inserts no point either.
  if (pairs.empty())
    triangulation.insert(cgal_iterator(points.begin()), cgal_iterator(points.end()));
  triangulation.insert_constraints(cgal_iterator(points.begin()), cgal_iterator(points.end()),
                                   pairs.begin(), pairs.end());
  if (triangulation.dimension() == 2 && goal == CgalGoal::conforming)
    CGAL::make_conforming_Delaunay_2(triangulation);
  if (triangulation.dimension() == 2 && goal == CgalGoal::refined) {
    const double squared_sine = std::pow(std::sin(min_angle * std::numbers::pi / 180), 2);
    using Criteria = CGAL::Delaunay_mesh_size_criteria_2<Constrained>;
    CGAL::Delaunay_mesher_2<Constrained, Criteria> mesher(triangulation, Criteria(squared_sine));
    mesher.set_seeds(cgal_iterator(holes.begin()), cgal_iterator(holes.end()));
    mesher.refine_mesh();
  }
  clock.stop();
  CgalMesh result;
  result.mesh = take_mesh(triangulation, points, &result.added);
  return result;
}

}  // namespace tinbench::oracle
