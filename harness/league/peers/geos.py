"""
Library: GEOS, through Shapely
Licence: LGPL-2.1; Shapely is BSD-3-Clause
PyPI: shapely
Families: triangulate polygon
Contract in triangulate: partial-hull, tolerance=1e-6
Contract in polygon: one-part, any-edges, dropped-vertices
Route: delaunay_triangles on one geometry, and constrained_delaunay_triangles on one polygon.
  GEOS gives each triangle as a polygon, which is part of its time. Its flips are in
  floating point, so the edges are not held to be Delaunay.
"""

from typing import Any

import numpy as np
import shapely


def as_mesh(polygons: Any) -> Any:
    corners = shapely.get_coordinates(polygons)
    return corners, np.arange(len(corners)).reshape(-1, 4)[:, :3]


def triangulate(points: Any, *, job: Any) -> Any:
    if len(points) < 2:
        return []
    sites = shapely.linestrings(points)
    job.start()
    polygons = shapely.delaunay_triangles(sites)
    job.stop()
    return as_mesh(polygons)


def polygon(points: Any, rings: Any, *, job: Any) -> Any:
    shell, *holes = np.split(points, rings[1:])
    shape = shapely.Polygon(shell, holes)
    job.start()
    polygons = shapely.constrained_delaunay_triangles(shape)
    job.stop()
    return as_mesh(polygons)
