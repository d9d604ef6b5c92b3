#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/point.hpp"

namespace tinbench {

struct Dataset;

/// The class of a point from a file without classes, in a dataset that has them.
inline constexpr std::uint16_t no_class = 256;

enum class Returns { all, first, last, single };

/// What to do with files whose heights are on different vertical datums.
enum class Datums { refuse, convert, same };

/// What to do with values that count downwards. By default, a system's depth axis is negated, and
/// a table's column of depths is kept.
enum class Depths { negate, keep };

enum class UpAxis { y, z };

struct ReadOptions {
  std::vector<int> classes;    ///< LAS classes to keep; empty keeps all.
  bool prefer_ground = false;  ///< With no classes given: keep the ground alone, if there is any.
  bool every_class = false;    ///< Overrules prefer_ground.
  Returns returns = Returns::all;
  bool keep_withheld = false;

  std::optional<Box> frame;  ///< Keep the points in this rectangle, boundary included.
  double thin = 1;           ///< Keep this fraction of the points or, above 1, this many.
  std::uint64_t seed = 1;

  std::string columns;  ///< Text: letters such as PNEZD, or the names or numbers of x,y[,z[,t]].
  char decimal = 0;     ///< Text: '.' or ','; 0 detects it.
  std::string crs;      ///< The CRS of files that state none.
  std::string height_field;       ///< The attribute or column that holds heights.
  std::string units;              ///< "H" or "H,V", in place of what files state.
  std::optional<double> no_data;  ///< A height that marks a missing one.
  bool trust_heights =
      false;  ///< Take no height for a missing one that its file does not declare so.

  std::string part;           ///< The NAME of FILE#NAME.
  bool all_surfaces = false;  ///< LandXML: read every surface, not the first.
  bool want_times = false;
  bool want_labels = false;
  bool keep_records = false;
  bool plan_only = false;  ///< Heights will not be used, so points without one stay.
  bool as_lines = false;   ///< Triangular polygons stay shapes, and do not become faces.
  bool as_mesh = false;    ///< A mesh without faces stays one, and does not become a point cloud.
  int threads = 1;         ///< For decoding LAZ.
  Datums datums = Datums::refuse;
  std::optional<Depths> depths;
  std::optional<UpAxis> up;  ///< For a mesh whose format does not say; by default its faces tell.
  /// If set, a table or array holds triangles, as indices into the points that this returns.
  std::function<Dataset()> indexed_points;

  /// Whether only ground points are to be kept, should the data have any.
  [[nodiscard]] bool selects_ground() const {
    return prefer_ground && classes.empty() && !every_class;
  }
  /// Whether points are selected by class, return or place, which may leave none.
  [[nodiscard]] bool filters() const {
    return frame || !classes.empty() || returns != Returns::all;
  }
  /// The options that say how to read a file, without those that select points.
  [[nodiscard]] ReadOptions for_other_file() const {
    return {.decimal = decimal,
            .crs = crs,
            .height_field = height_field,
            .units = units,
            .no_data = no_data,
            .trust_heights = trust_heights,
            .datums = datums,
            .depths = depths,
            .up = up};
  }
  [[nodiscard]] bool frame_holds(Point p) const { return !frame || frame->holds(p); }
};

}  // namespace tinbench
