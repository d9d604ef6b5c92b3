#include "oracles/voronoi_check.hpp"

#include <fmt/core.h>

#include "oracles/exact.hpp"
#include "oracles/peers.hpp"

namespace tinbench::oracle {
namespace {

Mesh untimed_delaunay(Points points) {
  Clock untimed;
  return cgal_delaunay(points, untimed);
}

/// By Andrew's monotone chain.
std::vector<Point> hull_of(Points ring) {
  std::vector<Point> sorted(ring.begin(), ring.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<Point> hull;
  for (int half = 0; half < 2 && !ring.empty(); ++half, std::ranges::reverse(sorted)) {
    const std::size_t floor = hull.size();
    for (const Point p : sorted) {
      while (hull.size() >= floor + 2 && turn(hull.end()[-2], hull.back(), p) <= 0) hull.pop_back();
      hull.push_back(p);
    }
    hull.pop_back();
  }
  return hull;
}

CellMeasures measures_of(Points ring) {
  CellMeasures measures;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point next = ring[(i + 1) % ring.size()];
    measures.area += cross(ring[i] - ring[0], next - ring[0]) / 2;
    measures.perimeter += std::sqrt(squared_length(next - ring[i]));
  }
  measures.area = std::abs(measures.area);
  return measures;
}

}  // namespace

VoronoiCheck::VoronoiCheck(Points points)
    : points_(points),
      frame_(bounding_box(points)),
      delaunay_(untimed_delaunay(points)),
      cells_(measure_cells(delaunay_, points, frame_)),
      nearest_(delaunay_, points) {}

double VoronoiCheck::play_of(VertexId v, double tolerance) const {
  return tolerance * std::max(frame_.width(), frame_.height()) *
         (1 + cells_[v].perimeter / cells_[v].spacing);
}

double VoronoiCheck::slack_of_area(VertexId v, double play) const {
  return 1e-7 * cells_[v].area + 1e-13 * frame_.width() * frame_.height() +
         play * (cells_[v].perimeter + 4 * play);
}

void VoronoiCheck::check_areas(std::span<const double> areas, double tolerance,
                               Violations& violations) const {
  const double whole = frame_.width() * frame_.height();
  double total = 0;
  double slack = 1e-9 * whole;
  for (VertexId v = 0; v < areas.size(); ++v) {
    total += areas[v];
    slack += tolerance * std::max(frame_.width(), frame_.height()) * cells_[v].perimeter;
    if (!(std::abs(areas[v] - cells_[v].area) <= slack_of_area(v, play_of(v, tolerance))))
      add_violation(violations, Rule::criterion, {v},
                    fmt::format("cell {} has area {}, not {}", v, areas[v], cells_[v].area));
  }
  if (std::abs(total - whole) > slack)
    add_violation(violations, Rule::criterion, {}, "the cells do not add up to the box");
}

void VoronoiCheck::check_cell(VertexId v, Points ring, double tolerance, Violations& violations) {
  const auto report = [&](Rule rule, const std::string& fault) {
    add_violation(violations, rule, {v}, fmt::format("cell {} {}", v, fault));
  };
  // Corners are rounded, and come from nearly parallel bisectors.
  const double rounding =
      0x1p-48 * std::max({-frame_.low.x, -frame_.low.y, frame_.high.x, frame_.high.y});
  const double play = rounding + 1e-9 * cells_[v].perimeter + play_of(v, tolerance);
  for (const Point corner : ring) {
    if (!frame_.grown(play).holds(corner))
      return report(Rule::hull,
                    fmt::format("has a corner outside the frame, at ({}, {})", corner.x, corner.y));
  }
  const CellMeasures own = measures_of(ring);
  const CellMeasures around = measures_of(hull_of(ring));
  if (std::abs(around.area - own.area) > slack_of_area(v, play) ||
      own.perimeter > around.perimeter + 2 * play * static_cast<double>(ring.size()))
    return report(Rule::orientation, "is not convex, or crosses itself");
  for (const Point corner : ring) {
    const VertexId owner = nearest_(corner, 1)[0].id;
    const Point towards = points_[owner] - points_[v];
    const double length = std::sqrt(squared_length(towards));
    const double beyond = owner == v ? 0 : dot(corner - points_[v], towards) / length - length / 2;
    if (beyond > play)
      return report(Rule::overlap, fmt::format("reaches {:.3g} into cell {}, at ({}, {})", beyond,
                                               owner, corner.x, corner.y));
  }
  if (std::abs(own.area - cells_[v].area) > slack_of_area(v, play))
    report(Rule::criterion,
           fmt::format("leaves a gap: its polygon has area {}, not {}", own.area, cells_[v].area));
}

}  // namespace tinbench::oracle
