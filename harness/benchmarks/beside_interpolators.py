"""Times the smooth surface methods beside SciPy's and PyKrige's, and compares their errors.

Usage: beside_interpolators.py [METHOD]...    (needs the tinbench package, SciPy and PyKrige)

Each side goes from arrays to the heights at as many cells as there are points, on one thread. The
sizes are about the largest that the peers finish in a minute.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import tinbench


def surface(xy: Any) -> Any:
    return np.sin(9 * xy[:, 0]) * np.cos(7 * xy[:, 1]) + np.exp(-40 * ((xy - 0.4) ** 2).sum(axis=1))


def scipy_cubic(xy: Any, z: Any, at: Any) -> Any:
    from scipy.interpolate import CloughTocher2DInterpolator

    return CloughTocher2DInterpolator(xy, z)(at)


def scipy_spline(xy: Any, z: Any, at: Any) -> Any:
    from scipy.interpolate import RBFInterpolator

    return RBFInterpolator(xy, z, neighbors=30)(at)


def pykrige(xy: Any, z: Any, at: Any) -> Any:
    from pykrige.ok import OrdinaryKriging

    model = OrdinaryKriging(*xy.T, z, variogram_model="linear")
    return model.execute("points", *at.T, backend="C", n_closest_points=16)[0]


PEERS: dict[str, tuple[Callable[[Any, Any, Any], Any], int]] = {
    "clough-tocher": (scipy_cubic, 1500),
    "thin-plate": (scipy_spline, 800),
    "kriging": (pykrige, 140),
}

if __name__ == "__main__":
    for method in sys.argv[1:] or PEERS:
        peer, side = PEERS[method]
        points = np.random.default_rng(1).random((side * side, 2))
        heights = surface(points)
        cells = (np.mgrid[:side, :side].reshape(2, -1).T + 0.5) / side
        start = time.perf_counter()
        theirs = peer(points, heights, cells)
        middle = time.perf_counter()
        ours = tinbench.Surface(points, heights, threads=1).interpolate(cells, method)
        times = [middle - start, time.perf_counter() - middle]
        errors = np.array([theirs, ours]) - surface(cells)
        rmse = np.sqrt(np.mean(errors[:, ~np.isnan(errors).any(axis=0)] ** 2, axis=1))
        print(
            f"{method}, {len(points)} points: the peer takes {times[0]:.1f} s, "
            f"{times[0] / times[1]:.1f} times ours; our RMSE is {rmse[1] / rmse[0]:.3g} of its"
        )
