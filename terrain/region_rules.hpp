#pragma once

#include "algorithms/edit/regions.hpp"
#include "datasets/dataset.hpp"

namespace tinbench::terrain {

std::vector<Polygon> polygons_in(std::span<const Shape> shapes);

/// Decides, for each region between constrained edges, its attribute and whether it is inside the
/// surface. The dataset's polygons, hole points and region seeds say so.
class RegionRules {
 public:
  /// `field` is the polygons' attribute that triangles take; empty numbers the polygons from 1.
  /// The dataset must outlive this.
  RegionRules(const Dataset& data, const std::string& field);

  [[nodiscard]] bool has_attributes() const { return !polygons_.empty() || !data_.regions.empty(); }

  /// One entry for each triangle.
  struct Marks {
    std::vector<bool> inside;
    std::vector<double> attributes;
  };

  /// Polygons, if there are any, say what is inside. Otherwise, as in Triangle, whatever can be
  /// reached from the hull without crossing a segment is outside, unless that is everything.
  [[nodiscard]] Marks mark(const Mesh& mesh, Points points,
                           std::span<const Segment> segments) const;

 private:
  const Dataset& data_;
  std::vector<Polygon> polygons_;
  std::vector<double> attributes_;
  std::vector<bool> voids_;
};

}  // namespace tinbench::terrain
