#include "datasets/gis/rasters.hpp"

#include <array>
#include <filesystem>

#include "datasets/folders.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/step.hpp"

namespace tinbench {
namespace {

constexpr double ascii_no_data = -9999;

/// Whether a band's values are lengths in the unit of heights.
bool is_in_height_unit(std::string_view product) {
  return holds_heights(product) || product == "difference" || product == "uncertainty" ||
         product == "prediction-interval";
}

}  // namespace

WriteNotes write_dataset_as_raster(const Dataset& data, const std::string& path,
                                   const WriteOptions& /*options*/) {
  if (!data.grid)
    throw_input_error(path,
                      "these points are no raster's cells; `tinbench grid` makes a raster of them");
  write_raster(to_raster(data), data.crs, "elevation", path);
  return {};
}

RasterWriter::RasterWriter(std::string path, const GridGeometry& geometry, const Crs& crs,
                           const std::string& product, const std::vector<std::string>& band_names,
                           std::span<const double> years)
    : path_(std::move(path)),
      ascii_(extension_of(path_) == ".asc"),
      rows_(geometry.rows),
      scratch_(path_),
      staging_(scratch_.path() + "/staged") {
  if (!can_write(path_, Format::raster) || path_.ends_with(".gz"))
    throw_input_error(path_,
                      "a raster's name must end in one of " + writable_extensions(Format::raster));
  if (ascii_ && band_names.size() > 1)
    throw_input_error(path_, "an Esri ASCII grid holds one band; write a .tif");
  check_output(path_);
  limit_cache(SIZE_MAX);
  // Parts come in any order, and rewriting compressed tiles would waste space. So they go into a
  // plain image first.
  make_folder(staging_);
  const std::array<const char*, 4> options{"TILED=YES", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER",
                                           nullptr};
  image_ = gdal::own(
      GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("GTiff"), (staging_ + "/image.tif").c_str(),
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
  // GeoTIFF keys cannot join a vertical system to a local one; the band and a tag then say it all.
  const std::string wkt = full_wkt(crs.wkt.empty() ? Crs{.horizontal = crs.horizontal} : crs);
  if (!wkt.empty()) GDAL(GDALSetSpatialRef)(image_.get(), gdal::to_reference({.wkt = wkt}).get());
  if (!crs.vertical_datum.empty())
    GDAL(GDALSetMetadataItem)(image_.get(), "VERTICAL_DATUM", crs.vertical_datum.c_str(), nullptr);
  GDAL(GDALSetMetadataItem)
  (image_.get(), "TIFFTAG_IMAGEDESCRIPTION", product_mark(product).c_str(), nullptr);
  if (is_in_height_unit(product)) height_unit_ = crs.vertical.name;
  for (std::size_t i = 0; i < band_names.size(); ++i) {
    GDALRasterBandH band = GDAL(GDALGetRasterBand)(image_.get(), static_cast<int>(i + 1));
    GDAL(GDALSetRasterNoDataValue)(band, ascii_ ? ascii_no_data : no_value);
    GDAL(GDALSetDescription)(band, band_names[i].c_str());
    if (!height_unit_.empty()) GDAL(GDALSetRasterUnitType)(band, height_unit_.c_str());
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
  const Step step("writing " + path_);
  const std::array<const char*, 7> as_text{"SIGNIFICANT_DIGITS=17"};
  const std::array<const char*, 7> as_tiles{"TILED=YES", "COMPRESS=DEFLATE", "PREDICTOR=3",
                                            "ZLEVEL=1",  "INTERLEAVE=BAND",  "BIGTIFF=IF_SAFER"};
  const std::string name = scratch_.path() + "/" + std::filesystem::path(path_).filename().string();
  const auto advance = [](double done, const char* /*message*/, void* /*data*/) {
    Step::advance(done);
    return 1;
  };
  gdal::Source copy = gdal::own(
      GDAL(GDALCreateCopy)(GDAL(GDALGetDriverByName)(ascii_ ? "AAIGrid" : "GTiff"), name.c_str(),
                           image_.get(), 0, (ascii_ ? as_text : as_tiles).data(), advance, nullptr),
      path_, "write");
  if (ascii_ && !height_unit_.empty())
    GDAL(GDALSetRasterUnitType)(GDAL(GDALGetRasterBand)(copy.get(), 1), height_unit_.c_str());
  copy.reset();
  image_.reset();
  gdal::check(path_, "write");
  std::filesystem::remove_all(staging_);
  const bool has_sidecar = std::filesystem::exists(name + ".aux.xml");
  scratch_.publish();
  // Sidecars of an older file of this name would now describe the wrong data.
  if (!has_sidecar) std::filesystem::remove(path_ + ".aux.xml");
  for (const char* suffix : {".ovr", ".msk"}) std::filesystem::remove(path_ + suffix);
}

void write_raster(const Raster& raster, const Crs& crs, const std::string& product,
                  const std::string& path, const std::string& band_name) {
  const Step step("writing " + path);
  RasterWriter writer(path, raster.lattice, crs, product,
                      {band_name.empty() ? product : band_name});
  writer.write(raster);
  writer.commit();
}

}  // namespace tinbench
