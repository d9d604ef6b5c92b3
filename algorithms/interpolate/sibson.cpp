// The area taken from a vertex is a polygon of circumcentres: those of the triangles that the query
// would destroy, and of two that it would make. Each side lies on a bisector, as does the midpoint
// of the edge that it bisects. Routing the shoelace sum through those midpoints splits it into one
// term per triangle, so no polygon is ever put in order, and no term grows near an inner edge.

#include "algorithms/interpolate/sibson.hpp"

#include "algorithms/core/conflict.hpp"

namespace tinbench {
namespace {

/// Of the triangle with corners at the origin, u and v.
Point circumcentre(Point u, Point v, double twice_area) {
  const double lift_u = squared_length(u);
  const double lift_v = squared_length(v);
  return (0.5 / twice_area) * Point{lift_u * v.y - lift_v * u.y, lift_v * u.x - lift_u * v.x};
}

/// Relative to p. Taken from the corner that faces the longest side, where nothing cancels.
Point thin_circumcentre(Point a, Point b, Point c, Point p) {
  for (int turn = 0;
       turn < 2 && squared_length(b - c) < std::max(squared_length(a - b), squared_length(a - c));
       ++turn) {
    std::swap(a, b);
    std::swap(b, c);
  }
  return a - p + circumcentre(b - a, c - a, precise_cross(a, b, c));
}

bool is_thin(Point u, Point v, double twice_area) {
  return twice_area < 1e-4 * (squared_length(u) + squared_length(v));
}

}  // namespace

std::uint32_t SibsonCoordinates::add_neighbour(HalfedgeId corner, Point p) {
  if (count_ == neighbours_.size()) [[unlikely]] {
    neighbours_.resize(2 * neighbours_.size());
    sides_.resize(2 * neighbours_.size());
  }
  Neighbour& added = neighbours_[count_];
  added.vertex = terrain_.mesh().origin[corner];
  added.corner = corner;
  added.weight = 0;
  added.offset = terrain_.points()[added.vertex] - p;
  return count_++;
}

void SibsonCoordinates::add_triangle(std::uint32_t i, std::uint32_t j, std::uint32_t k, Point p) {
  const auto [a, b, c] =
      std::array{terrain_.points()[neighbours_[i].vertex], terrain_.points()[neighbours_[j].vertex],
                 terrain_.points()[neighbours_[k].vertex]};
  const double twice_area = cross(b - a, c - a);
  const Point centre = is_thin(b - a, c - a, twice_area)
                           ? thin_circumcentre(a, b, c, p)
                           : neighbours_[i].offset + circumcentre(b - a, c - a, twice_area);
  neighbours_[i].weight += cross(centre, c - b);
  neighbours_[j].weight += cross(centre, a - c);
  neighbours_[k].weight += cross(centre, b - a);
}

std::span<const SibsonCoordinates::Neighbour> SibsonCoordinates::along_edge(HalfedgeId h, Point p) {
  count_ = 0;
  add_neighbour(h, p);
  add_neighbour(next(h), p);
  const Point along = neighbours_[1].offset - neighbours_[0].offset;
  neighbours_[1].weight =
      std::clamp(-dot(neighbours_[0].offset, along) / squared_length(along), 0.0, 1.0);
  neighbours_[0].weight = 1 - neighbours_[1].weight;
  return std::span(neighbours_).first(2);
}

std::span<const SibsonCoordinates::Neighbour> SibsonCoordinates::at(Terrain::Location location,
                                                                    Point p) {
  const Mesh& mesh = terrain_.mesh();
  const Points points = terrain_.points();
  count_ = 0;
  cell_area_ = 0;
  if (location.edge == none) return {};
  if (location.on_border) return along_edge(location.edge, p);
  const HalfedgeId first = terrain_.first_edge(location.edge);
  const std::array edges{first, next(first), previous(first)};
  for (std::uint32_t k = 0; k < 3; ++k) {
    sides_[k] = {edges[k], add_neighbour(edges[k], p), (k + 1) % 3};
    if (neighbours_[k].offset != Point{0, 0}) continue;
    neighbours_[k].weight = 1;
    return std::span(neighbours_).subspan(k, 1);
  }
  add_triangle(0, 1, 2, p);

  for (std::size_t head = 0, tail = 3; head < tail; ++head) {
    const auto [h, from, to] = sides_[head];
    const Point a = points[neighbours_[from].vertex];
    const Point b = points[neighbours_[to].vertex];
    const HalfedgeId beyond = mesh.twin[h];
    if (!terrain_.is_wall(h) && side_of_circle(b, a, points[mesh.apex(beyond)], p) > 0) {
      const std::uint32_t apex = add_neighbour(previous(beyond), p);
      add_triangle(to, from, apex, p);
      sides_[tail++] = {next(beyond), from, apex};
      sides_[tail++] = {previous(beyond), apex, to};
      continue;
    }
    const Point u = neighbours_[from].offset;
    const Point v = neighbours_[to].offset;
    const bool thin = is_thin(u, v, cross(u, v));
    if (thin && orientation(p, a, b) <= 0) return along_edge(h, p);
    const Point centre = thin ? thin_circumcentre(p, a, b, p) : circumcentre(u, v, cross(u, v));
    neighbours_[from].cell_end = neighbours_[to].cell_start = centre;
    neighbours_[from].weight += cross(centre, v);
    neighbours_[to].weight -= cross(centre, u);
  }

  const std::span found = std::span(neighbours_).first(count_);
  double total = 0;
  for (Neighbour& neighbour : found) total += neighbour.weight = std::max(neighbour.weight, 0.0);
  const double share = 1 / total;
  Point moment{0, 0};
  for (Neighbour& neighbour : found)
    moment = moment + (neighbour.weight *= share) * neighbour.offset;
  // Between points that are a few ulps apart, the cell's area is lost in rounding and the weights
  // no longer give back the query. The triangle's own do, and differ little there.
  const double reach = squared_length(found[0].offset) + squared_length(found[1].offset) +
                       squared_length(found[2].offset);
  if (!(squared_length(moment) <= 1e-20 * reach)) [[unlikely]] {
    const auto [a, b, c] = corners(mesh, first);  // Fallback: the triangle's weights.
    for (std::size_t k = 0; k < 3; ++k) {
      std::array<double, 3> unit{};
      unit[k] = 1;
      found[k].weight = facet_sample({points[a], points[b], points[c]}, unit, p).value;
    }
    return found.first(3);
  }
  cell_area_ = total / 4;
  return found;
}

Point SibsonCoordinates::gradient(double value) const {
  if (cell_area_ == 0) return {no_value, no_value};
  // Each stolen area grows towards the middle of its side, at the side's length over the distance.
  Point sum{0, 0};
  for (const Neighbour& n : std::span(neighbours_).first(count_)) {
    const double rate = cross(n.offset, n.cell_end - n.cell_start) / squared_length(n.offset);
    sum = sum + rate * (terrain_.heights()[n.vertex] - value) / 2 * (n.cell_start + n.cell_end);
  }
  return (1 / cell_area_) * sum;
}

}  // namespace tinbench
