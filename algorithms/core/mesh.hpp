#pragma once

// The triangle mesh and its topological edits. Nothing here knows coordinates.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "algorithms/core/buffer.hpp"

namespace tinbench {

// Plain integers, so that C plug-ins and vector instructions can use the arrays without a copy.
using VertexId = std::uint32_t;    ///< An index into the caller's points.
using HalfedgeId = std::uint32_t;  ///< Triangle t owns half-edges 3t, 3t + 1 and 3t + 2.
using TriangleId = std::uint32_t;

/// No half-edge, or no triangle.
inline constexpr std::uint32_t none = 0xffffffff;
/// The vertex at infinity. While a mesh is built, a ghost triangle may join it to each hull edge,
/// so that every half-edge has a twin. A finished mesh has none.
inline constexpr VertexId ghost = 0xffffffff;

constexpr HalfedgeId next(HalfedgeId h) { return h % 3 == 2 ? h - 2 : h + 1; }
constexpr HalfedgeId previous(HalfedgeId h) { return h % 3 == 0 ? h + 2 : h - 1; }

struct Mesh {
  Buffer<VertexId> origin;  ///< Three per triangle, counter-clockwise with y up.
  Buffer<HalfedgeId> twin;  ///< The same edge in the neighbouring triangle; none on the boundary.

  [[nodiscard]] std::uint32_t halfedge_count() const {
    return static_cast<std::uint32_t>(origin.size());
  }
  [[nodiscard]] std::uint32_t triangle_count() const { return halfedge_count() / 3; }
  /// The corners of each triangle, as in `for (auto [a, b, c] : mesh.triangles())`.
  [[nodiscard]] std::span<const std::array<VertexId, 3>> triangles() const& {
    return {reinterpret_cast<const std::array<VertexId, 3>*>(origin.data()), triangle_count()};
  }
  /// A temporary mesh gives a copy, which outlives it.
  [[nodiscard]] std::vector<std::array<VertexId, 3>> triangles() const&& {
    return {triangles().begin(), triangles().end()};
  }
  [[nodiscard]] VertexId target(HalfedgeId h) const { return origin[next(h)]; }
  /// The corner opposite h in its triangle.
  [[nodiscard]] VertexId apex(HalfedgeId h) const { return origin[previous(h)]; }
  [[nodiscard]] bool is_ghost(TriangleId t) const {
    return origin[3 * t] == ghost || origin[3 * t + 1] == ghost || origin[3 * t + 2] == ghost;
  }
};

inline void reserve_triangles(Mesh& mesh, std::size_t count) {
  mesh.origin.reserve(3 * count);
  mesh.twin.reserve(3 * count);
}

/// Sets the number of triangles. Any new ones are uninitialised.
inline void resize_triangles(Mesh& mesh, std::size_t count) {
  mesh.origin.resize(3 * count);
  mesh.twin.resize(3 * count);
}

/// Sets the corners of the triangle whose first half-edge is h.
inline void set_corners(Mesh& mesh, HalfedgeId h, VertexId a, VertexId b, VertexId c) {
  mesh.origin[h] = a;
  mesh.origin[h + 1] = b;
  mesh.origin[h + 2] = c;
}

/// Appends a triangle with no neighbours, and returns its half-edge from a to b.
inline HalfedgeId add_triangle(Mesh& mesh, VertexId a, VertexId b, VertexId c) {
  const HalfedgeId h = mesh.halfedge_count();
  for (const VertexId corner : {a, b, c}) {
    mesh.origin.push_back(corner);
    mesh.twin.push_back(none);
  }
  return h;
}

/// Makes h and g twins; g may be none.
inline void link(Mesh& mesh, HalfedgeId h, HalfedgeId g) {
  mesh.twin[h] = g;
  if (g != none) mesh.twin[g] = h;
}

/// Replaces the edge h = (a, b), between (a, b, c) and (b, a, d), by the edge (c, d).
/// Ensures: h runs from d to b and its old twin from c to a; previous(h) runs from c to d;
///          next(h) and next(old twin) are untouched.
inline void flip(Mesh& mesh, HalfedgeId h) {
  const HalfedgeId g = mesh.twin[h];
  const HalfedgeId h_previous = previous(h);
  const HalfedgeId g_previous = previous(g);
  mesh.origin[h] = mesh.origin[g_previous];
  mesh.origin[g] = mesh.origin[h_previous];
  const HalfedgeId beyond_h = mesh.twin[h_previous];
  link(mesh, h, mesh.twin[g_previous]);
  link(mesh, g, beyond_h);
  link(mesh, h_previous, g_previous);
}

/// Fills `twin` from `origin`, in linear time. Of an edge used twice in one direction, one use is
/// left without a twin.
void connect_twins(Mesh& mesh, std::size_t vertex_count);

/// The half-edges that have no twin, in ascending order.
std::vector<HalfedgeId> boundary_halfedges(const Mesh& mesh);

/// Closes a finished mesh that covers a convex hull with a ring of ghost triangles.
void add_ghosts(Mesh& mesh);

/// Flips edges until should_flip(h) holds for no inner edge.
template <class Criterion>
void flip_until_stable(Mesh& mesh, const Criterion& should_flip) {
  std::vector<HalfedgeId> suspects;
  for (HalfedgeId start = 0; start < mesh.halfedge_count(); ++start) {
    if (mesh.twin[start] < start) continue;
    for (suspects.push_back(start); !suspects.empty();) {
      const HalfedgeId h = suspects.back();
      suspects.pop_back();
      const HalfedgeId g = mesh.twin[h];
      if (g == none || !should_flip(h)) continue;
      flip(mesh, h);
      suspects.insert(suspects.end(), {h, next(h), g, next(g)});
    }
  }
}

/// Removes triangles, and fills their slots with the last ones. Requires: `doomed` is sorted in
/// ascending order.
void remove_triangles(Mesh& mesh, std::span<const TriangleId> doomed);

void remove_ghosts(Mesh& mesh);

/// Finishes a mesh built on reordered points: vertex v becomes ids[v], and ghost triangles are
/// removed.
void finish(Mesh& mesh, std::span<const VertexId> ids);

}  // namespace tinbench
