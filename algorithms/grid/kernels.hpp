#pragma once

// The bodies of TerraNNI's kernels. Each is a struct whose call operator does the work of one
// thread, and compiles for the host and for CUDA (as C++17). All arithmetic is on integers, and
// ties go to the lower height, so no result depends on the order in which threads run.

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
/// One thread finds the owners of a square of this many pixels a side, which is also a bin.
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

/// One thread per patch: finds each pixel's nearest binned point, adding `shift` to distances. It
/// searches rings of bins until none can beat its furthest pixel.
struct Nearest {
  Shape shape;
  const TilePoint* points;
  const Word* first;
  const Word* next;
  Frame frame;
  Word shift;

  static constexpr int lanes = patch * patch;

  TINBENCH_KERNEL void operator()(unsigned i) const {
    const int column = static_cast<int>(i) % (shape.pixels / patch);
    const int row = static_cast<int>(i) / (shape.pixels / patch);
    const int corner = (row * shape.pixels + column) * patch;
    const int bin_x = column + shape.margin / patch;
    const int bin_y = row + shape.margin / patch;
    Word depth[lanes];
    Word height[lanes];
    for (int k = 0; k < lanes; ++k) {
      depth[k] = frame.depth[corner + k / patch * shape.pixels + k % patch];
      height[k] = frame.height[corner + k / patch * shape.pixels + k % patch];
    }
    for (int ring = 0; ring <= shape.margin / patch; ++ring) {
      Word furthest = 0;
      for (const Word d : depth) furthest = d > furthest ? d : furthest;
      if (shape.distance(greater(0, (ring - 1) * patch * subpixels + subpixels / 2), 0) + shift >
          furthest)
        break;
      for (int y = -ring; y <= ring; ++y) {
        for (int x = -ring; x <= ring; x += y == -ring || y == ring ? 1 : 2 * ring) {
          for (Word p = first[(bin_y + y) * shape.bins() + bin_x + x]; p != empty; p = next[p]) {
            offer(points[p], bin_x * patch * subpixels + subpixels / 2,
                  bin_y * patch * subpixels + subpixels / 2, depth, height);
          }
        }
      }
    }
    for (int k = 0; k < lanes; ++k) {
      frame.depth[corner + k / patch * shape.pixels + k % patch] = depth[k];
      frame.height[corner + k / patch * shape.pixels + k % patch] = height[k];
    }
  }

  TINBENCH_KERNEL void offer(TilePoint point, int x, int y, Word* depth, Word* height) const {
    const bool euclidean = shape.metric == Metric::euclidean;
#ifndef __CUDACC__
#pragma GCC unroll 1  // So that it is vectorised, not unrolled.
#endif
    for (int k = 0; k < lanes; ++k) {
      const int dx = x + (k & (patch - 1)) * subpixels - point.x;
      const int dy = y + (k >> 2) * subpixels - point.y;
      const int squared = dx * dx + dy * dy;
      const Word distance =
          static_cast<Word>(euclidean ? squared : greater(dx, -dx) + greater(dy, -dy)) + shift;
      keep_nearer(depth[k], height[k], squared <= shape.radius * shape.radius ? distance : empty,
                  point.height ^ tie_mask(k, k >> 2));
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

/// One thread per block: the greatest depth of its owned pixels, which bounds what can be stolen.
struct Deepest {
  Shape shape;
  const Word* depth;
  Word* deepest;

  TINBENCH_KERNEL void operator()(unsigned i) const {
    const Word* corner = depth + (i / shape.blocks() * shape.pixels + i % shape.blocks()) * block;
    Word most = 0;  // One more than the depth, so that an empty pixel wraps to 0.
    for (int y = 0; y < block; ++y) {
      for (int x = 0; x < block; ++x)
        most = corner[y * shape.pixels + x] + 1 > most ? corner[y * shape.pixels + x] + 1 : most;
    }
    deepest[i] = most > 0 ? most - 1 : 0;
  }
};

/// A query's numerator and denominator in equation 4 of Beutel 2011.
struct Total {
  std::uint64_t heights;
  Word voxels;
  Word fallback;  ///< One more than the height of its own voxel's owner, or 0.
};

/// One thread per query: adds the owned voxels of one slice that it is nearer to than their owners.
struct Steal {
  Shape shape;
  Frame frame;
  const Word* deepest;
  Total* totals;
  Word shift;
  bool own_slice;

  TINBENCH_KERNEL void operator()(unsigned i) const {
    // From the centre of the frame's first pixel.
    const int half = (shape.scale - 1) * subpixels / 2;
    const int x =
        (shape.margin + static_cast<int>(i) % shape.queries * shape.scale) * subpixels + half;
    const int y =
        (shape.margin + static_cast<int>(i) / shape.queries * shape.scale) * subpixels + half;
    if (own_slice) {
      const int pixel = y / subpixels * shape.pixels + x / subpixels;
      totals[i].fallback = frame.depth[pixel] == empty
                               ? 0
                               : (frame.height[pixel] ^ tie_mask(x / subpixels, y / subpixels)) + 1;
    }
    const int reach = reach_of(x, y);
    std::uint64_t heights = 0;
    Word voxels = 0;
    for (int row = (y - reach + subpixels - 1) / subpixels; row <= (y + reach) / subpixels; ++row) {
      for (int column = (x - reach + subpixels - 1) / subpixels; column <= (x + reach) / subpixels;
           ++column) {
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
    totals[i].heights += heights;
    totals[i].voxels += voxels;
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
