"""Sweeps, users' parameters, reproduction, merging, and files for a paper."""

import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from support import BUILD, PROGRAM, ROOT, compare, points_of, refusal, results, tinbench

ONE_TRIANGLE = "0 0\n1 0\n0 1\n"
# It reports a time of a * b seconds.
TIMED = """cmd:sh -c 'printf "0 1 2\\n# seconds %s\\n# count sum %s\\n" $(({a} * {b})) $(({a} + {b})) > $1' sh {out}"""  # noqa: E501

SHIFTED = """
import numpy as np
def plane(points, queries, shift=0.0, *, job, unused="x"):
    job.count("calls made", 1)
    return queries @ [0.5, 0.25] + 1 + shift
def plain(points, queries):
    return queries @ [0.5, 0.25] + 1
def noisy(points, queries, seed=0):
    wave = np.sin(queries @ np.random.default_rng(seed).normal(0, 1e4, 2))
    return queries @ [0.5, 0.25] + 1 + wave
"""
PYTHON = {"TINBENCH_PYTHON": sys.executable}


def table(name, folder="out"):
    return list(csv.DictReader(Path(folder, "tables", name + ".csv").read_text().splitlines()))


def test_a_sweep_runs_every_combination_and_finds_each_effect():
    Path("t.xyz").write_text(ONE_TRIANGLE)
    cells = compare("-a", TIMED, "-d", "t.xyz", "--sweep", "a=2,6,1", "--sweep", "b=4,2")
    assert [cell["metrics"]["count.sum"] for cell in cells] == [6, 4, 10, 8, 5, 3]
    assert cells[3]["options"] == {"a": "6", "b": "2"} and len(cells[3]["cpu_seconds"]) == 2
    effects = {row["Choice"]: float(row["Time"]) for row in table("effect-of-each-option")}
    assert effects == {"a=6": 3, "a=1": 0.5, "b=2": 0.5}
    (winner,) = table("winners")
    assert (winner["Winner"], winner["Score"]) == ("a=1, b=2", "2")


def test_a_winner_is_scored_on_data_that_did_not_pick_it():
    # Each variant is quick on the dataset of its own number, and so on no other.
    script = 'printf "0 1 2\\n# seconds %s\\n" $(grep -q "^$1 " $2 && echo 1 || echo 9) > $3'
    Path("m.sh").write_text(script)
    for size in (2, 3):
        Path(f"{size}.xyz").write_text(f"0 0\n{size} 0\n0 1\n")
    compare("-a", "cmd:sh m.sh {k} {in} {out}", "-d", "2.xyz", "3.xyz", "--sweep", "k=2,3")
    assert [(row["Winner"], row["Score"]) for row in table("winners")] == [
        ("k=3", "9"),
        ("k=2", "9"),
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-a", "lawson", "--sweep", "walk=jump"], "no module has an option 'walk'"),
        (["-a", "lawson", "--sweep", "order=x,up"], "order must be one of"),
        (["-a", "lawson", "--sweep", "order"], "NAME=V1,V2"),
        (["-a", "lawson", "--sweep", "order=x", "--sweep", "order=input"], "swept twice"),
        (["-a", "cmd:k=1:true {out}"], "the command has no {k}"),
    ],
)
def test_a_bad_sweep_is_refused(words, cause):
    assert cause in refusal("compare", "-d", "uniform:9", *words)


def test_inexact_choices_are_shown_and_fail_no_run():
    words = ["-a", "incremental", "-d", "rotated-grid:900", "--sweep", "kernel=filtered,doubles"]
    exact, rounded = compare(*words)
    assert exact["status"] == "ok" and exact["exact"] and exact["options"]["walk"] == "stochastic"
    assert rounded["status"] == "wrong" and not rounded["exact"]
    assert "Every variant with kernel=doubles failed" in Path("out/report.md").read_text()


def test_a_keyword_goes_only_to_the_functions_that_take_it():
    Path("m.py").write_text(SHIFTED)
    words = ["--family", "interpolate", "-a", "python:m.py:plane", "python:m.py:plain", "facet"]
    cells = compare(*words, "-d", "plane:99", "--sweep", "shift=1,0.25", "--seeds", 2, env=PYTHON)
    assert [round(cell["metrics"]["error.rmse"], 9) for cell in cells] == [1, 0.25, 0, 0]
    assert cells[0]["metrics"]["count.calls_made"] == 1
    assert table("effect-of-each-option")[0]["Error"] == "0.25"
    assert "'size'" in refusal("compare", *words[:3], "python:size=1:m.py:plane", env=PYTHON)


def test_a_plugin_reads_its_parameters_and_so_do_its_exported_tests():
    Path("p.cpp").write_text("""#include <tinbench_plugin.h>
int64_t tinbench_triangulate(const tinbench_job* job) {
  job->count(job, "size", job->number(job, "size", 7));
  return job->word(job, "mode", "right")[0] == 'w' ? 0 : job->stand_in(job);
}""")
    flags = ["-shared", "-fPIC", f"-I{ROOT}/harness/plugin"]
    subprocess.run(["c++", *flags, "p.cpp", "-o", "p.so"], check=True)
    cells = compare("-a", "plugin:p.so", "-d", "uniform:9", "--sweep", "size=1,2.5")
    assert [cell["metrics"]["count.size"] for cell in cells] == [1, 2.5]
    (cell,) = compare("-a", "plugin:sise=1:p.so", "-d", "uniform:9")
    assert cell["metrics"]["count.size"] == 7 and "never asked for" in cell["detail"]
    assert "must be a number" in refusal("compare", "-a", "plugin:size=big:p.so", "-d", "uniform:9")

    tinbench("fuzz", "-a", "plugin:mode=wrong:p.so", "-o", "found", status=1)
    subprocess.run(["c++", *Path("found").glob("*_test.cpp"), "./p.so", "-o", "t"], check=True)
    for command in (["./t"], [sys.executable, *Path("found").glob("*_test.py")]):
        assert subprocess.run(command, capture_output=True).returncode == 1


def test_tuning_on_noise_shows_no_gain_on_points_that_did_not_pick_it():
    Path("m.py").write_text(SHIFTED)
    sweep = "seed=" + ",".join(map(str, range(8, 16)))
    words = ["-m", "python:m.py:noisy", "-d", "plane:60", "--checks", 64, "--sweep", sweep]
    tinbench("accuracy", *words, "--sizes", 60, "-o", "out", env=PYTHON)
    metrics = [cell["metrics"] for cell in results()["cells"]]
    (winner,) = (each for each in metrics if "tuned.rmse" in each)
    assert winner["error.rmse"] == min(each["error.rmse"] for each in metrics)
    assert winner["tuned.rmse"] > winner["error.rmse"]
    assert winner["tuned.rmse"] == pytest.approx(np.sqrt(0.5), rel=0.15)
    effect = table("plane-60-effect-of-each-option")[0]
    ratio = metrics[1]["error.rmse"] / metrics[0]["error.rmse"]
    assert float(effect["Error low"]) < ratio < float(effect["Error high"])
    assert float(effect["Error"]) == pytest.approx(ratio, abs=0.006)
    assert len(results()["cells"][0]["seconds"]) == 7


@pytest.mark.parametrize("command", [["compare", "--rounds", 1, "-a"], ["accuracy", "-m"]])
def test_reproduce_names_what_changed(command):
    points = points_of("franke:200")
    np.savetxt("in.xyz", points)
    tinbench(*command, "bottom-up", "-d", "in.xyz", "-o", "out")
    assert tinbench("reproduce", "out").stdout.startswith("Reproduced")
    assert "overwrite" in refusal("reproduce", "out", "-o", "out")

    forged = results()
    forged["cells"][0]["metrics"]["error.rmse"] *= 1.001
    Path("forged.json").write_text(json.dumps(forged))
    assert "error.rmse is" in tinbench("reproduce", "forged.json", status=1).stdout

    points[:, 2] *= 2
    np.savetxt("in.xyz", points)
    text = tinbench("reproduce", "out", status=1).stdout
    assert text.startswith("Inputs:\n  in.xyz has changed") and "error.rmse is" in text
    os.remove("in.xyz")
    assert "in.xyz is missing" in tinbench("reproduce", "out", status=2).stdout


def test_released_results_reproduce():
    stored = json.loads((ROOT / "tests/samples/results-format-1.json").read_text())
    text = tinbench("reproduce", ROOT / "tests/samples/results-format-1.json", status=None).stdout
    assert "was not run" not in text and "eproduced" in text and stored["cells"]


@pytest.mark.parametrize("is_changed", [False, True])
def test_a_killed_study_resumes_unless_an_input_changed(is_changed):
    for name in "abc":
        Path(f"{name}.xyz").write_text(ONE_TRIANGLE)
    Path("m.sh").write_text(
        "echo >> calls; echo 0 1 2 > $1\n"
        "if [ -e out/unfinished.json ] && [ ! -e waited ]; then touch waited; sleep 60; fi"
    )
    experiment = {"algorithms": ["cmd:sh m.sh {out}"], "data": ["a.xyz", "b.xyz", "c.xyz"]}
    Path("s.json").write_text(json.dumps({"experiments": [experiment | {"rounds": 1}]}))
    words = ["compare", "--study", "s.json", "-o", "out"]
    with subprocess.Popen([PROGRAM, *words]) as running:
        while not Path("waited").exists() and running.poll() is None:
            time.sleep(0.02)
        running.send_signal(signal.SIGKILL)
    first = json.loads(Path("out/unfinished.json").read_text())["cells"]
    Path("a.xyz").write_text(ONE_TRIANGLE + "\n" * is_changed)
    assert ("a.xyz has changed" if is_changed else "resuming") in tinbench(*words).stderr
    cells = results()["cells"]
    assert [cell["dataset"] for cell in cells] == ["a.xyz", "b.xyz", "c.xyz"]
    assert (cells[0]["seconds"] == first[0]["seconds"]) != is_changed
    assert not Path("out/unfinished.json").exists()


def test_merged_runs_are_never_paired():
    tinbench("compare", "-a", "cgal,lawson", "-d", "uniform:300", "--rounds", 2, "-o", "a")
    tinbench("compare", "-a", "bourke,tiled", "-d", "uniform:300", "--rounds", 2, "-o", "b")
    text = tinbench("report", "a", "b", "-o", "both.csv").stdout
    rows = csv.DictReader(Path("both.csv").read_text().splitlines())
    assert [row["reference"] for row in rows] == ["cgal", "cgal", "bourke", "bourke"]
    assert "Fastest" not in text


def test_accuracy_runs_merge_into_ranks():
    for folder, data in (("a", "franke:200"), ("b", "herva:500")):
        tinbench("accuracy", "-m", "facet,idw", "-d", data, "--checks", 200, "-o", folder)
    assert "Over the 2 sites" in tinbench("report", "a", "b", "-o", "out").stdout
    assert len(table("errors-of-every-run")) == 4
    compare("-a", "lawson", "-d", "uniform:9")
    assert "own kind" in refusal("report", "a", "out", "-o", "mixed")


def test_an_exponent_has_an_interval():
    cells = compare("-a", "lawson", "-d", "uniform", "--sizes", "100,1000")
    slopes = np.log10(np.divide(cells[1]["seconds"], cells[0]["seconds"]))
    (fit,) = results()["fits"]
    assert (fit["low"], fit["high"]) == pytest.approx((min(slopes), max(slopes)))


def test_a_busy_machine_is_reported():
    Path("t.xyz").write_text(ONE_TRIANGLE)
    pinned = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    words = ["-a", "cmd:sh -c 'sleep 0.6; echo 0 1 2 > $1' sh {out}", "-d", "t.xyz", "-o", "out"]
    with subprocess.Popen([*pinned, "sh", "-c", "while :; do :; done"]) as other:
        done = subprocess.run(
            [*pinned, PROGRAM, "compare", "--rounds=1", *words], capture_output=True
        )
        other.kill()
    assert b"was busy" in done.stderr and results()["load"] > 0.5


def typeset(folder):
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "report.tex"],
        cwd=folder,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert done.returncode == 0, done.stdout[-2000:]
    included = Path(folder, "report.tex").read_text()
    assert all(f"/{file.name}" in included for file in Path(folder).glob("*/*.tex"))
    assert all(file.with_suffix(".csv").exists() for file in Path(folder).glob("*/*.tex"))
    return [line for line in done.stdout.splitlines() if "Overfull" in line]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_awkward_names_and_wide_tables_fit_the_page():
    name = "σ_Ω 山川 50% $&#~^{x}" + "long" * 12 + ".xyz"  # noqa: RUF001
    np.savetxt(name, points_of("franke:200"))
    words = ["--sweep", "power=1,2", "-d", name, "plane:99", "--seeds", 1]
    compare("-a", "idw,facet", *words)
    assert typeset("out") == []
    wide = Path("out/tables/data.tex")
    wide.write_text(r"\begin{tabular}{l}" + "wide" * 99 + r"\end{tabular}")
    assert typeset("out") != []


def test_python_sweeps_a_callable_and_loads_records():
    script = """
import tinbench
def level(points, queries, shift=0):
    return queries @ [0.5, 0.25] + 1 + shift
sweep = {"shift": [1, 3]}
report = tinbench.compare(level, "plane:99", family="interpolate", sweep=sweep, rounds=1)
report.save("out")
assert tinbench.load_records("out") == report.records
assert not any(isinstance(value, list | dict) for value in report.records[0].values())
print([(row["option.shift"], round(row["error.rmse"], 9)) for row in report.records])
"""
    environment = os.environ | {"PYTHONPATH": str(BUILD / "package")}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed == "[(1.0, 1.0), (3.0, 3.0)]\n"
