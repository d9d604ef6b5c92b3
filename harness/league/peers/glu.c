// Library: GLU's tessellator
// Licence: SGI-B-2.0
// Debian: libglu1-mesa-dev
// Build: -l:libGLU.so.1
// Families: polygon
// Contract: any-edges, dropped-vertices, t-junctions, tolerance=1e-6
// Route: One tessellator, kept between polygons, with the odd winding rule. It is given the normal,
//   as its manual advises for speed, and an edge-flag callback, so that it gives plain triangles.
//   It weighs the ends of crossing edges in single precision.

#include <GL/glu.h>
#include <stdlib.h>

#include "tinbench_plugin.h"

typedef struct {
  double* xy; /* The points, then those added at crossings. */
  uint32_t* corners;
  size_t vertex_count;
  size_t corner_count;
  size_t vertex_room;
  size_t corner_room;
  GLenum error;
} Result;

static void add_corner(void* number, Result* result) {
  if (result->corner_count == result->corner_room)
    result->corners = realloc(result->corners, (result->corner_room *= 2) * sizeof(uint32_t));
  result->corners[result->corner_count++] = (uint32_t)((uintptr_t)number - 1);
}

/* A vertex's data is its index plus 1, since null means none. */
static void* add_vertex(const double* xy, Result* result) {
  if (result->vertex_count == result->vertex_room)
    result->xy = realloc(result->xy, 2 * (result->vertex_room *= 2) * sizeof(double));
  result->xy[2 * result->vertex_count] = xy[0];
  result->xy[2 * result->vertex_count + 1] = xy[1];
  return (void*)(uintptr_t)++result->vertex_count;
}

static void combine(const double* xyz, void** sources, const float* weights, void** made,
                    Result* result) {
  *made = add_vertex(xyz, result);
}

static void keep_error(GLenum error, Result* result) { result->error = error; }
static void ignore_flag(GLboolean flag) {}

int64_t tinbench_polygon(const tinbench_job* job) {
  static GLUtesselator* tessellator;
  if (!tessellator) {
    tessellator = gluNewTess();
    gluTessNormal(tessellator, 0, 0, 1);
    gluTessCallback(tessellator, GLU_TESS_VERTEX_DATA, (_GLUfuncptr)add_corner);
    gluTessCallback(tessellator, GLU_TESS_COMBINE_DATA, (_GLUfuncptr)combine);
    gluTessCallback(tessellator, GLU_TESS_ERROR_DATA, (_GLUfuncptr)keep_error);
    gluTessCallback(tessellator, GLU_TESS_EDGE_FLAG, (_GLUfuncptr)ignore_flag);
  }
  uint32_t ring_count = 0;
  const uint32_t* starts = job->indices(job, "rings", &ring_count);
  const size_t room = 4 * (size_t)job->point_count + 4;
  Result result = {
      malloc(2 * room * sizeof(double)), malloc(room * sizeof(uint32_t)), 0, 0, room, room, 0};

  job->start_clock(job);
  gluTessBeginPolygon(tessellator, &result);
  for (uint32_t k = 0; k < ring_count; ++k) {
    gluTessBeginContour(tessellator);
    for (size_t i = starts[k]; i < (k + 1 < ring_count ? starts[k + 1] : job->point_count); ++i) {
      double xyz[3] = {job->xy[2 * i], job->xy[2 * i + 1], 0};
      gluTessVertex(tessellator, xyz, add_vertex(xyz, &result));
    }
    gluTessEndContour(tessellator);
  }
  gluTessEndPolygon(tessellator);
  job->stop_clock(job);

  double* xy = job->write_reals(job, "vertices", result.vertex_count);
  for (size_t k = 0; k < 2 * result.vertex_count; ++k) xy[k] = result.xy[k];
  uint32_t* corners = job->write_indices(job, "triangles", result.corner_count / 3);
  for (size_t k = 0; k < result.corner_count; ++k) corners[k] = result.corners[k];
  free(result.xy);
  free(result.corners);
  return result.error != 0 ? job->refuse(job, (const char*)gluErrorString(result.error)) : 0;
}
