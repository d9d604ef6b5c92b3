#pragma once

// From a user's files to a TIN: breaklines, regions, refinement and boundaries.

#include "algorithms/edit/boundary.hpp"
#include "algorithms/edit/refine.hpp"
#include "algorithms/edit/regions.hpp"
#include "harness/loading.hpp"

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

  [[nodiscard]] bool refines() const {
    return refine.min_angle > 0 || refine.max_area < Box::infinity;
  }
};

/// Reads the data and its breaklines into one system.
Dataset read_with_lines(const std::vector<std::string>& sources, const ReadOptions& read,
                        const SurfaceOptions& options);
/// Makes that ready for build_surface().
Loaded prepare_with_lines(Dataset data, const LoadOptions& load);
/// Both steps.
Loaded load_with_lines(const std::vector<std::string>& sources, const LoadOptions& load,
                       const SurfaceOptions& options);

/// Makes `data` a mesh with twins, whose segments are its fixed edges. Tells the user what it did.
void build_surface(Dataset& data, const SurfaceOptions& options);

/// For a mesh that another module made: only drops triangles, by the boundary options.
void apply_boundary(Dataset& data, const BoundaryOptions& options);

/// A SURFACE argument: a mesh file's triangles as they are, turned counter-clockwise, or else the
/// TIN of the data's ground points. Breaklines make it rebuild a mesh too.
Loaded load_surface(const std::vector<std::string>& sources, LoadOptions load,
                    const SurfaceOptions& options);

/// The same, for data that has been read.
Loaded make_surface(Dataset data, const LoadOptions& load, const SurfaceOptions& options);

/// The border of a mesh with twins, as polygons with their areas.
std::vector<Shape> outline_shapes(const Dataset& mesh);

}  // namespace tinbench::terrain
