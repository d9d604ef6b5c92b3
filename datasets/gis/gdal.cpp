#include "datasets/gis/gdal.hpp"

#include <cpl_http.h>
#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/vertical.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/units.hpp"

namespace tinbench::gdal {
namespace {

void* find(void* library, const char* name) {
  void* found = dlsym(library, name);
  if (found == nullptr) throw InputError(fmt::format("{} has no {}", TINBENCH_GDAL_SONAME, name));
  return found;
}

CPLHTTPResult* deny_request(const char* /*url*/, CSLConstList /*options*/,
                            GDALProgressFunc /*progress*/, void* /*progress_data*/,
                            CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                            void* /*user_data*/) {
  auto* result = static_cast<CPLHTTPResult*>(GDAL(CPLCalloc)(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = GDAL(CPLStrdup)("only local files are read");
  return result;
}

/// The wheel has its own GDAL, with PROJ's data beside it. For the system's GDAL, this is empty.
std::string bundled_proj_data(void* library) {
  Dl_info found{};
  if (dladdr(find(library, "GDALOpenEx"), &found) == 0) return "";
  const auto folder = std::filesystem::path(found.dli_fname).replace_filename("tinbench-proj");
  std::error_code ignored;
  return std::filesystem::is_directory(folder, ignored) ? folder : "";
}

void* load() {
  void* library = dlopen(TINBENCH_GDAL_SONAME, RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) {
    throw InputError("this file needs GDAL (" TINBENCH_GDAL_SONAME
                     "), which is missing; install it with: apt-get install libgdal-dev");
  }
#define EARLY(function) reinterpret_cast<decltype(&::function)>(find(library, #function))
  EARLY(CPLSetErrorHandler)(EARLY(CPLQuietErrorHandler));
  EARLY(CPLHTTPSetFetchCallback)(deny_request, nullptr);
  if (const std::string data = bundled_proj_data(library); !data.empty()) {
    const std::array<const char*, 2> paths{data.c_str(), nullptr};
    EARLY(OSRSetPROJSearchPaths)(paths.data());
  }
  EARLY(OSRSetPROJEnableNetwork)(0);
  for (const auto& [key, value] : {std::pair("CPL_VSIL_CURL_ALLOWED_FILENAME", "none"),
                                   {"GDAL_VRT_ENABLE_PYTHON", "NO"},
                                   {"GTIFF_REPORT_COMPD_CS", "YES"},
                                   {"AAIGRID_DATATYPE", "Float64"},
                                   {"GPX_ELE_AS_25D", "YES"},
                                   {"OGR_GEOJSON_MAX_OBJ_SIZE", "1000"}}) {
    EARLY(CPLSetConfigOption)(key, value);
  }
#undef EARLY
  for (const char* driver :
       {"GDALRegister_GTiff", "GDALRegister_AAIGrid", "GDALRegister_HFA", "GDALRegister_GSAG",
        "GDALRegister_GSBG", "GDALRegister_GS7BG", "GDALRegister_EHdr", "GDALRegister_SRTMHGT",
        "GDALRegister_VRT", "RegisterOGRShape", "RegisterOGRGeoJSON", "RegisterOGRGeoPackage",
        "RegisterOGRGPX", "RegisterOGRKML"}) {
    // A build of GDAL may lack a driver; its files are then refused.
    if (void* add_driver = dlsym(library, driver)) reinterpret_cast<void (*)()>(add_driver)();
  }
  return library;
}

std::string text(const char* value) { return value != nullptr ? value : ""; }

Unit unit_at(OGRSpatialReferenceH reference, const char* node) {
  const std::string name = text(GDAL(OSRGetAttrValue)(reference, node, 0));
  const double metres = parse_number(text(GDAL(OSRGetAttrValue)(reference, node, 1))).value_or(0);
  if (!(metres > 0) || lower_case(name) == "unknown") return {};
  const Unit known = unit_named(name);
  return !known.name.empty() && is_same_unit(known, {name, metres}) ? known : Unit{name, metres};
}

Reference own(OGRSpatialReferenceH reference) { return {reference, GDAL(OSRRelease)}; }

}  // namespace

void* symbol(const char* name) {
  static void* const library = load();
  return find(library, name);
}

std::string take_error() {
  std::string message = GDAL(CPLGetLastErrorMsg)();
  GDAL(CPLErrorReset)();
  return message;
}

void check(std::string_view file, std::string_view doing) {
  const bool failed = GDAL(CPLGetLastErrorType)() >= CE_Failure;
  const std::string message = take_error();
  if (failed) throw_input_error(file, fmt::format("cannot {} it: {}", doing, message));
}

Source own(GDALDatasetH source, std::string_view file, std::string_view doing) {
  if (source == nullptr) {
    const std::string message = take_error();
    throw_input_error(
        file, fmt::format("cannot {} it: {}", doing, message.empty() ? "unknown cause" : message));
  }
  take_error();
  return {source, [](GDALDatasetH handle) { GDAL(GDALClose)(handle); }};
}

Source open(const std::string& path, const char* driver, unsigned flags) {
  // GDAL reads meaning into names such as /vsicurl/..., so it only gets a real file's own name.
  open_file(path);
  std::string local = std::filesystem::absolute(path).lexically_normal();
  if (local.starts_with("/vsi")) local.insert(0, "/.");
  if (local.ends_with(".gz")) local.insert(0, "/vsigzip/");
  const std::array<const char*, 2> drivers{driver, nullptr};
  take_error();
  if (std::error_code ignored;
      std::filesystem::is_regular_file(local, ignored) && std::filesystem::is_empty(local, ignored))
    throw_input_error(path, "cannot read it: the file is empty");
  return own(GDAL(GDALOpenEx)(local.c_str(), flags | GDAL_OF_VERBOSE_ERROR, drivers.data(), nullptr,
                              nullptr),
             path, "read");
}

Reference to_reference(const Crs& crs) {
  if (crs.wkt.empty()) return own(nullptr);
  Reference reference = own(GDAL(OSRNewSpatialReference)(nullptr));
  std::string copy = crs.wkt;
  char* cursor = copy.data();
  const std::array<char*, 2> esri{cursor, nullptr};
  if (GDAL(OSRImportFromWkt)(reference.get(), &cursor) != OGRERR_NONE &&
      GDAL(OSRImportFromESRI)(reference.get(), const_cast<char**>(esri.data())) != OGRERR_NONE) {
    take_error();
    return own(nullptr);
  }
  take_error();
  GDAL(OSRSetAxisMappingStrategy)(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

Reference horizontal_part(const Crs& crs) {
  Reference reference = to_reference(crs);
  if (reference) GDAL(OSRDemoteTo2D)(reference.get(), nullptr);
  return reference;
}

Crs from_reference(OGRSpatialReferenceH reference) {
  Crs crs;
  if (reference == nullptr) return crs;
  crs.geographic = GDAL(OSRIsGeographic)(reference) != 0;
  const bool is_placed = crs.geographic || GDAL(OSRIsProjected)(reference) != 0;
  // GeoPackage has two systems that stand for none.
  if (text(GDAL(OSRGetName)(reference)).starts_with("Undefined ")) return {};
  if (const char* datum = GDAL(OSRGetAttrValue)(reference, "VERT_DATUM", 0)) {
    crs.vertical = unit_at(reference, "VERT_CS|UNIT");
    if (!lower_case(datum).starts_with("unknown")) crs.vertical_datum = datum;
  }
  OGRAxisOrientation direction = OAO_Up;
  if (GDAL(OSRIsVertical)(reference) != 0) GDAL(OSRGetAxis)(reference, "VERT_CS", 0, &direction);
  crs.counts_down = direction == OAO_Down;
  if (is_placed && GDAL(OSRIsCompound)(reference) == 0 && GDAL(OSRGetAxesCount)(reference) == 3)
    crs.vertical_datum = ellipsoid_datum;
  if (!is_placed) {
    crs.horizontal = unit_at(reference, "LOCAL_CS|UNIT");
    take_error();
    return crs;
  }

  char* wkt = nullptr;
  GDAL(OSRExportToWkt)(reference, &wkt);
  crs.wkt = text(wkt);
  GDAL(VSIFree)(wkt);
  crs.name = text(GDAL(OSRGetName)(reference));
  if (crs.name.ends_with(" + unknown")) crs.name.erase(crs.name.rfind(" + "));
  const char* node = crs.geographic ? "GEOGCS" : "PROJCS";
  if (const char* code = GDAL(OSRGetAuthorityCode)(reference, node)) {
    crs.code = text(GDAL(OSRGetAuthorityName)(reference, node)) + ":" + code;
  }
  const auto unit_of = [&](const char* part) {
    char* name = nullptr;
    const double metres = GDAL(OSRGetTargetLinearUnits)(reference, part, &name);
    return Unit{text(name), metres};
  };
  crs.horizontal = crs.geographic ? Unit{"degree", 1} : unit_of("PROJCS");
  if (GDAL(OSRIsVertical)(reference) != 0) crs.vertical = unit_of("VERT_CS");
  take_error();
  return crs;
}

}  // namespace tinbench::gdal
