#include "terrain/stored_mesh.hpp"

#include <fmt/core.h>
#include <numeric>
#include <set>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/repeats.hpp"
#include "algorithms/edit/regions.hpp"
#include "algorithms/interpolate/terrain.hpp"
#include "datasets/io/input.hpp"
#include "platform/notes.hpp"

namespace tinbench::terrain {
namespace {

/// The share of the faces' area that others cover too. The winding number of the boundary counts
/// the faces over a position, and is summed along scan lines between the boundary's vertices.
double overlapping_share(const Mesh& mesh, Points points) {
  constexpr std::size_t most_lines = 4096;
  std::vector<HalfedgeId> boundary;
  std::vector<double> ys;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.twin[h] != none) continue;
    boundary.push_back(h);
    ys.push_back(points[mesh.origin[h]].y);
  }
  if (ys.empty()) return 0;
  std::ranges::sort(ys);
  std::vector<double> limits;
  for (std::size_t i = 0; i <= most_lines; ++i)
    limits.push_back(ys[i * (ys.size() - 1) / most_lines]);
  for (int i = 1; i < 256; ++i) limits.push_back(std::lerp(ys.front(), ys.back(), i / 256.0));
  std::ranges::sort(limits);
  std::vector<double> lines;
  for (std::size_t i = 1; i < limits.size(); ++i)
    lines.push_back(std::midpoint(limits[i - 1], limits[i]));

  std::vector<std::vector<std::pair<double, int>>> crossings(lines.size());
  for (const HalfedgeId h : boundary) {
    const Point from = points[mesh.origin[h]];
    const Point to = points[mesh.target(h)];
    const auto [low, high] = from.y < to.y ? std::pair(from, to) : std::pair(to, from);
    for (std::size_t i = std::ranges::lower_bound(lines, low.y) - lines.begin();
         i < lines.size() && lines[i] < high.y; ++i) {
      if (limits[i + 1] > limits[i])
        crossings[i].emplace_back(std::lerp(low.x, high.x, (lines[i] - low.y) / (high.y - low.y)),
                                  from.y > to.y ? 1 : -1);
    }
  }
  double whole = 0;
  double excess = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::ranges::sort(crossings[i]);
    int winding = 0;
    for (std::size_t k = 1; k < crossings[i].size(); ++k) {
      winding += crossings[i][k - 1].second;
      const double area =
          (crossings[i][k].first - crossings[i][k - 1].first) * (limits[i + 1] - limits[i]);
      whole += area * std::max(winding, 0);
      excess += area * std::max(winding - 1, 0);
    }
  }
  return whole > 0 ? excess / whole : 0;
}

/// Two-sided models list each face twice.
void drop_repeated_faces(Dataset& data) {
  std::set<std::array<VertexId, 3>> seen;
  std::vector<bool> kept;
  for (HalfedgeId h = 0; h < data.faces->halfedge_count(); h += 3) {
    std::array key{data.faces->origin[h], data.faces->origin[h + 1], data.faces->origin[h + 2]};
    std::ranges::sort(key);
    kept.push_back(seen.insert(key).second);
  }
  if (seen.size() == kept.size()) return;
  add_note(fmt::format("{}: {} faces repeat others, and are left out", data.name,
                       kept.size() - seen.size()));
  std::vector<Segment> segments = data.segments;
  keep_faces(data, kept);
  connect_twins(*data.faces, data.points.size());
  data.segments = std::move(segments);
}

/// Lays stored edges and new lines over each other in one TIN, and reads the faces back out of it.
class LineCutter {
 public:
  LineCutter(const Dataset& data, const SegmentOptions& options)
      : data_(data), stored_(data.points, data.heights, *data.faces, {}, true), tin_(data.points) {
    const Mesh& mesh = *data.faces;
    const std::vector<bool> is_line = edges_among(mesh, data.segments);
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
      if (mesh.twin[h] < h) continue;
      tin_.insert_segment(mesh.origin[h], mesh.target(h));
      if (!is_line[h]) plain_edges_.push_back({mesh.origin[h], mesh.target(h)});
    }
    if (options.crossings == SegmentOptions::Crossings::refuse) refuse_crossings(options);
    // Lines with heights go last, so that theirs holds where the two kinds cross.
    for (const bool with_heights : {false, true}) {
      for (const Shape& shape : data.shapes) {
        for (const Path& path : shape.paths) {
          if (path.heights.empty() != with_heights) insert(path);
        }
      }
    }
  }

  /// The new points, heights, faces and segments.
  Dataset cut() && {
    const Mesh all = tin_.mesh();
    Dataset result{.faces = Mesh()};
    std::multimap<VertexId, VertexId> copies;
    HalfedgeId hint = 0;
    for (HalfedgeId h = 0; h < all.halfedge_count(); h += 3) {
      const auto [a, b, c] = corners(all, h);
      const Points p = tin_.points();
      const Terrain::Location face =
          stored_.locate(p[a] + 1.0 / 3 * ((p[b] - p[a]) + (p[c] - p[a])), hint);
      if (face.edge == none || face.on_border) continue;
      for (const VertexId v : {a, b, c}) {
        const auto on_line = line_heights_.find(v);
        const double z =
            on_line != line_heights_.end() ? on_line->second : stored_.facet(face, p[v]).value;
        // A vertex has one copy for each side of a wall. Planes agree elsewhere, up to rounding.
        const auto [begin, end] = copies.equal_range(v);
        auto copy = std::find_if(begin, end, [&](const auto& entry) {
          return std::abs(result.heights[entry.second] - z) <= 1e-8 * (100 + std::abs(z));
        });
        if (copy == end) {
          copy = copies.emplace(v, static_cast<VertexId>(result.points.size()));
          result.add(p[v], z);
        }
        result.faces->origin.push_back(copy->second);
      }
    }
    connect_twins(*result.faces, result.points.size());
    if (std::ranges::any_of(line_heights_,
                            [&](const auto& entry) { return !copies.contains(entry.first); }))
      add_note(data_.name + ": lines reach beyond its faces, and end at their boundary");
    for (const auto [a, b] : plain_edges_) tin_.remove_segment(a, b);
    for (const auto [a, b] : tin_.segments()) {
      for (auto [u, u_end] = copies.equal_range(a); u != u_end; ++u) {
        for (auto [v, v_end] = copies.equal_range(b); v != v_end; ++v)
          result.segments.push_back({u->second, v->second});
      }
    }
    return result;
  }

 private:
  /// Lines must cross stored edges, so only their crossings with each other can be refused.
  void refuse_crossings(const SegmentOptions& options) const {
    Dataset lines{.points = data_.points,
                  .heights = data_.heights,
                  .has_heights = false,
                  .segments = data_.segments,
                  .shapes = data_.shapes};
    add_shapes_as_segments(lines);
    Tin alone(lines.points);
    try {
      for (const auto [a, b] : lines.segments) alone.insert_segment(a, b, options);
    } catch (const CrossingError& error) {
      throw_input_error(data_.name, error.what());
    }
  }

  void insert(const Path& path) {
    VertexId last = none;
    for (std::size_t i = 0; i < path.points.size(); ++i) {
      const auto first_new = static_cast<VertexId>(tin_.points().size());
      const VertexId v = tin_.insert(path.points[i], 0, last);
      if (last != none) tin_.insert_segment(last, v);
      last = v;
      for (VertexId added = first_new; added < tin_.points().size() && !path.heights.empty();
           ++added) {
        if (added == v || i == 0) {
          line_heights_[added] = path.heights[i];
          continue;
        }
        const Point leg = path.points[i] - path.points[i - 1];
        line_heights_[added] =
            std::lerp(path.heights[i - 1], path.heights[i],
                      dot(tin_.points()[added] - path.points[i - 1], leg) / squared_length(leg));
      }
    }
  }

  const Dataset& data_;
  Terrain stored_;
  Tin tin_;
  std::vector<Segment> plain_edges_;
  std::map<VertexId, double> line_heights_;
};

}  // namespace

void keep_faces(Dataset& data, const std::vector<bool>& kept) {
  Mesh& mesh = *data.faces;
  const std::vector<TriangleId> old_numbers = keep_triangles(mesh, kept);
  if (!data.triangle_attributes.empty()) {
    for (std::size_t t = 0; t < old_numbers.size(); ++t)
      data.triangle_attributes[t] = data.triangle_attributes[old_numbers[t]];
    data.triangle_attributes.resize(old_numbers.size());
  }
  const std::vector<bool> fixed = edges_among(mesh, std::exchange(data.segments, {}));
  for (HalfedgeId h = 0; h < fixed.size(); ++h) {
    if (fixed[h] && h < mesh.twin[h]) data.segments.push_back({mesh.origin[h], mesh.target(h)});
  }
}

std::vector<bool> within_cells(const Mesh& mesh, Points centres, Point cell_span) {
  std::vector<bool> kept;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
    const auto [a, b, c] = corners(mesh, h);
    kept.push_back(is_within_cells(centres[a], centres[b], centres[c], cell_span));
  }
  return kept;
}

void shapes_to_edges(Dataset& mesh) {
  if (mesh.shapes.empty()) return;
  Dataset all{.points = mesh.points, .heights = mesh.heights, .shapes = mesh.shapes};
  add_shapes_as_segments(all);
  const Buffer<VertexId> first = first_occurrences(all.points);
  for (const auto [a, b] : all.segments) {
    if (first[a] != first[b] && std::max(first[a], first[b]) < mesh.points.size())
      mesh.segments.push_back({first[a], first[b]});
  }
}

void adopt_stored_mesh(Dataset& data) {
  Mesh& mesh = *data.faces;
  std::vector<bool> kept(mesh.triangle_count());
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
    const auto [a, b, c] = corners(mesh, h);
    const int turn = orientation(data.points[a], data.points[b], data.points[c]);
    kept[h / 3] = turn != 0;
    if (turn >= 0) continue;
    set_corners(mesh, h, a, c, b);
    mesh.twin.clear();
  }
  if (mesh.twin.empty()) connect_twins(mesh, data.points.size());
  const auto flat = std::ranges::count(kept, false);
  keep_faces(data, kept);
  if (flat > 0) {
    add_note(
        fmt::format("{}: {} triangles have no area in plan, and are left out", data.name, flat));
    connect_twins(mesh, data.points.size());
  }
  if (overlapping_share(mesh, data.points) < 1e-9) return;
  drop_repeated_faces(data);
  const double share = overlapping_share(mesh, data.points);
  const std::string finding =
      fmt::format("its faces overlap in plan, by {:.2g}% of their area", 100 * share);
  if (share > 1e-4) {
    throw_input_error(
        data.name,
        finding +
            ", so they are no terrain. It may be a closed solid, several surfaces, or a model with "
            "y up; "
            "export the top alone, choose a layer as FILE#NAME, or convert it to points");
  }
  if (share >= 1e-9) add_note(fmt::format("{}: warning: {}", data.name, finding));
}

void cut_lines_into(Dataset& mesh, const SegmentOptions& options) {
  if (mesh.corners().empty()) return;
  Dataset cut = LineCutter(mesh, options).cut();
  mesh.points = std::move(cut.points);
  mesh.heights = std::move(cut.heights);
  mesh.faces = std::move(cut.faces);
  mesh.segments = std::move(cut.segments);
  mesh.is_delaunay = false;
  mesh.triangle_attributes.clear();
  mesh.classes.clear();
  mesh.times.clear();
  keep_faces(mesh, std::vector<bool>(mesh.triangle_count(), true));
}

}  // namespace tinbench::terrain
