#pragma once

// Geometries as well-known text, which GDAL parses.

#include "datasets/dataset.hpp"

namespace tinbench {

/// Whether a geometry starts anywhere in the text.
bool holds_wkt(std::string_view text);

/// Reads any number of geometries, each on lines of its own or in a column of a table, whose other
/// columns are its attributes. PostGIS's SRID=N; gives the CRS. Throws InputError.
Dataset parse_wkt(std::string bytes, const std::string& file, const ReadOptions& options);

}  // namespace tinbench
