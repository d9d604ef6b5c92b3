"""A family that is one file reaches every command, and users' code, with no other edit."""

import json
import shlex
import sys
from pathlib import Path

import pytest
import support
from support import BUILD, ROOT, compare, refusal, tinbench

PLUGIN = f"plugin:{BUILD}/tests/toy.so"
FAULT = {"TOY_FAULT": "1"}


@pytest.fixture(autouse=True)
def program_with_the_toy(monkeypatch):
    monkeypatch.setattr(support, "PROGRAM", BUILD / "tests/tinbench_with_toy")


def test_it_is_listed_and_compared():
    assert "yours reads         weights, as {weights}" in tinbench("list").stdout
    Path("mine.py").write_text(
        "def f(points, weights, queries):\n"
        "    return (weights * ((queries[:, None] - points) ** 2).sum(axis=2)).argmax(axis=1)\n"
    )
    modules = f"scan,scan:stride=50,{PLUGIN},python:mine.py:f"
    cells = compare(
        "--family", "farthest", "-a", modules, status=1, env={"TINBENCH_PYTHON": sys.executable}
    )
    assert [cell["status"] for cell in cells] == ["ok", "wrong", "ok", "ok"]
    assert "stride must be a whole number from 1 to 100" in refusal(
        "compare", "-a", "scan:stride=0"
    )


def test_it_has_a_scorecard():
    assert "passes 2 of 2" in tinbench("verify", "--family", "farthest", "-a", PLUGIN).stdout
    assert (
        "passes 1 of 2"
        in tinbench("verify", "--family", "farthest", "-a", PLUGIN, status=1, env=FAULT).stdout
    )


def test_its_own_arrays_are_shrunk_saved_and_replayed():
    tinbench("fuzz", "-a", "scan", "--cases", 50)
    tinbench("fuzz", "--family", "farthest", "-a", PLUGIN, "-o", "out", status=1, env=FAULT)
    arrays = json.loads(Path("out/failure.case").read_text())["arrays"]
    assert {name: len(numbers) for name, numbers in arrays.items()} == {
        "points": 4,
        "weights": 2,
        "queries": 2,
    }
    replay = shlex.split(Path("out/replay.txt").read_text())[1:]
    tinbench(*replay, status=1, env=FAULT)
    tinbench(*replay)


def test_a_saved_case_of_format_1_opens_and_a_damaged_one_is_refused():
    sample = ROOT / "tests/samples/format-1.case"
    tinbench("verify", "--family", "interpolate", "-a", "default", "-d", sample)
    assert "family 'interpolate'" in refusal("verify", "-a", "scan", "-d", sample)
    case = json.loads(sample.read_text())
    for arrays, cause in [
        ({"heights": [1]}, "an item for each point"),
        ({"points": [0, 1, 2]}, "2 numbers for each item"),
        ({"queries": [0, None]}, "must be numbers"),
        ({"colours": []}, "no array 'colours'"),
    ]:
        Path("bad.case").write_text(json.dumps(case | {"arrays": case["arrays"] | arrays}))
        assert cause in refusal(
            "verify", "--family", "interpolate", "-a", "default", "-d", "bad.case"
        )
