#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "algorithms/core/hash.hpp"

namespace tinbench {

/// A short hash of the bytes, in hexadecimal: FNV-1a, mixed. It detects a change, not tampering.
inline std::string digest(std::string_view bytes) {
  std::uint64_t sum = 0;
  for (const char byte : bytes) sum = (sum ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3U;
  return fmt::format("{:012x}", hash(sum) >> 16);
}

}  // namespace tinbench
