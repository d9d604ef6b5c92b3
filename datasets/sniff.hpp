#pragma once
// Readers for input whose name does not settle its format: pipes, gzipped lidar, unknown
// extensions.

#include "datasets/formats.hpp"

namespace tinbench {

/// Reads what the first bytes show: LAS, a grid, a mesh, well-known text, or else a table.
Dataset read_by_content(const std::string& path, const ReadOptions& options);
void read_blocks_by_content(const std::string& path, const ReadOptions& options,
                            std::size_t block_size, const TakeBlock& take);

/// Reads a Surfer grid; the same extension also names text.
Dataset read_surfer_or_text(const std::string& path, const ReadOptions& options);

/// Reads LAS or LAZ, also from a gzipped file.
Dataset read_lidar(const std::string& path, const ReadOptions& options);
void read_lidar_blocks(const std::string& path, const ReadOptions& options, std::size_t block_size,
                       const TakeBlock& take);

/// GeoJSON, or plain lists of positions.
Dataset read_json(const std::string& path, const ReadOptions& options);

}  // namespace tinbench
