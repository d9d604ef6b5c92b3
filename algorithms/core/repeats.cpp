#include "algorithms/core/repeats.hpp"

#include "algorithms/core/hash.hpp"

namespace tinbench {

Buffer<VertexId> first_occurrences(Points points) {
  // Each entry keeps hash bits beside the index, so that a collision seldom costs a cache miss.
  struct Entry {
    std::uint32_t check;
    VertexId id;
  };
  constexpr std::size_t lookahead = 16;
  Buffer<Entry> table(points.size() * 3 / 2 + 1, Entry{0, none});
  Buffer<VertexId> first(points.size());
  for (VertexId i = 0; i < points.size(); ++i) {
    if (i + lookahead < points.size()) {
      __builtin_prefetch(&table[pick(hash(points[i + lookahead]), table.size())]);
    }
    const std::uint64_t bits = hash(points[i]);
    const auto check = static_cast<std::uint32_t>(bits);
    std::size_t slot = pick(bits, table.size());
    while (table[slot].id != none &&
           (table[slot].check != check || points[table[slot].id] != points[i])) {
      slot = slot + 1 == table.size() ? 0 : slot + 1;
    }
    if (table[slot].id == none) table[slot] = {check, i};
    first[i] = table[slot].id;
  }
  return first;
}

}  // namespace tinbench
