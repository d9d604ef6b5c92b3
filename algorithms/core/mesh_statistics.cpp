#include "algorithms/core/mesh_statistics.hpp"

#include <numbers>

namespace tinbench {
namespace {

struct Summary {
  double least = Box::infinity;
  double most = 0;
  double sum = 0;
  double count = 0;

  void add(double value) {
    least = std::min(least, value);
    most = std::max(most, value);
    sum += value;
    ++count;
  }
};

}  // namespace

std::map<std::string, double> mesh_statistics(const Mesh& mesh, Points points) {
  if (mesh.origin.empty()) return {{"triangles", 0}};
  Summary smallest_angle;
  Summary largest_angle;
  Summary area;
  Summary length;
  std::vector<std::uint32_t> degrees(points.size());
  for (HalfedgeId first = 0; first < mesh.halfedge_count(); first += 3) {
    const auto along = [&](HalfedgeId h) {
      return points[mesh.target(h)] - points[mesh.origin[h]];
    };
    const double twice_area = std::abs(cross(along(first), along(first + 1)));
    double sharpest = -Box::infinity;
    double bluntest = Box::infinity;
    for (HalfedgeId h = first; h < first + 3; ++h) {
      sharpest = std::max(sharpest, -dot(along(h), along(next(h))));
      bluntest = std::min(bluntest, -dot(along(h), along(next(h))));
      if (mesh.twin[h] < h) continue;
      length.add(std::sqrt(squared_length(along(h))));
      ++degrees[mesh.origin[h]];
      ++degrees[mesh.target(h)];
    }
    area.add(twice_area / 2);
    smallest_angle.add(std::atan2(twice_area, sharpest) * 180 / std::numbers::pi);
    largest_angle.add(std::atan2(twice_area, bluntest) * 180 / std::numbers::pi);
  }
  Summary degree;
  for (const std::uint32_t edges : degrees) {
    if (edges > 0) degree.add(edges);
  }
  return {{"triangles", area.count},
          {"angle_min", smallest_angle.least},
          {"angle_mean_min", smallest_angle.sum / area.count},
          {"angle_max", largest_angle.most},
          {"area_min", area.least},
          {"area_mean", area.sum / area.count},
          {"area_max", area.most},
          {"edge_min", length.least},
          {"edge_mean", length.sum / length.count},
          {"edge_max", length.most},
          {"edge_total", length.sum},
          {"degree_mean", degree.sum / degree.count},
          {"degree_max", degree.most}};
}

}  // namespace tinbench
