"""Streams generated lidar to a mesh and grids it in tiles, then checks both against all in memory.

Usage: out_of_core.py FOLDER [COUNT [LIMIT]]    (100m and 1G; needs the tinbench package)

For 100m it takes 12 GB in FOLDER, and the checks take 16 GB of memory.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import tinbench
from numpy.typing import NDArray

PROGRAM = [sys.executable, "-m", "tinbench"]


def measure(*words: str) -> None:
    start = time.perf_counter()
    process = subprocess.Popen([*PROGRAM, *words])
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{words[0]} failed")
    seconds, peak = time.perf_counter() - start, usage.ru_maxrss >> 10
    print(f"{' '.join(words)}: {seconds:.0f} s, {peak} MiB at the peak", flush=True)


def digest(triangles: NDArray[Any]) -> tuple[int, int]:
    """The same for the same triangles, in any order and from any corner."""
    total = 0
    for start in range(0, len(triangles), 1 << 20):
        a, b, c = np.sort(triangles[start : start + (1 << 20)]).astype(np.uint64).T
        mixed = (a * 0x9E3779B97F4A7C15 ^ b) * 0xBF58476D1CE4E5B9 ^ c
        total += int(((mixed ^ mixed >> 31) * 0x94D049BB133111EB).sum())
    return len(triangles), total % 2**64


def stored_triangles(path: Path, vertices: int) -> NDArray[Any]:
    with path.open("rb") as file:
        header = file.read(400).index(b"end_header\n") + len("end_header\n")
    face = np.dtype([("count", "u1"), ("corners", "<u4", 3)])
    return np.asarray(np.memmap(path, face, "r", offset=header + 24 * vertices)["corners"])


def checksums(path: Path) -> bytes:
    """Of the cells' bits."""
    plain = path.with_suffix(".bin")
    subprocess.run(["gdal_translate", "-q", "-of", "ENVI", path, plain], check=True)
    with plain.open("rb") as file:
        digest = subprocess.check_output(["sha256sum"], stdin=file)
    plain.unlink()
    return digest


def main() -> None:
    folder = Path(sys.argv[1])
    count, limit = [*sys.argv[2:], *["100m", "1G"][len(sys.argv) - 2 :]]
    data, mesh = f"lidar:{count}", folder / "mesh.ply"
    tiled, whole = folder / "tiled.tif", folder / "whole.tif"
    measure("triangulate", data, "-a", "streaming", "--memory", limit, "--binary", "-o", str(mesh))
    measure("grid", data, "--cell", "1", "--memory", limit, "-o", str(tiled))
    measure("grid", data, "--cell", "1", "-o", str(whole))
    print("the same raster:", checksums(tiled) == checksums(whole), flush=True)
    reference = tinbench.triangulate(tinbench.read(data).points)
    same = digest(stored_triangles(mesh, reference.npoints)) == digest(reference.simplices)
    print("the same triangles:", same)


if __name__ == "__main__":
    main()
