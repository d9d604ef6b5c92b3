"""Times the text reader beside numpy.loadtxt, and the native TIN file beside a rebuild.

Usage: reading_and_verifying.py BUILD_FOLDER
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np


def seconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def main() -> None:
    build = Path(sys.argv[1]).resolve()

    def tinbench(*words: str) -> None:
        subprocess.run([build / "tinbench", *words], check=True, capture_output=True)

    def timed(name: str, path: str) -> float:
        command = [f"{build}/harness/benchmarks/tinbench_phases", name, path]
        return float(json.loads(subprocess.run(command, check=True, capture_output=True).stdout))

    def ratio(ours: Callable[[], float], theirs: Callable[[], float]) -> str:
        pairs = [(ours(), theirs()) for _ in range(7)]
        median = statistics.median
        return f"{median(b / a for a, b in pairs):.2f} times ({median(a for a, _ in pairs):.3f} s)"

    with tempfile.TemporaryDirectory() as folder:
        for source in ("uniform:1m", "lidar:1m", "grid:1m"):
            text, tin = f"{folder}/points.xyz", f"{folder}/mesh.tin"
            tinbench("convert", source, "-o", text)
            tinbench("triangulate", source, "-o", tin)
            rows = {
                "read, against numpy.loadtxt": ("read", text, None),
                "verify, against CGAL's build": ("verify", source, "cgal"),
                "verify without twins, against CGAL's build": ("verify-corners", source, "cgal"),
                "load .tin, against reading and building": ("read", tin, "rebuild"),
            }
            for title, (phase, path, rival) in rows.items():

                def ours(phase: str = phase, path: str = path) -> float:
                    return timed(phase, path)

                def theirs(rival: str | None = rival, text: str = text) -> float:
                    return timed(rival, text) if rival else seconds(lambda: np.loadtxt(text))

                print(f"{source}: {title}: {ratio(ours, theirs)}", flush=True)


if __name__ == "__main__":
    main()
