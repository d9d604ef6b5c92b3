"""Faults that once passed with exit status 0, each of a whole kind."""

import json
import subprocess
import time
from collections import Counter
from pathlib import Path

import pytest
from support import PROGRAM, ROOT, as_json, compare, python_command, refusal, results, tinbench

YARD = (
    "8 2 0 0\n1 0 0\n2 9 0\n3 9 9\n4 0 9\n5 3 3\n6 6 3\n7 6 6\n8 3 6\n"
    "4 0\n1 5 6\n2 6 7\n3 7 8\n4 8 5\n1\n1 4 5\n"
)


def write_off(points, triangles):
    lines = ["OFF", f"{len(points)} {len(triangles)} 0"]
    lines += [f"{x} {y} 0" for x, y in points] + [f"3 {a} {b} {c}" for a, b, c in triangles]
    Path("a.off").write_text("\n".join(lines) + "\n")


@pytest.mark.parametrize(
    "points",
    [
        [(0, 0), (4, 0), (0, 4), (1, 1), (5, 1), (1, 5)],
        [(0, 0), (9, 0), (0, 9), (1, 1), (2, 1), (1, 2)],
        [(0, 0), (4, 0), (2, 2), (2, 0), (2, -2), (4, -1)],
    ],
    ids=["crossing", "nested", "T-junction"],
)
def test_a_partial_mesh_may_not_overlap_or_touch_an_edge(points):
    write_off(points, [(0, 1, 2), (3, 4, 5)])
    tinbench("verify", "a.off", "--partial", status=1)
    write_off(points[:3] + [(x + 20, y) for x, y in points[3:]], [(0, 1, 2), (3, 4, 5)])
    assert "% of the hull" in tinbench("verify", "a.off", "--partial").stdout


def test_no_contract_excuses_an_empty_answer_and_coverage_is_shown():
    words = ["-d", "grid:9", "--contract", "trimmed,any-edges"]
    empty = python_command("import sys; open(sys.argv[2], 'w')")
    assert "passes 0 of 1" in tinbench("verify", "-a", empty, *words, status=1).stdout
    one = python_command("import sys; open(sys.argv[2], 'w').write('0 1 3')")
    assert "as little as 12.5% of the hull" in tinbench("verify", "-a", one, *words).stdout


@pytest.mark.parametrize("family", ["constrain", "conform", "refine"])
def test_segments_and_holes_reach_modules_and_judges(family):
    Path("yard.poly").write_text(YARD)
    Path("mine.py").write_text(
        "def f(points, segments, *angle, holes, job):\n"
        "    assert len(segments) >= 4 and holes.tolist() == [[4, 5]]\n"
        "    return job.stand_in()\n"
    )
    cells = compare(
        "--family",
        family,
        "-a",
        "default,cgal,python:mine.py:f",
        "-d",
        "yard.poly",
        env={"TINBENCH_PYTHON": str(ROOT / "build/venv/bin/python")},
    )
    assert [(cell["status"], cell.get("detail")) for cell in cells] == [("ok", None)] * 3
    if family == "constrain":
        assert cells[0]["metrics"]["mesh.triangles"] == 8


def test_a_saved_failure_keeps_its_holes_and_what_is_not_used_is_named():
    Path("yard.poly").write_text(YARD)
    wrong = python_command("import sys; open(sys.argv[2], 'w').write('0 1 2')")
    tinbench(
        "verify", "--family", "constrain", "-a", wrong, "-d", "yard.poly", "-o", "out", status=1
    )
    assert as_json("info", "out/failures/yard.poly")["holes"] == 1
    said = tinbench("verify", "-a", "default", "-d", "yard.poly").stderr
    assert "4 segments are not used" in said and "1 holes are not used" in said


@pytest.mark.parametrize(
    "family", sorted({module["family"] for module in as_json("list")["modules"]})
)
def test_the_default_module_passes_its_scorecard_and_the_fuzzer(family):
    tinbench("verify", "--family", family, "-a", "default", "-o", "out")
    cells = results()["cells"]
    assert Counter(cell["status"] for cell in cells)["ok"] > 25
    for cell in cells:
        assert cell["status"] != "refused" or "no representable point" in cell["detail"]
    tinbench("fuzz", "--family", family, "-a", "default", "--cases", 300)


def test_sibsons_smooth_form_between_points_an_ulp_apart():
    tinbench("fuzz", "--family", "interpolate", "-a", "sibson-c1", "--seed", 2, "--cases", 300)
    tinbench(
        "verify",
        "--family",
        "interpolate",
        "-a",
        "sibson-c1",
        "-d",
        ROOT / "tests/samples/ulp-neighbours.case",
    )


def test_large_inputs_find_a_fault_that_small_ones_miss():
    Path("mine.py").write_text(
        "def f(points, *, job):\n"
        "    triangles = job.stand_in()['triangles']\n"
        "    return triangles[1:] if len(points) > 1600 else triangles\n"
    )
    words = ["fuzz", "-a", "python:mine.py:f", "-o", "out"]
    python = {"TINBENCH_PYTHON": str(ROOT / "build/venv/bin/python")}
    tinbench(*words, "--cases", 200, env=python)
    tinbench(*words, "--size", "4k", "--time", 1, "--timeout", 1, status=1, env=python)
    assert 1600 < results()["cells"][0]["points"] < 1900


def test_a_process_that_it_did_not_start_lives_on():
    command = (
        f"exec {PROGRAM} compare -a default -d uniform:500 --rounds 1 > >(tee log; touch done)"
    )
    assert subprocess.run(["bash", "-c", command], capture_output=True).returncode == 0
    assert "uniform:500" in Path("log").read_text() and Path("done").exists()


def test_a_plug_in_that_hangs_as_it_loads_is_waited_for_once():
    Path("hang.c").write_text(
        "#include <stdio.h>\n#include <unistd.h>\n"
        '__attribute__((constructor)) void hang(void) { fclose(fopen("loaded", "w")); pause(); }\n'
    )
    subprocess.run(["cc", "-shared", "-fPIC", "hang.c", "-o", "hang.so"], check=True)
    started = time.time()
    done = tinbench("verify", "-a", "plugin:./hang.so", "--timeout", 1, "--json", status=1)
    assert {cell["detail"] for cell in json.loads(done.stdout)["cells"]} == {
        "it did not load within 2 s"
    }
    assert Path("loaded").stat().st_mtime < started + 2


def test_a_failed_write_names_standard_output():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [PROGRAM, "convert", "uniform:9k", "-o", "-"],
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert (done.returncode, "standard output: cannot write" in done.stderr) == (2, True)


def test_a_fraction_for_a_count_is_refused():
    assert "s must be a whole number" in refusal(
        "grid", "uniform:99", "-m", "terranni:s=2.9", "-o", "a.tif"
    )


def test_all_code_on_a_clock_has_the_flags_that_results_record():
    entries = json.loads((PROGRAM.parent / "compile_commands.json").read_text())
    levels = {}
    for entry in entries:
        if "/Unity/" in entry["file"] and "/tests/" not in entry["file"]:
            level = [word for word in entry["command"].split() if word.startswith("-O")][-1]
            levels |= dict.fromkeys(Path(entry["file"]).read_text().split('"')[1::2], level)
    timed = [
        "algorithms/",
        "oracles/",
        "harness/families/",
        "harness/plugin/",
        "harness/worker/",
        "terrain/grid",
        "terrain/methods/",
    ]
    for folder in timed:
        assert {level for file, level in levels.items() if file.startswith(f"{ROOT}/{folder}")} == {
            "-O3"
        }
