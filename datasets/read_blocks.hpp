#pragma once

#include <functional>

#include "datasets/dataset.hpp"
#include "datasets/read_options.hpp"

namespace tinbench {

/// Gives the points of read_datasets() in blocks of about `block_size`, and returns the rest of
/// that dataset. Generators, LAS, LAZ and text tables are never held whole; a file of another kind
/// is. After restart(), the blocks so far no longer count. Throws NotApplicable for meshes, lines,
/// data in degrees, and thinning.
Dataset read_in_blocks(const std::vector<std::string>& sources, const ReadOptions& options,
                       std::size_t block_size, const std::function<void(const Dataset&)>& take,
                       const std::function<void()>& restart);

}  // namespace tinbench
