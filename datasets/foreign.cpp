#include "datasets/foreign.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "datasets/formats.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/dialect.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

/// The first row of a second table that is unlike the first: as elements follow nodes, it has only
/// whole numbers, and follows a keyword or has another width.
std::optional<text::Row> second_section(std::string_view contents) {
  constexpr std::size_t shortest_section = 2;
  std::string spaced(contents);
  std::ranges::replace(spaced, ',', ' ');
  text::RowReader reader(spaced, {});
  std::size_t width = 0;
  std::size_t run = 0;
  bool is_parted = false;
  text::Row start;
  for (text::Row row; reader.read(row);) {
    if (row.is_comment) continue;
    const auto count = [&](const auto& parse) {
      return static_cast<std::size_t>(std::ranges::count_if(
          row.fields, [&](std::string_view f) { return parse(f).has_value(); }));
    };
    const std::size_t numbers = count(parse_number);
    const bool is_whole = numbers == count(parse_integer);
    if (numbers >= 2 && !is_whole) {
      width = numbers;
      run = 0;
      is_parted = false;
    } else if (width > 0 && numbers < 2) {
      is_parted = true;
    } else if (width > 0 && (is_parted || numbers != width)) {
      if (run++ == 0)
        start = {row.line, contents.substr(row.text.data() - spaced.data(), row.text.size())};
      if (run == shortest_section) return start;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> advice_on_format(const std::string& file) {
  const std::string extension = extension_of(file);
  for (const auto& [extensions, advice] :
       {std::pair(".xlsx .xls .xlsm .ods", "save the spreadsheet as CSV"),
        {".dwg .dgn .rvt .skp .ifc .stp .step .igs .iges", "export the drawing as DXF or LandXML"},
        {".e57 .rcp .rcs .zlas .copc .pcd", "export the scan as LAS or LAZ"},
        {".zip .7z .rar .kmz .tar .npz", "unpack the archive"},
        {".dbf .shx", "name the .shp file"},
        {".nc .adf .ecw .jp2 .sid .bag", "convert the raster to GeoTIFF"},
        {".gml .citygml .mif .osm .fgb .parquet .wkb", "convert it to GeoPackage, as with ogr2ogr"},
        {".gltf .glb .fbx .dae .3ds .3mf .x3d .blend .gts", "export the model as OBJ or PLY"},
        {".mesh .meshb .inp .bdf .nas .su2 .unv .xdmf .xmf .med .cgns .exo .tec .ugrid .mdpa .vol",
         "convert the mesh to VTU, as with meshio"},
        {".slf .sww .14 .gr3", "export the mesh as 2DM or PLY"},
        {".pvtu .pvtp .vts .vti .vtr .vtm", "save it as one .vtu file"},
        {".mat .h5 .hdf5 .pkl", "save the array as .npy or CSV"}}) {
    if (std::ranges::count(split(extensions, ' '), extension) > 0) return advice;
  }
  return std::nullopt;
}

void refuse_foreign_text(std::string_view text, const std::string& file) {
  if (text.substr(0, 4096).find('\0') != std::string_view::npos) return;
  const std::string refusal = "this is no table of points, nor another format that is read";
  const std::string remedy =
      advice_on_format(file).value_or("`tinbench list` shows those that are");
  const std::string_view start = trim(text.substr(0, 256));
  if (advice_on_format(file) || start.starts_with('<') || start.starts_with('{'))
    throw_input_error(file, fmt::format("{}; {}", refusal, remedy));
  if (format_of(file) != nullptr) return;
  if (const std::optional<text::Row> row = second_section(text))
    throw_input_error(file, row->line,
                      fmt::format("another kind of row starts at {}, so {}; {}",
                                  excerpt(trim(row->text)), refusal, remedy));
}

}  // namespace tinbench
