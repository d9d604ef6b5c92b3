#include "datasets/gis/rasters.hpp"

#include <array>
#include <filesystem>

#include "datasets/folders.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "platform/step.hpp"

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

namespace {

constexpr std::size_t tile_side = 256;
/// Some programs cannot read a file that leaves tiles out, so a few empty ones are stored.
constexpr std::size_t most_empty_tiles_stored = 64;

std::vector<const char*> tiff_options(bool is_compressed, bool is_sparse, const char* threads) {
  std::vector options{"TILED=YES", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER"};
  if (is_compressed)
    options.insert(options.end(), {"COMPRESS=DEFLATE", "PREDICTOR=3", "ZLEVEL=1", threads});
  if (is_sparse) options.push_back("SPARSE_OK=TRUE");
  options.push_back(nullptr);
  return options;
}

std::string name_in(const ScratchFolder& folder, const std::string& path) {
  return folder.path() + "/" + std::filesystem::path(path).filename().string();
}

}  // namespace

std::vector<Window> RasterWriter::tiles_of(const GridGeometry& geometry) {
  std::vector<Window> tiles;
  // An image starts at the top.
  for (std::size_t end = geometry.rows; end > 0; end -= std::min(end, tile_side)) {
    for (std::size_t column = 0; column < geometry.columns; column += tile_side)
      tiles.push_back({column, end - std::min(end, tile_side),
                       std::min(tile_side, geometry.columns - column), std::min(end, tile_side)});
  }
  return tiles;
}

RasterWriter::RasterWriter(std::string path, const GridGeometry& geometry, const Crs& crs,
                           const std::string& product, const std::vector<std::string>& band_names,
                           std::span<const double> years, Parts parts)
    : path_(std::move(path)),
      ascii_(extension_of(path_) == ".asc"),
      is_staged_(ascii_ || !parts.by_tiles),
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
  // If parts come in any order, rewriting compressed tiles would waste space. So they go into a
  // plain image first.
  if (is_staged_) make_folder(staging_);
  const std::string threads = fmt::format("NUM_THREADS={}", parts.threads);
  const std::vector<const char*> options = tiff_options(
      !is_staged_, is_staged_ || parts.empty_tiles > most_empty_tiles_stored, threads.c_str());
  const std::string name = is_staged_ ? staging_ + "/image.tif" : name_in(scratch_, path_);
  image_ = gdal::own(
      GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("GTiff"), name.c_str(),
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
      GDAL(GDALSetMetadataItem)(band, "TIME", fmt::format("{}", years[i]).c_str(), nullptr);
  }
  gdal::check(path_, "write");
}

void RasterWriter::limit_cache(std::size_t bytes) {
  GDAL(GDALSetCacheMax64)(static_cast<GIntBig>(std::min(bytes, std::size_t{64} << 20)));
}

void RasterWriter::write(const Raster& part, std::size_t band, std::size_t column,
                         std::size_t row) {
  const auto [origin, step, width, height] = part.lattice;
  const std::size_t stride = is_staged_ ? width : tile_side;
  std::vector<double> top_down(stride * (is_staged_ ? height : tile_side), no_value);
  for (std::size_t r = 0; r < height; ++r)
    std::copy_n(&part.values[r * width], width, &top_down[(height - 1 - r) * stride]);
  if (ascii_)
    std::ranges::replace_if(
        top_down, [](double z) { return std::isnan(z); }, ascii_no_data);
  GDALRasterBandH target = GDAL(GDALGetRasterBand)(image_.get(), static_cast<int>(band + 1));
  const std::size_t top = rows_ - row - height;
  const auto to_int = [](std::size_t value) { return static_cast<int>(value); };
  const CPLErr result = is_staged_
                            ? GDAL(GDALRasterIO)(target, GF_Write, to_int(column), to_int(top),
                                                 to_int(width), to_int(height), top_down.data(),
                                                 to_int(width), to_int(height), GDT_Float64, 0, 0)
                            : GDAL(GDALWriteBlock)(target, to_int(column / tile_side),
                                                   to_int(top / tile_side), top_down.data());
  if (result != CE_None) throw_input_error(path_, "cannot write it: " + gdal::take_error());
  cells_written_ += part.values.size();
}

void RasterWriter::copy_from_staging(const std::string& name) {
  const auto cells = static_cast<std::size_t>(GDAL(GDALGetRasterXSize)(image_.get())) * rows_;
  const bool is_sparse = cells > cells_written_ + most_empty_tiles_stored * tile_side * tile_side;
  const std::vector<const char*> options =
      ascii_ ? std::vector<const char*>{"SIGNIFICANT_DIGITS=17", nullptr}
             : tiff_options(true, is_sparse, "NUM_THREADS=1");
  const auto advance = [](double done, const char* /*message*/, void* /*data*/) {
    Step::advance(done);
    return 1;
  };
  const gdal::Source copy = gdal::own(
      GDAL(GDALCreateCopy)(GDAL(GDALGetDriverByName)(ascii_ ? "AAIGrid" : "GTiff"), name.c_str(),
                           image_.get(), 0, options.data(), advance, nullptr),
      path_, "write");
  if (ascii_ && !height_unit_.empty())
    GDAL(GDALSetRasterUnitType)(GDAL(GDALGetRasterBand)(copy.get(), 1), height_unit_.c_str());
}

void RasterWriter::commit() {
  const Step step("writing " + path_);
  const std::string name = name_in(scratch_, path_);
  if (is_staged_) copy_from_staging(name);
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
