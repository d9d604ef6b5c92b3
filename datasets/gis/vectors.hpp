#pragma once

// Shapefile, GeoJSON, GeoPackage and DXF, through GDAL.

#include "datasets/dataset.hpp"

namespace tinbench {

bool is_vector_name(const std::string& path);

/// Every layer's points as points, and its lines and polygons as shapes. A multi-part feature gives
/// a shape for each part. Heights come from `height_field` if given, else from z, else from a
/// field with a name such as "elev".
Dataset read_vectors(const std::string& path, const std::string& height_field);

/// DXF holds neither attributes nor a system, so it gets a .prj file beside it.
void write_vectors(std::span<const Shape> shapes, const Crs& crs, const std::string& path);

}  // namespace tinbench
