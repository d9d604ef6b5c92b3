#include "terrain/drape.hpp"

#include <fmt/core.h>

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/edit/tin.hpp"
#include "algorithms/measure/profile.hpp"
#include "platform/notes.hpp"

namespace tinbench::terrain {
namespace {

bool has_flat_path(const Shape& shape) {
  return std::ranges::any_of(shape.paths, [](const Path& path) { return path.heights.empty(); });
}

/// Rounding may leave a line's end just inside the boundary, where it would divide nothing. This
/// moves it on towards `beyond`, by no more than rounding, until it is not.
Point on_boundary(const Terrain& terrain, Point end, Point beyond) {
  const double length = std::sqrt(squared_length(beyond - end));
  const double rounding = 0x1p-53 * std::max({std::abs(end.x), std::abs(end.y), terrain.spacing()});
  HalfedgeId hint = 0;
  for (int doubling = -1; doubling < 16 && length > 0; ++doubling) {
    const Point p =
        doubling < 0 ? end : end + std::ldexp(rounding / length, doubling) * (beyond - end);
    const auto [edge, on_border] = terrain.locate(p, hint);
    if (edge == none || on_border) return p;
    for (const HalfedgeId h : {edge, next(edge), previous(edge)}) {
      const Mesh& mesh = terrain.mesh();
      if (mesh.twin[h] == none &&
          orientation(terrain.points()[mesh.origin[h]], terrain.points()[mesh.target(h)], p) == 0)
        return p;
    }
  }
  return end;
}

bool is_straight(const Station& from, const Station& at, const Station& to) {
  const double level = std::lerp(from.height, to.height,
                                 (at.distance - from.distance) / (to.distance - from.distance));
  return std::abs(at.height - level) <= 1e-12 * (1 + std::abs(at.height));
}

/// The vertices on the line from the vertex at a towards b, up to rounding, in order.
std::vector<VertexId> vertices_along(const Tin& tin, Point a, Point b) {
  const Points points = tin.points();
  const double reach =
      0x1p-44 * std::sqrt(std::max(squared_length(a), squared_length(b)) * squared_length(b - a));
  std::vector<VertexId> chain;
  for (VertexId at = tin.locate(a).vertices[0]; at != none;) {
    chain.push_back(std::exchange(at, none));
    for (const VertexId v : tin.neighbours(chain.back())) {
      const bool is_ahead =
          dot(points[v] - points[chain.back()], b - a) > 0 && dot(b - points[v], b - a) >= 0;
      if (is_ahead && std::abs(cross(b - a, points[v] - a)) <= reach &&
          (at == none || dot(points[at] - points[v], b - a) > 0))
        at = v;
    }
  }
  return chain;
}

class Draper {
 public:
  Draper(const Terrain& terrain, Overhang overhang)
      : terrain_(terrain), overhang_(overhang), tree_(terrain.points()) {}

  /// Appends the draped stretches, and returns whether any of the line lies off the terrain.
  bool drape(Points line, std::vector<Shape>& draped) const {
    bool overhangs = false;
    Path stretch;
    const auto end_stretch = [&] {
      if (stretch.points.size() > 1) draped.push_back({Shape::Kind::line, {stretch}, {}});
      stretch = {};
    };
    for (std::size_t leg = 1; leg < line.size(); ++leg) {
      const std::vector<Station> stations = drape_line(terrain_, line.subspan(leg - 1, 2));
      const auto is_off = [&](std::size_t i) {
        return i < stations.size() && std::isnan(stations[i].height);
      };
      for (std::size_t i = 0, last = 0; i < stations.size(); ++i) {
        const bool is_end = i == 0 || i + 1 == stations.size();
        overhangs = overhangs || is_off(i);
        if (is_off(i) && overhang_ == Overhang::cut) end_stretch();
        if (is_off(i) ? overhang_ == Overhang::cut || !is_end
                      : !is_end && !is_off(i - 1) &&
                            is_straight(stations[last], stations[i], stations[i + 1]))
          continue;
        Station station = is_end && !is_off(i) ? stations[i] : by_nearest_point(stations[i]);
        for (const std::size_t beside : {i - 1, i + 1}) {
          if (is_off(beside) && overhang_ == Overhang::cut)
            station.position = on_boundary(terrain_, station.position, stations[beside].position);
        }
        stretch.points.push_back(station.position);
        stretch.heights.push_back(station.height);
        last = i;
      }
    }
    end_stretch();
    return overhangs;
  }

 private:
  /// A station off the terrain takes the nearest point's height, and one that only rounding parts
  /// from a point takes its position.
  [[nodiscard]] Station by_nearest_point(Station station) const {
    std::vector<KdTree::Neighbour> found;
    tree_.nearest(station.position, 1, Box::infinity, found);
    if (found.empty()) return {station.distance, station.position, 0};
    const Point p = terrain_.points()[found[0].id];
    if (std::isnan(station.height))
      return {station.distance, station.position, terrain_.heights()[found[0].id]};
    if (found[0].squared_distance <= 1e-28 * squared_length(p)) station.position = p;
    return station;
  }

  const Terrain& terrain_;
  Overhang overhang_;
  KdTree tree_;
};

}  // namespace

void drape_shapes(std::vector<Shape>& shapes, const Terrain& terrain, Overhang overhang) {
  if (std::ranges::none_of(shapes, has_flat_path)) return;
  const Draper draper(terrain, overhang);
  std::vector<Shape> result;
  std::size_t draped = 0;
  std::size_t clipped = 0;
  for (Shape& shape : shapes) {
    for (Path& path : shape.paths) {
      if (!path.heights.empty()) {
        result.push_back({shape.kind, {std::move(path)}, {}});
        continue;
      }
      if (shape.kind == Shape::Kind::polygon && !path.points.empty())
        path.points.push_back(Point(path.points.front()));
      ++draped;
      clipped += draper.drape(path.points, result) ? 1 : 0;
    }
  }
  shapes = std::move(result);
  if (draped > 0)
    add_note(fmt::format("{} lines have no height, and take the surface's along their whole length",
                         draped));
  if (clipped > 0)
    add_note(fmt::format("{} of them reach beyond the surface, and {}", clipped,
                         overhang == Overhang::cut ? "end at its boundary"
                                                   : "there take the nearest point's height"));
}

void drape_shapes(Dataset& data, Overhang overhang) {
  if (std::ranges::none_of(data.shapes, has_flat_path)) return;
  Dataset known{.points = data.points, .heights = data.heights, .segments = data.segments};
  std::ranges::remove_copy_if(data.shapes, std::back_inserter(known.shapes), has_flat_path);
  add_shapes_as_segments(known);
  Tin tin(known.points, known.heights);
  for (const auto [a, b] : known.segments) tin.insert_segment(a, b);
  drape_shapes(data.shapes, Terrain(tin.points(), tin.heights(), tin.mesh(), tin.segments(), true),
               overhang);
}

std::vector<VertexId> vertices_of_draping(const Tin& tin, const Dataset& lines) {
  const Points points = tin.points();
  std::vector<bool> is_held(points.size());
  for (const auto [a, b] : tin.segments()) is_held[a] = is_held[b] = true;
  std::vector<VertexId> kinks;
  for (const Segment segment : lines.segments) {
    const std::vector<VertexId> chain =
        vertices_along(tin, lines.points[segment.a], lines.points[segment.b]);
    const auto station = [&](std::size_t i) {
      return Station{std::sqrt(squared_length(points[chain[i]] - points[chain[0]])),
                     points[chain[i]], tin.heights()[chain[i]]};
    };
    for (std::size_t i = 1; i + 1 < chain.size(); ++i) {
      if (is_held[chain[i]] || is_straight(station(i - 1), station(i), station(i + 1))) continue;
      is_held[chain[i]] = true;
      kinks.push_back(chain[i]);
    }
  }
  Tin without = tin;
  without.remove(kinks);
  const Terrain rest(without.points(), without.heights(), without.mesh(), {}, true);
  HalfedgeId hint = 0;
  std::erase_if(kinks, [&](VertexId v) {
    const Terrain::Location at = rest.locate(points[v], hint);
    return at.edge == none || std::abs(rest.facet(at, points[v]).value - tin.heights()[v]) >
                                  1e-11 * (1 + std::abs(tin.heights()[v]));
  });
  return kinks;
}

}  // namespace tinbench::terrain
