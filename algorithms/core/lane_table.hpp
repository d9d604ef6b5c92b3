#pragma once

#include "algorithms/core/simd_memory.hpp"

namespace tinbench {

/// A list of records whose fields have 32 bits, with an array for each field. A vector's worth can
/// be read and written beyond its capacity.
template <std::size_t Lanes, std::size_t Fields, std::size_t Capacity>
class LaneTable {
 public:
  using Words = SimdVector<std::uint32_t, Lanes>;

  [[nodiscard]] const std::uint32_t* operator[](std::size_t field) const { return cells_[field]; }

  [[nodiscard]] Words get(std::size_t field, std::size_t at) const {
    return load_lanes<Words>(&cells_[field][at]);
  }

  /// Half a vector of one field, and then of another, for the same records.
  template <Simd V = Words>
  [[nodiscard]] V both(std::size_t first, std::size_t second, std::size_t at) const {
    return join_halves<V>(&cells_[first][at], &cells_[second][at]);
  }

  void set(std::size_t field, std::size_t at, Words values) {
    store_lanes(&cells_[field][at], values);
  }

  /// Writes a record for each of a set of lanes, given a vector for each field.
  template <Simd... V>
  void put(std::size_t at, unsigned lanes, V... values) {
    static_assert(sizeof...(V) == Fields);
    std::size_t field = 0;
    (store_lanes(&cells_[field++][at], compress(values, lanes)), ...);
  }

 private:
  /// An odd number of cache lines keeps the fields in different sets of the cache.
  static constexpr std::size_t length = 16 * ((Capacity / 16 + 2) | 1);

  alignas(64) std::uint32_t cells_[Fields][length];  // NOLINT(*-c-arrays)
};

}  // namespace tinbench
