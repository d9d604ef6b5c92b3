#pragma once

// Shapefile, GeoJSON, GeoPackage and DXF, through GDAL.

#include "datasets/formats.hpp"

namespace tinbench {

/// Reads every layer's points as points, and its lines and polygons as shapes. A multi-part feature
/// gives a shape for each part. Heights come from `options.height_field` if given, else from z,
/// else from a field with a name such as "elev".
Dataset read_vectors(const std::string& path, const ReadOptions& options);

/// Writes faces as polygons; else the shapes, the segments or the points.
WriteNotes write_vectors(const Dataset& data, const std::string& path, const WriteOptions& options);

/// DXF holds neither attributes nor a CRS, so it gets a .prj file beside it.
void write_shapes(std::span<const Shape> shapes, const Crs& crs, const std::string& path);

}  // namespace tinbench
