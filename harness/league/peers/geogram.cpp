// Library: Geogram
// Licence: BSD-3-Clause
// PyPI: geogram
// Version: {site}/lib64/pkgconfig/geogram1.pc
// Build: -I{site}/include/geogram1 {site}/lib64/libgeogram.a -fopenmp
//   {site}/geogram.libs/libtbb* -Wl,-rpath,{site}/geogram.libs
// Families: triangulate constrain crossing
// Contract in constrain: no-repeats, partial-hull
// Contract in crossing: no-repeats, partial-hull, tolerance=1e-9
// Route: The library in its wheel, called from C++: Delaunay "BDEL2d", and CDT2d with batch
//   insertion inside a rectangle. CDT2d rounds crossings to doubles; its slower ExactCDT2d is not
//   run.

// Without the library, as when the project is linted, nothing is defined.
#if __has_include(<geogram/delaunay/CDT_2d.h>)

#include <geogram/basic/command_line.h>
#include <geogram/basic/command_line_args.h>
#include <geogram/basic/process.h>
#include <geogram/delaunay/CDT_2d.h>
#include <geogram/delaunay/delaunay.h>

#include <algorithm>

#include "tinbench_plugin.h"

namespace {

void start(const tinbench_job* job) {
  static const bool is_ready = [] {
    GEO::initialize();
    GEO::CmdLine::import_arg_group("standard");
    GEO::CmdLine::import_arg_group("algo");
    GEO::Process::enable_multithreading(false);
    return true;
  }();
  if (is_ready) job->start_clock(job);
}

}  // namespace

int64_t tinbench_triangulate(const tinbench_job* job) {
  if (job->point_count < 3) return 0;
  start(job);
  const GEO::Delaunay_var mesh = GEO::Delaunay::create(2, "BDEL2d");
  mesh->set_vertices(job->point_count, job->xy);
  job->stop_clock(job);
  uint32_t* corners = job->write_indices(job, "triangles", mesh->nb_cells());
  for (GEO::index_t k = 0; k < 3 * mesh->nb_cells(); ++k)
    corners[k] = mesh->cell_vertex(k / 3, k % 3);
  return 0;
}

int64_t tinbench_constrain(const tinbench_job* job) {
  if (job->point_count < 3) return 0;
  double reach = 0;
  for (std::size_t i = 0; i < 2 * std::size_t{job->point_count}; ++i)
    reach = std::max(reach, 1000 * std::abs(job->xy[i] - job->xy[i % 2]));
  start(job);
  GEO::CDT2d mesh;
  mesh.create_enclosing_rectangle(job->xy[0] - reach, job->xy[1] - reach, job->xy[0] + reach,
                                  job->xy[1] + reach);
  std::vector<GEO::index_t> vertex_of(job->point_count);
  mesh.insert(job->point_count, job->xy, vertex_of.data());
  for (std::size_t i = 0; i < job->segment_count; ++i)
    mesh.insert_constraint(vertex_of[job->segments[2 * i]], vertex_of[job->segments[2 * i + 1]]);
  job->stop_clock(job);

  double* xy = job->write_reals(job, "vertices", mesh.nv());
  for (GEO::index_t k = 0; k < 2 * mesh.nv(); ++k) xy[k] = mesh.point(k / 2)[k % 2];
  uint32_t* corners = job->write_indices(job, "triangles", mesh.nT());
  for (GEO::index_t k = 0; k < 3 * mesh.nT(); ++k) corners[k] = mesh.Tv(k / 3, k % 3);
  return 0;
}

int64_t tinbench_crossing(const tinbench_job* job) { return tinbench_constrain(job); }
#endif
