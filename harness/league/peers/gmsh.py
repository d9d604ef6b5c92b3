"""
Library: Gmsh
Licence: GPL-2.0-or-later
PyPI: gmsh
Debian: libglu1-mesa libgl1 libopengl0 libxcursor1 libxft2 libxinerama1 libgomp1
Families: triangulate constrain
Contract: no-repeats, any-turn, partial-hull, tolerance=1e-6
Contract in constrain: trimmed, any-edges
Route: algorithm.triangulate, with any segments as its edges. It does not promise that the mesh is
  then Delaunay.
"""

from typing import Any

import gmsh
import numpy as np

gmsh.initialize(interruptible=False)
gmsh.option.setNumber("General.Terminal", 0)


def constrain(points: Any, segments: Any, *, job: Any) -> Any:
    if len(points) < 3:
        return []
    coordinates, edges = points.ravel(), np.array(segments, np.uint64).ravel() + 1
    job.start()
    corners = gmsh.algorithm.triangulate(coordinates, edges)
    job.stop()
    return np.reshape(corners, (-1, 3)).astype(int) - 1


def triangulate(points: Any, *, job: Any) -> Any:
    return constrain(points, [], job=job)
