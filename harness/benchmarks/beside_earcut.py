"""Times our polygons beside earcut.hpp's, by the number of vertices, on real outlines.

Usage: beside_earcut.py BUILD FILE...    (after `tinbench league --install -a earcut,earcut-flips`)

A file is GeoJSON, a JSON list of rings, or a table of x y around one ring below a line of counts.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

CLASSES = {"up to 64": range(65), "65 to 2000": range(65, 2001), "over 2000": range(2001, 10**9)}


def polygons_in(path: Path) -> list[Any]:
    if path.suffix == ".txt":
        rows = [line.split() for line in path.read_text().splitlines()]
        return [[[[float(x), float(y)] for x, y in rows[1 : 1 + int(rows[0][0])]]]]
    data = json.loads(path.read_text())
    if isinstance(data, list):
        return [data]
    shapes = [feature["geometry"] for feature in data["features"]]
    lists = [[s["coordinates"]] if s["type"] == "Polygon" else s["coordinates"] for s in shapes]
    return [[ring[:-1] for ring in polygon] for each in lists for polygon in each]


def nanoseconds(program: Path, polygons: list[Any]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.json").write_text(json.dumps(polygons))
        words = ["compare", "-a", "default,peer:earcut,peer:earcut-flips", "--family", "polygon"]
        words += ["-d", f"{folder}/in.json", "--rounds", "21", "-o", folder]
        subprocess.run([program, *words], capture_output=True, check=False)
        cells = json.loads(Path(folder, "results.json").read_text())["cells"]
    return " | ".join(
        f"{1e9 * statistics.median(c['seconds']) / c['points']:.0f}"
        if c["seconds"]
        else c["status"]
        for c in cells
    )


if __name__ == "__main__":
    print("| File | Vertices | Polygons | Ours, ns a vertex | earcut | With flips |")
    for file in map(Path, sys.argv[2:]):
        everything = polygons_in(file)
        for name, sizes in CLASSES.items():
            if chosen := [p for p in everything if sum(map(len, p)) in sizes]:
                figures = nanoseconds(Path(sys.argv[1], "tinbench"), chosen)
                print(f"| {file.stem} | {name} | {len(chosen)} | {figures} |")
