// A GPU's kernels search around each pixel and each query. Here both are turned round, so that the
// loops have fixed lengths: each point is drawn into a window of the frame, and each square of the
// frame is offered to the queries near it.

#include "algorithms/grid/cpu_kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/simd.hpp"

#pragma GCC diagnostic ignored "-Wpsabi"  // The vectors never leave this file.

namespace tinbench::terranni {
namespace {

constexpr int lanes = 8;
using Words = Word __attribute__((vector_size(4 * lanes)));
using Integers = std::int32_t __attribute__((vector_size(4 * lanes)));
constexpr Integers lane_numbers{0, 1, 2, 3, 4, 5, 6, 7};

Words load(const Word* from) {
  Words words;
  std::memcpy(&words, from, sizeof words);
  return words;
}
void store(Word* to, Words words) { std::memcpy(to, &words, sizeof words); }
Words as_words(Integers v) { return reinterpret_cast<Words>(v); }
Integers as_integers(Words v) { return reinterpret_cast<Integers>(v); }
Word largest_lane(Words v) {
  v = max(v, __builtin_shufflevector(v, v, 4, 5, 6, 7, 4, 5, 6, 7));
  v = max(v, __builtin_shufflevector(v, v, 2, 3, 2, 3, 6, 7, 6, 7));
  return max(v, __builtin_shufflevector(v, v, 1, 1, 3, 3, 5, 5, 7, 7))[0];
}
/// The sum of a's lanes, and that of b's.
std::array<Word, 2> sums_of_lanes(Words a, Words b) {
  Words v = __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13) +
            __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
  v += __builtin_shufflevector(v, v, 4, 5, 6, 7, 4, 5, 6, 7);
  v += __builtin_shufflevector(v, v, 2, 3, 2, 3, 6, 7, 6, 7);
  return {v[0], v[1]};
}

/// tie_mask() for eight pixels of a row.
Words tie_masks(int column, int row) { return as_words(-((lane_numbers + column + row) & 1)); }

/// Offsets along one axis: their squares, and their part of the distance.
template <Metric Measure>
struct Offsets {
  /// Sizes stop just past the radius, where nothing counts, so that squares cannot overflow.
  Offsets(Integers offsets, int radius)
      : sizes(min(max(offsets, -offsets), Integers{} + radius + 1)), squares(sizes * sizes) {}
  [[nodiscard]] Integers distances() const {
    return Measure == Metric::euclidean ? squares : sizes;
  }
  Integers sizes;
  Integers squares;
};

/// Offers a point to a square of pixels whose side is a multiple of the lanes.
template <Metric Measure, bool MayPassRadius>
void draw_point(const Nearest& k, TilePoint point, int left, int bottom, int side) {
  const std::ptrdiff_t stride = k.shape.pixels;
  const int radius = k.shape.radius;
  for (int row = bottom; row < bottom + side; row += lanes) {
    const Offsets<Measure> up(lane_numbers * subpixels + (k.centre_of(row) - point.y), radius);
    const Words rises = as_words(up.distances()) + k.shift;
    const Integers rooms = radius * radius - up.squares;
    for (int column = left; column < left + side; column += lanes) {
      const Offsets<Measure> across(lane_numbers * subpixels + (k.centre_of(column) - point.x),
                                    radius);
      const Words even_rows = tie_masks(column, row) ^ point.height;
      Word* depths = k.frame.depth + row * stride + column;
      Word* heights = k.frame.height + row * stride + column;
#pragma GCC unroll 8
      for (int i = 0; i < lanes; ++i, depths += stride, heights += stride) {
        Words offered = as_words(across.distances()) + rises[i];
        if (MayPassRadius) offered |= as_words(across.squares > rooms[i]);
        // keep_nearer(), in which whichever is not the nearest gets the greatest height.
        const Words depth = load(depths);
        const Words nearest = min(depth, offered);
        store(depths, nearest);
        store(heights, ~max(as_words(nearest == depth) & ~load(heights),
                            as_words(nearest == offered) & (i % 2 == 0 ? ~even_rows : even_rows)));
      }
    }
  }
}

/// Searches rings of bins for a square of eight pixels a side, which holds four bins.
template <Metric Measure>
void search_for_square(const Nearest& k, int left, int bottom, Word settled) {
  const auto deepest = [&] {
    Words depths{};
    for (int row = bottom; row < bottom + lanes; ++row)
      depths = max(depths, load(k.frame.depth + std::ptrdiff_t{row} * k.shape.pixels + left));
    return largest_lane(depths);
  };
  if (deepest() < settled) return;
  const Word* own = k.first + std::ptrdiff_t{(bottom + k.shape.margin) / patch} * k.shape.bins() +
                    (left + k.shape.margin) / patch;
  for (int ring = 0; k.may_matter(ring, deepest()); ++ring) {
    for (int y = -ring; y <= ring + 1; ++y) {
      for (int x = -ring; x <= ring + 1; x += y == -ring || y == ring + 1 ? 1 : 2 * ring + 1) {
        for (Word p = own[y * k.shape.bins() + x]; p != empty; p = k.next[p])
          draw_point<Measure, true>(k, k.points[p], left, bottom, lanes);
      }
    }
  }
}

template <Metric Measure>
void find_nearest(const Nearest k) {
  const Shape& shape = k.shape;
  // Of evenly scattered points, one is within half a window of 997 pixels in a thousand.
  const double spacing = patch * shape.bins() / std::sqrt(std::max(k.point_count, 1U));
  const int widest = 2 * (shape.radius / subpixels + 1);
  const int wanted = std::min(static_cast<int>(std::min(2.7 * spacing, 1e3)) + 1, widest);
  const int side = std::min((wanted + lanes - 1) / lanes * lanes, shape.pixels);
  const int reach = side / 2 * subpixels;
  const bool is_within_radius = 2 * reach < shape.radius / 3 * 4;

  // Bin by bin, so that the windows stay in cache.
  for (int bin = 0; bin < shape.bins() * shape.bins(); ++bin) {
    for (Word p = k.first[bin]; p != empty; p = k.next[p]) {
      const TilePoint point = k.points[p];
      const int left = (point.x + subpixels / 2) / subpixels - side / 2 - shape.margin;
      const int bottom = (point.y + subpixels / 2) / subpixels - side / 2 - shape.margin;
      const int last = shape.pixels - side;
      if (std::min(left, bottom) >= 0 && std::max(left, bottom) <= last && is_within_radius)
        draw_point<Measure, false>(k, point, left, bottom, side);
      else if (std::min(left, bottom) > -side && std::max(left, bottom) < shape.pixels)
        draw_point<Measure, true>(k, point, std::clamp(left, 0, last), std::clamp(bottom, 0, last),
                                  side);
    }
  }
  if (reach > shape.radius) return;
  // A point whose window missed a pixel is at least this far from it.
  const Word settled = shape.distance(reach, 0) + k.shift;
  for (int bottom = 0; bottom < shape.pixels; bottom += lanes) {
    for (int left = 0; left < shape.pixels; left += lanes)
      search_for_square<Measure>(k, left, bottom, settled);
  }
}

template <Metric Measure>
void steal_from_square(const Steal& k, int left, int bottom) {
  const Shape& shape = k.shape;
  // A query steals a pixel if its distance is under the pixel's limit.
  const Words highest_limit =
      Words{} + (Measure == Metric::euclidean ? shape.distance(shape.radius, 0) + 1 : INT32_MAX);
  std::array<Integers, lanes> limits;  // NOLINT(*-member-init)
  // Heights are summed whole, which wraps round, and by their upper halves, below a count.
  std::array<Words, lanes> wholes;  // NOLINT(*-member-init)
  std::array<Words, lanes> uppers;  // NOLINT(*-member-init)
  Words furthest{};
  for (int i = 0; i < lanes; ++i) {
    const std::ptrdiff_t at = std::ptrdiff_t{bottom + i} * shape.pixels + left;
    const Words past = Words{} + k.shift + 1;
    const Words limit = min(max(load(k.frame.depth + at) + 1, past) - past, highest_limit);
    furthest = max(furthest, limit);
    limits[i] = as_integers(limit);
    wholes[i] = load(k.frame.height + at) ^ tie_masks(0, i);
    uppers[i] = wholes[i] >> 16 | 1U << 24;
  }
  const double limit = largest_lane(furthest);
  if (limit == 0) return;
  const double reach =
      Measure == Metric::euclidean ? std::sqrt(limit) : std::min<double>(limit, shape.radius + 1);
  const double per_query = 1.0 / (shape.scale * subpixels);
  const auto queries_near = [&](int pixel) {
    const double start = pixel * subpixels - k.position_of(0);
    const double end = start + (lanes - 1) * subpixels;
    return std::pair(std::max(static_cast<int>(std::ceil((start - reach) * per_query - 1e-6)), 0),
                     std::min(static_cast<int>(std::floor((end + reach) * per_query + 1e-6)),
                              shape.queries - 1));
  };
  const auto [first_column, last_column] = queries_near(left);
  const auto [first_row, last_row] = queries_near(bottom);

  for (int row = first_row; row <= last_row; ++row) {
    const Offsets<Measure> up((lane_numbers + bottom) * subpixels - k.position_of(row),
                              shape.radius);
    std::array<Integers, lanes> rooms;  // NOLINT(*-member-init)
    for (int i = 0; i < lanes; ++i) rooms[i] = limits[i] - up.distances()[i];
    for (int column = first_column; column <= last_column; ++column) {
      const Offsets<Measure> across((lane_numbers + left) * subpixels - k.position_of(column),
                                    shape.radius);
      Words whole{};
      Words upper{};
      for (int i = 0; i < lanes; ++i) {
        Integers stolen = rooms[i] > across.distances();
        if (Measure != Metric::euclidean)
          stolen &= across.squares <= shape.radius * shape.radius - up.squares[i];
        whole += as_words(stolen) & wholes[i];
        upper += as_words(stolen) & uppers[i];
      }
      const auto [wrapped, counted] = sums_of_lanes(whole, upper);
      const std::uint64_t high = std::uint64_t{counted & 0xffffff} << 16;
      Total& total = k.totals[row * shape.queries + column];
      total.heights += high + static_cast<Word>(wrapped - high);
      total.voxels += counted >> 24;
    }
  }
}

template <Metric Measure>
void steal(const Steal k) {
  for (int bottom = 0; bottom < k.shape.pixels; bottom += lanes) {
    for (int left = 0; left < k.shape.pixels; left += lanes)
      steal_from_square<Measure>(k, left, bottom);
  }
  for (int row = 0; k.own_slice && row < k.shape.queries; ++row) {
    for (int column = 0; column < k.shape.queries; ++column)
      k.set_fallback(k.position_of(column), k.position_of(row),
                     k.totals[row * k.shape.queries + column]);
  }
}

template <class Kernel>
void run(const Kernel kernel, unsigned threads) {
  for (std::size_t i = 0; i < threads; ++i) kernel(static_cast<unsigned>(i));
}
void run(const Nearest& k, unsigned /*threads*/) {
  k.shape.metric == Metric::euclidean ? find_nearest<Metric::euclidean>(k)
                                      : find_nearest<Metric::manhattan>(k);
}
void run(const Steal& k, unsigned /*threads*/) {
  k.shape.metric == Metric::euclidean ? steal<Metric::euclidean>(k) : steal<Metric::manhattan>(k);
}
/// Each square's own pixels bound what is stolen from it.
void run(const Deepest& /*kernel*/, unsigned /*threads*/) {}

}  // namespace

void run_on_cpu(const AnyKernel& kernel, unsigned threads) {
  std::visit([&](const auto& one) { with_best_instructions([&] { run(one, threads); }); }, kernel);
}

}  // namespace tinbench::terranni
