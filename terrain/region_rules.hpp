#pragma once

#include "algorithms/edit/regions.hpp"
#include "datasets/dataset.hpp"

namespace tinbench::terrain {

std::vector<Polygon> polygons_in(std::span<const Shape> shapes);

/// The area that a file outlines: its polygons; or else its closed lines, of which one inside
/// another is a hole; or else its faces.
std::vector<Polygon> outlined_area(const Dataset& data);

/// Whether the data's own file gives its surface a boundary, a void or an island.
bool states_boundaries(const Dataset& data);

/// Decides, for each region between constrained edges, its attribute and whether it is inside the
/// surface. The dataset's polygons, hole points and region seeds say so.
class RegionRules {
 public:
  /// `field` is the polygons' attribute that triangles take; empty numbers the polygons from 1.
  /// Without `trim`, only stated boundaries put anything outside. The dataset must outlive this.
  RegionRules(const Dataset& data, const std::string& field, bool trim);

  [[nodiscard]] bool has_attributes() const { return !polygons_.empty() || !data_.regions.empty(); }

  /// One entry for each triangle.
  struct Marks {
    std::vector<bool> inside;
    std::vector<double> attributes;
    std::vector<double> max_areas;
  };

  /// Polygons, if there are any, say what is inside. Otherwise, as in Triangle, whatever can be
  /// reached from the hull without crossing a segment is outside, unless that is everything.
  [[nodiscard]] Marks mark(const Mesh& mesh, Points points,
                           std::span<const Segment> segments) const;

 private:
  const Dataset& data_;
  std::vector<Polygon> polygons_;
  std::vector<double> attributes_;
  bool trim_;
  std::vector<Polygon> bounds_;  ///< The polygons that say what is inside.
  std::vector<bool> voids_;
  bool outlined_ = false;  ///< What lies in none of them is outside.
};

}  // namespace tinbench::terrain
