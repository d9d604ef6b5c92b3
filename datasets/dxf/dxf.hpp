#pragma once
// CAD drawings in DXF.

#include <array>

#include "datasets/formats.hpp"

namespace tinbench {

/// Reads the model space of a text or binary drawing: see docs/formats.md. `options.part` names
/// layers. A point without a height gets NaN.
Dataset parse_dxf(std::string bytes, const std::string& file, const ReadOptions& options);

/// Writes faces as 3DFACE, lines as POLYLINE and other points as POINT, with the CRS in a .prj
/// file. A `product`, such as "contours", marks the drawing as derived.
void write_drawing(const Dataset& data, const std::string& path, const std::string& product = "");
WriteNotes write_dxf(const Dataset& data, const std::string& path, const WriteOptions& options);

namespace dxf {

/// The comment by which a drawing says that its heights are all meant, also those of 0.
inline constexpr std::string_view heights_are_stated =
    "tinbench: an entity without heights has no Z";

/// The values of $INSUNITS, from 1, as unit_named() knows them.
inline constexpr std::array<std::string_view, 21> unit_names{
    "in", "ft", "mi", "mm", "cm", "m", "km", "", "", "yd",  "",
    "",   "",   "dm", "",   "",   "",  "",   "", "", "usft"};

}  // namespace dxf
}  // namespace tinbench
