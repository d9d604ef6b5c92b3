#pragma once

#include <array>
#include <map>
#include <vector>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/segment.hpp"
#include "algorithms/core/triangulation.hpp"

namespace tinbench {

/// Two constraints cross, and splitting them was not allowed.
class CrossingError : public InputError {
 public:
  CrossingError(Segment added, Segment existing, const std::string& message)
      : InputError(message), first(added), second(existing) {}
  Segment first;
  Segment second;
};

struct SegmentOptions {
  enum class Method {
    cavity,  ///< Remove the crossed triangles, and fill both sides anew (Lucas 2018, 2.2.10).
    flips,   ///< Flip the crossed edges away (Witzgall 2004, 3.1.4).
  };
  enum class Crossings {
    split,   ///< Add a vertex at the rounded crossing, at the mean of the two lines' heights.
    refuse,  ///< Throw CrossingError, and change nothing.
  };
  Method method = Method::cavity;
  Crossings crossings = Crossings::split;
};

/// An editable constrained Delaunay triangulation with heights (Herva 2009, 5.1 to 5.5).
/// After any edits it has the same triangles as one built anew from its vertices and segments.
/// Vertex ids never change and are not reused. Const members are safe from many threads.
class Tin {
 public:
  Tin() = default;
  /// Point i is vertex i, unless it repeats an earlier position. `heights` may be empty.
  explicit Tin(Points points, std::span<const double> heights = {}, int threads = 1);

  /// Returns the vertex at p; one that was already there keeps its height. A point on a
  /// constraint splits it. `near` is any vertex close to p, if one is known.
  VertexId insert(Point p, double height = 0, VertexId near = none);
  /// Inserts many points, in a spatially sorted order. Returns the vertex of each.
  std::vector<VertexId> insert(Points points, std::span<const double> heights);

  /// Removes a vertex and the constraints that end at it. One that runs straight through it stays.
  void remove(VertexId v);
  void remove(std::span<const VertexId> vertices);

  /// Makes the line from a to b a chain of constrained edges. It may pass through vertices, overlap
  /// other constraints, or have no length. Returns the number of crossings that it resolved.
  std::size_t insert_segment(VertexId a, VertexId b, const SegmentOptions& options = {});
  /// Undoes one insert_segment(); where constraints overlap, the others stay. Vertices added at
  /// crossings stay too. False, with no change, if there is no such constraint.
  bool remove_segment(VertexId a, VertexId b);

  struct Location {
    enum class Kind { outside, triangle, edge, vertex };
    Kind kind = Kind::outside;
    std::array<VertexId, 3> vertices{none, none, none};  ///< Of the triangle, edge or vertex.
    HalfedgeId edge = none;  ///< In triangulation(), starting at vertices[0].
  };
  /// Finds the triangle, edge or vertex at p. `near` is any vertex close to p, if one is known.
  [[nodiscard]] Location locate(Point p, VertexId near = none) const;

  /// The vertex at the position of point v: v itself, an earlier repeat, or none once removed.
  [[nodiscard]] VertexId vertex_of(VertexId v) const;
  [[nodiscard]] bool is_vertex(VertexId v) const;
  [[nodiscard]] std::size_t vertex_count() const { return vertex_count_; }
  /// The positions by vertex id. Removed and repeated points keep their entries.
  [[nodiscard]] Points points() const { return t_.points; }
  [[nodiscard]] std::span<const double> heights() const { return heights_; }

  // The next three lists run counter-clockwise, or along the line while all vertices are collinear.
  [[nodiscard]] std::vector<VertexId> neighbours(VertexId v) const;
  [[nodiscard]] std::vector<std::array<VertexId, 3>> star(VertexId v) const;
  [[nodiscard]] std::vector<VertexId> hull() const;

  /// Every constrained edge, once each.
  [[nodiscard]] std::vector<Segment> segments() const;
  [[nodiscard]] Mesh mesh() const&;
  [[nodiscard]] Mesh mesh() &&;

  /// The underlying half-edge structure. Its unused slots have ghost corners and no twins.
  [[nodiscard]] const Triangulation& triangulation() const { return t_; }

 private:
  friend class Refiner;
  friend class SegmentInserter;
  friend class StarEditor;

  [[nodiscard]] bool is_flat() const { return t_.mesh.origin.empty(); }
  VertexId require_vertex(VertexId v) const;  // NOLINT(*-nodiscard)
  VertexId add_point(Point p, double height);

  void leave_line();
  void fall_to_line();
  [[nodiscard]] std::vector<HalfedgeId> chain_of(VertexId a, VertexId b) const;

  HalfedgeId new_triangle(HalfedgeId beside);
  void set_triangle(HalfedgeId h, VertexId a, VertexId b, VertexId c);
  void adopt_edge(HalfedgeId to, HalfedgeId from);
  void split_triangle(HalfedgeId h, VertexId v);
  void split_edge(HalfedgeId h, VertexId v);
  void flip_towards(VertexId v);
  /// Flips from the edges in suspects_ until the mesh is constrained Delaunay again.
  void restore_delaunay();
  void reduce_to_three_edges(VertexId v);
  void merge_three_triangles(VertexId v);

  Triangulation t_;
  Buffer<double> heights_;
  std::size_t vertex_count_ = 0;
  std::map<VertexId, VertexId> repeats_;
  std::vector<HalfedgeId> free_;
  std::vector<HalfedgeId> suspects_;
  std::vector<std::uint8_t> in_domain_;  ///< Per triangle, only while refining.
  VertexId last_ = none;

  // While there is no triangle: the vertices, each with the constraints on the edge to the next.
  struct LineVertex {
    VertexId id;
    std::uint8_t fixed = 0;
  };
  std::map<Point, LineVertex> line_;
};

}  // namespace tinbench
