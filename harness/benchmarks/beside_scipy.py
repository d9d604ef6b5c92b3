"""Times triangulating 1M points from Python, with the neighbours, beside SciPy.

Usage: beside_scipy.py    (needs the tinbench package, and SciPy)
"""

from functools import partial

import tinbench
from pairs import time_ratio
from scipy.spatial import Delaunay

if __name__ == "__main__":
    points = tinbench.read("uniform:1m").points

    def ours(threads: int) -> object:
        return tinbench.triangulate(points, threads=threads).neighbors

    for threads in (1, 2):
        ratio = time_ratio(partial(Delaunay, points), partial(ours, threads), 3)
        print(f"SciPy's time over ours, threads={threads}: {ratio}")
