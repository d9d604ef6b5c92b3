import json
import shlex
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import pytest
from support import FAULTY, FAULTY_CDT, ROOT, compare, python_command, refusal, results, tinbench

KITE = "OFF\n4 2 0\n-1 0 0\n0 -1 0\n1 0 0\n0 {} 0\n3 0 1 2\n3 0 2 3\n"


@pytest.mark.parametrize(
    ("weakness", "contract"),
    [
        ("float32", "float32"),
        ("int32", "int32"),
        ("repeat", "no-repeats"),
        ("super-triangle", "partial-hull"),
        ("near-duplicate", "tolerance=1e-15"),
        ("float", "tolerance=1e-17"),
        ("float32,repeat,super-triangle", "float32,no-repeats,partial-hull"),
    ],
)
def test_a_library_passes_by_its_contract_unless_it_has_a_real_fault(weakness, contract):
    env = {"FAULT": weakness}
    assert (
        f"With --contract {contract} no"
        in tinbench("verify", "-a", FAULTY, status=1, env=env).stdout
    )
    scorecard = tinbench(
        "verify", "-a", FAULTY, "--contract", contract, "-o", "out", env=env
    ).stdout
    assert "passes 39 of 39" in scorecard and f"Contract: {contract}." in scorecard
    for name in ("report.html", "report.md", "junit.xml", "results.csv"):
        assert contract in Path("out", name).read_text().replace("\\", "")
    tinbench("verify", "-a", FAULTY, env=env | {"CONTRACT": contract})
    for fault in ("hole", "high-degree"):
        broken = {"FAULT": f"{weakness},{fault}"}
        done = tinbench("verify", "-a", FAULTY, "--contract", contract, status=1, env=broken)
        assert "No contract explains" in done.stdout


@pytest.mark.parametrize(
    ("weakness", "contract"),
    [
        ("float32", "float32"),
        ("int32", "int32"),
        ("repeat", "no-repeats"),
        ("super-triangle", "partial-hull"),
    ],
)
def test_the_fuzzer_keeps_to_the_contract(weakness, contract):
    words = ["fuzz", "-a", FAULTY, "--cases", 800]
    tinbench(*words, status=1, env={"FAULT": weakness})
    assert contract in tinbench(*words, "--contract", contract, env={"FAULT": weakness}).stdout


@pytest.mark.parametrize("contract", ["float32", "int32,no-repeats"])
def test_rounding_leaves_no_segments_that_cross(contract):
    module = ["-a", FAULTY_CDT, "--family", "constrain", "--contract", contract]
    tinbench("verify", *module)
    tinbench("fuzz", *module, "--cases", 800)


def test_a_declared_number_type_is_every_modules_but_allowances_are_its_own():
    env = {"FAULT": "float32", "CONTRACT": "float32,partial-hull"}
    mine, cgal = compare("-a", f"{FAULTY},cgal", "-d", "lidar:3k", env=env)
    assert (mine["contract"], cgal["contract"]) == ("float32,partial-hull", "float32")
    assert mine["points"] == cgal["points"] < 3000 and mine["status"] == "ok"
    gate = ["twin", FAULTY, "default", "-d", "lidar:500", "--threshold", "1e6", "-o", "out"]
    assert "float32,partial-hull" in tinbench(*gate, env=env).stdout
    tinbench(*gate[:1], "default", FAULTY, *gate[3:], status=1, env={"FAULT": "float32"})
    assert "no term" in refusal("verify", "-a", FAULTY, env={"CONTRACT": "float16"})
    assert "no term" in refusal("verify", "-a", FAULTY, "--contract", "sloppy")


def test_a_study_takes_a_contract():
    experiment = {"algorithms": [FAULTY], "data": ["lidar:500"], "contract": ["no-repeats"]}
    Path("s.json").write_text(json.dumps({"contract": "float32", "experiments": [experiment]}))
    (cell,) = compare("--study", "s.json", env={"FAULT": "float32"})
    assert (cell["status"], cell["contract"]) == ("ok", "float32,no-repeats")


def test_the_tolerance_is_a_fraction_of_the_extent():
    Path("kite.off").write_text(
        KITE.format(1 - 2e-6)
    )  # 2e-6 inside the unit circle, which is 2 wide.
    done = tinbench("verify", "kite.off", "--contract", "tolerance=1.01e-6", "--json")
    allowed = json.loads(done.stdout)["allowed"]
    assert allowed == {"in-circle_violations": 1, "largest": pytest.approx(1e-6, rel=1e-4)}
    tinbench("verify", "kite.off", "--contract", "tolerance=0.99e-6", status=1)


@pytest.mark.parametrize(
    ("dropped", "status"),
    [
        (lambda x, y: y.max() <= 1, 0),
        (lambda x, y: (x.min() == 4) & (y.min() == 4), 1),  # A hole.
        (lambda x, y: (x.min() == 4) & (y.max() <= 5), 1),  # A notch that goes deep.
        (lambda x, y: True, 1),
    ],
    ids=["rim", "hole", "notch", "all"],
)
def test_only_triangles_along_the_hull_may_be_missing(dropped, status):
    tinbench("triangulate", "grid:100", "-o", "whole.off")
    lines = Path("whole.off").read_text().splitlines()[2:]
    points = np.loadtxt(lines[:100])
    faces = [f for f in lines[100:] if not dropped(*points[np.array(f.split()[1:], int), :2].T)]
    Path("part.off").write_text("\n".join([f"OFF\n100 {len(faces)} 0", *lines[:100], *faces, ""]))
    tinbench("verify", "part.off", status=1)
    tinbench("verify", "part.off", "--contract", "partial-hull", status=status)


def test_a_lone_triangle_must_still_have_an_empty_circle():
    Path("half.off").write_text(KITE.format(0.5).replace("4 2", "4 1").replace("3 0 2 3\n", ""))
    assert (
        "empty circle"
        in tinbench("verify", "half.off", "--contract", "partial-hull", status=1).stdout
    )


def test_refusing_is_neither_wrong_nor_a_crash():
    done = tinbench("verify", "-a", FAULTY, "-o", "out", env={"FAULT": "refuse"})
    assert "passes 35 of 39 cases, and refuses 4" in done.stdout and "span no area" in done.stdout
    assert len(xml.parse("out/junit.xml").findall(".//skipped")) == 4
    assert "refused" in tinbench("report", "out").stdout
    assert (
        "refused" in tinbench("fuzz", "-a", FAULTY, "--cases", 300, env={"FAULT": "refuse"}).stdout
    )
    for command in (["verify"], ["fuzz", "--cases", 9]):
        tinbench(*command, "-a", FAULTY, status=4, env={"FAULT": "refuse-all"})
    (cell,) = compare("-a", FAULTY, "-d", "uniform:9", status=4, env={"FAULT": "negative"})
    assert cell["status"] == "crashed"
    script = "import sys\nopen(sys.argv[2], 'w').write('# refused too few points\\n')\nsys.exit(1)"
    (cell,) = compare("-a", python_command(script), "-d", "uniform:9")
    assert (cell["status"], cell["detail"]) == ("refused", "too few points")


def test_a_baseline_fails_only_what_passed_and_lists_what_is_fixed():
    tinbench("verify", "-a", FAULTY, "-o", "known", status=1, env={"FAULT": "float,repeat"})
    ratchet = ["verify", "-a", FAULTY, "--baseline", "known/results.json"]
    tinbench(*ratchet, "-o", "out", env={"FAULT": "float,repeat"})
    assert not xml.parse("out/junit.xml").findall(".//failure")
    assert "Newly fixed: one-position" in tinbench(*ratchet, env={"FAULT": "float"}).stdout
    for fault in ("hole", "refuse", "crash"):
        done = tinbench(*ratchet, "-o", "known", status=1, env={"FAULT": f"float,repeat,{fault}"})
        assert "Passed in the baseline, but not now" in done.stdout
    assert "in common" in refusal(*ratchet, "-d", "uniform:9")


def test_scipy_gets_a_green_gate_that_one_new_fault_turns_red():
    Path("mine.py").write_text(
        "import os, scipy.spatial\n"
        "def run(points):\n"
        "    triangles = scipy.spatial.Delaunay(points).simplices\n"
        "    return triangles[len(points) == 144 and 'FAULT' in os.environ :]\n"
    )
    env = {"PYTHONPATH": f"{ROOT}/build/package:.", "TINBENCH_PYTHON": sys.executable}
    tinbench("verify", "-a", "python:mine:run", "-o", "known", status=1, env=env)
    gate = ["verify", "-a", "python:mine:run", "--baseline", "known/results.json"]
    tinbench(*gate, env=env)
    assert "not now: unit-grid." in tinbench(*gate, status=1, env=env | {"FAULT": "1"}).stdout


@pytest.mark.parametrize(
    "line",
    [
        "verify -a default -d grid:9 --added-points",
        "verify m.off --timeout 5",
        "fuzz -a default -d grid:9 --seed 3",
        "twin cgal cgal -d grid:9 --threshold 1e6 --build make",
        "twin cgal cgal -d grid:9 --threshold 1e6 --filter x",
        "compare -a cgal -d grid:9 --rounds 1 --threads 2",
        "triangulate grid:9 -o a.off --binary",
        "triangulate grid:9 -o a.off --timeout 5",
        "volume grid:9 --level 0 --cell 1",
        "contour franke:99 --levels 1 -o a.svg --offset 2",
        "grid grid:9 -o a.tif --time-step 2",
    ],
)
def test_a_flag_that_cannot_take_effect_is_warned_of(line):
    Path("m.off").write_text(KITE.format(2))
    words = shlex.split(line)
    flag = [word for word in words if word.startswith("--")][-1]
    assert f"warning: {flag} has no effect" in tinbench(*words).stderr
    assert "no effect" not in tinbench(*words[: words.index(flag)]).stderr


def test_flags_of_one_kind_of_verify_take_effect_in_the_other():
    tinbench("verify", "-a", FAULTY, "--partial", env={"FAULT": "hole"})
    tinbench("verify", "-a", FAULTY, "--any-edges", env={"FAULT": "epsilon"})
    assert json.loads(
        tinbench("verify", "-a", "default", "-d", "grid:9", "--json", "-o", "o").stdout
    )
    Path("kite.off").write_text(KITE.format(0.5))
    tinbench("verify", "kite.off", "-o", "out", status=1)
    assert "empty circle" in Path("out/report.html").read_text()
    assert results()["cells"][0]["status"] == "wrong"
