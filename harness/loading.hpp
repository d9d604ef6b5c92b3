#pragma once

#include "datasets/gis/crs.hpp"
#include "datasets/read.hpp"

namespace tinbench {

struct LoadOptions {
  ReadOptions read;
  DuplicateRule duplicates = DuplicateRule::first;
  bool merge = true;
  double cell = 0;    ///< If positive, resample onto a lattice of this step.
  bool fill = false;  ///< Fill the gaps of a lattice.
};

/// A dataset that is ready to compute on, and the way back to its own coordinates.
struct Loaded {
  Dataset data;
  LocalFrame frame;
};

/// Projects degrees to metres, merges repeated positions, and tells the user every note.
Loaded prepare(Dataset data, const LoadOptions& options);

/// The notes that prepare() would tell, for data whose points are not in memory.
void tell_notes(Dataset head, DuplicateRule rule);

/// More data for use with `main`: in its system and its frame. Only the options that say how to
/// read a file apply, not those that select points.
Dataset read_companion(const std::string& source, const ReadOptions& options, const Loaded& main);

inline Loaded load(const std::vector<std::string>& sources, const LoadOptions& options) {
  return prepare(read_datasets(sources, options.read), options);
}

}  // namespace tinbench
