"""Shewchuk's Triangle, through the `triangle` package, as a tinbench command.

tinbench compare -a default -a 'cmd:python shewchuk_triangle.py {in} {out}'
"""

import sys
import time
from pathlib import Path

import numpy as np
import triangle

points = np.loadtxt(sys.argv[1], ndmin=2).reshape(-1, 2)
if len(points) < 100 and len(np.unique(points, axis=0)) < 3:
    Path(sys.argv[2]).write_text("# refused Triangle needs three distinct points\n")
    sys.exit()
start = time.perf_counter()
mesh = triangle.triangulate({"vertices": points}, "Q")
seconds = time.perf_counter() - start
np.savetxt(sys.argv[2], mesh.get("triangles", []), fmt="%d", footer=f"seconds {seconds!r}")
