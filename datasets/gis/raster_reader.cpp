// Reading rasters through GDAL.

#include <array>
#include <filesystem>

#include "datasets/folders.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/gis/mosaic.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/units.hpp"
#include "platform/step.hpp"

namespace tinbench {
namespace {

/// GDAL's affine map from (column, row) to (x, y).
struct Placement {
  std::array<double, 6> terms{};

  [[nodiscard]] Point centre(int column, int row) const {
    return {terms[0] + (column + 0.5) * terms[1] + (row + 0.5) * terms[2],
            terms[3] + (column + 0.5) * terms[4] + (row + 0.5) * terms[5]};
  }
};

void check_size(const std::string& path, int columns, int rows, bool ascii) {
  const double cells = static_cast<double>(columns) * rows;
  if (cells > static_cast<double>(max_points)) {
    throw_input_error(path, fmt::format("a grid of {} x {} cells is over the limit of {} points",
                                        columns, rows, max_points));
  }
  if (ascii && !path.ends_with(".gz") &&
      2 * cells > static_cast<double>(std::filesystem::file_size(path))) {
    throw_input_error(
        path,
        fmt::format("the header counts {} x {} cells, more than the file can hold; it is truncated",
                    columns, rows));
  }
}

gdal::Source open_raster(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".vrt") {
    const std::array<const char*, 2> driver{"VRT", nullptr};
    const std::string xml = checked_mosaic(read_bytes(path), path);
    return gdal::own(GDAL(GDALOpenEx)(xml.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR,
                                      driver.data(), nullptr, nullptr),
                     path, "read");
  }
  const char* driver = "GTiff";
  if (extension == ".img") driver = "HFA";
  if (extension == ".bil" || extension == ".flt") driver = "EHdr";
  if (extension == ".hgt") driver = "SRTMHGT";
  if (extension == ".grd") {
    std::string start;
    InputFile(path).read(start, 4);
    driver = start == "DSAA" ? "GSAG" : (start == "DSBB" ? "GSBG" : "GS7BG");
  }
  return gdal::open(path, driver, GDAL_OF_RASTER);
}

/// The band with this number or description; without one, the first.
GDALRasterBandH choose_band(GDALDatasetH source, const std::string& path, const std::string& wanted,
                            Dataset& data) {
  const int bands = GDAL(GDALGetRasterCount)(source);
  if (bands < 1) throw_input_error(path, "the image has no band");
  GDALRasterBandH chosen = wanted.empty() ? GDAL(GDALGetRasterBand)(source, 1) : nullptr;
  int layers = 0;
  for (int number = 1; number <= bands; ++number) {
    GDALRasterBandH band = GDAL(GDALGetRasterBand)(source, number);
    if (chosen == nullptr &&
        (parse_integer(wanted) == number || wanted == GDAL(GDALGetDescription)(band)))
      chosen = band;
    layers += GDAL(GDALGetRasterColorInterpretation)(band) != GCI_AlphaBand ? 1 : 0;
  }
  if (chosen == nullptr)
    throw_input_error(path, fmt::format("there is no band {}; it has {}", excerpt(wanted), bands));
  if (wanted.empty() && layers >= 3 && GDAL(GDALGetRasterDataType)(chosen) == GDT_Byte &&
      GDAL(GDALGetRasterColorInterpretation)(chosen) == GCI_RedBand)
    throw_input_error(path,
                      "this is a colour picture, not a grid of heights; FILE#1 reads its first "
                      "band all the same");
  if (wanted.empty() && layers > 1)
    data.leave_out("further band*", layers - 1,
                   "only the first is read, and FILE#2 reads the second");
  if (!wanted.empty() && layers > 1) data.extra_attributes.emplace_back("the other bands");
  return chosen;
}

void read_unit(GDALDatasetH source, GDALRasterBandH band, Dataset& data) {
  const std::string_view spelling = GDAL(GDALGetRasterUnitType)(band);
  const Unit unit = unit_named(spelling);
  if (!unit.name.empty()) {
    if (data.crs.vertical.name.empty() || !is_same_unit(unit, data.crs.vertical))
      data.crs.vertical = unit;
  } else if (!spelling.empty() && spelling != data.crs.vertical.name && spelling != "unknown" &&
             spelling != "unspecified") {
    data.notes.push_back("its band's unit, " + excerpt(spelling) +
                         ", is no known length; --units H,V states one");
  }
  const char* datum = GDAL(GDALGetMetadataItem)(source, "VERTICAL_DATUM", nullptr);
  if (datum != nullptr) data.crs.vertical_datum = datum;
}

/// Adds the cells that neither the mask nor the no-data value excludes, unscaled.
void read_cells(GDALRasterBandH band, const Placement& placement, const std::string& path,
                Dataset& data) {
  const int columns = GDAL(GDALGetRasterBandXSize)(band);
  const int rows = GDAL(GDALGetRasterBandYSize)(band);
  GDALRasterBandH mask = GDAL(GDALGetMaskBand)(band);
  int has_no_data = 0;
  const double no_data = GDAL(GDALGetRasterNoDataValue)(band, &has_no_data);
  std::vector<double> values(columns);
  std::vector<std::uint8_t> valid(columns);
  for (int row = 0; row < rows; ++row) {
    Step::advance(static_cast<double>(row) / rows);
    if (GDAL(GDALRasterIO)(band, GF_Read, 0, row, columns, 1, values.data(), columns, 1,
                           GDT_Float64, 0, 0) != CE_None ||
        GDAL(GDALRasterIO)(mask, GF_Read, 0, row, columns, 1, valid.data(), columns, 1, GDT_Byte, 0,
                           0) != CE_None) {
      throw_input_error(
          path, fmt::format("row {} is truncated or damaged: {}", row + 1, gdal::take_error()));
    }
    for (int column = 0; column < columns; ++column) {
      const double value = values[column];
      if (valid[column] != 0 && std::isfinite(value) && (has_no_data == 0 || value != no_data))
        data.add(placement.centre(column, row), value);
    }
  }
  data.leave_out("no-data cell*", static_cast<std::size_t>(columns) * rows - data.points.size());
}

/// The CRS and the cells' geometry, without points.
Dataset read_head(const gdal::Source& source, const std::string& path, Placement& placement) {
  const int columns = GDAL(GDALGetRasterXSize)(source.get());
  const int rows = GDAL(GDALGetRasterYSize)(source.get());
  Dataset data{.name = path, .crs = gdal::from_reference(GDAL(GDALGetSpatialRef)(source.get()))};
  const std::array<double, 6>& terms = placement.terms;
  if (GDAL(GDALGetGeoTransform)(source.get(), placement.terms.data()) != CE_None) {
    if (GDAL(GDALGetGCPCount)(source.get()) > 0)
      throw_input_error(path,
                        "it is placed only by control points; rectify it first, as with gdalwarp");
    data.notes.emplace_back("not georeferenced: x and y are columns and rows");
  }
  data.cell_span = {std::abs(terms[1]) + std::abs(terms[2]),
                    std::abs(terms[4]) + std::abs(terms[5])};
  if (terms[2] == 0 && terms[4] == 0 && terms[1] > 0) {
    data.grid = {placement.centre(0, terms[5] < 0 ? rows - 1 : 0), *data.cell_span,
                 static_cast<std::size_t>(columns), static_cast<std::size_t>(rows)};
  }
  return data;
}

Dataset read_raster(const gdal::Source& source, const std::string& path, const ReadOptions& options,
                    bool ascii) {
  check_size(path, GDAL(GDALGetRasterXSize)(source.get()), GDAL(GDALGetRasterYSize)(source.get()),
             ascii);
  Placement placement;
  Dataset data = read_head(source, path, placement);
  GDALRasterBandH band = choose_band(source.get(), path, options.part, data);
  read_unit(source.get(), band, data);
  if (const std::string product = product_of(path); !product.empty() && !holds_heights(product))
    data.notes.push_back(
        fmt::format("warning: it holds {}, which is read in place of heights", product));
  read_cells(band, placement, path, data);

  const double scale = GDAL(GDALGetRasterScale)(band, nullptr);
  const double offset = GDAL(GDALGetRasterOffset)(band, nullptr);
  if (scale == 1 && offset == 0) return data;
  // No-data values are those stored, not the scaled ones.
  leave_out_missing_heights(data, options);
  for (double& z : data.heights) z = z * scale + offset;
  return data;
}

}  // namespace

Dataset read_raster_file(const std::string& path, const ReadOptions& options) {
  return read_raster(open_raster(path), path, options, false);
}

Dataset read_raster_head(const std::string& path) {
  if (const Format* format = format_of(path); format == nullptr || !format->is(Format::raster))
    throw_input_error(path,
                      "it is no raster; its name must end in one of " +
                          extensions_where([](const Format& f) { return f.is(Format::raster); }));
  Placement placement;
  Dataset head =
      read_head(extension_of(path) == ".asc" ? gdal::open(path, "AAIGrid", GDAL_OF_RASTER)
                                             : open_raster(path),
                path, placement);
  if (!head.grid)
    throw_input_error(path, "it is rotated or mirrored, but only north-up rasters are written");
  head.add(head.grid->node(0, 0), 0);
  head.add(head.grid->node(head.grid->columns - 1, head.grid->rows - 1), 0);
  return head;
}

Dataset read_ascii_grid(const std::string& path, const ReadOptions& options) {
  return read_raster(gdal::open(path, "AAIGrid", GDAL_OF_RASTER), path, options, true);
}

}  // namespace tinbench
