#pragma once

#include <functional>

#include "datasets/dataset.hpp"
#include "datasets/read_options.hpp"

namespace tinbench {

/// Passes the points that read_datasets() would read to `take`, in blocks of about `block_size`,
/// and returns the metadata. Generators, LAS, LAZ and text tables are never held whole; a file of
/// another kind is. A call to `restart` means that the blocks so far must be discarded. Throws
/// NotApplicable for meshes, lines, data in degrees, and thinning.
Dataset read_in_blocks(const std::vector<std::string>& sources, const ReadOptions& options,
                       std::size_t block_size, const std::function<void(const Dataset&)>& take,
                       const std::function<void()>& restart);

}  // namespace tinbench
