#include "datasets/dataset.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/hash.hpp"
#include "algorithms/core/repeats.hpp"

namespace tinbench {
namespace {

template <class Items>
void concatenate(Items& items, Items& more) {
  items.insert(items.end(), std::make_move_iterator(more.begin()),
               std::make_move_iterator(more.end()));
}

}  // namespace

void keep_points(Dataset& data, std::span<const VertexId> kept) {
  const auto filter = [&](auto& items) {
    if (items.empty()) return;
    for (std::size_t i = 0; i < kept.size(); ++i) items[i] = items[kept[i]];
    items.resize(kept.size());
  };
  filter(data.points);
  filter(data.heights);
  filter(data.times);
  filter(data.classes);
  filter(data.records.spans);
}

void keep_random_subset(Dataset& data, std::size_t count, std::uint64_t seed) {
  std::vector<VertexId> kept;
  const std::size_t size = data.points.size();
  for (VertexId i = 0; i < size; ++i) {
    if (pick(hash(hash(seed) + i), size - i) + kept.size() < count) kept.push_back(i);
  }
  keep_points(data, kept);
}

void append(Dataset& data, Dataset more) {
  const auto offset = static_cast<VertexId>(data.points.size());
  check_point_count(data.points.size() + more.points.size());
  for (Segment& segment : more.segments) segment = {segment.a + offset, segment.b + offset};

  // An attribute that only some of the points have is dropped, or for classes, marked as missing.
  const auto has_all = [](const Dataset& d, const auto& items) {
    return items.size() == d.points.size();
  };
  if (has_all(data, data.times) && has_all(more, more.times)) {
    concatenate(data.times, more.times);
  } else {
    data.times.clear();
  }
  if (!data.classes.empty() || !more.classes.empty()) {
    data.classes.resize(data.points.size(), no_class);
    more.classes.resize(more.points.size(), no_class);
    concatenate(data.classes, more.classes);
  }
  if (more.faces && (data.faces || data.points.empty())) {
    Mesh& mesh = data.faces ? *data.faces : data.faces.emplace();
    for (const VertexId v : more.corners()) mesh.origin.push_back(v + offset);
    mesh.twin.clear();
  } else {
    data.faces.reset();
  }
  concatenate(data.points, more.points);
  concatenate(data.heights, more.heights);
  concatenate(data.segments, more.segments);
  concatenate(data.holes, more.holes);
  concatenate(data.regions, more.regions);
  concatenate(data.shapes, more.shapes);
  concatenate(data.notes, more.notes);
  data.has_heights = data.has_heights && more.has_heights;
  data.merged += more.merged;
  data.triangle_attributes.clear();
  data.grid.reset();
  data.records = {};
  if (data.surface != more.surface) data.surface.clear();
}

void add_shapes_as_segments(Dataset& data) {
  for (const Shape& shape : data.shapes) {
    for (const Path& path : shape.paths) {
      const auto first = static_cast<VertexId>(data.points.size());
      for (VertexId i = 0; i < path.points.size(); ++i) {
        data.add(path.points[i],
                 !path.heights.empty() ? path.heights[i] : (data.has_heights ? no_value : 0));
        if (i > 0) data.segments.push_back({first + i - 1, first + i});
      }
      if (shape.kind == Shape::Kind::polygon && !path.points.empty())
        data.segments.push_back({static_cast<VertexId>(data.points.size() - 1), first});
    }
  }
  if (!data.shapes.empty()) data.classes.clear();
  if (!data.shapes.empty()) data.times.clear();
}

Dataset to_points(const Raster& raster) {
  Dataset data;
  data.grid = raster.lattice;
  for (std::size_t row = 0; row < raster.lattice.rows; ++row) {
    for (std::size_t column = 0; column < raster.lattice.columns; ++column) {
      const double height = raster.at(column, row);
      if (!std::isnan(height)) data.add(raster.lattice.node(column, row), height);
    }
  }
  return data;
}

Raster to_raster(const Dataset& data) {
  Raster raster(*data.grid);
  for (std::size_t i = 0; i < data.points.size(); ++i) {
    const Point offset = data.points[i] - raster.lattice.origin;
    raster.at(std::llround(offset.x / raster.lattice.step.x),
              std::llround(offset.y / raster.lattice.step.y)) = data.heights[i];
  }
  return raster;
}

Buffer<VertexId> merge_heights(Dataset& data, DuplicateRule rule,
                               std::span<const std::uint64_t> indices) {
  const auto number = [&](VertexId i) { return (indices.empty() ? i : indices[i]) + 1; };
  Buffer<VertexId> first = first_occurrences(data.points);
  std::map<VertexId, double> copies;

  for (VertexId i = 0; i < first.size(); ++i) {
    if (first[i] == i) continue;

    double& height = data.heights[first[i]];
    switch (rule) {
      case DuplicateRule::first: break;
      case DuplicateRule::min: height = std::min(height, data.heights[i]); break;
      case DuplicateRule::max: height = std::max(height, data.heights[i]); break;
      case DuplicateRule::mean:
        height += data.heights[i];
        ++copies[first[i]];
        break;
      case DuplicateRule::error:
        throw InputError(fmt::format(
            "{}: points {} and {} (counting from 1) are both at ({}, {}); choose a rule with "
            "--duplicates first|min|max|mean",
            data.name, number(first[i]), number(i), data.points[i].x, data.points[i].y));
    }
  }
  for (const auto& [v, extra] : copies) data.heights[v] /= extra + 1;
  return first;
}

void merge_duplicates(Dataset& data, DuplicateRule rule) {
  Buffer<VertexId> first = merge_heights(data, rule);
  std::size_t repeats = 0;
  for (VertexId i = 0; i < first.size(); ++i) repeats += first[i] != i ? 1 : 0;
  if (repeats == 0) return;

  // From here on, `first` holds each point's new index.
  std::vector<VertexId> kept;
  for (VertexId i = 0; i < first.size(); ++i) {
    if (first[i] == i) kept.push_back(i);
    first[i] = first[i] == i ? static_cast<VertexId>(kept.size() - 1) : first[first[i]];
  }
  keep_points(data, kept);
  if (data.faces) {
    for (VertexId& v : data.faces->origin) v = first[v];
    data.faces->twin.clear();
  }
  for (Segment& segment : data.segments) segment = {first[segment.a], first[segment.b]};
  data.merged += repeats;
}

}  // namespace tinbench
