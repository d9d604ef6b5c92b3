"""Times commands on awkward shapes of data at two sizes, ten times apart.

Usage: growth.py PROGRAM [POINTS]    (300000)

Prints processor-seconds, peak memory and the output's size at the larger size, and how many times
the time grew.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

COMMANDS = {
    "grid": "grid -o out.tif",
    "grid --max-error 0.1": "grid --max-error 0.1 -o out.tif",
    "grid -m facet": "grid -m facet -o out.tif",
    "simplify": "simplify --max-error 0.1 -o out.tin",
    "volume": "volume --level 100",
    "contour": "contour --interval 1 -o out.geojson",
}


def points_of(shape: str, count: int) -> NDArray[np.float64]:
    """Ten contour lines of a cone, or a road with about one point for each unit of area."""
    draw = np.random.default_rng(7)
    length, side = count / 20 * draw.random(count), draw.uniform(-1, 1, count)
    if shape == "rings":
        ring, place = np.divmod(np.arange(count), count // 10)
        plan = 50 * (ring + 1) * np.exp(20j * np.pi * place / count)
        return np.column_stack([plan.real, plan.imag, 195 - 5 * ring])
    if shape == "bend":
        plan = (count / 40 + 10 * side) * np.exp(40j * length / count)
    else:
        plan = (1 + 1j) * (length - 5j * side)
    heights = 100 + 5 * np.sin(plan.real / 50) + draw.uniform(0, 0.05, count)
    return np.column_stack([plan.real, plan.imag, heights])


def measure(words: list[str], folder: Path) -> tuple[float, float, float]:
    """Processor-seconds, peak MiB, and the MiB written."""
    process = subprocess.Popen(
        words, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(words)} failed")
    written = 0
    for file in folder.glob("out.*"):
        written += file.stat().st_size
        file.unlink()
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, written / 2**20


def main() -> None:
    program = str(Path(sys.argv[1]).resolve())
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 300_000
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for shape in ("rings", "bend", "corridor"):
            np.savetxt(folder / "small.xyz", points_of(shape, count // 10), "%.3f")
            np.savetxt(folder / "large.xyz", points_of(shape, count), "%.3f")
            for title, command in COMMANDS.items():
                verb, *options = command.split()
                (small, _, _), (large, peak, written) = (
                    min(measure([program, verb, file, *options], folder) for _ in range(3))
                    for file in ("small.xyz", "large.xyz")
                )
                print(
                    f"{shape:9}{title:21}{large:6.2f} s {large / small:5.1f} times "
                    f"{peak:5.0f} MiB, wrote {written:.1f}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
