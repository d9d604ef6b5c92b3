#pragma once

#include "datasets/dataset.hpp"

namespace tinbench {

/// Turns a mesh whose y points up so that z does: if the options say so, or if its faces leave no
/// doubt and `is_usual`, as in OBJ and VRML. Where the faces only suggest it, it throws InputError
/// for a mesh that is to be measured or verified, and warns for any other.
void settle_up_axis(Dataset& mesh, const std::string& file, bool is_usual,
                    const ReadOptions& options);

}  // namespace tinbench
