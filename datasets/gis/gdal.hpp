#pragma once

// GDAL is loaded on first use. Linked, its hundred libraries would add a tenth of a second to every
// command and every worker process. Only the drivers that we need are registered, and every route
// to the network is closed.

#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <memory>
#include <string>
#include <type_traits>

#include "datasets/dataset.hpp"

/// A function of GDAL's C interface, by name: GDAL(GDALClose)(handle).
#define GDAL(function) (::tinbench::gdal::lookup<decltype(&::function)>([] { return #function; }))

namespace tinbench::gdal {

/// Looks up a GDAL function. If GDAL is missing, throws InputError with the command that installs
/// it.
void* symbol(const char* name);

/// Caches a symbol. Each use passes a lambda of its own type, and so gets its own cache.
template <class Function, class Name>
Function lookup(Name name) {
  static const auto function = reinterpret_cast<Function>(symbol(name()));
  return function;
}

/// Returns and clears GDAL's last error message.
std::string take_error();

/// Throws InputError about `file` if GDAL has reported a failure since the last call.
void check(std::string_view file, std::string_view doing);

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, void (*)(Handle)>;
using Source = Owned<GDALDatasetH>;
using Reference = Owned<OGRSpatialReferenceH>;

/// Takes ownership of a dataset; throws InputError about `file` if it is null. `doing` is "read" or
/// "write".
Source own(GDALDatasetH source, std::string_view file, std::string_view doing);

/// Opens a local file with one driver, or throws InputError.
Source open(const std::string& path, const char* driver, unsigned flags);

/// GDAL's form of a CRS; null if it is unknown. Axes are x then y, whatever the authority says.
Reference to_reference(const Crs& crs);
/// The same without any vertical system.
Reference horizontal_part(const Crs& crs);
Crs from_reference(OGRSpatialReferenceH reference);

}  // namespace tinbench::gdal
