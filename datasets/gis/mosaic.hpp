#pragma once

#include <string>

namespace tinbench {

/// The XML of a GDAL virtual raster, made safe to open: every source is a local raster under its
/// absolute name, and what no source covers is no-data. Throws InputError for any other source.
std::string checked_mosaic(std::string bytes, const std::string& file);

}  // namespace tinbench
