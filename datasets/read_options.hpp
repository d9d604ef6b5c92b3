#pragma once

#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/point.hpp"

namespace tinbench {

/// The class of a point from a file without classes, in a dataset that has them.
inline constexpr std::uint8_t no_class = 255;
inline constexpr std::uint8_t ground_class = 2;

/// Whether a point stays when ground is selected. Points from files without classes do.
inline bool is_ground(std::uint8_t code) { return code == ground_class || code == no_class; }

enum class Returns { all, first, last, single };

struct ReadOptions {
  std::vector<int> classes;    ///< LAS classes to keep; empty keeps all.
  bool prefer_ground = false;  ///< With no classes given: keep class 2 alone, if there is any.
  bool every_class = false;    ///< Overrules prefer_ground.
  Returns returns = Returns::all;
  bool keep_withheld = false;

  std::optional<Box> frame;  ///< Keep the points in this rectangle, boundary included.
  double thin = 1;           ///< Keep this fraction of the points or, above 1, this many.
  std::uint64_t seed = 1;

  std::string columns;  ///< Text: letters such as PNEZD, or the names or numbers of x,y[,z[,t]].
  char decimal = 0;     ///< Text: '.' or ','; 0 detects it.
  std::string crs;      ///< The CRS of files that state none.
  std::string height_field;  ///< Vector files: the attribute that holds heights.

  std::string part;           ///< The NAME of FILE#NAME.
  bool all_surfaces = false;  ///< LandXML: read every surface, not the first.
  bool want_times = false;
  bool keep_records = false;

  /// Whether only ground points are to be kept, should the data have any.
  [[nodiscard]] bool selects_ground() const {
    return prefer_ground && classes.empty() && !every_class;
  }
  [[nodiscard]] bool frame_holds(Point p) const { return !frame || frame->holds(p); }
};

}  // namespace tinbench
