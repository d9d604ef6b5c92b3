#pragma once

#include "algorithms/interpolate/interpolator.hpp"

namespace tinbench {

/// Answers the first queries by scan conversion, as far as they are nodes of one regular grid: all
/// of them in rows, or a good share in any order. Returns how many it answered, which may be none.
std::size_t sample_nodes_among(const Interpolator& method, Points queries, std::span<double> out,
                               int threads);

}  // namespace tinbench
