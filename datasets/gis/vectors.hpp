#pragma once

// Shapefile, GeoJSON, GeoPackage, GPX and KML, through GDAL.

#include "datasets/formats.hpp"

namespace tinbench {

/// Reads the layers that `options.part` names, or all: points as points, lines and polygons as
/// shapes, and nothing but triangles as a mesh. A multi-part feature gives a shape for each part.
/// Heights come from `options.height_field` if given, else from z, else from a field with a name
/// such as "elev".
Dataset read_vectors(const std::string& path, const ReadOptions& options);

/// Writes faces as polygons; else the shapes, the segments and the points.
WriteNotes write_vectors(const Dataset& data, const std::string& path, const WriteOptions& options);

/// Shapes that are made as they are written: it calls take(shape) for each, and may be called
/// twice.
using ShapeSource = std::function<void(const std::function<void(const Shape&)>& take)>;

/// Also writes DXF. A `product`, such as "contours", marks the file as derived.
void write_shapes(std::span<const Shape> shapes, const Crs& crs, const std::string& path,
                  const std::string& product = "");
void write_shapes(const ShapeSource& shapes, const Crs& crs, const std::string& path,
                  const std::string& product);

/// The name of GDAL's driver for this file.
std::string_view vector_driver(const std::string& path);

}  // namespace tinbench
