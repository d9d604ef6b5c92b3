#pragma once

// From a user's files to a TIN: breaklines, regions, refinement and boundaries.

#include "algorithms/edit/boundary.hpp"
#include "algorithms/edit/refine.hpp"
#include "algorithms/edit/regions.hpp"
#include "datasets/loading.hpp"
#include "terrain/drape.hpp"

namespace tinbench::terrain {

struct SurfaceOptions {
  std::vector<std::string> breaklines;
  SegmentOptions segments;
  bool trim = false;
  bool conform = false;
  RefineOptions refine;
  bool remove_flats = false;
  BoundaryOptions boundary;
  std::string
      region_field;  ///< The polygons' attribute that triangles take; else their number from 1.
  int threads = 1;
  bool fill_holes = false;  ///< Bridge the no-data cells of a raster.

  [[nodiscard]] bool refines() const {
    return refine.min_angle > 0 || refine.max_area < Box::infinity;
  }
};

/// Reads the data and its breaklines into one CRS.
Dataset read_with_lines(const std::vector<std::string>& sources, const ReadOptions& read,
                        const SurfaceOptions& options);
/// Merges repeats, projects degrees, and turns lines into segments, ready for build_surface().
Loaded prepare_with_lines(Dataset data, const LoadOptions& load,
                          Overhang overhang = Overhang::keep);
/// Reads the sources and their breaklines, ready for build_surface().
Loaded load_with_lines(const std::vector<std::string>& sources, const LoadOptions& load,
                       const SurfaceOptions& options);

/// Throws InputError for a mesh with vertical walls, which `action` would lose, unless the user has
/// chosen how their heights merge.
void refuse_walls(Dataset& data, const LoadOptions& load, std::string_view action);

/// Triangulates `data`: its faces get twins, and its segments become the constrained edges.
void build_surface(Dataset& data, const SurfaceOptions& options);

/// Drops the triangles of an existing mesh that the boundary options exclude.
void apply_boundary(Dataset& data, const BoundaryOptions& options);

/// The span of a cell, if missing raster cells are to be holes. A limit on the size of triangles
/// takes the place of that rule.
std::optional<Point> gap_rule(const Dataset& data, const SurfaceOptions& options);
/// Drops the triangles that bridge missing cells, and says so.
void open_gaps(Loaded& loaded, Point cell_span);
void log_gaps(const Dataset& data);

/// Reads a SURFACE argument: a mesh file's triangles as they are, turned counter-clockwise, or else
/// the TIN of the data's ground points. No-data cells are holes. Breaklines are cut into a mesh's
/// faces.
Loaded load_surface(const std::vector<std::string>& sources, LoadOptions load,
                    const SurfaceOptions& options);

/// Like load_surface(), for data that is already in memory.
Loaded make_surface(Dataset data, LoadOptions load, const SurfaceOptions& options);

/// The boundary of a mesh with twins, as polygons with their areas.
std::vector<Shape> outline_shapes(const Dataset& mesh);

}  // namespace tinbench::terrain
