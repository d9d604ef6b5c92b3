// The one file that is compiled for AVX-512. All that it calls must be inlined into it, or the
// linker could take its copy of an inline function for the whole program.

#include "algorithms/triangulate/cavity_lanes.hpp"

namespace tinbench {

[[gnu::flatten]] bool CavityBatch::insert_with_avx512([[maybe_unused]] const Run* runs,
                                                      [[maybe_unused]] std::size_t count) {
#if defined(__AVX512F__) && !defined(__NO_INLINE__)
  CavityLanes<16>(*this).insert(runs, count);
  return true;
#else
  return false;
#endif
}

}  // namespace tinbench
