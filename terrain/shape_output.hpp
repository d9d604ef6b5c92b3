#pragma once

#include "datasets/gis/crs.hpp"

namespace tinbench::terrain {

/// Throws InputError unless the path names a vector file or an SVG.
void check_shapes_name(const std::string& path);

/// Writes shapes that are in the computing frame: as a vector file in the input's CRS, or as an
/// SVG map coloured by the attribute `colour_by`.
void save_shapes(const std::vector<Shape>& shapes, const Crs& crs, const LocalFrame& frame,
                 const std::string& path, const std::string& product, const std::string& colour_by);

/// The same for shapes that are made one at a time, and perhaps several times over.
void stream_shapes(const std::function<void(const std::function<void(Shape&)>& take)>& shapes,
                   const Crs& crs, const LocalFrame& frame, const std::string& path,
                   const std::string& product, const std::string& colour_by);

}  // namespace tinbench::terrain
