#include "datasets/gis/stated_crs.hpp"

#include <fmt/core.h>
#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/gis/vertical.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/units.hpp"

namespace tinbench {
namespace {

std::string sidecar_of(const std::string& file) {
  const std::filesystem::path path = file;
  for (const std::string& name :
       {file + ".prj", std::filesystem::path(path).replace_extension(".prj").string(),
        std::filesystem::path(path).replace_extension(".PRJ").string()}) {
    std::error_code ignored;
    if (name != file && std::filesystem::is_regular_file(name, ignored)) return name;
  }
  return "";
}

std::string wkt_name(std::string name) {
  std::erase(name, '"');
  return name.empty() ? "unknown" : name;
}

std::string unit_wkt(const Unit& unit) {
  const int code = epsg_code(unit);
  return fmt::format(R"(UNIT["{}",{}{}])", wkt_name(unit.name), unit.metres,
                     code != 0 ? fmt::format(R"(,AUTHORITY["EPSG","{}"])", code) : "");
}

/// The clause of WKT that gives the code of the vertical datum, if it has one.
std::string datum_authority(const Crs& crs) {
  const gdal::Reference reference = gdal::to_reference(crs);
  const char* code = reference ? GDAL(OSRGetAuthorityCode)(reference.get(), "VERT_DATUM") : nullptr;
  return code != nullptr ? fmt::format(R"(,AUTHORITY["EPSG","{}"])", code) : "";
}

/// The same projection, with coordinates in another unit.
Crs in_unit(const Crs& crs, const Unit& unit) {
  const gdal::Reference reference = gdal::horizontal_part(crs);
  const std::string name = fmt::format("{}, in {}", GDAL(OSRGetName)(reference.get()), unit.name);
  GDAL(OSRSetLinearUnitsAndUpdateParameters)(reference.get(), unit.name.c_str(), unit.metres);
  GDAL(OSRSetProjCS)(reference.get(), name.c_str());
  Crs changed = gdal::from_reference(reference.get());
  // The code now names another system, and writers would store it in place of the definition.
  const std::size_t authority = changed.wkt.rfind(",AUTHORITY[");
  if (!changed.code.empty() && authority != std::string::npos)
    changed.wkt.replace(authority, std::string::npos, "]");
  changed.code.clear();
  changed.horizontal = unit;
  changed.vertical_datum = crs.vertical_datum;
  changed.counts_down = crs.counts_down;
  return changed;
}

/// Puts the units and datum that a file or the user states into the dataset's CRS.
void apply_stated(Dataset& data, const Crs& stated, bool by_user) {
  Crs& crs = data.crs;
  const Unit& unit = stated.horizontal;
  const bool is_length = !unit.name.empty() && unit.name != "degree" && !crs.geographic;
  if (is_length && crs.wkt.empty()) {
    crs.horizontal = unit;
  } else if (is_length && !is_same_unit(unit, crs.horizontal)) {
    const bool doubted =
        !by_user && (is_nearly_same_unit(unit, crs.horizontal) || unit.from_template);
    data.note(fmt::format("its unit is the {}, but that of {} is the {}; the {} is used{}",
                          unit.name, describe(crs), crs.horizontal.name,
                          doubted ? crs.horizontal.name : unit.name,
                          by_user ? "" : ", and --units says otherwise"));
    if (!doubted) crs = in_unit(crs, unit);
  }
  if (!stated.vertical.name.empty()) crs.vertical = stated.vertical;
  if (crs.vertical_datum.empty()) crs.vertical_datum = stated.vertical_datum;
}

}  // namespace

Crs parse_units(std::string_view text) {
  const std::vector<std::string_view> names = split(text, ',');
  Crs crs{.horizontal = unit_named(names.front()), .vertical = unit_named(names.back())};
  if (names.size() > 2 || crs.horizontal.name.empty() || crs.vertical.name.empty())
    throw InputError(
        excerpt(text) +
        " is no unit; give m, ft, usft, mm, cm, km, in or yd, and after a comma that of heights");
  return crs;
}

void settle_crs(Dataset& data, const std::string& file, const ReadOptions& options) {
  const Box box = extent_of(data);
  const bool fits_degrees =
      !(box.low.x < -360 || box.high.x > 360 || box.low.y < -90.001 || box.high.y > 90.001);
  const bool says_degrees = data.crs.geographic;
  // GeoJSON claims degrees by default, and a text header only hints at them.
  const bool weak_claim =
      data.crs.wkt.empty() || (says_degrees && extension_of(file).ends_with("json"));
  const std::string sidecar = sidecar_of(file);
  const Crs stated = data.crs;
  if (options.crs == "none") {
    if (weak_claim) data.crs = {};
    if (!weak_claim) data.note("it states its own system, so --crs does not apply");
    if (!weak_claim && data.crs.name.empty()) data.crs = crs_from_wkt(data.crs.wkt);
  } else if (weak_claim && !options.crs.empty()) {
    data.crs = parse_crs(options.crs);
  } else if (sidecar == file + ".prj" || (weak_claim && !sidecar.empty())) {
    data.crs = crs_from_wkt(read_text(sidecar));
    if (data.crs.horizontal.name.empty() && data.crs.vertical_datum.empty())
      data.note(sidecar + " states no system that can be used; state one with --crs");
  } else if (says_degrees && !fits_degrees) {
    data.note("it claims degrees, but its coordinates are not; state its system with --crs");
    data.crs = {};
  } else if (says_degrees && data.crs.wkt.empty()) {
    data.note("longitude and latitude are taken to be WGS 84; --crs states another system");
    data.crs = parse_crs("EPSG:4326");
  } else if (!data.crs.wkt.empty() && data.crs.name.empty()) {
    data.crs = crs_from_wkt(data.crs.wkt);
  } else if (!options.crs.empty() && parse_crs(options.crs).name != data.crs.name) {
    data.note(
        fmt::format("it states its own system, {}, so --crs does not apply", describe(data.crs)));
  } else if (data.crs.wkt.empty() && data.grid && data.grid->step.x < 0.01 && fits_degrees) {
    data.note("its cells look like degrees; if so, say --crs EPSG:4326");
  }
  if (!data.crs.wkt.empty() && std::exchange(data.crs.own_unit, false))
    data.crs.horizontal = crs_from_wkt(data.crs.wkt).horizontal;
  // A sidecar's own units are the more exact: a file may only know one kind of foot.
  const bool sidecar_rules = !sidecar.empty() && options.crs.empty() &&
                             is_nearly_same_unit(stated.horizontal, data.crs.horizontal) &&
                             !data.crs.horizontal.name.empty();
  Crs units = options.units.empty() ? stated : parse_units(options.units);
  units.vertical_datum = stated.vertical_datum;
  if (sidecar_rules && options.units.empty()) units.horizontal = {};
  apply_stated(data, units, !options.units.empty());
  if (data.crs.horizontal.name.empty() && !data.crs.vertical.name.empty()) {
    data.crs.horizontal = data.crs.vertical;
    data.note(
        fmt::format("only its heights have a unit, the {}, which is taken for x and y too; --units "
                    "H,V says otherwise",
                    data.crs.vertical.name));
  }
  if (data.crs.geographic && !fits_degrees)
    throw_input_error(
        data.name,
        fmt::format("its coordinates are not degrees, so it cannot be in {}", describe(data.crs)));
  data.crs.counts_down = data.crs.counts_down || stated.counts_down;
  settle_depths(data, options.depths);
}

std::string full_wkt(const Crs& crs) {
  if (crs.wkt.empty() && crs.horizontal.name.empty()) return "";
  std::string wkt =
      crs.wkt.empty() ? fmt::format(R"(LOCAL_CS["site",{}])", unit_wkt(crs.horizontal)) : crs.wkt;
  const Crs own = crs.wkt.empty() ? Crs{.horizontal = crs.horizontal} : crs_from_wkt(wkt);
  const auto height_unit = [](const Crs& c) {
    return !c.vertical.name.empty() ? c.vertical : (c.geographic ? unit_named("m") : c.horizontal);
  };
  if (is_same_unit(height_unit(own), height_unit(crs)) && own.vertical_datum == crs.vertical_datum)
    return wkt;
  std::string name = crs.wkt.empty() ? "site" : own.name;
  if (!own.vertical.name.empty() || !own.vertical_datum.empty()) {
    const Crs horizontal = horizontal_system(own);
    wkt = horizontal.wkt;
    name = horizontal.name;
  }
  return fmt::format(
      R"(COMPD_CS["{0} + {1}",{2},VERT_CS["{1}",VERT_DATUM["{1}",2005{4}],{3},AXIS[{5}]]])",
      wkt_name(name), wkt_name(crs.vertical_datum), wkt, unit_wkt(height_unit(crs)),
      own.vertical_datum == crs.vertical_datum ? datum_authority(own) : "",
      own.counts_down ? R"("Depth",DOWN)" : R"("Up",UP)");
}

void write_crs_sidecar(const Crs& crs, const std::string& file) {
  const std::string sidecar = file + ".prj";
  if (file == "-" || file.starts_with("/dev/") || !std::filesystem::is_regular_file(file) ||
      is_protected(sidecar))
    return;
  const std::string wkt = full_wkt(crs);
  std::error_code ignored;
  if (wkt.empty()) std::filesystem::remove(sidecar, ignored);
  if (!wkt.empty()) write_file(sidecar, wkt);
}

}  // namespace tinbench
