#include "harness/registry.hpp"

#include "algorithms/triangulate/bourke.hpp"
#include "algorithms/triangulate/lifted_hull.hpp"
#include "algorithms/triangulate/step_by_step.hpp"
#include "algorithms/triangulate/sweep_hull.hpp"
#include "algorithms/triangulate/sweepline.hpp"
#include "harness/families/locate.hpp"
#include "harness/families/triangulate.hpp"

namespace tinbench {
namespace {

using enum Module::Trait;

// One line for each module.
// clang-format off
Family triangulate_family() {
  using namespace triangulate;
  constexpr unsigned ours = delaunay | counted;
  const Option order{"order", "brio", "input|random|x|bins|hilbert|brio", "insertion order"};
  const Option reuse{"reuse", "no", "no|yes", "keep storage between builds"};
  const Option tile{"tile", "8192", "", "points per tile"};
  const Option cuts{"cuts", "alternating", "alternating|vertical", "direction of the cuts"};
  const Option store{"store", "triangles", "triangles|quad-edges", "data structure"};
  const Option criterion{"criterion", "delaunay", "delaunay|shortest-diagonal", "when to flip"};
  return {"triangulate", "triangulate points", judge_delaunay, "tiled",
          {"uniform:100k", "kuzmin:100k", "lidar:100k", "grid:100k"}, {
    {"tiled", "cavity insertion in tiles, with the seams mended", run_tiled, ours | usual | threaded, {tile}},
    {"bowyer-watson", "cavity insertion", run_bowyer_watson, ours | usual, {order, reuse}},
    {"lawson", "insertion with edge flips", run_lawson, ours | usual, {order}},
    {"divide-and-conquer", "Guibas-Stolfi with Dwyer's cuts", run_divide_and_conquer, ours | usual | threaded, {cuts, store}},
    {"sweep-hull", "a convex hull growing from the middle", plain(sweep_hull::triangulate), ours | usual},
    {"sweepline", "Fortune's beach line", plain(sweepline::triangulate), ours | usual},
    {"radial-sweep", "a fan, then flips", run_radial_sweep, ours, {criterion}, judge_radial_sweep},
    {"step-by-step", "apex search in a k-d tree", plain(step_by_step::triangulate), ours},
    {"lifted-hull", "quickhull on the paraboloid", plain(lifted_hull::triangulate), ours},
    {"bourke", "x-sorted Watson without adjacency", plain(bourke::triangulate), ours},
    {"grid-tin", "regular grids by index arithmetic", run_grid_tin, 0, {}, judge_grid_tin},
    {"greedy", "shortest edges first", run_greedy, 0, {}, judge_greedy},
    {"spherical", "panoramic scans, around the origin", run_spherical, spatial, {}, judge_spherical},
    {"cgal", "CGAL's Delaunay_triangulation_2", run_cgal, delaunay | usual | peer},
    {"qhull", "Qhull, which is inexact", run_qhull, delaunay | usual | peer | inexact},
  }};
}

Family locate_family() {
  using namespace locate;
  return {"locate", "find the triangle under each of n / 10 scattered queries", judge, "grid",
          {"uniform:100k", "kuzmin:100k", "lidar:100k"}, {
    {"walk", "stochastic walk from the last answer", adapt(by_walk), usual | counted},
    {"stab", "straight line from the last answer", adapt(by_stabbing), usual | counted},
    {"grid", "jump by a uniform grid, then walk", adapt(by_grid), usual | counted},
    {"quadtree", "jump by a quadtree, then walk", adapt(by_quadtree), usual | counted},
    {"cgal", "CGAL's locate from the last answer", run_cgal, usual | peer},
  }};
}
// clang-format on

}  // namespace

const std::vector<Family>& families() {
  static const std::vector<Family> all{triangulate_family(), locate_family()};
  return all;
}

}  // namespace tinbench
