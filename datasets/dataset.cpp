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

/// Replaces each point by the earlier one that `first` names. Returns how many went.
std::size_t merge_into(Dataset& data, Buffer<VertexId>& first) {
  std::size_t repeats = 0;
  for (VertexId i = 0; i < first.size(); ++i) repeats += first[i] != i ? 1 : 0;
  if (repeats == 0) return 0;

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
  return repeats;
}

}  // namespace

std::string LeftOut::noun() const {
  std::string text = what;
  if (const std::size_t star = text.find('*'); star != std::string::npos)
    text.replace(star, 1, count == 1 ? "" : "s");
  return text;
}

void Dataset::leave_out(std::string_view what, std::size_t count, std::string_view remedy,
                        std::string_view file) {
  if (count == 0) return;
  for (LeftOut& entry : left_out) {
    if (entry.what != what || entry.file != file) continue;
    entry.count += count;
    return;
  }
  left_out.push_back({std::string(what), count, std::string(remedy), std::string(file)});
}

void note_left_out(Dataset& data) {
  for (const LeftOut& entry : data.left_out) {
    data.notes.push_back(fmt::format("{}: {} {} {} left out{}{}",
                                     entry.file.empty() ? data.name : entry.file, entry.count,
                                     entry.noun(), entry.count == 1 ? "is" : "are",
                                     entry.remedy.empty() ? "" : "; ", entry.remedy));
  }
}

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
  for (auto& [name, labels] : data.labels) filter(labels);
  filter(data.records.spans);
}

std::vector<VertexId> lone_points(const Dataset& data) {
  std::vector<bool> is_used(data.points.size(), data.points_from_shapes);
  for (const VertexId v : data.corners()) is_used[v] = true;
  for (const auto [a, b] : data.segments) is_used[a] = is_used[b] = true;
  std::vector<VertexId> lone;
  for (VertexId v = 0; v < is_used.size(); ++v) {
    if (!is_used[v]) lone.push_back(v);
  }
  return lone;
}

void remove_points(Dataset& mesh, const std::vector<bool>& dropped) {
  std::vector<VertexId> kept;
  std::vector<VertexId> numbers(dropped.size());
  for (VertexId v = 0; v < dropped.size(); ++v) {
    numbers[v] = static_cast<VertexId>(kept.size());
    if (!dropped[v]) kept.push_back(v);
  }
  keep_points(mesh, kept);
  if (mesh.faces) {
    for (VertexId& v : mesh.faces->origin) v = numbers[v];
  }
  for (Segment& segment : mesh.segments) segment = {numbers[segment.a], numbers[segment.b]};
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
  for (auto& [name, labels] : more.labels) {
    data.labels[name].resize(data.points.size());
    concatenate(data.labels[name], labels);
  }
  for (auto& [name, labels] : data.labels) labels.resize(data.points.size() + more.points.size());
  if (!data.classes.empty() || !more.classes.empty()) {
    data.classes.resize(data.points.size(), no_class);
    more.classes.resize(more.points.size(), no_class);
    concatenate(data.classes, more.classes);
  }
  if (!data.points.empty() && !more.points.empty()) {
    data.points_from_shapes = data.points_from_shapes && more.points_from_shapes;
    data.cell_span = data.cell_span && more.cell_span
                         ? std::optional(Point{std::max(data.cell_span->x, more.cell_span->x),
                                               std::max(data.cell_span->y, more.cell_span->y)})
                         : std::nullopt;
  } else if (!more.points.empty()) {
    data.points_from_shapes = more.points_from_shapes;
    data.cell_span = more.cell_span;
  }
  if (more.faces && (data.faces || data.points.empty())) {
    Mesh& mesh = data.faces ? *data.faces : data.faces.emplace();
    for (const VertexId v : more.corners()) mesh.origin.push_back(v + offset);
    mesh.twin.clear();
  } else if (!more.points.empty()) {
    data.leave_out("stored face*", data.triangle_count() + more.triangle_count(),
                   "with other points beside them, only their corners are used");
    data.faces.reset();
  }
  concatenate(data.points, more.points);
  concatenate(data.heights, more.heights);
  concatenate(data.segments, more.segments);
  concatenate(data.holes, more.holes);
  concatenate(data.regions, more.regions);
  concatenate(data.shapes, more.shapes);
  concatenate(data.notes, more.notes);
  for (const LeftOut& entry : more.left_out)
    data.leave_out(entry.what, entry.count, entry.remedy, entry.file);
  for (const std::string& name : more.extra_attributes) {
    if (std::ranges::count(data.extra_attributes, name) == 0) data.extra_attributes.push_back(name);
  }
  if (data.has_heights && !more.has_heights)
    data.height_hint = fmt::format("{} has none{}{}", more.name,
                                   more.height_hint.empty() ? "" : ": ", more.height_hint);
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
  data.merged += merge_into(data, first);
}

std::size_t weld_vertices(Dataset& mesh) {
  Buffer<VertexId> first = first_occurrences(mesh.points);
  std::multimap<VertexId, VertexId> other_heights;
  for (VertexId v = 0; v < first.size(); ++v) {
    const auto agrees = [&](VertexId u) {
      return std::abs(mesh.heights[u] - mesh.heights[v]) <= 1e-10 * (1 + std::abs(mesh.heights[v]));
    };
    if (first[v] == v || agrees(first[v])) continue;
    const auto [begin, end] = other_heights.equal_range(first[v]);
    const auto same =
        std::find_if(begin, end, [&](const auto& entry) { return agrees(entry.second); });
    if (same == end) other_heights.emplace(first[v], v);
    first[v] = same == end ? v : same->second;
  }
  merge_into(mesh, first);
  return other_heights.size();
}

}  // namespace tinbench
