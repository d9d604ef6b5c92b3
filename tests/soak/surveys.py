"""Uneven surveys as files, and what closed forms say of them."""

from pathlib import Path

import numpy as np
import shapely
from support import points_of, tinbench


class Survey:
    """Points of the `uneven` generator, in the file a.xyz. With `planar`, they lie on a plane."""

    def __init__(self, random, planar, sizes=(2000, 20000, 60000)):
        self.random = random
        rows = points_of(
            f"uneven:{random.choice(sizes)}:{random.integers(10**6)}", "--duplicates", "first"
        )
        self.xy = rows[:, :2]
        self.low, self.high = self.xy.min(axis=0), self.xy.max(axis=0)
        self.size = (self.high - self.low).max()
        self.hull = shapely.MultiPoint(self.xy - self.low).convex_hull
        self.z = self.plane(self.xy) if planar else rows[:, 2] + random.normal(size=len(rows))
        # How far a height may move when a position is rounded.
        self.slack = 1e-7 + 1e3 * np.spacing(np.abs(self.xy).max()) / self.size
        self.write("a.xyz")

    def plane(self, xy):
        return 300 + (xy - self.low) @ [40, -25] / self.size

    def write(self, name, z=None, order=slice(None)):
        np.savetxt(name, np.column_stack([self.xy, self.z if z is None else z])[order], "%.17g")
        return name

    def shuffled(self):
        return self.write("shuffled.xyz", order=self.random.permutation(len(self.z)))

    def cell(self, most=600):
        """A size that gives from 40 to `most` cells along the longer side."""
        return self.size / self.random.uniform(40, most)

    def run(self, *words, tuning=""):
        """With some number of threads, where the command takes one."""
        takes_threads = words[0] in ("grid", "triangulate", "interpolate", "volume", "change")
        threads = ["--threads", self.random.integers(1, 4)] if takes_threads else []
        return tinbench(*words, *threads, "--crs", "none", env={"TINBENCH_TUNING": tuning})

    def is_well_inside(self, xy):
        return shapely.contains_xy(self.hull.buffer(-1e-6 * self.size), *(xy - self.low).T)


def read_triangles(path):
    """The triangles of an OFF file, by position and in a canonical order."""
    lines = Path(path).read_text().splitlines()[1:]
    count = int(lines[0].split()[0])
    x, y = np.loadtxt(lines[1 : 1 + count], usecols=(0, 1)).T
    corners = np.sort((x + 1j * y)[np.loadtxt(lines[1 + count :], int, usecols=(1, 2, 3))], axis=1)
    return corners[np.lexsort(corners.T)]
