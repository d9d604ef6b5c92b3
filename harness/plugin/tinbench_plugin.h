/* The whole interface between tinbench and a plug-in: a shared library, in C or any language that
 * can export a C function, that defines tinbench_FAMILY(). MIT licence; copy it freely.
 *
 *   c++ -O2 -shared -fPIC mine.cpp -o mine.so
 *   tinbench verify -a plugin:./mine.so
 */
#ifndef TINBENCH_PLUGIN_H
#define TINBENCH_PLUGIN_H

/* NOLINTBEGIN: this is C. */
#include <stdint.h>

/* Later versions only add fields at the end of tinbench_job, and load plug-ins of every earlier
 * version. */
#define TINBENCH_PLUGIN_VERSION 4

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tinbench_job {
  const double* xy; /* x0, y0, x1, y1, ... */
  uint32_t point_count;
  uint32_t threads;         /* Use no more than this many. */
  const uint32_t* segments; /* Pairs of point indices. Only in tinbench_crossing() do any cross. */
  uint32_t segment_count;
  uint32_t triangle_capacity; /* At least twice what any right answer needs. */
  uint32_t* triangles;        /* Write three point indices, from 0, for each triangle. */

  /* Optional: call job->stop_clock(job) once the triangulation is finished, and copying it into
   * `triangles` is not timed. */
  void (*stop_clock)(const struct tinbench_job* job);
  void* harness;

  /* Since version 2. To decline an input that the library does not support, write
   *   return job->refuse(job, "fewer than three points");
   * The status is then "refused", which is neither wrong nor a crash. The reason is copied. */
  int64_t (*refuse)(const struct tinbench_job* job, const char* reason);

  /* Since version 3: the arrays of any family, by name and row by row. `tinbench list` shows each
   * family's. A wrong name ends the run with a message. Indices start at 0; UINT32_MAX is none. */

  /* An input, or an output as it stands. A single number is one row. `rows` may be null. */
  const double* (*reals)(const struct tinbench_job* job, const char* name, uint32_t* rows);
  const uint32_t* (*indices)(const struct tinbench_job* job, const char* name, uint32_t* rows);
  /* Makes an output of so many rows, and returns it to be filled. Rows that it had stay. With
   * "vertices", the triangles index those, in any order, and not the input. */
  double* (*write_reals)(const struct tinbench_job* job, const char* name, uint32_t rows);
  uint32_t* (*write_indices)(const struct tinbench_job* job, const char* name, uint32_t rows);

  /* Optional: leaves the time so far, such as for converting the input, off the clock. */
  void (*start_clock)(const struct tinbench_job* job);
  /* Optional: marks the time so far as set-up, such as the triangulation before any queries. */
  void (*end_setup)(const struct tinbench_job* job);
  /* Writes the outputs by tinbench's own default module, as a start for a new wrapper. Returns 0.
   */
  int64_t (*stand_in)(const struct tinbench_job* job);

  /* Since version 4. A parameter of your own, from plugin:NAME=VALUE:PATH or --sweep. Each returns
   * `fallback` if it is not set. */
  double (*number)(const struct tinbench_job* job, const char* name, double fallback);
  const char* (*word)(const struct tinbench_job* job, const char* name, const char* fallback);
  /* Reports a counter of your own, in place of any earlier value. */
  void (*count)(const struct tinbench_job* job, const char* name, double value);
} tinbench_job;

#pragma GCC visibility push(default)

/* Each returns the number of triangles written, or a negative number on failure. Triangles may
 * turn either way, as long as all do. Of repeated points, use any one. */
int64_t tinbench_triangulate(const tinbench_job* job);
/* Optional: the constrained Delaunay triangulation of the whole hull. */
int64_t tinbench_constrain(const tinbench_job* job);

/* The other families. These, and the two above if they use write_indices(), return 0 on success. */
int64_t tinbench_locate(const tinbench_job* job);
int64_t tinbench_conform(const tinbench_job* job);
int64_t tinbench_refine(const tinbench_job* job);
int64_t tinbench_crossing(const tinbench_job* job);
int64_t tinbench_polygon(const tinbench_job* job);
int64_t tinbench_edit(const tinbench_job* job);
int64_t tinbench_insert(const tinbench_job* job);
int64_t tinbench_remove(const tinbench_job* job);
int64_t tinbench_voronoi(const tinbench_job* job);
int64_t tinbench_interpolate(const tinbench_job* job);
int64_t tinbench_grid(const tinbench_job* job);
int64_t tinbench_volume(const tinbench_job* job);
int64_t tinbench_simplify(const tinbench_job* job);
int64_t tinbench_filter(const tinbench_job* job);

/* Optional: what the library promises, as for --contract; for example "float32,no-repeats". */
const char* tinbench_contract(void);

/* Defined by including this header. In another language, export it yourself. */
#ifndef TINBENCH_PLUGIN_HOST
uint32_t tinbench_plugin_version(void);
__attribute__((weak)) uint32_t tinbench_plugin_version(void) { return TINBENCH_PLUGIN_VERSION; }
#endif

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif
/* NOLINTEND */

#endif
