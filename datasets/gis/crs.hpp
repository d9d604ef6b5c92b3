#pragma once

#include <memory>

#include "datasets/dataset.hpp"

namespace tinbench {

/// From "EPSG:2154", "EPSG:2154+5720", WKT, a PROJ string or a .prj file. Throws InputError.
Crs parse_crs(const std::string& text);

/// An unknown system if the text cannot be understood.
Crs crs_from_wkt(const std::string& wkt);

/// From the three GeoTIFF records of a LAS file; `doubles` and `ascii` may be empty.
Crs crs_from_geotiff_keys(std::string_view keys, std::string_view doubles, std::string_view ascii);

/// The code and the name, as far as they are known.
std::string describe(const Crs& crs);

/// Converts positions between two known systems, through PROJ. Not for use from several threads.
class Transform {
 public:
  Transform(const Crs& from, const Crs& to);

  /// Throws InputError if a point has no place in the target system.
  void apply(std::span<Point> points) const;
  /// Every position in the dataset; its `crs` is left to the caller.
  void apply(Dataset& data) const;

 private:
  std::shared_ptr<void> handle_;
};

/// Brings `data` into the system and height unit of `target`, so that the two can be used together.
/// If only one states a system, they must lie side by side. Throws InputError otherwise, and for
/// different vertical datums.
void match_system(Dataset& data, const Dataset& target);

/// Of the points and the shapes.
Box extent_of(const Dataset& data);

/// For computing on data in degrees: a conformal metric system centred on it (Lucas 2018, 2.2.9.2).
/// Does nothing for other data, nor for data too wide for one projection.
class LocalFrame {
 public:
  LocalFrame() = default;
  /// Chooses the system and projects `data`, with a note that says so.
  explicit LocalFrame(Dataset& data);

  [[nodiscard]] bool is_active() const { return forward_.has_value(); }
  /// For more data in the input's system.
  void project(Dataset& data) const;
  void project(std::span<Point> points) const;
  /// Back to the input's system. Positions that came from project() return exactly.
  void restore(Dataset& data) const;
  void restore(std::span<Point> points) const;

 private:
  std::optional<Transform> forward_;
  std::optional<Transform> backward_;
  mutable std::vector<std::pair<Point, Point>> originals_;  ///< Sorted by projected position.
};

}  // namespace tinbench
