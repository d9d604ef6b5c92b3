#pragma once

#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/point.hpp"

namespace tinbench {

enum class Returns { all, first, last, single };

struct ReadOptions {
  std::vector<int> classes;    ///< LAS classes to keep; empty keeps all.
  bool prefer_ground = false;  ///< With no classes given: keep class 2 alone, if there is any.
  bool every_class = false;    ///< Overrules prefer_ground.
  Returns returns = Returns::all;
  bool keep_withheld = false;

  std::optional<Box> frame;  ///< Keep the points in this rectangle, border included.
  double thin = 1;           ///< Keep this share of the points or, above 1, this many.
  std::uint64_t seed = 1;

  std::string columns;  ///< Text: letters such as PNEZD, or the names or numbers of x,y[,z[,t]].
  char decimal = 0;     ///< Text: '.' or ','; 0 detects it.
  std::string crs;      ///< The system of files that state none.
  std::string height_field;  ///< Vector files: the attribute that holds heights.

  bool all_surfaces = false;  ///< LandXML: read every surface, not the first.
  bool want_times = false;
  bool keep_records = false;

  [[nodiscard]] bool frame_holds(Point p) const { return !frame || frame->holds(p); }
};

}  // namespace tinbench
