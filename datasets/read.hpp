#pragma once

// Reading data. Every command gets its input through these functions.

#include <functional>

#include "datasets/dataset.hpp"
#include "datasets/folders.hpp"
#include "datasets/read_options.hpp"

namespace tinbench {

/// Reads a generator (NAME:COUNT[:SEED]), a file by its extension, every data file in a folder, or
/// "-" for text on standard input. FILE#NAME names a surface, layer or band. Throws InputError.
/// Lines and polygons stay shapes; if there are no points besides, their vertices are the points.
Dataset read_dataset(const std::string& source, const ReadOptions& options = {});

/// Reads several sources as one dataset, in the CRS of the first.
Dataset read_datasets(const std::vector<std::string>& sources, const ReadOptions& options = {});

/// Reads the points that a table of indices refers to, keeping those without a height.
Dataset read_indexed_points(const std::vector<std::string>& sources, ReadOptions options);

/// Reads one file or generator in blocks of about `block_size` points, where its format allows.
/// Only the LAS reader's own filters apply.
void read_source_in_blocks(const std::string& source, const ReadOptions& options,
                           std::size_t block_size, const std::function<void(Dataset&)>& take);

/// The name of the dataset that several files make.
std::string name_of_sources(const std::vector<std::string>& sources,
                            const std::vector<std::string>& files);

/// The source without any #NAME.
std::string file_of(const std::string& source);

}  // namespace tinbench
