#include "terrain/region_rules.hpp"

#include <fmt/core.h>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/walk.hpp"
#include "datasets/io/input.hpp"

namespace tinbench::terrain {
namespace {

/// A walk, or where the mesh's boundary stops it, a search of every triangle.
TriangleId triangle_at(const Mesh& mesh, Points points, Point p) {
  if (mesh.origin.empty()) return none;
  if (const WalkEnd end = stochastic_walk(Kernel<false>(), mesh, points.data(), 0, p); !end.outside)
    return end.edge / 3;
  for (TriangleId t = 0; t < mesh.triangle_count(); ++t) {
    const auto [a, b, c] = corners(mesh, 3 * t);
    if (std::min({orientation(points[a], points[b], p), orientation(points[b], points[c], p),
                  orientation(points[c], points[a], p)}) >= 0)
      return t;
  }
  return none;
}

}  // namespace

std::vector<Polygon> polygons_in(std::span<const Shape> shapes) {
  std::vector<Polygon> polygons;
  for (const Shape& shape : shapes) {
    if (shape.kind != Shape::Kind::polygon) continue;
    Polygon& polygon = polygons.emplace_back();
    for (const Path& path : shape.paths) polygon.rings.push_back(path.points);
  }
  return polygons;
}

RegionRules::RegionRules(const Dataset& data, const std::string& field)
    : data_(data), polygons_(polygons_in(data.shapes)) {
  for (const Shape& shape : data.shapes) {
    if (shape.kind != Shape::Kind::polygon) continue;
    const auto named = shape.attributes.find(field);
    if (!field.empty() &&
        (named == shape.attributes.end() || !std::holds_alternative<double>(named->second))) {
      throw_input_error(data.name, fmt::format("polygon {} has no number in a field '{}'",
                                               attributes_.size() + 1, field));
    }
    attributes_.push_back(field.empty() ? static_cast<double>(attributes_.size() + 1)
                                        : std::get<double>(named->second));
    const auto kind = shape.attributes.find("boundary");
    voids_.push_back(kind != shape.attributes.end() &&
                     kind->second == decltype(kind->second)("void"));
  }
}

RegionRules::Marks RegionRules::mark(const Mesh& mesh, Points points,
                                     std::span<const Segment> segments) const {
  const Regions regions = find_regions(mesh, points, edges_among(mesh, segments));
  const std::vector<std::uint32_t> owners = polygons_of(regions, polygons_);
  const bool outlined = std::count(voids_.begin(), voids_.end(), false) > 0;
  const bool encloses =
      !std::ranges::all_of(regions.list, &Regions::Region::open) && polygons_.empty();
  Marks of_region;
  for (std::size_t r = 0; r < owners.size(); ++r) {
    of_region.inside.push_back(
        owners[r] != none ? !voids_[owners[r]] : !outlined && !(encloses && regions.list[r].open));
    of_region.attributes.push_back(owners[r] != none ? attributes_[owners[r]] : 0);
  }
  for (const Point hole : data_.holes) {
    if (const TriangleId t = triangle_at(mesh, points, hole); t != none)
      of_region.inside[regions.of_triangle[t]] = false;
  }
  for (const auto [seed, attribute] : data_.regions) {
    if (const TriangleId t = triangle_at(mesh, points, seed); t != none)
      of_region.attributes[regions.of_triangle[t]] = attribute;
  }
  Marks marks;
  for (const std::uint32_t r : regions.of_triangle) {
    marks.inside.push_back(of_region.inside[r]);
    marks.attributes.push_back(of_region.attributes[r]);
  }
  return marks;
}

}  // namespace tinbench::terrain
