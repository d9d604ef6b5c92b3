#include "terrain/build_tin.hpp"

#include <fmt/core.h>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/convex_polygon.hpp"
#include "algorithms/core/facet.hpp"
#include "algorithms/core/kd_tree.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "datasets/io/input.hpp"
#include "harness/process/progress.hpp"
#include "terrain/region_rules.hpp"

namespace tinbench::terrain {
namespace {

Mesh take_mesh(Dataset& data) { return std::move(*data.faces); }

/// Gives each vertex of a 2D line the height of the other points' TIN, or outside it the nearest's.
void drape(Dataset& data) {
  if (std::ranges::none_of(data.heights, [](double z) { return std::isnan(z); })) return;
  Dataset known;
  for (std::size_t i = 0; i < data.points.size(); ++i) {
    if (!std::isnan(data.heights[i])) known.add(data.points[i], data.heights[i]);
  }

  log_message(fmt::format("{} vertices of lines have no height, and take the surface's",
                          data.points.size() - known.points.size()));
  const Tin tin(known.points);
  const KdTree tree(known.points);
  std::vector<KdTree::Neighbour> nearest;
  for (std::size_t i = 0; i < data.points.size(); ++i) {
    if (!std::isnan(data.heights[i])) continue;
    tree.nearest(data.points[i], 1, Box::infinity, nearest);
    data.heights[i] = nearest.empty() ? 0 : known.heights[nearest[0].id];
    const Tin::Location at =
        nearest.empty() ? Tin::Location() : tin.locate(data.points[i], nearest[0].id);
    if (at.kind == Tin::Location::Kind::outside || at.edge == none) continue;
    const auto [a, b, c] = corners(tin.triangulation().mesh, at.edge);
    data.heights[i] =
        facet_sample({known.points[a], known.points[b], known.points[c]},
                     {known.heights[a], known.heights[b], known.heights[c]}, data.points[i])
            .value;
  }
}

/// Also drops the attributes and segments of the triangles that go.
void keep_only(Dataset& data, Mesh mesh, const std::vector<bool>& kept) {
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
  data.faces = std::move(mesh);
}

Tin constrained_tin(const Dataset& data, const SurfaceOptions& options) {
  Tin tin(data.points, data.heights, options.threads);
  std::size_t crossings = 0;
  try {
    for (const auto [a, b] : data.segments) crossings += tin.insert_segment(a, b, options.segments);
  } catch (const CrossingError& error) {
    throw_input_error(data.name, error.what());
  }
  if (crossings > 0) {
    log_message(fmt::format(
        "{}: lines cross in {} places; each is split there, at the mean of the two heights",
        data.name, crossings));
  }
  return tin;
}

void log_report(const RefineReport& report, std::string_view things, std::string_view cause) {
  log_message(fmt::format("added {} points", report.added));
  if (report.unmended > 0) {
    log_message(fmt::format("{} {} could not be mended: {}", report.unmended, things,
                            report.hit_limit ? "the limit of added points was reached" : cause));
  }
}

/// Keeps a stored mesh's triangles, but makes them all counter-clockwise and joins them.
void adopt_stored_mesh(Dataset& data) {
  Mesh mesh = take_mesh(data);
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
  if (const auto flat = std::count(kept.begin(), kept.end(), false); flat > 0) {
    log_message(
        fmt::format("{}: {} triangles have no area in plan, and are left out", data.name, flat));
  }
  keep_only(data, std::move(mesh), kept);
}

}  // namespace

Dataset read_with_lines(const std::vector<std::string>& sources, const ReadOptions& read,
                        const SurfaceOptions& options) {
  Dataset data = read_datasets(sources, read);
  for (const std::string& path : options.breaklines) {
    Dataset lines = read_dataset(path, {.crs = read.crs, .height_field = read.height_field});
    if (lines.shapes.empty() && lines.segments.empty())
      throw_input_error(path, "it holds no lines, polygons or segments");
    match_crs(lines, data);
    if (!lines.shapes.empty()) keep_points(lines, {});
    if (!lines.has_heights && data.has_heights) std::ranges::fill(lines.heights, no_value);
    lines.has_heights = true;
    lines.faces.reset();
    append(data, std::move(lines));
  }
  return data;
}

Loaded prepare_with_lines(Dataset data, const LoadOptions& load) {
  Loaded loaded = prepare(std::move(data), load);
  if (loaded.data.shapes.empty()) {
    drape(loaded.data);
    return loaded;
  }
  // Lines repeat positions by nature, so those merges are not reported. A point keeps its height.
  add_shapes_as_segments(loaded.data);
  merge_duplicates(loaded.data, DuplicateRule::first);
  drape(loaded.data);
  return loaded;
}

Loaded load_with_lines(const std::vector<std::string>& sources, const LoadOptions& load,
                       const SurfaceOptions& options) {
  return prepare_with_lines(read_with_lines(sources, load.read, options), load);
}

void build_surface(Dataset& data, const SurfaceOptions& options) {
  const RegionRules rules(data, options.region_field);
  if (!options.region_field.empty() && !rules.has_attributes())
    warn_ignored("--region-field", "there are no polygons");
  if (data.segments.empty() && !options.refines() && !options.remove_flats) {
    data.faces = tiled::triangulate(data.points, {.threads = options.threads});
    data.is_delaunay = true;
    return apply_boundary(data, options.boundary);
  }
  Tin tin = constrained_tin(data, options);
  if (options.conform)
    log_report(conform(tin, options.refine.max_added), "edges", "they are too short to split");
  Mesh mesh;
  if (options.refines()) {
    const DomainMarker inside = [&](const Mesh& m, Points p,
                                    std::span<const Segment> /*with_hull*/) {
      return rules.mark(m, p, data.segments).inside;
    };
    data.segments = tin.segments();
    Refined refined =
        refine(std::move(tin), options.refine, options.trim ? inside : DomainMarker());
    log_report(refined.report, "triangles",
               "sharp angles or very short edges in the input force them");
    data.points = std::move(refined.points);
    data.heights = std::move(refined.heights);
    data.segments = std::move(refined.segments);
    mesh = std::move(refined.mesh);
  } else {
    data.points.assign(tin.points().begin(), tin.points().end());
    data.heights.assign(tin.heights().begin(), tin.heights().end());
    if (!data.segments.empty()) data.segments = tin.segments();
    mesh = std::move(tin).mesh();
  }
  data.classes.clear();
  data.times.clear();
  data.triangle_attributes.clear();
  if (options.remove_flats)
    log_message(fmt::format("{} flat triangles flipped away",
                            remove_flat_triangles(mesh, data.points, data.heights, data.segments)));

  data.is_delaunay = !options.remove_flats;
  const bool trims = options.trim && !options.refines();
  RegionRules::Marks marks = trims || rules.has_attributes()
                                 ? rules.mark(mesh, data.points, data.segments)
                                 : RegionRules::Marks();
  if (rules.has_attributes()) data.triangle_attributes = std::move(marks.attributes);
  if (trims) {
    keep_only(data, std::move(mesh), marks.inside);
  } else {
    data.faces = std::move(mesh);
  }
  apply_boundary(data, options.boundary);
}

void apply_boundary(Dataset& data, const BoundaryOptions& options) {
  if (!options.is_active() && options.min_hole > 0)
    warn_ignored("--min-hole", "no other boundary rule makes holes");
  if (!options.is_active()) return;
  Mesh mesh = take_mesh(data);
  if (mesh.twin.empty()) connect_twins(mesh, data.points.size());
  const std::vector<bool> kept = delineate(mesh, data.points, options);
  log_message(fmt::format("the boundary rules drop {} of {} triangles",
                          std::count(kept.begin(), kept.end(), false), kept.size()));
  keep_only(data, std::move(mesh), kept);
}

Loaded load_surface(const std::vector<std::string>& sources, LoadOptions load,
                    const SurfaceOptions& options) {
  load.read.prefer_ground = true;
  return make_surface(read_with_lines(sources, load.read, options), load, options);
}

Loaded make_surface(Dataset data, const LoadOptions& load, const SurfaceOptions& options) {
  if (!data.has_heights) throw_input_error(data.name, "it has no heights");
  const bool stored = data.faces && options.breaklines.empty();
  Loaded loaded = prepare_with_lines(std::move(data), load);
  if (!stored) {
    build_surface(loaded.data, options);
    return loaded;
  }
  adopt_stored_mesh(loaded.data);
  apply_boundary(loaded.data, options.boundary);
  return loaded;
}

std::vector<Shape> outline_shapes(const Dataset& mesh) {
  std::vector<Shape> shapes;
  for (const auto& rings : outline(*mesh.faces, mesh.points)) {
    Shape& shape = shapes.emplace_back(Shape{Shape::Kind::polygon});
    double area = 0;
    for (const std::vector<VertexId>& ring : rings) {
      Path& path = shape.paths.emplace_back();
      for (const VertexId v : ring) {
        path.points.push_back(mesh.points[v]);
        if (mesh.has_heights) path.heights.push_back(mesh.heights[v]);
      }
      area += polygon_area(path.points);
    }
    shape.attributes["area"] = area;
  }
  return shapes;
}

}  // namespace tinbench::terrain
