#include "terrain/reporting/dataset_info.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "algorithms/triangulate/middle.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/io/binary.hpp"
#include "datasets/io/digest.hpp"

namespace tinbench {
namespace {

/// Maps a square around `box` onto a picture with y down.
struct Viewport {
  Viewport(const Box& box, double size, double margin)
      : centre(box.centre()),
        scale((size - 2 * margin) / std::max({box.width(), box.height(), 1e-100})),
        half(size / 2) {}
  Point operator()(Point p) const {
    return {half + (p.x - centre.x) * scale, half - (p.y - centre.y) * scale};
  }

  Point centre;
  double scale;
  double half;
};

reports::Picture picture_of(const Dataset& data, const Viewport& view, std::string caption) {
  reports::Picture picture{std::move(caption)};
  for (const Point p : data.points) {
    for (const double along : {view(p).x, view(p).y})
      picture.points.push_back(static_cast<int>(std::clamp(along, -1e6, 1e6)));
  }
  const Mesh mesh = tiled::triangulate(data.points);
  const auto [low, high] = std::ranges::minmax(data.heights);
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
    double height = 0;
    for (HalfedgeId k = h; k < h + 3; ++k) {
      picture.triangles.push_back(static_cast<int>(mesh.origin[k]));
      height += data.heights[mesh.origin[k]] / 3;
    }
    picture.shades.push_back(
        high > low ? static_cast<int>(255 * std::clamp((height - low) / (high - low), 0.0, 1.0))
                   : 100);
  }
  return picture;
}

reports::Picture close_up(const Dataset& data, std::size_t count) {
  const Point centre = middle_point(data.points);
  std::vector<std::pair<double, VertexId>> nearest;  // A heap, furthest first.
  for (VertexId v = 0; v < data.points.size(); ++v) {
    const double distance =
        std::max(std::abs(data.points[v].x - centre.x), std::abs(data.points[v].y - centre.y));
    if (nearest.size() == count && distance >= nearest.front().first) continue;
    nearest.emplace_back(distance, v);
    std::ranges::push_heap(nearest);
    if (nearest.size() <= count) continue;
    std::ranges::pop_heap(nearest);
    nearest.pop_back();
  }
  Dataset part;
  for (const auto& [distance, v] : nearest) part.add(data.points[v], data.heights[v]);
  // The margin, where the part's triangles differ from the whole's, stays out of sight.
  const double reach = 0.7 * nearest.front().first;
  return picture_of(part,
                    Viewport({centre - Point{reach, reach}, centre + Point{reach, reach}}, 1000, 0),
                    "close-up of the middle");
}

}  // namespace

reports::DatasetInfo describe_dataset(const Dataset& data, bool with_pictures) {
  constexpr std::size_t drawn = 700;
  const std::size_t size = data.points.size();
  reports::DatasetInfo info{data.name, "", size, data.merged, describe(data.crs), data.notes};
  info.checksum = digest(digest(bytes_of(data.points)) + digest(bytes_of(data.heights)));
  if (!with_pictures || size == 0) return info;
  Dataset sample;
  for (std::size_t i = 0; i < std::min(size, drawn); ++i) {
    const std::size_t v = size <= drawn ? i : pick(hash(i), size);
    sample.add(data.points[v], data.heights[v]);
  }
  info.pictures.push_back(
      picture_of(sample, Viewport(bounding_box(sample.points), 1000, 15),
                 size <= drawn ? "the whole mesh" : fmt::format("a sample of {} points", drawn)));
  if (size > drawn) info.pictures.push_back(close_up(data, drawn));
  return info;
}

}  // namespace tinbench
