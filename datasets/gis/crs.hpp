#pragma once

#include <memory>

#include "datasets/dataset.hpp"

namespace tinbench {

/// Parses "EPSG:2154", "EPSG:2154+5720", WKT, a PROJ string or a .prj file. Throws InputError.
Crs parse_crs(const std::string& text);

/// Parses WKT. The result is empty if the text cannot be understood.
Crs crs_from_wkt(const std::string& wkt);

/// Parses the three GeoTIFF key records of a LAS file; `doubles` and `ascii` may be empty.
Crs crs_from_geotiff_keys(std::string_view keys, std::string_view doubles, std::string_view ascii);

/// The three records that state a CRS as GeoTIFF keys. All are empty if nothing is known of it.
struct GeoTiffKeys {
  std::string keys;
  std::string doubles;
  std::string ascii;
};
GeoTiffKeys geotiff_keys_for(const Crs& crs);

/// A label of the code and the name, as far as they are known.
std::string describe(const Crs& crs);

/// Converts positions between two known CRSs, through PROJ. Not for use from several threads.
class Transform {
 public:
  Transform(const Crs& from, const Crs& to);

  /// Transforms in place. Throws InputError if a point has no position in the target CRS.
  void apply(std::span<Point> points) const;
  /// Transforms every position in the dataset. The caller updates its `crs`.
  void apply(Dataset& data) const;

 private:
  std::shared_ptr<void> handle_;
};

/// Brings `data` into the CRS and height unit of `target`, so that the two can be used together.
/// If only one states a CRS, their extents must be close together. Throws InputError otherwise, and
/// for different vertical datums unless `datums` settles them.
void match_crs(Dataset& data, const Dataset& target, Datums datums = Datums::refuse);

/// Like match_crs(), for positions alone: the heights keep their unit and datum.
void match_in_plan(Dataset& data, const Dataset& target);

/// The CRS without what it says of heights.
Crs horizontal_system(const Crs& crs);

/// `system` in plan, with the unit and datum of the heights of `crs`.
Crs with_horizontal_system(const Crs& crs, Crs system);

/// The UTM zone at the centre of data in degrees; nothing if it is too wide, or too near a pole.
std::optional<Crs> utm_zone_for(const Dataset& data);

/// Completes `crs` with what only `other` states. Requires: match_crs() has brought them together.
void fill_in_crs(Crs& crs, const Crs& other);

/// Makes longitudes continuous where data straddles the meridian at which they jump.
void unwrap_longitudes(std::span<Point> points);

/// The area on the ground of a unit of area on the map. It is 1 for projections that are within 1%
/// of that, as survey grids are: quantities are then those on the grid, by convention.
double ground_area_scale(const Crs& crs, Point at);

/// The bounding box of the points and the shapes.
Box extent_of(const Dataset& data);

/// A local conformal projection in metres, for computing on data in degrees (Lucas 2018, 2.2.9.2).
/// Does nothing for data too wide for one projection.
class LocalFrame {
 public:
  LocalFrame() = default;
  /// Chooses the CRS and projects `data`, with a note that says so. With `true_scale`, it also
  /// takes data whose own projection distorts areas.
  explicit LocalFrame(Dataset& data, bool true_scale = false);

  [[nodiscard]] bool is_active() const { return forward_.has_value(); }
  /// Projects further data that is in the input's CRS.
  void project(Dataset& data) const;
  void project(std::span<Point> points) const;
  /// Converts back to the input's CRS. Positions that came from project() return exactly.
  void restore(Dataset& data) const;
  void restore(std::span<Point> points) const;

 private:
  std::optional<Transform> forward_;
  std::optional<Transform> backward_;
  mutable std::vector<std::pair<Point, Point>> originals_;  ///< Sorted by projected position.
};

}  // namespace tinbench
