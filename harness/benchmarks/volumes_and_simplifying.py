"""Times an overlay beside building its two TINs, and simplifying a DEM beside pydelatin.

Usage: volumes_and_simplifying.py    (needs the tinbench package, and `pip install pydelatin`)
"""

from functools import partial

import numpy as np
import tinbench
from numpy.typing import NDArray
from pairs import time_ratio
from pydelatin import Delatin


def fractal_dem(side: int) -> NDArray[np.float32]:
    """Heights from 0 to 500 whose spectrum falls as real terrain's does."""
    frequency = np.hypot(*np.meshgrid(np.fft.fftfreq(side), np.fft.fftfreq(side)))
    noise = np.fft.fft2(np.random.default_rng(1).normal(size=(side, side)))
    heights = np.fft.ifft2(noise / np.maximum(frequency, 1 / side) ** 2).real
    return np.asarray(500 * (heights - heights.min()) / np.ptp(heights), np.float32)


def overlay(*sources: str) -> None:
    both = [tinbench.read(source) for source in sources]
    top, base = (tinbench.Surface(d.points, np.asarray(d.heights), threads=1) for d in both)
    ratio = time_ratio(
        lambda: top.volume(base=base),
        lambda: [tinbench.triangulate(data.points, threads=1) for data in both],
        11,
    )
    print(f"overlay of {' and '.join(sources)}, over triangulating both: {ratio}")


def simplify(error: float) -> None:
    dem = fractal_dem(1000)
    points = np.ascontiguousarray(np.mgrid[:1000, :1000].reshape(2, -1).T[:, ::-1], float)
    ours = partial(tinbench.simplify, points, dem.ravel().astype(float), max_error=error)
    theirs = partial(Delatin, dem, max_error=error)
    count = len(ours())
    print(
        f"error {error}: {count} triangles, {count / len(theirs().triangles):.3f} of pydelatin's; "
        f"time over pydelatin's: {time_ratio(ours, theirs, 15)}"
    )


if __name__ == "__main__":
    overlay("herva:1m", "herva-tilted:1m:2")
    overlay("uniform:1m", "uniform:1m:2")
    overlay("lidar:1m", "lidar:1m:2")
    for error in (20, 8, 2, 0.5):
        simplify(error)
