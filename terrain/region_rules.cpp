#include "terrain/region_rules.hpp"

#include <fmt/core.h>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/convex_polygon.hpp"
#include "algorithms/core/walk.hpp"
#include "datasets/io/input.hpp"
#include "platform/notes.hpp"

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

std::string boundary_kind(const Shape& shape) {
  const auto found = shape.attributes.find("boundary");
  const auto* kind =
      found != shape.attributes.end() ? std::get_if<std::string>(&found->second) : nullptr;
  return kind != nullptr && (*kind == "outer" || *kind == "void" || *kind == "island") ? *kind : "";
}

}  // namespace

bool states_boundaries(const Dataset& data) {
  return std::ranges::any_of(data.shapes,
                             [](const Shape& shape) { return !boundary_kind(shape).empty(); });
}

std::vector<Polygon> outlined_area(const Dataset& data) {
  std::vector<Polygon> polygons = polygons_in(data.shapes);
  if (!polygons.empty()) return polygons;
  std::vector<std::vector<Point>> rings;
  for (const Shape& shape : data.shapes) {
    const std::vector<Point>& line = shape.paths[0].points;
    if (line.size() > 3 && line.front() == line.back()) rings.push_back(line);
  }
  if (rings.size() < data.shapes.size() && !rings.empty())
    add_note(fmt::format("{}: {} lines are not closed, and are left out", data.name,
                         data.shapes.size() - rings.size()));
  std::ranges::sort(rings, std::greater<>(),
                    [](const auto& ring) { return std::abs(polygon_area(ring)); });
  for (const std::vector<Point>& ring : rings) {
    const auto around = std::ranges::find_if(polygons, [&](const Polygon& polygon) {
      return std::abs(polygon_area(ring)) < (1 - 1e-9) * std::abs(polygon_area(polygon.rings[0])) &&
             std::ranges::all_of(ring, [&](Point p) { return polygon.contains(p); });
    });
    if (around != polygons.end())
      add_note(data.name + ": a closed line inside another is taken as a hole");
    (around != polygons.end() ? *around : polygons.emplace_back()).rings.push_back(ring);
  }
  const std::span<const VertexId> v = rings.empty() ? data.corners() : std::span<const VertexId>();
  for (std::size_t h = 0; h < v.size(); h += 3)
    polygons.push_back(
        {{{data.points[v[h]], data.points[v[h + 1]], data.points[v[h + 2]], data.points[v[h]]}}});
  return polygons;
}

std::vector<Polygon> polygons_in(std::span<const Shape> shapes) {
  std::vector<Polygon> polygons;
  for (const Shape& shape : shapes) {
    if (shape.kind != Shape::Kind::polygon) continue;
    Polygon& polygon = polygons.emplace_back();
    for (const Path& path : shape.paths) polygon.rings.push_back(path.points);
  }
  return polygons;
}

RegionRules::RegionRules(const Dataset& data, const std::string& field, bool trim)
    : data_(data), polygons_(polygons_in(data.shapes)), trim_(trim) {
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
    const std::string kind = boundary_kind(shape);
    if (kind.empty() && !trim) continue;
    bounds_.push_back(polygons_[attributes_.size() - 1]);
    voids_.push_back(kind == "void");
    outlined_ = outlined_ || (kind != "void" && kind != "island");
  }
}

RegionRules::Marks RegionRules::mark(const Mesh& mesh, Points points,
                                     std::span<const Segment> segments) const {
  const Regions regions = find_regions(mesh, points, edges_among(mesh, segments));
  const std::vector<std::uint32_t> owners = polygons_of(regions, polygons_);
  const std::vector<std::uint32_t> bound_by = trim_ ? owners : polygons_of(regions, bounds_);
  const bool encloses =
      !std::ranges::all_of(regions.list, &Regions::Region::open) && polygons_.empty();
  Marks of_region{.max_areas = std::vector(owners.size(), Box::infinity)};
  for (std::size_t r = 0; r < owners.size(); ++r) {
    of_region.inside.push_back(bound_by[r] != none
                                   ? !voids_[bound_by[r]]
                                   : !outlined_ && !(encloses && regions.list[r].open));
    of_region.attributes.push_back(owners[r] != none ? attributes_[owners[r]] : 0);
  }
  for (const Point hole : data_.holes) {
    if (const TriangleId t = triangle_at(mesh, points, hole); t != none)
      of_region.inside[regions.of_triangle[t]] = false;
  }
  for (const auto [seed, attribute, max_area] : data_.regions) {
    const TriangleId t = triangle_at(mesh, points, seed);
    if (t == none) continue;
    of_region.attributes[regions.of_triangle[t]] = attribute;
    of_region.max_areas[regions.of_triangle[t]] = max_area;
  }
  Marks marks;
  for (const std::uint32_t r : regions.of_triangle) {
    marks.inside.push_back(of_region.inside[r]);
    marks.attributes.push_back(of_region.attributes[r]);
    marks.max_areas.push_back(of_region.max_areas[r]);
  }
  return marks;
}

}  // namespace tinbench::terrain
