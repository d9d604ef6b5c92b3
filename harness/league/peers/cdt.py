"""
Library: CDT, through PythonCDT
Licence: MPL-2.0
PyPI: pythoncdt
Families: triangulate constrain crossing polygon
Contract in triangulate: no-repeats, partial-hull
Contract in constrain: no-repeats, partial-hull
Contract in crossing: no-repeats, partial-hull, tolerance=1e-9
Contract in polygon: no-crossing
Route: Vertices and edges from buffers, in its automatic order; then erase_super_triangle, or for a
  polygon erase_outer_triangles_and_holes. Where edges may cross it is told TryResolve, with 1e-13
  of the largest coordinate as the distance within which a vertex is on an edge, and elsewhere
  DontCheck.
"""

from typing import Any

import numpy as np
import pythoncdt as cdt


def build(points: Any, segments: Any, may_cross: bool, job: Any) -> Any:
    edges = np.array(segments, np.uintc)
    kinds = cdt.IntersectingConstraintEdges
    reach = 1e-13 * float(abs(points).max()) if may_cross else 0.0
    job.start()
    crossings = kinds.TRY_RESOLVE if may_cross else kinds.DONT_CHECK
    mesh = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, crossings, reach)
    mesh.insert_vertices(points)
    if len(edges):
        mesh.insert_edges(edges)
    return mesh


def with_vertices(mesh: Any) -> Any:
    vertices = mesh.vertices_array()
    return np.column_stack([vertices["x"], vertices["y"]]), mesh.triangles_array()["vertices"]


def constrain(points: Any, segments: Any, *, job: Any, may_cross: bool = False) -> Any:
    if len(points) == 0:
        return []
    mesh = build(points, segments, may_cross, job)
    mesh.erase_super_triangle()
    job.stop()
    return with_vertices(mesh) if may_cross else mesh.triangles_array()["vertices"]


def triangulate(points: Any, *, job: Any) -> Any:
    return constrain(points, [], job=job)


def crossing(points: Any, segments: Any, *, job: Any) -> Any:
    return constrain(points, segments, job=job, may_cross=True)


def polygon(points: Any, rings: Any, *, job: Any) -> Any:
    distinct, numbers = np.unique(points, axis=0, return_inverse=True)
    onward = np.concatenate([np.roll(ring, -1) for ring in np.split(numbers, rings[1:])])
    mesh = build(distinct, np.column_stack([numbers, onward])[numbers != onward], False, job)
    mesh.erase_outer_triangles_and_holes()
    job.stop()
    return with_vertices(mesh)
