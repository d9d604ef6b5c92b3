"""A user's interpolator with two parameters: a weighted polynomial through the nearest points."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def heights(
    points: Floats, queries: Floats, *, job: Any, nearest: int = 12, degree: int = 1
) -> Floats:
    powers = np.array([(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)])
    nearest = min(nearest, len(points))
    found = []
    for block in np.array_split(queries, len(queries) // 256 + 1):
        squares = (points[:, 0] - block[:, :1]) ** 2 + (points[:, 1] - block[:, 1:]) ** 2
        near = points[np.argpartition(squares, nearest - 1, axis=1)[:, :nearest]]
        offsets = near[..., :2] - block[:, None]
        offsets /= np.abs(offsets).max(axis=(1, 2), keepdims=True) + 1e-300
        terms = (offsets[..., None, :] ** powers).prod(axis=-1)
        weighted = (terms * np.exp(-2 * (offsets**2).sum(axis=-1, keepdims=True))).swapaxes(1, 2)
        normal = weighted @ terms + 1e-10 * np.eye(len(powers))
        found.append(np.linalg.solve(normal, weighted @ near[..., 2:])[:, 0, 0])
    job.count("distances", len(points) * len(queries))
    return np.concatenate(found)
