"""Times every terrain command on every awkward shape of data, at two sizes ten times apart.

Usage: growth.py PROGRAM [POINTS] [PATTERN]    (200000; PATTERN selects rows, as in "fan clean")

Prints processor-seconds, peak memory and the output's size at the larger size, and how many times
the time grew. A cliff is a growth of over 15 times, and of over 1.5 times that of the output; the
status is 1 if there is one.
"""

import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SHAPES = ("rings", "bend", "corridor", "fan", "patch", "lidar")
MOST_SECONDS = 60

# Each reads the shape's points, and may name its TIN, a second survey of the same marks, every
# other point, and a line across it.
COMMANDS = {
    "info": "info {}.xyz",
    "convert": "convert {}.xyz -o out.las",
    "triangulate": "triangulate {}.xyz -o out.tin",
    "verify": "verify {0}.tin --points {0}.xyz",
    "edit": "edit {0}.tin --remove {0}-half.xyz -o out.tin",
    "interpolate": "interpolate {0}.xyz --at {0}-half.xyz -o out.txt",
    "grid": "grid {}.xyz -o out.tif",
    "grid --max-error": "grid {}.xyz --max-error 0.1 -o out.tif",
    "grid -m facet": "grid {}.xyz -m facet -o out.tif",
    "grid -m idw": "grid {}.xyz -m idw -o out.tif",
    "change": "change {0}.xyz@2000 {0}-later.xyz@2001 -m facet -o out.change",
    "contour": "contour {}.xyz --interval 1 -o out.geojson",
    "profile": "profile {0}.xyz --along {0}-line.wkt -o out.csv",
    "volume": "volume {}.xyz --level 100",
    "volume --base": "volume {0}.xyz --base {0}-later.xyz",
    "volume --base half": "volume {0}.xyz --base {0}-half.xyz",
    "simplify": "simplify {}.xyz --max-error 0.1 -o out.tin",
    "clean": "clean {}.xyz -o out.xyz --removed out.csv",
    "voronoi": "voronoi {}.xyz -o out.geojson",
    "view": "view {}.xyz -o out.html",
    "accuracy": "accuracy -d {}.xyz -o out.accuracy",
}


def points_of(shape: str, count: int) -> NDArray[np.float64]:
    """Ten contour lines of a cone; a road with about one point for each unit of area; a circle and
    its centre; or a dense survey inside a sparse one."""
    draw = np.random.default_rng(7)
    along, side = draw.random(count), draw.uniform(-1, 1, count)
    place = np.arange(count)
    if shape == "rings":
        ring, step = np.divmod(place, count // 10)
        plan = 50 * (ring + 1) * np.exp(20j * np.pi * step / count)
        return np.column_stack([plan.real, plan.imag, 195 - 5 * ring])
    spread = along + 0.5j * (side + 1)
    plan = {
        "bend": (count / 40 + 10 * side) * np.exp(2j * along),
        "corridor": (1 + 1j) * (count / 20 * along - 5j * side),
        "fan": 500 * (place > 0) * np.exp(2j * np.pi * place / (count - 1)),
        "patch": np.where(place % 10 > 0, 400 + 400j + 150 * spread, 1000 * spread),
    }[shape]
    heights = 100 + 5 * np.sin(plan.real / 50) + draw.uniform(0, 0.05, count)
    return np.column_stack([plan.real, plan.imag, heights])


def write_inputs(program: str, shape: str, count: int, stem: Path) -> None:
    def run(*words: object) -> None:
        subprocess.run([program, *map(str, words)], check=True, capture_output=True)

    if shape == "lidar":
        run("convert", f"lidar:{count}", "-o", f"{stem}.xyz")
    points = np.loadtxt(f"{stem}.xyz") if shape == "lidar" else points_of(shape, count)
    digits = "%.17g" if shape == "fan" else "%.3f"
    np.savetxt(f"{stem}.xyz", points, digits)
    np.savetxt(f"{stem}-half.xyz", points[::2], digits)
    points[:, 2] += np.random.default_rng(8).uniform(-0.1, 0.2, len(points))
    np.savetxt(f"{stem}-later.xyz", points, digits)
    low, high = points.min(axis=0), points.max(axis=0)
    Path(f"{stem}-line.wkt").write_text(f"LINESTRING ({low[0]} {low[1]}, {high[0]} {high[1]})")
    run("triangulate", f"{stem}.xyz", "-o", f"{stem}.tin")


def measure(words: list[str], folder: Path) -> tuple[float, float, float, int]:
    """Processor-seconds, peak MiB, the MiB written, and the status."""
    process = subprocess.Popen(
        words,
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS)),
    )
    _, status, usage = os.wait4(process.pid, 0)
    written = 0
    for output in folder.glob("out.*"):
        written += sum(file.stat().st_size for file in [output, *output.rglob("*")])
        shutil.rmtree(output) if output.is_dir() else output.unlink()
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, written / 2**20, status


def report(program: str, row: str, command: str, folder: Path) -> bool:
    """Prints one row, and returns whether it is a cliff."""
    small, large = ([program, *command.format(stem).split()] for stem in ("small", "large"))
    before, _, written_before, _ = min(measure(small, folder) for _ in range(2))
    seconds, peak, written, status = measure(large, folder)
    growth = seconds / before
    is_cliff = status != 0 or growth > max(15, 1.5 * written / max(written_before, 1e-9))
    remark = "failed or ran out of time" if status != 0 else "cliff" if is_cliff else ""
    figures = f"{seconds:6.2f} s {growth:5.1f} times {peak:5.0f} MiB, wrote {written:5.1f}"
    print(f"{row:28}{figures} {remark}", flush=True)
    return is_cliff


def main() -> int:
    program = str(Path(sys.argv[1]).resolve())
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 200_000
    pattern = sys.argv[3] if len(sys.argv) > 3 else ""
    cliffs = 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for shape in SHAPES:
            titles = [title for title in COMMANDS if re.search(pattern, f"{shape} {title}")]
            for stem, size in (("small", count // 10), ("large", count)) if titles else ():
                write_inputs(program, shape, size, folder / stem)
            for title in titles:
                cliffs += report(program, f"{shape} {title}", COMMANDS[title], folder)
    return 1 if cliffs else 0


if __name__ == "__main__":
    sys.exit(main())
