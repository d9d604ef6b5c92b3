#pragma once
// The thresholds at which fast paths start, and give up. They change speed and memory, and are here
// so that tests can take every branch on small inputs. docs/exactness.md lists the fast paths.

#include <cstddef>
#include <string>
#include <string_view>

namespace tinbench {

/// Each default is the largest value allowed, unless it is 0.
struct Tuning {
  std::size_t avx2 = 1;    ///< 0 runs the baseline instructions, whatever the processor has.
  std::size_t avx512 = 1;  ///< 0 runs none wider than AVX2.

  std::size_t tile_points = 0;    ///< If not 0, replaces tiled::Options::tile_size.
  std::size_t curve_tile = 1024;  ///< With smaller tiles, a convex curve is not looked for.
  std::size_t hull_steps = 16;    ///< How far along the hull the next site on a curve is sought.

  std::size_t batch_vertices = 0x7fff;  ///< Larger tiles insert their sites one by one.
  std::size_t batch_run = 48;           ///< The fewest sites for each member of a batch.
  std::size_t batch_waits = 24;         ///< The most batches that one site stays in.
  std::size_t batch_triangles = 1024;   ///< The most triangles in all the cavities of one.

  std::size_t star_edges = 32;    ///< The largest degree that a Tin edits without flips.
  std::size_t star_steps = 1000;  ///< The longest walk for such an insertion.

  std::size_t scan_block = 64;      ///< The side of a block of nodes; 1 turns scanning off.
  std::size_t scan_patience = 100;  ///< In percent of the work that queries would take.
  std::size_t scan_nodes = 256;     ///< Fewer queries are not searched for a grid.
  std::size_t vast_circle = 10000;  ///< The radius, in cells, from which nodes are tested exactly.

  std::size_t overlay_walk = 1;             ///< 0 clips every pair of triangles that meet.
  std::size_t overlay_batch = 32768;        ///< Triangles that share their crossings.
  std::size_t overlay_crossings = 1 << 20;  ///< The most crossings kept for that.

  std::size_t small_ring = 64;    ///< The most vertices of a polygon whose ears are clipped.
  std::size_t ear_patience = 40;  ///< Tests and flips for each vertex, in clipping any other.
  std::size_t circumcentres = 1;  ///< 0 cuts every Voronoi cell from the frame.
  std::size_t lattice_scan = 1;   ///< 0 simplifies a raster as it does scattered points.

  std::size_t raster_tile = 0;  ///< If not 0, the points or cells in an out-of-core tile or batch.

  std::size_t curve_strays = 16;  ///< How many in 1,024 points of a convex curve may lie inside it.
  std::size_t near_candidates =
      256;  ///< The most points that neighbouring queries search together.
  /// The nodes of a k-d tree, after which a search takes oriented boxes; 0 for never.
  std::size_t search_nodes = 96;
  std::size_t regression_lanes = 1;  ///< 0 fits each local regression by itself.
  std::size_t gradient_cache = 1;    ///< 0 fits a vertex's gradient anew for each query.
  std::size_t cell_sides = 32;    ///< A Voronoi cell with more neighbours is cut in sorted order.
  std::size_t overlay_ties = 16;  ///< The most edges that an overlay's walk crosses at one vertex.
  /// The most boundary edges that are tested to place a point on a mesh without a walk.
  std::size_t outline_edges = 64;
};

/// The thresholds in force. Change them only while no other thread is in the library.
inline constinit Tuning tuning;

/// Parses a comma-separated list, in which later terms override earlier ones: `plain` turns every
/// fast path off, `shrunk` makes every threshold small, and NAME=N sets one. Throws InputError.
Tuning parse_tuning(std::string_view text);

/// The thresholds that are not at their defaults, as parse_tuning() reads them.
std::string to_string(const Tuning& thresholds);

/// Sets `tuning` from the environment variable TINBENCH_TUNING. Throws InputError.
void tune_from_environment();

}  // namespace tinbench
