#pragma once

#include <functional>
#include "harness/contract.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {

struct MeshCheckOptions {
  std::vector<std::string> points;
  std::vector<std::string> breaklines;
  bool partial = false;
  bool any_edges = false;
  bool added_points = false;
  Contract contract;
  ReadOptions read;
  std::string polygon;  ///< If given, the mesh must cover this file's region, and not a hull.
};

struct MeshCheck {
  /// The points that violations refer to: the mesh's vertices, then any other given points.
  std::vector<Point> points;
  Violations violations;
  Mesh mesh;  ///< Turned counter-clockwise.
  std::vector<Segment> segments;
  std::map<std::string, double> metrics;  ///< What the contract excused.
  std::vector<std::string> notes;         ///< Which conventions it was judged under.
  std::string plane;  ///< For data in degrees, where it holds: "projected", "degrees" or "both".
};

/// Verifies a mesh file, against the points and lines that it was made from if those are given.
/// Its own stored segments count too.
MeshCheck check_mesh(Dataset mesh, const MeshCheckOptions& options);

/// Judges the mesh's vertices, which are the first of `all`, as the points that they are rounded
/// copies of. If that finds fault, it judges the copies.
MeshCheck judge_despite_rounding(const Dataset& all, std::size_t vertices,
                                 const std::function<MeshCheck(Dataset)>& judge);

/// The vertices of the polygons in a file, in its order and without repeating a ring's first.
Dataset polygon_vertices(const MeshCheckOptions& options);

/// Verifies that a mesh covers a polygon.
MeshCheck check_polygon_mesh(Dataset mesh, const MeshCheckOptions& options);

/// `verify MESH`: checks a mesh file, prints the findings. With a
/// `folder`, it also writes a report there.
Reply verify_mesh_file(const std::string& path, const MeshCheckOptions& options, bool json,
                       const std::string& folder, const std::string& command);

}  // namespace tinbench
