#include "datasets/gis/vertical.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "datasets/gis/crs.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/io/input.hpp"
#include "datasets/units.hpp"

namespace tinbench {
namespace {

/// A system of three dimensions that PROJ knows, and the metres in its unit of height.
struct SolidSystem {
  gdal::Reference reference;
  double metres;
};

std::optional<SolidSystem> solid_system(const Crs& crs) {
  if (crs.wkt.empty()) return std::nullopt;
  if (is_same_datum(crs.vertical_datum, ellipsoid_datum)) {
    gdal::Reference reference = gdal::horizontal_part(crs);
    GDAL(OSRPromoteTo3D)(reference.get(), nullptr);
    return SolidSystem{std::move(reference), 1};
  }
  const Crs stated = crs_from_wkt(crs.wkt);
  if (stated.vertical_datum.empty()) return std::nullopt;
  return SolidSystem{gdal::to_reference(crs), stated.vertical.metres};
}

/// Returns why it cannot, or nothing. PROJ's ballpark transformation would leave heights as they
/// are, so it is ruled out.
std::string convert_heights(Dataset& data, const Crs& target) {
  const std::optional<SolidSystem> from = solid_system(data.crs);
  const std::optional<SolidSystem> to = solid_system(target);
  if (!from || !to) return "both must state a horizontal and a vertical system, as EPSG:N+M does";
  const gdal::Owned<OGRCoordinateTransformationOptionsH> rules(
      GDAL(OCTNewCoordinateTransformationOptions)(),
      GDAL(OCTDestroyCoordinateTransformationOptions));
  GDAL(OCTCoordinateTransformationOptionsSetBallparkAllowed)(rules.get(), 0);
  const gdal::Owned<OGRCoordinateTransformationH> transformation(
      GDAL(OCTNewCoordinateTransformationEx)(from->reference.get(), to->reference.get(),
                                             rules.get()),
      GDAL(OCTDestroyCoordinateTransformation));
  const double metres = metres_per_height_unit(data.crs);
  const auto convert = [&](Points points, std::span<double> heights) {
    for (std::size_t i = 0; i < heights.size(); ++i) {
      Point3 p{points[i].x, points[i].y, heights[i] * metres / from->metres};
      if (GDAL(OCTTransform)(transformation.get(), 1, &p.x, &p.y, &p.z) == 0 || !std::isfinite(p.z))
        return false;
      heights[i] = p.z * to->metres / metres;
    }
    return true;
  };
  bool works = transformation && (!data.has_heights || convert(data.points, data.heights));
  for (Shape& shape : data.shapes) {
    for (Path& path : shape.paths) works = works && convert(path.points, path.heights);
  }
  gdal::take_error();
  return works ? ""
               : "PROJ has no transformation between them here; it may lack the geoid's grid, "
                 "which projsync installs";
}

void match_direction(Dataset& data, const Dataset& target) {
  if (data.crs.counts_down == target.crs.counts_down || !data.has_heights || !target.has_heights ||
      data.points.empty())
    return;
  const auto sum = [](const Dataset& d) {
    return std::accumulate(d.heights.begin(), d.heights.end(), 0.0);
  };
  const std::string clash = fmt::format(
      "{} holds depths, but {} does not say so; --depths negate makes heights of them, and "
      "--depths keep uses them as they are",
      (data.crs.counts_down ? data : target).name, (data.crs.counts_down ? target : data).name);
  if (sum(data) * sum(target) < 0) throw_input_error(data.name, clash);
  data.note("warning: " + clash);
}

}  // namespace

void settle_depths(Dataset& data, std::optional<Depths> depths) {
  Crs& crs = data.crs;
  if (!crs.counts_down || (!data.has_heights && crs.wkt.empty())) return;
  const bool has_axis = !crs.wkt.empty() && crs_from_wkt(crs.wkt).counts_down;
  if (!depths && !has_axis)
    return data.note(
        "depths are used as heights, with their sign unchanged; --depths negate turns them");
  crs.counts_down = false;
  if (depths == Depths::keep) return;
  for_each_height(data, [](double& z) { z = 0 - z; });
  if (has_axis) crs = with_horizontal_system(crs, horizontal_system(crs));
  if (data.has_heights)
    data.note("it holds depths, which are negated to give heights; --depths keep leaves them");
}

void match_vertical(Dataset& data, const Dataset& target, Datums datums) {
  match_direction(data, target);
  const std::string from = data.crs.vertical_datum;
  const std::string& to = target.crs.vertical_datum;
  if (from.empty() || to.empty() || is_same_datum(from, to)) return;
  const auto fail = [&](std::string_view remedy) {
    throw_input_error(data.name,
                      fmt::format("cannot be used with {}: its heights are on {}, not {}; {}",
                                  target.name, from, to, remedy));
  };
  if (datums == Datums::refuse)
    fail("--datums convert transforms them, and --datums same takes them as they are");
  if (datums == Datums::convert) {
    if (const std::string obstacle = convert_heights(data, target.crs); !obstacle.empty())
      fail(obstacle);
    data.records = {};
  }
  data.note(
      fmt::format(fmt::runtime(datums == Datums::convert ? "heights converted from {} to {}"
                                                         : "heights on {} are taken to be on {}"),
                  from, to));
  data.crs.vertical_datum = to;
}

}  // namespace tinbench
