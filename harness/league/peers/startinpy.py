"""
Library: startinpy
Licence: MIT
PyPI: startinpy
Families: triangulate edit
Contract in edit: no-segments
Route: DT.insert with the least snap tolerance and the strategy BBox, and with jump-and-walk where
  successive points are far apart, as its manual advises. Edits are a Python call each, to
  insert_one_pt or remove, and those calls are on the clock.
"""

from typing import Any

import numpy as np
import startinpy


def empty_mesh() -> Any:
    mesh = startinpy.DT()
    mesh.snap_tolerance = 1e-150
    return mesh


def result_of(mesh: Any) -> Any:
    return (mesh.points[:, :2], mesh.triangles) if mesh.number_of_triangles() else []


def triangulate(points: Any, *, job: Any) -> Any:
    if len(points) < 3:
        return []
    rows = np.pad(points, [(0, 0), (0, 1)]).tolist()
    mesh = empty_mesh()
    if len(points) > 100:
        steps, leaps = (np.median(np.hypot(*(points[k:] - points[:-k]).T)) for k in (1, 50))
        mesh.jump_and_walk = bool(steps > leaps / 2)
    job.start()
    mesh.insert(rows, insertionstrategy="BBox")
    job.stop()
    return result_of(mesh)


def edit(points: Any, operations: Any, *, job: Any) -> Any:
    rows, steps = np.pad(points, [(0, 0), (0, 1)]).tolist(), operations[:, :2].tolist()
    mesh, vertex_of = empty_mesh(), [0] * len(points)
    job.start()
    for removes, point in steps:
        if removes:
            mesh.remove(vertex_of[point])
        else:
            vertex_of[point] = mesh.insert_one_pt(rows[point])[0]
    job.stop()
    return result_of(mesh)
