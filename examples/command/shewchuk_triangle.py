"""Shewchuk's Triangle, through the `triangle` package, as a tinbench command.

tinbench compare -a default -a 'cmd:python shewchuk_triangle.py {in} {out}'
"""

import sys
import time

import numpy as np
import triangle

points = np.loadtxt(sys.argv[1], ndmin=2).reshape(-1, 2)
start = time.perf_counter()
# Triangle refuses fewer than three distinct points.
enough = len(points) > 100 or len(np.unique(points, axis=0)) >= 3
mesh = triangle.triangulate({"vertices": points}, "Q") if enough else {}
seconds = time.perf_counter() - start
np.savetxt(sys.argv[2], mesh.get("triangles", []), fmt="%d", footer=f"seconds {seconds!r}")
