#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "algorithms/core/raster.hpp"
#include "algorithms/core/segment.hpp"
#include "datasets/read_options.hpp"

namespace tinbench {

/// A unit of length. An empty name means that the file did not say.
struct Unit {
  std::string name;
  double metres = 1;
  bool from_template = false;  ///< A drawing's template may state it, whatever is drawn.
};

/// A coordinate reference system. An empty `wkt` means that the file did not say.
struct Crs {
  std::string wkt;
  std::string name;
  std::string code;  ///< Such as "EPSG:2154", if it has one.
  bool geographic = false;
  Unit horizontal;
  Unit vertical;
  std::string vertical_datum;
  bool own_unit = false;  ///< The file states `horizontal` apart from `wkt`, and they may disagree.
  bool counts_down = false;  ///< Its third coordinate is a depth.

  /// The name of the unit that lengths, areas and volumes are reported in.
  [[nodiscard]] std::string length_unit() const {
    return geographic ? "metre" : (horizontal.name.empty() ? "unit" : horizontal.name);
  }
  /// The factor that converts heights to the horizontal unit, or to metres for data in degrees.
  [[nodiscard]] double height_scale() const {
    return vertical.name.empty() ? 1 : vertical.metres / horizontal.metres;
  }
};

/// A polyline, or a ring whose last point repeats its first. `heights` is empty in 2D.
struct Path {
  std::vector<Point> points;
  std::vector<double> heights;
};

struct Shape {
  enum class Kind { point, line, polygon };
  Kind kind = Kind::line;
  std::vector<Path> paths;  ///< For a polygon, the outer ring and then its holes.
  std::map<std::string, std::variant<double, std::string>> attributes;
};

/// A point inside a region of a .poly file.
struct RegionSeed {
  Point point;
  double attribute;
  double max_area = Box::infinity;  ///< For its triangles, when the mesh is refined.
};

/// Things of one kind that a file holds and the dataset does not.
struct LeftOut {
  std::string what;  ///< A noun phrase. A star stands where its plural takes an s.
  std::size_t count;
  std::string remedy;
  std::string file;

  /// The phrase, in the singular or the plural.
  [[nodiscard]] std::string noun() const;
};

/// Each point as its file stored it, so that a rewrite keeps the other attributes.
struct Records {
  enum class Format { absent, las, text };
  Format format = Format::absent;
  std::string head;  ///< The bytes before the first point.
  std::string tail;  ///< LAS: the extended records after the last.
  std::string bytes;
  struct Span {
    std::size_t begin;
    std::uint32_t size;
    std::uint32_t height_begin;  ///< Text: where in the row its height stands.
    std::uint32_t height_size;
    double height;
  };
  std::vector<Span> spans;
  char decimal = '.';
  std::string wkt;  ///< LAS: the CRS that `head` and `tail` state.
};

/// Everything read from one input. Most inputs have only points and heights.
struct Dataset {
  std::string name;
  std::vector<Point> points;
  std::vector<double> heights;  ///< One per point; zeros unless has_heights.
  bool has_heights = true;
  std::vector<double> times;  ///< One per point, in years, or empty.
  /// With ReadOptions::want_labels: the columns or fields besides the coordinates, by name, with
  /// one entry per point.
  std::map<std::string, std::vector<std::string>> labels;
  std::vector<std::uint16_t> classes;  ///< One LAS class per point, or empty.

  /// The triangles as stored, if the input is a mesh. They may turn either way, and `twin` is empty
  /// unless the adjacency is known.
  std::optional<Mesh> faces;
  bool is_delaunay = false;                 ///< The faces are known to be constrained Delaunay.
  std::vector<double> triangle_attributes;  ///< The attribute of each face's region, or empty.
  std::vector<Segment> segments;
  std::vector<Point> holes;
  std::vector<RegionSeed> regions;
  std::vector<Shape> shapes;        ///< Lines and polygons, with coordinates of their own.
  bool points_from_shapes = false;  ///< The points only repeat the vertices of the shapes.

  Crs crs;
  std::optional<GridGeometry> grid;  ///< Set if the points are a raster's cell centres.
  /// Set if the points are cells of one or more rasters: a cell's extent in x and y.
  std::optional<Point> cell_span;
  std::string surface;  ///< The analytic surface that the heights sample, if any.

  /// Which repetition of an experiment it is for. It seeds whatever a family generates beside it.
  std::uint64_t draw = 0;
  std::size_t merged = 0;  ///< Points dropped because they repeated a position.
  Records records;
  std::vector<std::string> notes;  ///< What the user should know about how it was read.
  std::vector<LeftOut> left_out;
  std::vector<std::string>
      extra_attributes;     ///< Columns, fields or bands that only `records` hold.
  std::string height_hint;  ///< If there are no heights: why, and the option that finds some.

  /// Three vertex indices for each face; empty if there is no mesh.
  [[nodiscard]] std::span<const VertexId> corners() const {
    return faces ? std::span(faces->origin) : std::span<const VertexId>();
  }
  [[nodiscard]] std::size_t triangle_count() const { return corners().size() / 3; }
  void note(const std::string& text) { notes.push_back(name + ": " + text); }
  /// Adds to the count of one kind of thing. The first remedy given for a kind stays.
  void leave_out(std::string_view what, std::size_t count = 1, std::string_view remedy = "",
                 std::string_view file = "");
  /// Whether raster cells may be missing among the points.
  [[nodiscard]] bool has_gaps() const {
    return cell_span && !(grid && grid->size() == points.size());
  }

  void add(Point p, double height) {
    points.push_back(p);
    heights.push_back(height);
  }
};

/// Keeps the points at the ascending indices `kept`. Requires: no triangles or segments.
void keep_points(Dataset& data, std::span<const VertexId> kept);

/// Keeps the points whose index passes `keep`. Requires: no triangles or segments.
template <class Keep>
void filter_points(Dataset& data, const Keep& keep) {
  std::vector<VertexId> kept;
  for (VertexId i = 0; i < data.points.size(); ++i) {
    if (keep(i)) kept.push_back(i);
  }
  keep_points(data, kept);
}

/// The points that are on no face, segment or shape.
std::vector<VertexId> lone_points(const Dataset& data);

/// Removes the points that `dropped` marks, and renumbers faces and segments, which must not use
/// them.
void remove_points(Dataset& mesh, const std::vector<bool>& dropped);

/// Calls visit(height) for each height of the points and the shapes.
template <class Visit>
void for_each_height(Dataset& data, const Visit& visit) {
  for (double& z : data.heights) visit(z);
  for (Shape& shape : data.shapes) {
    for (Path& path : shape.paths) {
      for (double& z : path.heights) visit(z);
    }
  }
}

/// Adds a note for each kind of thing that was left out.
void note_left_out(Dataset& data);

/// Keeps `count` points chosen at random, in their order.
void keep_random_subset(Dataset& data, std::size_t count, std::uint64_t seed);

/// Appends `more` to `data`. Requires: both are in the same CRS.
void append(Dataset& data, Dataset more);

/// Converts the lines and polygons to points and segments, and appends those. A vertex without a
/// height gets NaN, or 0 if nothing has heights.
void add_shapes_as_segments(Dataset& data);

/// The cells of a raster that have a value, as points.
Dataset to_points(const Raster& raster);
/// The inverse of to_points(). Requires: `data.grid` is set.
Raster to_raster(const Dataset& data);

enum class DuplicateRule { first, min, max, mean, error };

/// Merges points with the same x and y into the first of them, and renumbers triangles and
/// segments. Under DuplicateRule::error, throws InputError naming the first pair.
void merge_duplicates(Dataset& data, DuplicateRule rule);

/// Merges the vertices of a mesh that agree in x, y and height. Two heights at one position are a
/// wall, and stay. Returns the number of vertices that still repeat a position.
std::size_t weld_vertices(Dataset& mesh);

/// Gives the first point at each position the merged height, and returns for each point the index
/// of that first point. `indices`, if given, number the points in error messages.
Buffer<VertexId> merge_heights(Dataset& data, DuplicateRule rule,
                               std::span<const std::uint64_t> indices = {});

}  // namespace tinbench
