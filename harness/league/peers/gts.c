// Library: GTS
// Licence: LGPL-2.0-or-later
// Debian: libgts-dev libglib2.0-dev
// Build: -I{root}/usr/include/glib-2.0 -I{root}/usr/lib/{arch}/glib-2.0/include
//   -I/usr/include/glib-2.0 -I/usr/lib/{arch}/glib-2.0/include -l:libgts-0.7.so.5
//   -l:libglib-2.0.so.0
// Families: triangulate constrain edit
// Contract: no-repeats, partial-hull
// Contract in edit: no-segments
// Route: gts_delaunay_add_vertex inside an enclosing triangle, from the last point if that is near
//   and else by its own jump-and-walk; then gts_delaunay_add_constraint. A point is removed
//   by gts_delaunay_remove_vertex.

#include <gts.h>

#include "tinbench_plugin.h"

/* Each triangle lists its own three vertices. */
static gint copy_corners(gpointer triangle, gpointer cursor) {
  GtsVertex* corners[3];
  gts_triangle_vertices(triangle, &corners[0], &corners[1], &corners[2]);
  double** xy = cursor;
  for (int k = 0; k < 3; ++k) {
    *(*xy)++ = corners[k]->p.x;
    *(*xy)++ = corners[k]->p.y;
  }
  return 0;
}

static GtsVertex* vertex_at(const tinbench_job* job, size_t i) {
  return gts_vertex_new(gts_vertex_class(), job->xy[2 * i], job->xy[2 * i + 1], 0);
}

/* One triangle, around the corners of the points' bounding box. */
static GtsSurface* framed(const tinbench_job* job) {
  double low[2] = {job->xy[0], job->xy[1]};
  double high[2] = {job->xy[0], job->xy[1]};
  for (size_t k = 0; k < 2 * (size_t)job->point_count; ++k) {
    low[k % 2] = MIN(low[k % 2], job->xy[k]);
    high[k % 2] = MAX(high[k % 2], job->xy[k]);
  }
  GSList* ends = g_slist_prepend(NULL, gts_point_new(gts_point_class(), low[0], low[1], 0));
  ends = g_slist_prepend(ends, gts_point_new(gts_point_class(), high[0], high[1], 0));
  const GtsTriangle* frame = gts_triangle_enclosing(gts_triangle_class(), ends, 100);
  g_slist_free_full(ends, (GDestroyNotify)gts_object_destroy);
  GtsSurface* mesh =
      gts_surface_new(gts_surface_class(), gts_face_class(), gts_edge_class(), gts_vertex_class());
  gts_surface_add_face(mesh, gts_face_new(gts_face_class(), frame->e1, frame->e2, frame->e3));
  return mesh;
}

/* `near` may be null. */
static void add(GtsSurface* mesh, GtsVertex* vertex, const GtsVertex* near) {
  const GSList* edges = near ? near->segments : NULL;
  gts_delaunay_add_vertex(mesh, vertex,
                          edges ? gts_edge_has_parent_surface(edges->data, mesh) : NULL);
}

static int64_t finish(const tinbench_job* job, GtsSurface* mesh, GtsVertex** vertices) {
  job->stop_clock(job);
  const uint32_t count = gts_surface_face_number(mesh);
  double* xy = job->write_reals(job, "vertices", 3 * count);
  gts_surface_foreach_face(mesh, copy_corners, &xy);
  uint32_t* corners = job->write_indices(job, "triangles", count);
  for (uint32_t k = 0; k < 3 * count; ++k) corners[k] = k;
  gts_object_destroy(GTS_OBJECT(mesh));
  g_free(vertices);
  return 0;
}

static int64_t build(const tinbench_job* job, size_t segment_count) {
  if (job->point_count < 3) return 0;
  GtsVertex** vertices = g_new(GtsVertex*, job->point_count);
  GtsSurface* mesh = framed(job);
  for (size_t i = 0; i < job->point_count; ++i) {
    GtsPoint* p = &(vertices[i] = vertex_at(job, i))->p;
    const gboolean is_near = i >= 50 && 25 * gts_point_distance2(p, &vertices[i - 1]->p) <
                                            gts_point_distance2(p, &vertices[i - 50]->p);
    add(mesh, vertices[i], is_near ? vertices[i - 1] : NULL);
  }
  for (size_t i = 0; i < segment_count; ++i) {
    GtsEdge* edge =
        gts_edge_new(GTS_EDGE_CLASS(gts_constraint_class()), vertices[job->segments[2 * i]],
                     vertices[job->segments[2 * i + 1]]);
    g_slist_free(gts_delaunay_add_constraint(mesh, GTS_CONSTRAINT(edge)));
  }
  return finish(job, mesh, vertices);
}

int64_t tinbench_edit(const tinbench_job* job) {
  if (job->point_count < 3) return 0;
  uint32_t count = 0;
  const uint32_t* operation = job->indices(job, "operations", &count);
  GtsVertex** vertices = g_new(GtsVertex*, job->point_count);
  GtsSurface* mesh = framed(job);
  for (const GtsVertex* last = NULL; count > 0; --count, operation += 3) {
    GtsVertex** vertex = &vertices[operation[1]];
    if (operation[0] == 0) {
      add(mesh, *vertex = vertex_at(job, operation[1]), last);
      last = *vertex;
    } else {
      if (last == *vertex) last = NULL;
      gts_delaunay_remove_vertex(mesh, *vertex);
    }
  }
  return finish(job, mesh, vertices);
}

int64_t tinbench_triangulate(const tinbench_job* job) { return build(job, 0); }
int64_t tinbench_constrain(const tinbench_job* job) { return build(job, job->segment_count); }
