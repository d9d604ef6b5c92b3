"""
Library: Triangle, through the package triangle
Licence: Triangle's own, which is not for commercial use; the package is LGPL-3.0
PyPI: triangle
Families: triangulate constrain refine crossing polygon
Contract in constrain: no-repeats
Contract in crossing: no-repeats, tolerance=1e-9
Contract in polygon: no-crossing
Route: Its default divide and conquer: switches Q, pcQ with segments, and pqQ to refine. For
  a polygon it is pQ, with a point in each hole that is found off the clock.
"""

from typing import Any

import numpy as np
import triangle


def run(points: Any, segments: Any, switches: Any, *, job: Any, holes: Any = ()) -> Any:
    if len(points) < 100 and len(np.unique(points, axis=0)) < 3:
        raise job.Refused("it needs three distinct points")
    given = {"vertices": points} | ({"segments": segments} if len(segments) else {})
    given |= {"holes": holes} if len(holes) else {}
    job.start()
    mesh = triangle.triangulate(given, switches)
    job.stop()
    return {"triangles": mesh.get("triangles", []), "vertices": mesh["vertices"]}


def triangulate(points: Any, *, job: Any) -> Any:
    return run(points, [], "Q", job=job)


def constrain(points: Any, segments: Any, *, job: Any) -> Any:
    return run(points, segments, "pcQ" if len(segments) else "Q", job=job)


def refine(points: Any, segments: Any, angle: Any, *, job: Any) -> Any:
    return run(points, segments, f"pq{angle:f}Q", job=job)


def crossing(points: Any, segments: Any, *, job: Any) -> Any:
    return constrain(points, segments, job=job)


def places_outside(points: Any, edges: Any, job: Any) -> Any:
    """The middle of the largest triangle in each region within an even number of rings."""
    mesh = triangle.triangulate({"vertices": points, "segments": edges}, "pnQ")
    corners, beside = mesh.get("triangles", np.empty((0, 3), int)), mesh.get("neighbors", [])
    walls = {frozenset(pair) for pair in mesh.get("segments", edges).tolist()}
    a, b, c = mesh["vertices"][corners].transpose(1, 0, 2)
    areas = ((b - a) * (c - a)[:, ::-1]) @ [1, -1]
    seen, places, is_inside = {-1}, [], True
    entries = [t for t, row in enumerate(beside) if -1 in row]
    while entries:
        deeper = []
        for entry in (t for t in entries if t not in seen):
            seen.add(entry)
            region = [entry]
            for t in region:
                for k, other in enumerate(beside[t].tolist()):
                    if frozenset((corners[t, k - 1], corners[t, k - 2])) in walls:
                        deeper.append(other)
                    elif other not in seen:
                        seen.add(other)
                        region.append(other)
            largest = max(region, key=areas.__getitem__)
            span = abs(np.array([a[largest], b[largest], c[largest]]))
            if not is_inside and areas[largest] < 1e-13 * span.max() * np.ptp(span, axis=0).max():
                raise job.Refused("a hole is too thin to be marked by a point")
            places += [] if is_inside else [(a[largest] + b[largest] + c[largest]) / 3]
        entries, is_inside = deeper, not is_inside
    return np.array(places)


def polygon(points: Any, rings: Any, *, job: Any) -> Any:
    distinct, numbers = np.unique(points, axis=0, return_inverse=True)
    ends = np.concatenate([np.roll(ring, -1) for ring in np.split(numbers, rings[1:])])
    edges = np.column_stack([numbers, ends])[numbers != ends]
    is_simple = len(rings) == 1 and len(distinct) == len(edges)
    holes = [] if is_simple else places_outside(distinct, edges, job)
    return run(distinct, edges, "pQ", job=job, holes=holes)
