#pragma once

#include "datasets/dataset.hpp"
#include "datasets/io/output.hpp"

namespace tinbench {

/// Writes a shape as a GeoJSON feature, with numbers that read back exactly. GDAL builds a tree for
/// each feature and the whole file in memory, which takes ten times as long.
void write_geojson_feature(const Shape& shape, OutputFile& out);

}  // namespace tinbench
