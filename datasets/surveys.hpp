#pragma once

#include "datasets/read.hpp"

namespace tinbench {

/// Reads repeated surveys as one dataset, of ground points where there are any. A point's time
/// comes from the first of: SOURCE@WHEN; the matching entry of `times`; a time column or LAS GPS
/// time; a year in the file's name, if there are several files. WHEN is a year or a date as
/// YYYY-MM-DD. The dataset has no times if no source has one. Throws InputError if only some have.
/// Its `grid` is set if all the sources are rasters with the same cells.
Dataset read_surveys(const std::vector<std::string>& sources, const std::vector<std::string>& times,
                     ReadOptions options);

}  // namespace tinbench
