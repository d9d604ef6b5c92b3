"""Times a CSV of 1M points to a 1000 x 1000 GeoTIFF, beside gdal_grid, on one thread each.

Usage: beside_gdal_grid.py PROGRAM
"""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from pairs import time_ratio

OURS = "grid points.csv -m facet --extent 0,0,1000,1000 --cell 1 --threads 1 -o ours.tif"
THEIRS = (
    "gdal_grid -q -a linear:radius=0 -txe 0 1000 -tye 0 1000 -outsize 1000 1000 "
    "--config GDAL_NUM_THREADS 1 points.vrt theirs.tif"
)
LAYER = """<OGRVRTDataSource><OGRVRTLayer name="points"><SrcDataSource>points.csv</SrcDataSource>
<GeometryField encoding="PointFromColumns" x="x" y="y" z="z"/></OGRVRTLayer></OGRVRTDataSource>"""

if __name__ == "__main__":
    program = str(Path(sys.argv[1]).resolve())
    run = partial(subprocess.run, check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        rows = 1000 * np.random.default_rng(1).random((1_000_000, 3))
        np.savetxt("points.csv", rows, "%.3f", ",", header="x,y,z", comments="")
        Path("points.vrt").write_text(LAYER)
        ratio = time_ratio(partial(run, THEIRS.split()), partial(run, [program, *OURS.split()]), 3)
        print(f"gdal_grid's time over ours: {ratio}")
