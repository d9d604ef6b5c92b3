#pragma once

#include "datasets/gis/crs.hpp"
#include "datasets/read.hpp"

namespace tinbench {

struct LoadOptions {
  ReadOptions read;
  DuplicateRule duplicates = DuplicateRule::first;
  bool merge = true;
  bool merge_walls = false;  ///< Apply `duplicates` to a stored mesh too.
  bool true_scale =
      false;  ///< Lengths and areas will be measured, so undo a projection's distortion.
};

/// A dataset that is ready to compute on, and the projection that leads back to its own CRS.
struct Loaded {
  Dataset data;
  LocalFrame frame;
};

/// Projects degrees to metres, merges repeated positions, and passes on the dataset's notes.
Loaded prepare(Dataset data, const LoadOptions& options);

/// Passes on the notes that prepare() would, for data whose points are not in memory.
void log_notes(Dataset head, DuplicateRule rule);

/// Brings further data into the CRS and computing frame of `main`, and passes on its notes.
void adopt_companion(Dataset& data, const Loaded& main, Datums datums);

/// Reads a further file, and brings it into the CRS and computing frame of `main`. Only the options
/// that say how to read a file apply, not those that select points. With `plan_only`, points
/// without a height stay.
Dataset read_companion(const std::string& source, const ReadOptions& options, const Loaded& main,
                       bool plan_only = false);

inline Loaded load(const std::vector<std::string>& sources, const LoadOptions& options) {
  return prepare(read_datasets(sources, options.read), options);
}

}  // namespace tinbench
