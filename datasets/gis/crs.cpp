#include "datasets/gis/crs.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/gis/vertical.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/units.hpp"

namespace tinbench {
namespace {

/// Calls visit(span of points) for every position in a dataset.
template <class Data, class Visit>
void for_each_position(Data& data, const Visit& visit) {
  visit(std::span(data.points));
  visit(std::span(data.holes));
  for (auto& region : data.regions) visit(std::span(&region.point, 1));
  for (auto& shape : data.shapes) {
    for (auto& path : shape.paths) visit(std::span(path.points));
  }
}

bool lie_together(const Box& a, const Box& b) {
  const double reach = 2 * std::max({a.width(), a.height(), b.width(), b.height()});
  return !(a.width() >= 0 && b.width() >= 0) ||
         squared_length(a.centre() - b.centre()) <= 4 * reach * reach;
}

Point to_degrees(const Crs& crs, Point p) {
  if (crs.geographic) return p;
  const gdal::Reference geographic(GDAL(OSRCloneGeogCS)(gdal::horizontal_part(crs).get()),
                                   GDAL(OSRRelease));
  Transform(crs, gdal::from_reference(geographic.get())).apply({&p, 1});
  return p;
}

/// A transverse Mercator that is true to scale at `centre`, in the CRS's unit of length.
Crs local_projection(const Crs& crs, Point centre) {
  const gdal::Reference local(GDAL(OSRNewSpatialReference)(nullptr), GDAL(OSRRelease));
  GDAL(OSRCopyGeogCSFrom)(local.get(), gdal::horizontal_part(crs).get());
  GDAL(OSRSetTM)(local.get(), centre.y, centre.x, 1, 0, 0);
  if (!crs.geographic)
    GDAL(OSRSetLinearUnits)(local.get(), crs.horizontal.name.c_str(), crs.horizontal.metres);
  return gdal::from_reference(local.get());
}

/// The bounds of all positions in degrees, across the antimeridian if that is narrower.
Box extent_in_degrees(const Dataset& data) {
  const Box box = extent_of(data);
  std::vector<Point> outline{to_degrees(data.crs, box.low), to_degrees(data.crs, box.high)};
  if (data.crs.geographic && box.width() > 180) {
    for_each_position(
        data, [&](Points points) { outline.insert(outline.end(), points.begin(), points.end()); });
  }
  unwrap_longitudes(outline);
  return bounding_box(outline);
}

}  // namespace

Crs crs_from_wkt(const std::string& wkt) {
  return gdal::from_reference(gdal::to_reference({.wkt = wkt}).get());
}

Crs parse_crs(const std::string& text) {
  Crs crs;
  std::error_code ignored;
  if (text.find('[') != std::string::npos) {
    crs = crs_from_wkt(text);
  } else if (std::filesystem::is_regular_file(text, ignored)) {
    crs = crs_from_wkt(read_text(text));
  } else if (text.find('/') == std::string::npos) {
    const gdal::Reference reference(GDAL(OSRNewSpatialReference)(nullptr), GDAL(OSRRelease));
    const std::string full = parse_integer(text) ? "EPSG:" + text : text;
    if (GDAL(OSRSetFromUserInput)(reference.get(), full.c_str()) == OGRERR_NONE) {
      crs = gdal::from_reference(reference.get());
    }
    gdal::take_error();
  }
  if (crs.wkt.empty() && crs.horizontal.name.empty()) {
    throw InputError(
        excerpt(text) +
        " is no known coordinate system; give a code such as EPSG:25832, WKT or a .prj file");
  }
  return crs;
}

std::string describe(const Crs& crs) {
  return crs.code.empty() ? crs.name : fmt::format("{} ({})", crs.code, crs.name);
}

Transform::Transform(const Crs& from, const Crs& to)
    : handle_(GDAL(OCTNewCoordinateTransformation)(gdal::horizontal_part(from).get(),
                                                   gdal::horizontal_part(to).get()),
              GDAL(OCTDestroyCoordinateTransformation)) {
  if (!handle_) {
    throw InputError(fmt::format("cannot convert from {} to {}: {}", describe(from), describe(to),
                                 gdal::take_error()));
  }
}

void Transform::apply(std::span<Point> points) const {
  constexpr std::size_t block = 4096;
  std::vector<double> xs(std::min(block, points.size()));
  std::vector<double> ys(xs.size());
  for (std::size_t begin = 0; begin < points.size(); begin += block) {
    const std::span<Point> part = points.subspan(begin, std::min(block, points.size() - begin));
    std::ranges::transform(part, xs.begin(), &Point::x);
    std::ranges::transform(part, ys.begin(), &Point::y);
    GDAL(OCTTransform)(handle_.get(), static_cast<int>(part.size()), xs.data(), ys.data(), nullptr);
    for (std::size_t i = 0; i < part.size(); ++i) {
      if (!is_valid_point({xs[i], ys[i]})) {
        throw InputError(
            fmt::format("({}, {}) cannot be reprojected; is its coordinate system right? {}",
                        part[i].x, part[i].y, gdal::take_error()));
      }
      part[i] = {xs[i], ys[i]};
    }
  }
}

void Transform::apply(Dataset& data) const {
  for_each_position(data, [&](std::span<Point> points) { apply(points); });
}

Box extent_of(const Dataset& data) {
  Box box;
  for_each_position(data, [&](Points points) {
    for (const Point p : points) box.add(p);
  });
  return box;
}

void match_crs(Dataset& data, const Dataset& target, Datums datums) {
  match_vertical(data, target, datums);
  Crs from = data.crs;
  const Crs& to = target.crs;
  const auto fail = [&](std::string_view cause) {
    throw_input_error(data.name, fmt::format("cannot be used with {}: {}", target.name, cause));
  };
  const bool units_known = !from.horizontal.name.empty() && !to.horizontal.name.empty();
  if (from.wkt.empty() || to.wkt.empty()) {
    if (units_known &&
        (!is_same_unit(from.horizontal, to.horizontal) || from.geographic != to.geographic)) {
      const std::string clash =
          fmt::format("its unit is the {}, not the {}", from.horizontal.name, to.horizontal.name);
      // GeoJSON claims degrees, and drawing templates millimetres, whatever is in them.
      const bool is_default = from.geographic != to.geographic || from.horizontal.from_template;
      if (is_default ? !lie_together(extent_of(data), extent_of(target))
                     : !is_nearly_same_unit(from.horizontal, to.horizontal))
        fail(clash + "; if one is stated wrongly, --units gives that of both");
      data.note(fmt::format("{} as in {}; it is taken to be the same", clash, target.name));
      from.horizontal = to.horizontal;
      data.crs = to;
    }
    if (from.wkt != to.wkt && !lie_together(extent_of(data), extent_of(target))) {
      fail(
          "they lie far apart and only one states its coordinate system; state the other with "
          "--crs");
    }
    if (from.wkt != to.wkt) {
      data.note(fmt::format("taken to share one coordinate system with {}; only one states it",
                            target.name));
    }
  } else if (from.wkt != to.wkt && GDAL(OSRIsSame)(gdal::horizontal_part(from).get(),
                                                   gdal::horizontal_part(to).get()) == 0) {
    Transform(from, to).apply(data);
    data.note(fmt::format("reprojected from {} to {}", describe(from), describe(to)));
    data.grid.reset();
    data.cell_span.reset();
    data.records = {};
  }
  const double factor = metres_per_height_unit(from) / metres_per_height_unit(to);
  if (units_known && std::abs(factor - 1) > 1e-9) {
    for_each_height(data, [&](double& z) { z *= factor; });
    data.records = {};
    data.note(fmt::format("heights multiplied by {} to match the unit of {}", factor, target.name));
  }
  if (!to.wkt.empty() || (units_known && from.wkt.empty())) data.crs = to;
  if (units_known) data.crs.vertical = to.vertical;
  if (data.crs.vertical_datum.empty()) data.crs.vertical_datum = from.vertical_datum;
}

void match_in_plan(Dataset& data, const Dataset& target) {
  const Box box = extent_of(target);
  Dataset plan{.name = target.name,
               .crs = with_horizontal_system(data.crs, horizontal_system(target.crs))};
  if (box.width() >= 0) plan.points = {box.low, box.high};
  match_crs(data, plan);
}

Crs horizontal_system(const Crs& crs) {
  if (crs.wkt.empty()) return {.geographic = crs.geographic, .horizontal = crs.horizontal};
  return gdal::from_reference(gdal::horizontal_part(crs).get());
}

Crs with_horizontal_system(const Crs& crs, Crs system) {
  const bool keeps_unit = !crs.vertical.name.empty() || crs.horizontal.name.empty() ||
                          is_same_unit(crs.horizontal, system.horizontal);
  system.vertical = keeps_unit ? crs.vertical : (crs.geographic ? unit_named("m") : crs.horizontal);
  system.vertical_datum = crs.vertical_datum;
  system.counts_down = crs.counts_down;
  return system;
}

std::optional<Crs> utm_zone_for(const Dataset& data) {
  constexpr double widest = 12;
  const Box box = extent_in_degrees(data);
  if (!(box.width() <= widest) || box.low.y < -80.5 || box.high.y > 84.5) return std::nullopt;
  const int zone = static_cast<int>(std::floor(box.centre().x / 6) + 90) % 60 + 1;
  const bool is_north = box.centre().y >= 0;
  const gdal::Reference geographic = gdal::horizontal_part(data.crs);
  const gdal::Reference utm(GDAL(OSRNewSpatialReference)(nullptr), GDAL(OSRRelease));
  const std::string name = fmt::format("{} / UTM zone {}{}", GDAL(OSRGetName)(geographic.get()),
                                       zone, is_north ? 'N' : 'S');
  GDAL(OSRSetProjCS)(utm.get(), name.c_str());
  GDAL(OSRCopyGeogCSFrom)(utm.get(), geographic.get());
  GDAL(OSRSetUTM)(utm.get(), zone, is_north ? 1 : 0);
  GDAL(OSRAutoIdentifyEPSG)(utm.get());
  return with_horizontal_system(data.crs, gdal::from_reference(utm.get()));
}

void fill_in_crs(Crs& crs, const Crs& other) {
  const std::string datum = crs.vertical_datum.empty() ? other.vertical_datum : crs.vertical_datum;
  if (crs.wkt.empty() && (!other.wkt.empty() || crs.horizontal.name.empty())) crs = other;
  crs.vertical_datum = datum;
}

void unwrap_longitudes(std::span<Point> points) {
  const Box box = bounding_box(points);
  if (!(box.width() > 180)) return;
  // Longitudes from -180 are cut at the antimeridian, and those from 0 at Greenwich.
  const auto unwrapped = [&](Point p) {
    if (box.low.x < 0) return Point{p.x < 0 ? p.x + 360 : p.x, p.y};
    return Point{p.x > 180 ? p.x - 360 : p.x, p.y};
  };
  Box narrower;
  for (const Point p : points) narrower.add(unwrapped(p));
  if (narrower.width() < 90) std::ranges::transform(points, points.begin(), unwrapped);
}

double ground_area_scale(const Crs& crs, Point at) try {
  if (crs.wkt.empty() || crs.geographic) return 1;
  const gdal::Reference map = gdal::horizontal_part(crs);
  const Point centre = to_degrees(crs, at);
  const double step = 10 / crs.horizontal.metres;
  std::array corners{at, at + Point{step, 0}, at + Point{0, step}};
  Transform(crs, local_projection(crs, centre)).apply(corners);
  const double scale =
      std::abs(cross(corners[1] - corners[0], corners[2] - corners[0])) / (step * step);
  const char* method = GDAL(OSRGetAttrValue)(map.get(), "PROJECTION", 0);
  if (method != nullptr && std::string_view(method).starts_with("Mercator")) return scale;
  // Far outside a system's area, coordinates are a site's own, and the label says little.
  Box area{{-180, -90}, {180, 90}};
  if (const auto code = parse_integer(crs.code.substr(crs.code.find(':') + 1));
      code && crs.code.starts_with("EPSG:"))
    GDAL(OSRImportFromEPSG)(map.get(), static_cast<int>(*code));
  GDAL(OSRGetAreaOfUse)(map.get(), &area.low.x, &area.low.y, &area.high.x, &area.high.y, nullptr);
  const bool is_in_area =
      area.low.x > area.high.x || area.low.x < -180 || area.grown(2).holds(centre);
  return is_in_area && std::abs(scale - 1) > 0.01 ? scale : 1;
} catch (const InputError&) {
  return 1;
}

LocalFrame::LocalFrame(Dataset& data, bool true_scale) {
  constexpr double widest = 20;
  if (!data.crs.geographic && (!true_scale || data.crs.wkt.empty())) return;
  const Box extent = extent_of(data);
  if (!(extent.width() >= 0)) return;
  const double scale = ground_area_scale(data.crs, extent.centre());
  if (!data.crs.geographic && scale == 1) return;
  const Box box = extent_in_degrees(data);
  if (std::max(box.width(), box.height()) > widest) {
    if (!data.crs.geographic)
      throw_input_error(
          data.name,
          fmt::format(
              "it is too wide to measure in {}, which is not true to scale; reproject it first",
              describe(data.crs)));
    data.note(
        "spans more than 20 degrees, too wide for a local projection: computed in plain degrees. "
        "If these are site coordinates, say --crs none");
    return;
  }
  const Crs metric = local_projection(data.crs, box.centre());
  forward_.emplace(data.crs, metric);
  backward_.emplace(metric, data.crs);
  project(data);
  if (data.crs.geographic) {
    data.note(
        fmt::format("in degrees: computed in metres on a transverse Mercator centred at {:.5f}, "
                    "{:.5f}; results are in degrees",
                    box.centre().x, box.centre().y));
  } else {
    data.note(
        fmt::format("areas in {} are {:.4g} times those on the ground here, so it is measured on a "
                    "local transverse Mercator",
                    describe(data.crs), 1 / scale));
  }
}

void LocalFrame::project(std::span<Point> points) const {
  if (forward_) forward_->apply(points);
}

void LocalFrame::project(Dataset& data) const {
  if (!forward_) return;
  for_each_position(data, [&](std::span<Point> points) {
    const std::vector<Point> before(points.begin(), points.end());
    forward_->apply(points);
    for (std::size_t i = 0; i < points.size(); ++i) originals_.emplace_back(points[i], before[i]);
  });
  std::sort(originals_.begin(), originals_.end());
}

void LocalFrame::restore(std::span<Point> points) const {
  if (!backward_) return;
  for (Point& p : points) {
    const auto found =
        std::ranges::lower_bound(originals_, p, std::less<>(), &std::pair<Point, Point>::first);
    if (found != originals_.end() && found->first == p) {
      p = found->second;
    } else {
      backward_->apply(std::span(&p, 1));
    }
  }
}

void LocalFrame::restore(Dataset& data) const {
  for_each_position(data, [&](std::span<Point> points) { restore(points); });
}

}  // namespace tinbench
