#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>

#include "algorithms/core/mesh.hpp"

namespace tinbench {

/// Sorts ids by `less`, given a key that never decreases along that order: one distribution pass
/// on the key, then comparisons within the buckets. Near linear for evenly spread keys, and
/// O(n log n) at worst.
template <class Key, class Less>
void sort_by_key(std::span<VertexId> ids, const Key& key, const Less& less) {
  struct Entry {
    double key;
    VertexId id;
  };
  if (ids.empty()) return;
  Buffer<Entry> entries(ids.size());
  double low = key(ids[0]);
  double high = low;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    entries[i] = {key(ids[i]), ids[i]};
    low = std::min(low, entries[i].key);
    high = std::max(high, entries[i].key);
  }

  const std::size_t buckets = ids.size() / 4 + 1;
  const double scale = high > low ? static_cast<double>(buckets - 1) / (high - low) : 0;
  const auto bucket = [&](const Entry& e) {
    return static_cast<std::uint32_t>((e.key - low) * scale);
  };
  Buffer<std::uint32_t> ends(buckets + 1, 0);
  for (const Entry& e : entries) ++ends[bucket(e) + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Buffer<Entry> sorted(ids.size());
  for (const Entry& e : entries) sorted[ends[bucket(e)]++] = e;

  std::uint32_t begin = 0;
  for (const std::uint32_t end : ends) {
    std::sort(sorted.begin() + begin, sorted.begin() + end, [&](const Entry& a, const Entry& b) {
      return a.key != b.key ? a.key < b.key : less(a.id, b.id);
    });
    begin = end;
  }
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = sorted[i].id;
}

}  // namespace tinbench
