"""The families polygon, crossing and edit, and the polygons of Voronoi cells."""

import json
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest
import shapely
from support import BUILD, SHARED, compare, points_of, python_command, refusal, results, tinbench

FAULTY = ["-a", f"plugin:{BUILD}/tests/faulty_shapes.so", "--timeout", 1]
OUTSIDE = Path(__file__).with_name("outside_modules.py")
FAULTS = {
    "polygon": "same-winding shared-vertex island level-bridge ear-on-vertex repeated-vertex "
    "nearly-straight",
    "crossing": "parallel endless-split doubled-edge lost-constraint snap cramer",
    "edit": "stale-handle empty split-segment star-buffer flattening hull-removal no-flips",
}
SQUARE = [[0, 0], [8, 0], [8, 8], [0, 8]]
BOW_TIE = [[10, 0], [13, 1], [13, 0], [10, 2]]


@pytest.fixture(autouse=True)
def this_python(monkeypatch):
    monkeypatch.setenv("TINBENCH_PYTHON", sys.executable)
    monkeypatch.setenv("PYTHONPATH", str(OUTSIDE.parent))


@pytest.mark.parametrize("family", FAULTS)
def test_without_a_fault_nothing_is_found(family):
    for module in (["-a", "default"], FAULTY[:2]):
        tinbench("verify", "--family", family, *module)
        tinbench("fuzz", "--family", family, *module, "--cases", 1200, "--time", 99)


@pytest.mark.parametrize(
    ("family", "fault"), [(family, f) for family in FAULTS for f in FAULTS[family].split()]
)
def test_a_planted_fault_is_found_shrunk_and_replayed(family, fault):
    env = {"FAULT": fault}
    tinbench("fuzz", "--family", family, *FAULTY, "-o", "out", status=1, env=env)
    (cell,) = results()["cells"]
    assert cell["points"] <= 20
    replay = shlex.split(Path("out/replay.txt").read_text())[1:]
    tinbench(*replay, status=1, env=env)
    tinbench(*replay)
    if fault != "endless-split":
        tinbench("verify", "--family", family, *FAULTY, status=1, env=env)


def test_shrinking_keeps_a_valid_polygon_valid():
    shapes = [shapely.Point(x, 0).buffer(radius) for x, radius in ((0, 9), (-4, 2), (4, 2))]
    rings = [shapely.get_coordinates(shape)[:-1].tolist() for shape in shapes]
    Path("in.json").write_text(json.dumps(rings))
    words = ["--family", "polygon", *FAULTY, "-d", "in.json", "-o", "out"]
    tinbench("fuzz", *words, status=1, env={"FAULT": "same-winding"})
    shell, *holes = json.loads(Path("out/failure.json").read_text())
    assert shapely.Polygon(shell, holes).is_valid and len(shell) + len(holes[0]) <= 8


def test_a_contract_leaves_polygons_out_and_a_scorecard_names_it():
    Path("two.json").write_text(json.dumps([[SQUARE], [BOW_TIE]]))
    words = ["--family", "polygon", "-d", "two.json"]
    (cell,) = compare(*words, "-a", "default")
    assert cell["points"] == 8 and "1 polygons are not valid" in cell["detail"]
    done = tinbench("compare", *words, "-a", "default,cgal", "--rounds", 1, "-o", "out")
    assert "1 polygons are outside the contract no-crossing" in done.stderr
    assert [cell["points"] for cell in results()["cells"]] == [4, 4]
    done = tinbench("verify", "--family", "polygon", *FAULTY, status=1, env={"FAULT": "island"})
    assert "--contract one-part no case" in done.stdout


def test_a_module_gets_many_polygons_one_at_a_time():
    fan = "import sys\nn = len(open(sys.argv[1]).readlines())\n"
    fan += "open(sys.argv[2], 'w').writelines(f'0 {i - 1} {i}\\n' for i in range(2, n))"
    dart = [[20, 0], [22, 1], [24, 0], [22, 4]]
    words = ["-a", python_command(fan, "{rings}"), "-d", "in.json", "--contract", "any-edges"]
    Path("in.json").write_text(json.dumps([[SQUARE], [dart[1:] + dart[:1]]]))
    assert compare(*words)[0]["family"] == "polygon"
    Path("in.json").write_text(json.dumps([[SQUARE], [dart]]))
    assert "in polygon 2" in compare(*words, status=1)[0]["detail"]


def test_every_polygon_of_a_map_tile_is_covered():
    files = sorted(SHARED.glob("benchmarks/polygons/*.json"))
    if not files:
        pytest.skip("TINBENCH_TEST_DATA is not set")
    data = [word for file in files for word in ("-d", file)]
    done = tinbench("verify", "--family", "polygon", "-a", "default", *data)
    assert f"passes {len(files)} of {len(files)}" in done.stdout


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[[0, 0], [1, 0],\n[1]]]", ":2: a position has 1 numbers, not 2"),
        ("[[[0, 0], [1, null]]]", ":1: expected a number, but found 'null'"),
        ("[[0, 0], [1, 1]", "but found the end"),
        ("[[0, 0]]\n\n[[1, 1]]", ":3: there is more"),
        ("[1, 2, 3]", "expected a list of [x, y]"),
    ],
)
def test_a_broken_list_is_refused_with_its_line(text, cause):
    Path("in.json").write_text(text)
    assert cause in refusal("info", "in.json")


def test_a_list_of_positions_is_points():
    Path("in.json").write_text("[[1, 2.5, 3], [-4e2, 5, 6]]")
    assert points_of("in.json").tolist() == [[1, 2.5, 3], [-400, 5, 6]]


SCRIPT = """insert 0 0
insert 4 -1  # A kite, whose long diagonal is not Delaunay.
insert 8 0
insert 4 1
insert-segment 0 0 8 0
remove-segment 8 0 0 0
remove 4 1
"""


def test_a_fault_that_a_script_later_hides_is_found_in_its_prefix():
    Path("in.edits").write_text(SCRIPT)
    words = ["--family", "edit", *FAULTY, "-d", "in.edits"]
    env = {"FAULT": "no-flips"}
    assert compare(*words, env=env)[0]["status"] == "ok"
    assert "after operation 6" in tinbench("verify", *words, "-o", "out", status=1, env=env).stdout
    assert Path("out/failures/in.edits").read_text().splitlines()[-1] == "remove-segment 8 0  0 0"
    tinbench("verify", *words, "--contract", "no-segments", env=env)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("remove 9 9", "not present"),
        ("remove 0 0", "on a segment"),
        ("insert-segment 4 -1 4 1", "crosses or overlaps"),
        ("remove-segment 0 0 4 1", "segment is not present"),
        ("insert 1", "takes x y"),
        ("insert 1 nan", "is NaN"),
        ("move 1 1", "expected insert"),
    ],
)
def test_a_script_that_makes_no_sense_is_refused_with_its_line(line, cause):
    Path("in.edits").write_text("\n".join([*SCRIPT.splitlines()[:5], line]))
    said = refusal("verify", "--family", "edit", "-a", "default", "-d", "in.edits")
    assert "in.edits:6:" in said and cause in said


CELLS = """
import numpy as np, shapely
from outside_modules import cells_of
def cells(points, frame):
    xy, owners = shapely.get_coordinates(cells_of(points, frame), return_index=True)
    rows = np.column_stack([owners, xy])
    inner = shapely.box(*frame.ravel()).buffer(-0.2).contains(shapely.points(points)).argmax()
    own = np.flatnonzero(owners == inner)[:-1]
    DAMAGE
    return {"cells": rows}
"""


@pytest.mark.parametrize(
    ("damage", "contract", "cause"),
    [
        ("pass", "exact", ""),
        ("rows[own[1:3]] = rows[own[2:0:-1]]", "exact", "not convex"),
        ("rows[own[1], 1:] = points[inner]", "exact", "not convex"),
        ("rows[own[1]] = rows[own[0]]", "exact", "leaves a gap"),
        ("rows[owners == inner, 1] += 1e-4", "exact", "into cell"),
        ("rows[:, 1:] *= 1.5", "exact", "cell 0"),
        ("rows[0, 0] = 0.5", "exact", "cell of no point"),
        ("rows = rows.astype('f')", "exact", "cell"),
        ("rows = rows.astype('f')", "tolerance=1e-6", ""),
        ("rows[owners == inner, 1] += 1e-3", "tolerance=1e-6", "into cell"),
    ],
)
def test_the_polygons_of_cells_are_judged(damage, contract, cause):
    Path("mine.py").write_text(CELLS.replace("DAMAGE", damage))
    np.savetxt("in.xyz", np.random.default_rng(1).random((60, 2)))
    words = ["--family", "voronoi", "-a", "python:mine.py:cells", "--contract", contract]
    (cell,) = compare(*words, "-d", "in.xyz", status=int(cause != ""))
    assert cause in cell.get("detail", "")
