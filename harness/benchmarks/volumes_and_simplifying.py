"""Times an overlay beside building its two TINs, and simplifying a DEM beside pydelatin.

Usage: volumes_and_simplifying.py BUILD_FOLDER    (needs `pip install pydelatin`)
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydelatin import Delatin


def fractal_dem(side: int) -> NDArray[np.float32]:
    """Heights from 0 to 500 whose spectrum falls as real terrain's does."""
    frequency = np.hypot(*np.meshgrid(np.fft.fftfreq(side), np.fft.fftfreq(side)))
    noise = np.fft.fft2(np.random.default_rng(1).normal(size=(side, side)))
    heights = np.fft.ifft2(noise / np.maximum(frequency, 1 / side) ** 2).real
    return np.asarray(500 * (heights - heights.min()) / np.ptp(heights), np.float32)


def cell(build: Path, folder: str, module: str, data: str) -> Any:
    command = [str(build / "tinbench"), "compare", "-a", module, "-d", data, "--rounds", "3"]
    subprocess.run([*command, "-o", folder], check=True, capture_output=True)
    return json.loads(Path(folder, "results.json").read_text())["cells"][0]


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        one, overlay = (
            cell(build, folder, module, "herva:1m")["median"]["value"]
            for module in ("default", "overlay:base=tilted")
        )
        print(f"overlay: {overlay:.2f} s, {overlay / (2 * one):.2f} times building both")

        dem = fractal_dem(1000)
        header = "ncols 1000\nnrows 1000\nxllcorner 0\nyllcorner 0\ncellsize 1"
        np.savetxt(f"{folder}/dem.asc", dem, "%.17g", header=header, comments="")
        for error in (8, 2):
            ours = cell(build, folder, f"bottom-up:error={error}", f"{folder}/dem.asc")
            seconds = []
            for _ in range(3):
                start = time.perf_counter()
                theirs = Delatin(dem, max_error=error)
                seconds.append(time.perf_counter() - start)
            triangles = ours["metrics"]["result.triangles"]
            print(
                f"error {error}: {triangles:.0f} triangles, "
                f"{triangles / len(theirs.triangles):.3f} times pydelatin's; "
                f"{ours['median']['value']:.3f} s against {statistics.median(seconds):.3f} s"
            )


if __name__ == "__main__":
    main()
