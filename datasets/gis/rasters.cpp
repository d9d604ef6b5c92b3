#include "datasets/gis/rasters.hpp"

#include <array>
#include <filesystem>

#include "datasets/gis/gdal.hpp"
#include "datasets/io/input.hpp"

namespace tinbench {
namespace {

constexpr double ascii_no_data = -9999;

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

Dataset read_raster(const std::string& path, bool ascii) {
  const gdal::Source source = gdal::open(path, ascii ? "AAIGrid" : "GTiff", GDAL_OF_RASTER);
  const int columns = GDAL(GDALGetRasterXSize)(source.get());
  const int rows = GDAL(GDALGetRasterYSize)(source.get());
  check_size(path, columns, rows, ascii);

  Dataset data;
  data.crs = gdal::from_reference(GDAL(GDALGetSpatialRef)(source.get()));
  Placement placement;
  if (GDAL(GDALGetGeoTransform)(source.get(), placement.terms.data()) != CE_None) {
    data.notes.emplace_back("not georeferenced: x and y are columns and rows");
  }
  if (placement.terms[2] == 0 && placement.terms[4] == 0 && placement.terms[1] > 0) {
    data.grid = {placement.centre(0, placement.terms[5] < 0 ? rows - 1 : 0),
                 {placement.terms[1], std::abs(placement.terms[5])},
                 static_cast<std::size_t>(columns),
                 static_cast<std::size_t>(rows)};
  }
  const int bands = GDAL(GDALGetRasterCount)(source.get());
  if (bands < 1) throw_input_error(path, "the image has no band");
  if (bands > 1) data.notes.push_back(fmt::format("only the first of {} bands is read", bands));
  GDALRasterBandH band = GDAL(GDALGetRasterBand)(source.get(), 1);
  GDALRasterBandH mask = GDAL(GDALGetMaskBand)(band);
  const double scale = GDAL(GDALGetRasterScale)(band, nullptr);
  const double offset = GDAL(GDALGetRasterOffset)(band, nullptr);

  std::vector<double> values(columns);
  std::vector<std::uint8_t> valid(columns);
  for (int row = 0; row < rows; ++row) {
    if (GDAL(GDALRasterIO)(band, GF_Read, 0, row, columns, 1, values.data(), columns, 1,
                           GDT_Float64, 0, 0) != CE_None ||
        GDAL(GDALRasterIO)(mask, GF_Read, 0, row, columns, 1, valid.data(), columns, 1, GDT_Byte, 0,
                           0) != CE_None) {
      throw_input_error(
          path, fmt::format("row {} is truncated or damaged: {}", row + 1, gdal::take_error()));
    }
    for (int column = 0; column < columns; ++column) {
      if (valid[column] == 0 || std::isnan(values[column])) continue;
      data.add(placement.centre(column, row), values[column] * scale + offset);
    }
  }
  return data;
}

}  // namespace

Dataset read_geotiff(const std::string& path, const ReadOptions& /*options*/) {
  return read_raster(path, false);
}

Dataset read_ascii_grid(const std::string& path) { return read_raster(path, true); }

WriteNotes write_dataset_as_raster(const Dataset& data, const std::string& path,
                                   const WriteOptions& /*options*/) {
  if (!data.grid)
    throw_input_error(path,
                      "these points are no raster's cells; `tinbench grid` makes a raster of them");
  write_raster(to_raster(data), data.crs, "elevation", path);
  return {};
}

RasterWriter::RasterWriter(std::string path, const GridGeometry& geometry, const Crs& crs,
                           const std::vector<std::string>& band_names,
                           std::span<const double> years)
    : path_(std::move(path)),
      ascii_(extension_of(path_) == ".asc"),
      rows_(geometry.rows),
      scratch_(path_),
      image_path_(scratch_.path() + "/" + std::filesystem::path(path_).filename().string() +
                  (ascii_ ? ".tif" : "")) {
  if (!can_write(path_, Format::raster) || path_.ends_with(".gz"))
    throw_input_error(path_,
                      "a raster's name must end in one of " + writable_extensions(Format::raster));
  if (ascii_ && band_names.size() > 1)
    throw_input_error(path_, "an Esri ASCII grid holds one band; write a .tif");
  limit_cache(SIZE_MAX);
  const std::array<const char*, 4> options{"TILED=YES", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER",
                                           nullptr};
  image_ = gdal::own(
      GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("GTiff"), image_path_.c_str(),
                       static_cast<int>(geometry.columns), static_cast<int>(geometry.rows),
                       static_cast<int>(band_names.size()), GDT_Float64, options.data()),
      path_, "write");
  std::array<double, 6> placement{
      geometry.origin.x - geometry.step.x / 2,
      geometry.step.x,
      0,
      geometry.origin.y + (static_cast<double>(geometry.rows) - 0.5) * geometry.step.y,
      0,
      -geometry.step.y};
  GDAL(GDALSetGeoTransform)(image_.get(), placement.data());
  if (!crs.wkt.empty()) GDAL(GDALSetSpatialRef)(image_.get(), gdal::to_reference(crs).get());
  for (std::size_t i = 0; i < band_names.size(); ++i) {
    GDALRasterBandH band = GDAL(GDALGetRasterBand)(image_.get(), static_cast<int>(i + 1));
    GDAL(GDALSetRasterNoDataValue)(band, ascii_ ? ascii_no_data : no_value);
    GDAL(GDALSetDescription)(band, band_names[i].c_str());
    if (!years.empty())
      GDAL(GDALSetMetadataItem)(band, "TIME", fmt::to_string(years[i]).c_str(), nullptr);
  }
  gdal::check(path_, "write");
}

void RasterWriter::limit_cache(std::size_t bytes) {
  GDAL(GDALSetCacheMax64)(static_cast<GIntBig>(std::min(bytes, std::size_t{64} << 20)));
}

void RasterWriter::write(const Raster& part, std::size_t band, std::size_t column,
                         std::size_t row) {
  const auto width = static_cast<int>(part.lattice.columns);
  const auto height = static_cast<int>(part.lattice.rows);
  std::vector<double> top_down;
  top_down.reserve(part.values.size());
  for (std::size_t r = part.lattice.rows; r-- > 0;) {
    const auto first = part.values.begin() + static_cast<std::ptrdiff_t>(r * width);
    top_down.insert(top_down.end(), first, first + width);
  }
  if (ascii_)
    std::ranges::replace_if(
        top_down, [](double z) { return std::isnan(z); }, ascii_no_data);
  if (GDAL(GDALRasterIO)(GDAL(GDALGetRasterBand)(image_.get(), static_cast<int>(band + 1)),
                         GF_Write, static_cast<int>(column), static_cast<int>(rows_ - row) - height,
                         width, height, top_down.data(), width, height, GDT_Float64, 0,
                         0) != CE_None) {
    throw_input_error(path_, "cannot write it: " + gdal::take_error());
  }
}

void RasterWriter::commit() {
  if (ascii_) {
    const std::array<const char*, 2> options{"SIGNIFICANT_DIGITS=17", nullptr};
    const std::string text_path = image_path_.substr(0, image_path_.size() - 4);
    gdal::own(GDAL(GDALCreateCopy)(GDAL(GDALGetDriverByName)("AAIGrid"), text_path.c_str(),
                                   image_.get(), 0, options.data(), nullptr, nullptr),
              path_, "write");
  }
  image_.reset();
  gdal::check(path_, "write");
  if (ascii_) std::filesystem::remove(image_path_);
  scratch_.publish();
  // Sidecars of an older file of this name would now describe the wrong data.
  std::filesystem::remove(path_ + ".aux.xml");
}

void write_raster(const Raster& raster, const Crs& crs, const std::string& band_name,
                  const std::string& path) {
  RasterWriter writer(path, raster.lattice, crs, {band_name});
  writer.write(raster);
  writer.commit();
}

}  // namespace tinbench
