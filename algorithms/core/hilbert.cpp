#include "algorithms/core/hilbert.hpp"

#include <array>
#include <bit>
#include <utility>

namespace tinbench {
namespace {

/// Runs this short stay as they are.
constexpr std::uint32_t short_run = 6;
/// Longer runs are first cut into 256 cells, so that the finer passes work in cache.
constexpr std::uint32_t cached_run = 1U << 16;

/// Four levels of the curve: [turn][x][y] -> (distance along the curve) * 4 + next turn.
/// A turn's low bit swaps the axes, and its high bit reverses both.
constexpr auto curve = [] {
  std::array<std::uint16_t, std::size_t{4} * 256> table{};
  for (unsigned entry = 0; entry < table.size(); ++entry) {
    unsigned turn = entry >> 8;
    unsigned distance = 0;
    for (int level = 3; level >= 0; --level) {
      unsigned x = ((entry >> (4 + level)) ^ (turn >> 1)) & 1;
      unsigned y = ((entry >> level) ^ (turn >> 1)) & 1;
      if ((turn & 1) != 0) std::swap(x, y);
      distance = 4 * distance + ((3 * x) ^ y);
      if (y == 0) turn ^= 1 + 2 * x;
    }
    table[entry] = static_cast<std::uint16_t>(4 * distance + turn);
  }
  return table;
}();

/// The table's entry for a cell of a 256 x 256 grid.
std::uint32_t curve_entry(std::uint32_t turn, std::uint32_t x, std::uint32_t y) {
  const std::uint32_t coarse = curve[turn << 8 | (x & 0xf0) | y >> 4];
  return (coarse & ~3U) << 8 | curve[(coarse & 3) << 8 | (x & 15) << 4 | (y & 15)];
}

/// The curve's orientation inside cell `key` of a grid of 4^levels cells.
std::uint32_t turn_in_cell(std::uint32_t turn, std::uint32_t key, int levels) {
  constexpr std::array<std::uint32_t, 4> change{1, 0, 0, 3};
  for (int level = 0; level < levels; ++level) turn ^= change[(key >> (2 * level)) & 3];
  return turn;
}

}  // namespace

void HilbertSorter::sort(Points points, std::span<VertexId> ids) {
  keys_.resize(ids.size());
  unsorted_.resize(ids.size());
  if (ids.size() > short_run) pending_.push_back({0, static_cast<std::uint32_t>(ids.size()), 0});
  while (!pending_.empty()) {
    const Run run = pending_.back();
    pending_.pop_back();
    sort_run(points, ids, run);
  }
}

void HilbertSorter::sort_run(Points points, std::span<VertexId> all, Run run) {
  const std::span<VertexId> ids = all.subspan(run.begin, run.size);
  Box box;
  for (const VertexId id : ids) box.add(points[id]);
  const double extent = std::max(box.width(), box.height());
  if (extent == 0) return;

  const int levels =
      run.size > cached_run ? 4 : std::min(8, static_cast<int>(std::bit_width(run.size)) / 2);
  const int dropped_bits = 2 + 2 * (8 - levels);
  const double scale = 255.999 / extent;
  starts_.assign((std::size_t{1} << (2 * levels)) + 1, 0);
  for (std::uint32_t i = 0; i < run.size; ++i) {
    const Point offset = points[ids[i]] - box.low;
    const std::uint32_t key = curve_entry(run.turn, static_cast<std::uint32_t>(offset.x * scale),
                                          static_cast<std::uint32_t>(offset.y * scale)) >>
                              dropped_bits;
    keys_[i] = key;
    unsorted_[i] = ids[i];
    ++starts_[key];
  }

  std::uint32_t start = 0;
  for (std::uint32_t key = 0; key < starts_.size(); ++key) {
    const std::uint32_t size = std::exchange(starts_[key], start);
    if (size > short_run) {
      pending_.push_back({run.begin + start, size, turn_in_cell(run.turn, key, levels)});
    }
    start += size;
  }
  for (std::uint32_t i = 0; i < run.size; ++i) ids[starts_[keys_[i]]++] = unsorted_[i];
}

}  // namespace tinbench
