#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_mesh_face_base_2.h>
#include <CGAL/Delaunay_mesh_size_criteria_2.h>
#include <CGAL/Delaunay_mesher_2.h>
#include <CGAL/Triangulation_conformer_2.h>

#include <numbers>

#include "oracles/cgal_common.hpp"
#include "oracles/editing_peers.hpp"

namespace tinbench::oracle {

namespace {

// The mesher's flag fits in the padding of a constrained face, so it costs the others nothing.
using Constrained = CGAL::Constrained_Delaunay_triangulation_2<
    Epick,
    CGAL::Triangulation_data_structure_2<CGAL::Triangulation_vertex_base_2<Epick>,
                                         CGAL::Delaunay_mesh_face_base_2<Epick>>,
    CGAL::Exact_predicates_tag>;

/// Starts the clock once the input is in CGAL's form.
void insert_all(Constrained& triangulation, Points points, std::span<const Segment> segments,
                Clock& clock) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (const auto [a, b] : segments) {
    if (points[a] != points[b]) pairs.emplace_back(a, b);
  }
  clock.restart();
  // Without a constraint, insert_constraints() inserts no point either.
  if (pairs.empty())
    triangulation.insert(cgal_iterator(points.begin()), cgal_iterator(points.end()));
  triangulation.insert_constraints(cgal_iterator(points.begin()), cgal_iterator(points.end()),
                                   pairs.begin(), pairs.end());
}

/// Floods from the outside. Each level of nesting is in the domain if the last was not.
void mark_odd_faces(Constrained& triangulation) {
  for (const auto face : triangulation.all_face_handles()) face->tds_data().clear();
  std::vector<Constrained::Face_handle> beyond{triangulation.infinite_face()};
  for (bool is_odd = false; !beyond.empty(); is_odd = !is_odd) {
    for (auto pending = std::exchange(beyond, {}); !pending.empty();) {
      const auto face = pending.back();
      pending.pop_back();
      if (face->tds_data().processed()) continue;
      face->tds_data().mark_processed();
      face->set_in_domain(is_odd);
      for (int k = 0; k < 3; ++k)
        (face->is_constrained(k) ? beyond : pending).push_back(face->neighbor(k));
    }
  }
}

}  // namespace

CgalMesh cgal_constrained(Points points, std::span<const Segment> segments, CgalGoal goal,
                          double min_angle, Clock& clock, Points holes) {
  Constrained triangulation;
  insert_all(triangulation, points, segments, clock);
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

CgalMesh cgal_polygon(Points points, std::span<const Segment> edges, Clock& clock) {
  Constrained triangulation;
  insert_all(triangulation, points, edges, clock);
  if (triangulation.dimension() == 2) mark_odd_faces(triangulation);
  clock.stop();
  CgalMesh result;
  const Mesh all = take_mesh(triangulation, points, &result.added);
  TriangleId t = 0;
  for (const auto face : triangulation.finite_face_handles()) {
    const auto [a, b, c] = all.triangles()[t++];
    if (face->is_in_domain()) result.mesh.origin.insert(result.mesh.origin.end(), {a, b, c});
  }
  return result;
}

Mesh cgal_edit(Points points, std::span<const Operation> operations, Clock& clock) {
  Constrained triangulation;
  std::vector<Constrained::Vertex_handle> handles(points.size());
  Constrained::Vertex_handle last;
  for (const auto [a, b, kind] : operations) {
    if (kind == Operation::insert_point) {
      last = handles[a] =
          triangulation.insert(to_cgal(points[a]), last != nullptr ? last->face() : nullptr);
    } else if (kind == Operation::remove_point) {
      if (last == handles[a]) last = nullptr;
      triangulation.remove(handles[a]);
    } else if (kind == Operation::insert_segment) {
      triangulation.insert_constraint(handles[a], handles[b]);
    } else {
      Constrained::Face_handle face;
      int side = 0;
      for (Constrained::Vertex_handle at = handles[a], onward;
           at != handles[b] && triangulation.includes_edge(at, handles[b], onward, face, side);
           at = onward)
        triangulation.remove_constrained_edge(face, side);
    }
  }
  clock.stop();
  return take_mesh(triangulation, points);
}

}  // namespace tinbench::oracle
