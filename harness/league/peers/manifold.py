"""
Library: Manifold
Licence: Apache-2.0
PyPI: manifold3d
Families: polygon
Contract: one-part, any-edges, t-junctions, any-turn
Route: triangulate, with its default epsilon, on rings that are first turned as it asks. It takes
  islands too, but finding which way those must turn is left to its caller.
"""

from typing import Any

import manifold3d
import numpy as np


def polygon(points: Any, rings: Any, *, job: Any) -> Any:
    orders = np.split(np.arange(len(points)), rings[1:])
    for k, order in enumerate(orders):
        x, y = (points[order] - points[order[0]]).T
        if (x @ np.roll(y, -1) > y @ np.roll(x, -1)) != (k == 0):
            orders[k] = order[::-1]
    turned = [points[order] for order in orders]
    job.start()
    triangles = manifold3d.triangulate(turned)
    job.stop()
    return np.concatenate(orders)[triangles]
