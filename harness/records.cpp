#include "harness/records.hpp"

#include "algorithms/core/repeats.hpp"

namespace tinbench {

Problem with_points(const Problem& problem, std::span<const VertexId> kept) {
  using enum ArrayRef::Role;
  std::vector<VertexId> numbers(problem.points().size(), none);
  for (VertexId i = 0; i < kept.size(); ++i) numbers[kept[i]] = i;
  Problem part = problem;
  for (const ArrayRef& array : part.arrays()) {
    if ((array.role == positions || array.role == per_point) && array.size() > 0) {
      const std::size_t size = array.item_bytes;
      std::vector<std::byte> items(kept.size() * size);
      const std::byte* all = array.bytes().data();
      for (std::size_t i = 0; i < kept.size(); ++i)
        std::memcpy(&items[i * size], all + kept[i] * size, size);
      array.assign(items);
    } else if (array.names_points()) {
      std::size_t count = 0;
      const std::span bytes = array.bytes();
      for (std::size_t i = 0; i < array.size(); ++i) {
        const auto [a, b] = array.pair(i);
        if (numbers[a] == none || numbers[b] == none) continue;
        std::memmove(&bytes[count * array.item_bytes], &bytes[i * array.item_bytes],
                     array.item_bytes);
        array.pair(count++) = {numbers[a], numbers[b]};
      }
      array.resize(count);
    }
  }
  return part;
}

std::size_t merge_repeats(Problem& problem) {
  const Buffer<VertexId> first = first_occurrences(problem.points());
  std::vector<VertexId> kept;
  for (VertexId v = 0; v < first.size(); ++v) {
    if (first[v] == v) kept.push_back(v);
  }
  if (kept.size() == first.size()) return 0;
  for (const ArrayRef& array : problem.arrays()) {
    for (std::size_t i = 0; array.names_points() && i < array.size(); ++i)
      array.pair(i) = {first[array.pair(i).a], first[array.pair(i).b]};
  }
  problem = with_points(problem, kept);
  return first.size() - kept.size();
}

}  // namespace tinbench
