#include "oracles/space_time.hpp"

namespace tinbench::oracle {

double brute_pixelised_sibson(const SpaceTime& data, int column, int row, int step) {
  // Lengths are in 64ths of a pixel, and times in voxels; all are whole numbers.
  const double per_cell = 64.0 * data.scale;
  const double radius = std::round(data.radius * per_cell);
  const int time_radius = data.time_radius * data.time_scale;
  const auto distance = [&](Point3 a, Point3 b) {
    const Point flat{a.x - b.x, a.y - b.y};
    if (squared_length(flat) > radius * radius || std::abs(a.z - b.z) > time_radius)
      return Box::infinity;
    const double across = std::round(data.omega * std::abs(a.z - b.z) / data.time_scale * per_cell);
    return data.manhattan ? std::abs(flat.x) + std::abs(flat.y) + across
                          : squared_length(flat) + across * across;
  };
  const Point3 query{column * per_cell, row * per_cell, 1.0 * step * data.time_scale};
  std::vector<std::pair<Point3, double>> near;
  for (std::size_t i = 0; i < data.points.size(); ++i) {
    const Point3 p = data.points[i];
    if (std::max(std::abs(p.x - column), std::abs(p.y - row)) > 2 * data.radius + 1) continue;
    near.emplace_back(Point3{std::floor(p.x * per_cell + 0.5), std::floor(p.y * per_cell + 0.5),
                             std::floor(p.z * data.time_scale + 0.5)},
                      data.heights[i]);
  }
  const auto owner = [&](Point3 voxel) {
    // Ties go to the lower and the higher sample in a chequerboard.
    const auto pixel = [&](double at) { return std::floor((at + 32 * data.scale) / 64); };
    const double sign = std::fmod(pixel(voxel.x) + pixel(voxel.y), 2) == 0 ? 1 : -1;
    std::pair best{Box::infinity, 0.0};
    for (const auto& [p, height] : near) best = std::min(best, {distance(voxel, p), sign * height});
    return std::pair{best.first, sign * best.second};
  };

  // With an even scale the query is on the corner of four pixels, and its own is the lower left.
  const double off_centre = data.scale % 2 == 0 ? 32 : 0;
  const int reach = static_cast<int>(radius / 64) + 1;
  double sum = 0;
  double count = 0;
  for (int t = -time_radius; t <= time_radius; ++t) {
    for (int y = -reach; y <= reach; ++y) {
      for (int x = -reach; x <= reach; ++x) {
        const Point3 voxel{query.x + 64 * x - off_centre, query.y + 64 * y - off_centre,
                           query.z + t};
        if (distance(voxel, query) == Box::infinity) continue;
        const auto [depth, height] = owner(voxel);
        if (depth == Box::infinity || distance(voxel, query) >= depth) continue;
        sum += height;
        ++count;
      }
    }
  }
  const auto [depth, height] = owner({query.x - off_centre, query.y - off_centre, query.z});
  return count > 0 ? sum / count : (depth < Box::infinity ? height : std::nan(""));
}

}  // namespace tinbench::oracle
