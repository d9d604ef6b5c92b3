#pragma once
// The `volume` command: cut and fill.

#include "algorithms/measure/volume.hpp"
#include "reports/exhibits.hpp"
#include "terrain/methods/options.hpp"
#include "terrain/surface.hpp"

namespace tinbench::terrain {

struct VolumeRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  std::string method = default_spec;
  std::optional<double> cell;  ///< For a method that uses squares; by default the point spacing.
  std::vector<double> levels;  ///< Heights to measure from; with a base, offsets from it.
  std::string base;            ///< The surface to measure from, or empty.
  std::string within;          ///< A file of polygons that bound what counts, or empty.
  std::string zero_line;       ///< Where to write the line between cut and fill, or empty.
  std::string folder;          ///< Where to write a report with a map, or empty.
  std::string command;         ///< The command line that repeats the run.
  std::string name_field;      ///< The attribute that names the polygons; empty looks for one.
};

struct Volumes {
  std::vector<std::pair<double, Volume>> by_level;
  std::string unit;  ///< Of length; areas and volumes are in its square and its cube.
  bool has_base;
  /// The same for each named polygon, or toe.
  std::vector<std::pair<std::string, std::vector<Volume>>> by_name;
};

/// Reads the surfaces, measures each level, and writes any zero line and report.
Volumes measure_volumes(const VolumeRequest& request);

/// One measurement, with heights converted to the surface's horizontal unit.
Volume measure_volume(const Surface& surface, const VolumeOptions& options,
                      const std::string& method = default_spec, std::optional<double> cell = {});

/// A row for each level; with named polygons, a row for each of them, and their total.
reports::Table to_table(const Volumes& volumes);

}  // namespace tinbench::terrain
