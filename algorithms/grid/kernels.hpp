#pragma once

// The bodies of TerraNNI's kernels. Each is a struct whose call operator does the work of one
// thread, and compiles for the host and for CUDA (as C++17). All arithmetic is on integers, and
// ties go to the lower height, so no result depends on the order in which threads run. Neighbouring
// threads read neighbouring words, as a GPU needs; cpu_kernels.cpp does the same work as suits a
// CPU.

#include <cstdint>

#ifdef __CUDACC__
#define TINBENCH_KERNEL __host__ __device__
#else
#define TINBENCH_KERNEL
#endif

namespace tinbench::terranni {

using Word = std::uint32_t;
constexpr Word empty = 0xffffffff;

/// Positions are fixed-point numbers with this many steps to a pixel.
constexpr int subpixels = 64;
/// A bin of points is a square of this many pixels a side.
constexpr int patch = 4;
/// The deepest owner is recorded for each square of this many pixels a side.
constexpr int block = 16;
constexpr unsigned threads_per_block = 128;

enum class Metric { euclidean, manhattan };

/// A sample, in subpixels from the corner of a tile's bins.
struct TilePoint {
  std::int32_t x;
  std::int32_t y;
  Word height;
  std::int32_t slice;
};

/// A tile's geometry. The frame buffer covers the queries plus their radius, and the bins cover the
/// frame plus that radius again.
struct Shape {
  int queries;  ///< Queries along a side; even, so that tiles agree on tie_mask().
  int scale;
  int radius;  ///< In subpixels.
  int margin;  ///< Pixels from the frame's edge to the first query's cell, and from the bins' edge.
  int pixels;  ///< Pixels along a side of the frame: a multiple of `block`.
  Metric metric;

  [[nodiscard]] TINBENCH_KERNEL int bins() const { return (pixels + 2 * margin) / patch; }
  [[nodiscard]] TINBENCH_KERNEL int blocks() const { return pixels / block; }
  /// The distance of an offset; squared, for the Euclidean metric.
  [[nodiscard]] TINBENCH_KERNEL Word distance(int dx, int dy) const {
    return static_cast<Word>(metric == Metric::euclidean
                                 ? dx * dx + dy * dy
                                 : (dx < 0 ? -dx : dx) + (dy < 0 ? -dy : dy));
  }
};

/// One time slice of the truncated Voronoi diagram: each pixel's distance to its owner, and the
/// owner's height under tie_mask().
struct Frame {
  Word* depth;
  Word* height;
};

TINBENCH_KERNEL inline int lesser(int a, int b) { return a < b ? a : b; }
TINBENCH_KERNEL inline int greater(int a, int b) { return a > b ? a : b; }

/// Of equally near samples the lower owns a pixel, but on every other pixel heights are held
/// inverted, so the higher does. A year midway between two DEMs thus gets both, not the lower
/// alone.
TINBENCH_KERNEL inline Word tie_mask(int column, int row) {
  return 0 - static_cast<Word>((column ^ row) & 1);
}

TINBENCH_KERNEL inline void keep_nearer(Word& depth, Word& height, Word new_depth,
                                        Word new_height) {
  const Word lower = new_height < height ? new_height : height;
  height = new_depth < depth ? new_height : (new_depth == depth ? lower : height);
  depth = new_depth < depth ? new_depth : depth;
}

/// One thread per word.
struct Fill {
  Word* words;
  Word value;
  TINBENCH_KERNEL void operator()(unsigned i) const { words[i] = value; }
};

/// One thread per point: pushes it onto its bin's list.
struct Bin {
  Shape shape;
  const TilePoint* points;
  Word* first;
  Word* next;

  TINBENCH_KERNEL void operator()(unsigned i) const {
    Word* head = first + points[i].y / (patch * subpixels) * shape.bins() +
                 points[i].x / (patch * subpixels);
#ifdef __CUDA_ARCH__
    next[i] = atomicExch(head, i);
#else
    next[i] = *head;
    *head = i;
#endif
  }
};

/// One thread per pixel: finds the nearest binned point, adding `shift` to distances.
struct Nearest {
  Shape shape;
  const TilePoint* points;
  const Word* first;
  const Word* next;
  Frame frame;
  Word shift;
  unsigned point_count;

  TINBENCH_KERNEL void operator()(unsigned i) const {
    const int column = static_cast<int>(i) % shape.pixels;
    const int row = static_cast<int>(i) / shape.pixels;
    Word depth = frame.depth[i];
    Word height = frame.height[i];
    const auto offer = [&](const TilePoint& point) {
      const int dx = centre_of(column) - point.x;
      const int dy = centre_of(row) - point.y;
      if (dx * dx + dy * dy <= shape.radius * shape.radius)
        keep_nearer(depth, height, shape.distance(dx, dy) + shift,
                    point.height ^ tie_mask(column, row));
    };
    for (int ring = 0; may_matter(ring, depth); ++ring) for_ring(column, row, ring, offer);
    frame.depth[i] = depth;
    frame.height[i] = height;
  }

  /// A column or row of the frame, in the points' coordinates.
  [[nodiscard]] TINBENCH_KERNEL int centre_of(int pixel) const {
    return (pixel + shape.margin) * subpixels + subpixels / 2;
  }

  /// Whether a ring of bins around a pixel's own may hold a point as near as `depth`.
  [[nodiscard]] TINBENCH_KERNEL bool may_matter(int ring, Word depth) const {
    const int gap = greater(0, (ring - 1) * patch * subpixels + subpixels / 2);
    return ring <= shape.margin / patch && shape.distance(gap, 0) + shift <= depth;
  }

  template <class Visit>
  TINBENCH_KERNEL void for_ring(int column, int row, int ring, const Visit& visit) const {
    const Word* own =
        first + (row + shape.margin) / patch * shape.bins() + (column + shape.margin) / patch;
    for (int y = -ring; y <= ring; ++y) {
      for (int x = -ring; x <= ring; x += y == -ring || y == ring ? 1 : 2 * ring) {
        for (Word p = own[y * shape.bins() + x]; p != empty; p = next[p]) visit(points[p]);
      }
    }
  }
};

/// One thread per pixel: the paper's SHIFT and COMBINE.
struct Combine {
  Frame from;
  Frame into;
  Word shift;

  TINBENCH_KERNEL void operator()(unsigned i) const {
    const Word depth = from.depth[i];
    keep_nearer(into.depth[i], into.height[i], depth == empty ? empty : depth + shift,
                from.height[i]);
  }
};

/// One thread per column of each block: raises the block's entry to the greatest depth of its owned
/// pixels, which bounds what can be stolen.
struct Deepest {
  Shape shape;
  const Word* depth;
  Word* deepest;

  TINBENCH_KERNEL void operator()(unsigned i) const {
    const Word* top = depth + i / shape.pixels * block * shape.pixels + i % shape.pixels;
    Word most = 0;
    for (int y = 0; y < block; ++y) {
      const Word own = top[y * shape.pixels];
      most = own != empty && own > most ? own : most;
    }
#ifdef __CUDA_ARCH__
    atomicMax(deepest + i / block, most);
#else
    deepest[i / block] = most > deepest[i / block] ? most : deepest[i / block];
#endif
  }
};

/// A query's numerator and denominator in equation 4 of Beutel 2011.
struct Total {
  std::uint64_t heights;
  Word voxels;
  Word fallback;  ///< One more than the height of its own voxel's owner, or 0.
};

/// Adds the owned voxels of one slice that a query is nearer to than their owners. Its threads take
/// the pixels of each row in turn.
struct Steal {
  Shape shape;
  Frame frame;
  const Word* deepest;
  Total* totals;
  Word shift;
  bool own_slice;

  static constexpr int threads_per_query = 8;

  /// A column or row of queries, in subpixels from the centre of the frame's first pixel.
  [[nodiscard]] TINBENCH_KERNEL int position_of(int query) const {
    return (shape.margin + query * shape.scale) * subpixels + (shape.scale - 1) * subpixels / 2;
  }

  TINBENCH_KERNEL void set_fallback(int x, int y, Total& total) const {
    const int pixel = y / subpixels * shape.pixels + x / subpixels;
    total.fallback = frame.depth[pixel] == empty
                         ? 0
                         : (frame.height[pixel] ^ tie_mask(x / subpixels, y / subpixels)) + 1;
  }

  TINBENCH_KERNEL void operator()(unsigned i) const {
    const int query = static_cast<int>(i / threads_per_query);
    const int turn = static_cast<int>(i % threads_per_query);
    const int x = position_of(query % shape.queries);
    const int y = position_of(query / shape.queries);
    if (own_slice && turn == 0) set_fallback(x, y, totals[query]);
    const int reach = reach_of(x, y);
    std::uint64_t heights = 0;
    Word voxels = 0;
    for (int row = (y - reach + subpixels - 1) / subpixels; row <= (y + reach) / subpixels; ++row) {
      for (int column = (x - reach + subpixels - 1) / subpixels + turn;
           column <= (x + reach) / subpixels; column += threads_per_query) {
        const int dx = column * subpixels - x;
        const int dy = row * subpixels - y;
        const Word depth = frame.depth[row * shape.pixels + column];
        const Word stolen = static_cast<Word>(shape.distance(dx, dy) + shift + 1 < depth + 1) &
                            static_cast<Word>(dx * dx + dy * dy <= shape.radius * shape.radius);
        heights +=
            (frame.height[row * shape.pixels + column] ^ tie_mask(column, row)) & (0 - stolen);
        voxels += stolen;
      }
    }
    if (voxels == 0) return;
#ifdef __CUDA_ARCH__
    atomicAdd(reinterpret_cast<unsigned long long*>(&totals[query].heights), heights);
    atomicAdd(&totals[query].voxels, voxels);
#else
    totals[query].heights += heights;
    totals[query].voxels += voxels;
#endif
  }

  /// How far along an axis a stolen pixel can be; negative if there is none.
  [[nodiscard]] TINBENCH_KERNEL int reach_of(int x, int y) const {
    constexpr int side = block * subpixels;
    Word most = 0;
    for (int row = (y - shape.radius) / side; row <= (y + shape.radius) / side; ++row) {
      for (int column = (x - shape.radius) / side; column <= (x + shape.radius) / side; ++column) {
        const int dx = greater(0, greater(column * side - x, x - (column + 1) * side + subpixels));
        const int dy = greater(0, greater(row * side - y, y - (row + 1) * side + subpixels));
        const Word depth = deepest[row * shape.blocks() + column];
        most = shape.distance(dx, dy) + shift < depth && depth > most ? depth : most;
      }
    }
    if (most == 0) return -subpixels;
    int reach = 0;
    while (reach < shape.radius && shape.distance(reach + subpixels / 2, 0) + shift < most)
      reach += subpixels / 2;
    return lesser(reach, shape.radius);
  }
};

}  // namespace tinbench::terranni
