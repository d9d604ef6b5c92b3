// The triangulation of polygons with holes, by the even-odd rule.
#pragma once

#include "harness/families/common/types.hpp"

namespace tinbench::family::polygon {

using Ring = std::vector<Point>;
using Rings = std::vector<Ring>;

/// One polygon or many. A module gets them one at a time.
struct Input {
  std::vector<Point> points;  ///< Ring after ring, with no point added to close one.
  // A ring, or a polygon, is a run of points with the same number.
  std::vector<std::uint32_t> ring_of;
  std::vector<std::uint32_t> polygon_of;

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions},
            {"ring-of", ring_of, per_point},
            {"polygon-of", polygon_of, per_point}};
  }

  /// Of several polygons, drops those that the contract leaves out. Repeated vertices stay.
  static void conform(Problem& problem, const Contract& contract);

  void add_polygon(const Rings& rings);
  [[nodiscard]] std::vector<VertexId> ring_starts() const;
  [[nodiscard]] std::vector<Input> polygons() const;
};

struct Output {
  Mesh mesh;
  Buffer<Point> added;
  /// With several polygons, the number of triangles of each in turn.
  Buffer<std::uint32_t> counts;

  Arrays arrays() {
    return {{Answer::corners_array, mesh.origin}, {Answer::added_array, added}, {"counts", counts}};
  }
};

/// The flaws of all the polygons together; see oracle::RingFlaw.
unsigned flaws_of(const Input& input);

/// The polygons of a file; or those that its segments enclose; or else one through its points.
void take_polygons(const Dataset& data, Problem& problem);

/// As JSON: a list of rings, or for several polygons a list of those.
std::string write_rings(const Input& input);

Verdict judge(const Input& input, const Settings& settings, Output& answer);
Cases cases();
Family describe();

}  // namespace tinbench::family::polygon
