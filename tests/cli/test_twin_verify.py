"""`twin --verify` on the planted faults, and `bisect` on a saved case."""

import shutil
import sys
from pathlib import Path

import pytest
from repositories import git
from support import BUILD, results, tinbench
from test_planted_faults import CONSTRAINED, PLAIN
from test_shape_families import FAULTS as SHAPES

PLANTED = [("faulty", "triangulate", fault) for fault in PLAIN]
PLANTED += [("faulty_cdt", "constrain", fault) for fault in CONSTRAINED]
PLANTED += [("faulty_shapes", name, fault) for name in SHAPES for fault in SHAPES[name].split()]
QUICK = ["-d", "uniform:5", "--time", 0.01, "--threshold", "1000000%", "-o", "out"]


def copy_of(plugin, fault):
    return "plugin:" + shutil.copy(BUILD / f"tests/{plugin}.so", f"mine+{fault}.so")


def verdicts():
    return {case["name"]: case["verdict"] for case in results()["twin"]["cases"]}


@pytest.mark.parametrize(("plugin", "family", "fault"), PLANTED, ids=[row[2] for row in PLANTED])
def test_only_the_side_with_the_new_fault_fails(plugin, family, fault):
    right, faulty = copy_of(plugin, ""), copy_of(plugin, fault)
    words = ["--verify", "--family", family, "--timeout", 1, "--search-time", 0.2, *QUICK]
    tinbench("twin", right, faulty, *words, status=1)
    assert verdicts() == {"the scorecard": "wrong"}
    assert min(cell["points"] for cell in results()["cells"]) <= 40
    assert list(Path("out/failures").glob("failure*_test.cpp"))
    tinbench("twin", faulty, faulty, *words)
    assert verdicts()["the scorecard"] == "passed"
    tinbench("twin", faulty, right, *words)


RARE = """
def base(points, *, job): return job.stand_in()
def head(points, *, job): return [] if len(points) == 11 else job.stand_in()
"""


def test_the_search_finds_what_the_scorecard_lacks():
    Path("mine.py").write_text(RARE)
    sides = ["python:mine.py:base", "python:mine.py:head"]
    tinbench("twin", *sides, "--verify", *QUICK, status=1, env={"TINBENCH_PYTHON": sys.executable})
    assert verdicts() == {"the scorecard": "passed", "the search": "wrong"}


def test_saved_cases_gate_a_head_and_lead_a_bisection():
    tinbench("fuzz", "-a", copy_of("faulty", "repeat"), "-o", "saved", status=1)
    sides = [copy_of("faulty", "crash"), copy_of("faulty", "repeat")]
    tinbench("twin", *sides, *QUICK)
    tinbench("twin", *sides, *QUICK, "--cases", "saved", status=1)
    assert verdicts() == {"saved/failure.xyz": "wrong"}

    git("init", "-q")
    for number, fault in enumerate(["", "", "float", "float", "repeat", "repeat", "repeat"]):
        Path("fault").write_text(fault)
        git("add", "fault")
        git("commit", "--allow-empty", "-qm", f"change {number}")
    build = f"cp {BUILD}/tests/faulty.so +$(cat fault).so && ln -s +*.so mine.so"
    words = ["--build", build, "--artefact", "mine.so", "--cases", "saved/failure.xyz"]
    assert "(change 4)" in tinbench("bisect", "HEAD~6", "HEAD", *words, status=1).stdout
