#pragma once

#include <memory>

#include "datasets/formats.hpp"
#include "datasets/io/output.hpp"

namespace tinbench {

/// Reads the centres of the cells that have a value, from the top row down. The extension chooses
/// the format, and `options.part` the band.
Dataset read_raster_file(const std::string& path, const ReadOptions& options);
Dataset read_ascii_grid(const std::string& path, const ReadOptions& options);

/// A raster's CRS and `grid`, with two corner cells for its points. No values are read.
Dataset read_raster_head(const std::string& path);

/// Writes points that are the cell centres of a raster as that raster.
WriteNotes write_dataset_as_raster(const Dataset& data, const std::string& path,
                                   const WriteOptions& options);

/// Writes a tiled, compressed GeoTIFF (no-data is NaN) or an Esri ASCII grid (-9999), in 64-bit
/// values, part by part.
class RasterWriter {
 public:
  /// How the parts will come. Any that never do have no data.
  struct Parts {
    bool by_tiles;            ///< Each is one of tiles_of(), and comes once. That is the quickest.
    std::size_t empty_tiles;  ///< How many of those will not come. If many, they take no space.
    int threads;              ///< For compressing.
  };
  static std::vector<Window> tiles_of(const GridGeometry& geometry);

  /// Creates the raster with one band for each name; with `years`, each band also carries its time.
  /// `product` says what the values are, such as "elevation" or "slope".
  RasterWriter(std::string path, const GridGeometry& geometry, const Crs& crs,
               const std::string& product, const std::vector<std::string>& band_names,
               std::span<const double> years = {}, Parts parts = {false, 0, 1});

  /// Writes `part` into a band, with its first cell at that column and row.
  void write(const Raster& part, std::size_t band = 0, std::size_t column = 0, std::size_t row = 0);
  void commit();

  /// Lowers GDAL's cache of blocks, from the 64 MiB that a new writer sets.
  static void limit_cache(std::size_t bytes);

 private:
  void copy_from_staging(const std::string& name);

  std::string path_;
  bool ascii_;
  bool is_staged_;
  std::size_t rows_;
  std::size_t cells_written_ = 0;
  ScratchFolder scratch_;
  std::string staging_;
  std::string height_unit_;
  std::shared_ptr<void> image_;
};

void write_raster(const Raster& raster, const Crs& crs, const std::string& product,
                  const std::string& path, const std::string& band_name = "");

}  // namespace tinbench
