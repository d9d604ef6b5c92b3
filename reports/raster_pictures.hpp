#pragma once

#include "algorithms/core/raster.hpp"
#include "reports/exhibits.hpp"

namespace tinbench {

/// A PNG with north up. `values` from low to high pick the colour, `shade` from 0 to 1 darkens it
/// unless that is empty, and cells without a value are transparent.
std::string raster_png(const Raster& values, std::string_view ramp, double low, double high,
                       std::span<const double> shade = {});

/// Renders a raster as raster_png() does, as an image for a report, with a legend unless the ramp
/// is "grey".
reports::Image raster_image(std::string caption, const Raster& values, const std::string& ramp,
                            double low, double high, std::span<const double> shade = {});

/// A grid over the box with this many cells along its longer side.
GridGeometry map_geometry(const Box& box, double cells);

std::vector<Point> nodes_of(const GridGeometry& geometry);

}  // namespace tinbench
