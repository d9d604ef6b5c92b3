#include "harness/worker/coverage.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace tinbench {
namespace {

std::vector<std::span<std::uint8_t>>& counter_blocks() {
  static std::vector<std::span<std::uint8_t>> blocks;
  return blocks;
}

std::array<std::int64_t, 251> compared_constants{};

void note_constant(std::int64_t value) {
  compared_constants[static_cast<std::uint64_t>(value) % compared_constants.size()] = value;
}

}  // namespace

Coverage take_coverage() {
  Coverage coverage;
  for (const std::span<std::uint8_t> block : counter_blocks()) {
    coverage.counters.insert(coverage.counters.end(), block.begin(), block.end());
    std::ranges::fill(block, 0);
  }
  for (std::int64_t& value : compared_constants) {
    if (value != 0) coverage.compared.push_back(std::exchange(value, 0));
  }
  return coverage;
}

}  // namespace tinbench

// NOLINTBEGIN: Clang chose these names and types.
extern "C" {
thread_local std::uintptr_t __sancov_lowest_stack;

void __sanitizer_cov_8bit_counters_init(std::uint8_t* begin, std::uint8_t* end) {
  auto& blocks = tinbench::counter_blocks();
  if (blocks.empty() || blocks.back().data() != begin) blocks.emplace_back(begin, end);
}

void __sanitizer_cov_trace_const_cmp1(std::int8_t constant, std::int8_t) {
  tinbench::note_constant(constant);
}
void __sanitizer_cov_trace_const_cmp2(std::int16_t constant, std::int16_t) {
  tinbench::note_constant(constant);
}
void __sanitizer_cov_trace_const_cmp4(std::int32_t constant, std::int32_t) {
  tinbench::note_constant(constant);
}
void __sanitizer_cov_trace_const_cmp8(std::int64_t constant, std::int64_t) {
  tinbench::note_constant(constant);
}

// The number of cases, their width, and then the cases.
void __sanitizer_cov_trace_switch(std::int64_t, const std::int64_t* cases) {
  for (std::int64_t i = 0; i < cases[0]; ++i) tinbench::note_constant(cases[i + 2]);
}

void __sanitizer_cov_pcs_init(const std::uintptr_t*, const std::uintptr_t*) {}
void __sanitizer_cov_trace_pc_indir(std::uintptr_t) {}
void __sanitizer_cov_trace_cmp1(std::uint8_t, std::uint8_t) {}
void __sanitizer_cov_trace_cmp2(std::uint16_t, std::uint16_t) {}
void __sanitizer_cov_trace_cmp4(std::uint32_t, std::uint32_t) {}
void __sanitizer_cov_trace_cmp8(std::uint64_t, std::uint64_t) {}
}
// NOLINTEND
