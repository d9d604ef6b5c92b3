import csv
import json
import signal
import subprocess
import time
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest
from support import (
    FAULTY,
    PROGRAM,
    ROOT,
    SHARED,
    as_json,
    catalogue,
    compare,
    refusal,
    results,
    tinbench,
)


def test_the_plain_command_stops_timing_a_slow_module_after_two_seconds():
    tinbench("compare", "-o", "out")
    timed = [cell["seconds"] for cell in results()["cells"] if cell["status"] == "ok"]
    assert len(timed) >= 28
    for seconds in timed:
        assert len(seconds) == next((n for n in range(3, 7) if sum(seconds[:n]) > 2), 7)


def test_a_run_writes_results_and_a_report_made_from_them_alone():
    cells = compare("-d", "uniform:2k", "-d", "grid:900")
    assert {"processor", "compiler", "flags", "cgal", "qhull", "commit"} <= set(
        results()["machine"]
    )
    assert all(
        c["status"] == "ok" and len(c["seconds"]) == 2 and c["peak_bytes"] > 0 for c in cells
    )
    ours = next(c for c in cells if c["algorithm"] == "lawson" and c["dataset"] == "grid:900")
    assert ours["agreement"] == {"cgal": "identical", "qhull": "differs only in ties"}
    assert ours["metrics"]["mesh.triangles"] == 2 * 29 * 29
    assert ours["metrics"]["count.flips"] > 0

    tinbench("report", "out/results.json", "-o", "again")
    page = Path("out/report.html").read_text()
    assert Path("again/report.html").read_text() == page
    assert 'src="http' not in page and page.count("<script") == 1
    assert xml.parse("out/speed.svg").getroot().tag.endswith("svg")
    assert len(list(csv.DictReader(Path("out/results.csv").read_text().splitlines()))) == len(cells)
    assert len(xml.parse("out/junit.xml").findall(".//testcase")) == len(cells)


@pytest.mark.parametrize("sample", sorted((ROOT / "tests/samples").glob("*.json*")), ids=str)
def test_stored_samples_of_every_format_version_still_render(sample):
    tinbench("report", sample, "-o", "page.html")
    assert "lawson" in Path("page.html").read_text()


def test_names_stay_text():
    name = '<img src=x onerror="a">|=,.xyz'
    Path(name).write_text("0 0\n1 0\n0 1\n")
    compare("-a", "default", "-d", name)
    assert "<img src=x" not in Path("out/report.html").read_text()
    assert "<img" not in Path("out/report.md").read_text()
    assert xml.parse("out/junit.xml").find(".//testcase").get("name") == name
    assert next(csv.DictReader(Path("out/results.csv").read_text().splitlines()))["dataset"] == name


def test_a_wrong_inexact_peer_is_shown_but_does_not_fail_the_run():
    Path("close.xyz").write_text("0 0\n1 0\n1 1\n0 1\n0.5 0.5\n0.5000000000000001 0.5\n")
    ours, qhull = compare("-a", "default,qhull", "-d", "close.xyz")
    assert (ours["status"], qhull["status"], qhull["seconds"]) == ("ok", "wrong", [])


def test_sizes_fit_an_exponent_and_skip_what_would_pass_the_limit():
    cells = compare("-a", "bourke", "-d", "uniform", "--sizes", "100,300,10m", "--timeout", 5)
    assert [c["status"] for c in cells] == ["ok", "ok", "skipped"]
    assert "time limit" in cells[2]["detail"]
    assert results()["fits"][0]["label"] == "bourke"


def test_sizes_take_subsets_of_files():
    tinbench("convert", "lidar:500", "-o", "points.xyz")
    cells = compare("-a", "default", "-d", "points.xyz", "--sizes", "100,400,1k,2k")
    assert [c["points"] for c in cells] == [100, 400, 500]


def test_grid_tin_skips_scattered_points_unless_they_are_resampled():
    (skipped,) = compare("-a", "grid-tin", "-d", "herva:1k")
    assert skipped["status"] == "skipped" and "not a regular grid" in skipped["detail"]
    (resampled,) = compare("-a", "grid-tin", "-d", "herva:1k", "--cell", 10)
    assert (resampled["status"], resampled["points"]) == ("ok", 100)


def test_fill_closes_a_gap_in_a_grid():
    Path("gap.xyz").write_text(
        "".join(f"{x} {y} {x + 2 * y}\n" for x in range(3) for y in range(3) if (x, y) != (1, 1))
    )
    tinbench("triangulate", "gap.xyz", "-a", "grid-tin", "--fill", "-o", "mesh.off")
    assert "9 8 0" in Path("mesh.off").read_text() and "\n1 1 3\n" in Path("mesh.off").read_text()


def test_threads_apply_to_the_modules_that_can_use_them():
    cells = compare("-a", "default,cgal", "-d", "uniform:1k", "--threads", "1,3")
    assert [(c["algorithm"], c["threads"]) for c in cells] == [
        ("default", 1),
        ("default", 3),
        ("cgal", 1),
    ]


def test_a_study_tests_its_claims():
    probe = {"algorithm": "default", "dataset": "herva:1k", "measure": "mesh.triangles"}
    claims = [{"claim": "few", "of": probe, "at_most": limit} for limit in (1598, 1597)]
    study = {"experiments": [{"algorithms": ["default"], "data": ["herva:1k"]}], "claims": claims}
    Path("study.json").write_text(json.dumps(study))
    compare("--study", "study.json")
    assert [claim["verdict"] for claim in results()["claims"]] == ["held", "not held"]
    Path("study.json").write_text('{"experiments": [{"dataset": []}]}')
    assert "unknown key 'dataset'" in refusal("compare", "--study", "study.json")


def test_ctrl_c_keeps_the_finished_cells():
    Path("stall.sh").write_text(
        '[ "$(wc -l < "$1")" = 2 ] && exec touch "$2"\ntouch stalled\nsleep 60\n'
    )
    words = [
        "compare",
        "-a",
        "cmd:sh stall.sh {in} {out}",
        "-d",
        "uniform:2",
        "-d",
        "uniform:9",
        "-o",
        "out",
    ]
    with subprocess.Popen([PROGRAM, *words]) as running:
        while not Path("stalled").exists() and running.poll() is None:
            time.sleep(0.02)
        running.send_signal(signal.SIGINT)
    assert running.returncode == 4
    assert results()["interrupted"] and [c["dataset"] for c in results()["cells"]] == ["uniform:2"]


def test_a_result_that_turns_wrong_later_loses_its_times():
    (cell,) = compare("-a", FAULTY, "-d", "uniform:99", status=1, env={"FAULT": "later"})
    assert (cell["status"], cell["seconds"]) == ("wrong", [])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("compare -a nope", "no module 'nope'"),
        ("compare -d missing.xyz", "missing.xyz: cannot open"),
        ("compare --threads 0", "thread count"),
        ("triangulate uniform:9 -o mesh.docx", "must end in"),
        ("frobnicate", "no command"),
    ],
)
def test_bad_usage_is_named(words, cause):
    assert cause in refusal(*words.split())


def test_every_command_has_help_with_examples():
    lines = tinbench("--help").stdout.splitlines()
    commands = [line.split()[0] for line in lines if line.startswith("  ")]
    assert len(commands) >= 9
    for command in commands:
        assert f"Examples:\n  tinbench {command}" in tinbench(command, "--help").stdout


@pytest.mark.parametrize(
    ("name", "columns"), [row[1:] for row in catalogue("hard") if row[1].endswith(".xyz")]
)
def test_every_delaunay_module_is_right_on_the_hard_files(name, columns):
    modules = [
        m["name"]
        for m in as_json("list")["modules"]
        if m["family"] == "triangulate"
        and "delaunay" in m["traits"]
        and "inexact" not in m["traits"]
    ]
    for cell in compare("-a", ",".join(modules), "-d", SHARED / "hard" / name):
        assert (cell["status"], cell["points"]) == ("ok", int(columns[1]))
        assert cell.get("metrics", {}).get("mesh.triangles", 0) == int(columns[3])
        assert cell.get("agreement", {}).get("cgal", "identical") == "identical"
