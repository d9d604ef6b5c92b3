#include "terrain/build_tin.hpp"

#include <fmt/core.h>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/convex_polygon.hpp"
#include "algorithms/core/filters.hpp"
#include "algorithms/interpolate/terrain.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "datasets/formats.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/synthetic/generators.hpp"
#include "platform/notes.hpp"
#include "platform/step.hpp"
#include "terrain/region_rules.hpp"
#include "terrain/stored_mesh.hpp"

namespace tinbench::terrain {
namespace {

Tin constrained_tin(const Dataset& data, const SurfaceOptions& options) {
  Tin tin(data.points, data.heights, options.threads);
  std::size_t crossings = 0;
  try {
    for (const auto [a, b] : data.segments) crossings += tin.insert_segment(a, b, options.segments);
  } catch (const CrossingError& error) {
    throw_input_error(data.name, error.what());
  }
  if (crossings > 0) {
    add_note(fmt::format(
        "{}: lines cross in {} places; each is split there, at the mean of the two heights",
        data.name, crossings));
  }
  return tin;
}

void log_report(const RefineReport& report, std::string_view things, std::string_view cause) {
  add_note(fmt::format("added {} points", report.added));
  if (report.unmended > 0) {
    add_note(fmt::format("{} {} could not be mended: {}", report.unmended, things,
                         report.hit_limit ? "the limit of added points was reached" : cause));
  }
}

bool has_area_limits(const Dataset& data) {
  return std::ranges::any_of(data.regions,
                             [](const RegionSeed& seed) { return std::isfinite(seed.max_area); });
}

/// Looks up the area limit of the region that holds a position; empty if no region has one.
std::function<double(Point)> area_limits(const Tin& tin, const Dataset& data,
                                         const RegionRules& rules) {
  if (!has_area_limits(data)) return {};
  const Mesh mesh = tin.mesh();
  std::vector<double> limits = rules.mark(mesh, tin.points(), tin.segments()).max_areas;
  // Each triangle gets its own corners, with its limit as their height.
  Dataset steps;
  Mesh apart;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    steps.add(tin.points()[mesh.origin[h]], limits[h / 3]);
    if (h % 3 == 0) add_triangle(apart, h, h + 1, h + 2);
  }
  const auto regions = std::make_shared<const Terrain>(
      steps.points, steps.heights, std::move(apart), std::span<const Segment>(), true);
  return [regions](Point p) {
    HalfedgeId hint = 0;
    const HalfedgeId h = regions->locate(p, hint).edge;
    return h == none ? Box::infinity : regions->heights()[regions->mesh().origin[h]];
  };
}

/// Drops what the added lines put outside, under --trim.
void trim_stored_mesh(Dataset& data, const SurfaceOptions& options) {
  if (!options.trim || options.breaklines.empty()) return;
  const std::vector<bool> inside =
      RegionRules(data, "", true).mark(*data.faces, data.points, data.segments).inside;
  keep_faces(data, inside);
}

/// Projecting bends a straight boundary, such as a raster's edge, and slivers then fill the bend.
void drop_slivers_of_projection(Loaded& loaded) {
  if (!loaded.frame.is_active()) return;
  Dataset& data = loaded.data;
  std::vector<Point> points = data.points;
  loaded.frame.restore(points);
  std::vector<bool> kept;
  for (TriangleId t = 0; t < data.faces->triangle_count(); ++t) {
    const auto [a, b, c] = corners(*data.faces, 3 * t);
    const Point u = points[b] - points[a];
    const Point v = points[c] - points[a];
    const double size = std::max(std::abs(points[a].x), std::abs(points[a].y));
    kept.push_back(std::abs(cross(u, v)) >
                   16 * roundoff * size * std::sqrt(squared_length(u) + squared_length(v)));
  }
  if (std::ranges::count(kept, false) > 0) keep_faces(data, kept);
}

bool reaches_zero(const Dataset& data) {
  if (data.heights.empty()) return false;
  const auto [low, high] = std::ranges::minmax(data.heights);
  const double slack = std::max(1.0, (high - low) / 10);
  return low <= slack && high >= -slack;
}

/// Returns the lines in the CRS of `data`, to which their notes, holes and regions are added.
std::vector<Shape> read_breaklines(Dataset& data, const ReadOptions& read,
                                   const std::vector<std::string>& paths) {
  ReadOptions own = read.for_other_file();
  own.as_lines = true;
  std::vector<Shape> all;
  for (const std::string& path : paths) {
    Dataset lines = read_dataset(path, own);
    // On ground that reaches down to 0, lines that all state that height mean it. In CAD, every
    // line states one.
    if (!lines.has_heights && reaches_zero(data) && can_write(path, Format::features) &&
        extension_of(path) != ".dxf") {
      ReadOptions trusting = own;
      trusting.trust_heights = true;
      lines = read_dataset(path, trusting);
    }
    if (lines.shapes.empty() && lines.segments.empty())
      throw_input_error(path, "it holds no lines, polygons or segments");
    match_crs(lines, data, read.datums);
    std::ranges::move(lines.notes, std::back_inserter(data.notes));
    if (const std::size_t lone = lone_points(lines).size(); lone > 0)
      data.notes.push_back(
          fmt::format("{}: {} points are on no line, and are left out; name the file among the "
                      "data to use them",
                      path, lone));
    for (const auto [a, b] : lines.segments) {
      all.push_back({Shape::Kind::line,
                     {{{lines.points[a], lines.points[b]},
                       lines.has_heights ? std::vector{lines.heights[a], lines.heights[b]}
                                         : std::vector<double>()}},
                     {}});
    }
    std::ranges::move(lines.shapes, std::back_inserter(all));
    data.holes.insert(data.holes.end(), lines.holes.begin(), lines.holes.end());
    data.regions.insert(data.regions.end(), lines.regions.begin(), lines.regions.end());
  }
  return all;
}

}  // namespace

Dataset read_with_lines(const std::vector<std::string>& sources, const ReadOptions& read,
                        const SurfaceOptions& options) {
  ReadOptions threaded = read;
  threaded.threads = options.threads;
  Dataset data = read_datasets(sources, threaded);
  if (data.points.empty() && !read.filters() && options.breaklines.empty() &&
      !parse_generator(sources[0]))
    throw_input_error(data.name, data.left_out.empty()
                                     ? "it holds no points"
                                     : "it holds no points that can be used: " + data.notes.back());
  if (options.fill_holes) data.cell_span.reset();
  if (options.breaklines.empty()) return data;
  // A stored mesh's own lines are in its faces already.
  if (data.faces) shapes_to_edges(data);
  if (data.faces) data.shapes.clear();
  std::ranges::move(read_breaklines(data, read, options.breaklines),
                    std::back_inserter(data.shapes));
  return data;
}

Loaded prepare_with_lines(Dataset data, const LoadOptions& load, Overhang overhang) {
  Loaded loaded = prepare(std::move(data), load);
  Dataset& all = loaded.data;
  if (all.shapes.empty()) return loaded;
  std::vector<Shape> shapes = all.shapes;
  if (all.has_heights) drape_shapes(all, overhang);
  // Lines repeat positions by nature, so those merges are not reported. A point keeps its height.
  add_shapes_as_segments(all);
  merge_duplicates(all, DuplicateRule::first);
  all.shapes = std::move(shapes);
  return loaded;
}

Loaded load_with_lines(const std::vector<std::string>& sources, const LoadOptions& load,
                       const SurfaceOptions& options) {
  return prepare_with_lines(read_with_lines(sources, load.read, options), load);
}

void refuse_walls(Dataset& data, const LoadOptions& load, std::string_view action) {
  if (!data.faces || load.merge_walls || weld_vertices(data) == 0) return;
  throw_input_error(
      data.name,
      fmt::format("it has vertical walls, which {} would lose; --duplicates merges their heights",
                  action));
}

void build_surface(Dataset& data, const SurfaceOptions& options) {
  const Step step("triangulating");
  const bool is_bounded = options.trim || states_boundaries(data);
  if (!options.trim && is_bounded)
    add_note(data.name + ": the boundaries that it states are applied");
  if (has_area_limits(data) && !options.refines())
    add_note(data.name + ": its regions' area limits apply only with --min-angle or --max-area");
  const RegionRules rules(data, options.region_field, options.trim);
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
    RefineOptions goal = options.refine;
    goal.max_area_at = area_limits(tin, data, rules);
    Refined refined = refine(std::move(tin), goal, is_bounded ? inside : DomainMarker());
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
    add_note(fmt::format("{} flat triangles flipped away",
                         remove_flat_triangles(mesh, data.points, data.heights, data.segments)));

  data.is_delaunay = !options.remove_flats;
  const bool trims = is_bounded && !options.refines();
  RegionRules::Marks marks = trims || rules.has_attributes()
                                 ? rules.mark(mesh, data.points, data.segments)
                                 : RegionRules::Marks();
  if (rules.has_attributes()) data.triangle_attributes = std::move(marks.attributes);
  data.faces = std::move(mesh);
  if (trims) keep_faces(data, marks.inside);
  apply_boundary(data, options.boundary);
}

void apply_boundary(Dataset& data, const BoundaryOptions& options) {
  if (!options.is_active() && options.min_hole > 0)
    warn_ignored("--min-hole", "no other boundary rule makes holes");
  if (!options.is_active()) return;
  Mesh& mesh = *data.faces;
  if (mesh.twin.empty()) connect_twins(mesh, data.points.size());
  const std::vector<bool> kept = delineate(mesh, data.points, options);
  add_note(fmt::format("the boundary rules drop {} of {} triangles",
                       std::count(kept.begin(), kept.end(), false), kept.size()));
  keep_faces(data, kept);
}

std::optional<Point> gap_rule(const Dataset& data, const SurfaceOptions& options) {
  const bool is_ruled =
      options.boundary.max_edge < Box::infinity || options.boundary.max_diameter < Box::infinity;
  return data.has_gaps() && !options.fill_holes && !is_ruled ? data.cell_span : std::nullopt;
}

void log_gaps(const Dataset& data) {
  add_note(data.name +
           ": where cells have no data, the surface has no triangles; --fill-holes bridges them");
}

void open_gaps(Loaded& loaded, Point cell_span) {
  Dataset& data = loaded.data;
  std::vector<Point> centres = data.points;
  loaded.frame.restore(centres);
  const std::vector<bool> kept = within_cells(*data.faces, centres, cell_span);
  if (std::ranges::count(kept, false) == 0) return;
  log_gaps(data);
  keep_faces(data, kept);
}

Loaded load_surface(const std::vector<std::string>& sources, LoadOptions load,
                    const SurfaceOptions& options) {
  load.read.prefer_ground = true;
  return make_surface(read_with_lines(sources, load.read, options), load, options);
}

Loaded make_surface(Dataset data, LoadOptions load, const SurfaceOptions& options) {
  require_heights(data);
  const std::optional<Point> gaps = gap_rule(data, options);
  if (data.corners().empty() && !gaps) {
    Loaded loaded = prepare_with_lines(std::move(data), load, Overhang::cut);
    build_surface(loaded.data, options);
    drop_slivers_of_projection(loaded);
    return loaded;
  }
  // The faces come first, and lines are then cut into them.
  if (!gaps && !load.merge_walls) {
    load.merge = false;
    if (const std::size_t walls = weld_vertices(data); walls > 0)
      data.note(fmt::format(
          "{} positions have a second height, and stay as vertical walls; --duplicates merges them",
          walls));
  }
  Loaded loaded = prepare(std::move(data), load);
  Dataset& mesh = loaded.data;
  const Step step("building the surface");
  if (gaps) {
    mesh.faces = tiled::triangulate(mesh.points, {.threads = options.threads});
    mesh.is_delaunay = true;
    open_gaps(loaded, *gaps);
  } else {
    if (options.breaklines.empty()) shapes_to_edges(mesh);
    adopt_stored_mesh(mesh);
  }
  if (!options.breaklines.empty()) cut_lines_into(mesh, options.segments);
  trim_stored_mesh(mesh, options);
  apply_boundary(mesh, options.boundary);
  drop_slivers_of_projection(loaded);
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
