"""SciPy's Delaunay triangulation as a tinbench command.

tinbench verify -a 'cmd:python scipy_delaunay.py {in} {out}'
"""

import sys
import time

import numpy as np
from scipy.spatial import Delaunay, QhullError

points = np.loadtxt(sys.argv[1], ndmin=2).reshape(-1, 2)
start = time.perf_counter()
try:
    triangles = Delaunay(points).simplices
except (QhullError, ValueError):  # How SciPy reports input with no triangles.
    triangles = np.empty((0, 3), dtype=int)
seconds = time.perf_counter() - start
np.savetxt(sys.argv[2], triangles, fmt="%d", footer=f"seconds {seconds!r}")
