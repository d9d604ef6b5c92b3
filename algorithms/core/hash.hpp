#pragma once

#include <bit>
#include <cstdint>

#include "algorithms/core/point.hpp"

namespace tinbench {

/// The SplitMix64 mixer: hash(i) for i = 0, 1, 2... passes as a random sequence on any machine.
constexpr std::uint64_t hash(std::uint64_t value) {
  value = (value + 1) * 0x9e3779b97f4a7c15U;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9U;
  value = (value ^ (value >> 27)) * 0x94d049bb133111ebU;
  return value ^ (value >> 31);
}

/// Hashes a position. Adding zero turns -0 into +0, so equal positions hash alike.
inline std::uint64_t hash(Point p) {
  return hash(hash(std::bit_cast<std::uint64_t>(p.x + 0.0)) ^
              std::bit_cast<std::uint64_t>(p.y + 0.0));
}

/// Maps hashed bits evenly onto 0 to count - 1.
constexpr std::uint32_t pick(std::uint64_t bits, std::size_t count) {
  return static_cast<std::uint32_t>(((bits >> 32) * count) >> 32);
}

/// Maps hashed bits evenly onto [0, 1).
constexpr double unit_interval(std::uint64_t bits) {
  return static_cast<double>(bits >> 11) * 0x1p-53;
}

}  // namespace tinbench
