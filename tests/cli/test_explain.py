"""`--explain` and `--instruction-threshold`, on code with a planted function."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import BUILD, ROOT, results, tinbench

NO_GATE = ["--threshold", "1000000%", "--time", 1, "-o", "out"]
ONE_TRIANGLE = ["-d", "uniform:3", *NO_GATE]

PLUGIN = r"""
#include <algorithm>
#include <vector>
#include "tinbench_plugin.h"
#define APART __attribute__((noipa)) static

APART void spin(int turns) { for (volatile int i = 0; i < turns; i = i + 1) {} }
APART void usual_work() { spin(40000); asm(""); }
APART void after_the_clock() { for (volatile int i = 0; i < 900000; i = i + 1) {} }
APART void planted() {
  std::vector<unsigned> keys(1500);
  for (unsigned i = 0; i < keys.size(); ++i) keys[i] = i * 2654435761u;
  std::sort(keys.begin(), keys.end());
  spin(200000 + keys[0]);
  asm("");
}

int64_t tinbench_triangulate(const tinbench_job* job) {
  usual_work();
  if (HEAD) planted();
  job->stop_clock(job);
  if (HEAD) after_the_clock();
  for (uint32_t i = 0; i < 3; ++i) job->triangles[i] = i;
  return 1;
}
"""


def perf_works():
    trial = ["perf", "record", "-q", "-N", "-e", "cpu-clock", "-o", os.devnull, "true"]
    return shutil.which("perf") and subprocess.run(trial, capture_output=True).returncode == 0


PROFILERS = [
    "callgrind",
    pytest.param("perf", marks=pytest.mark.skipif(not perf_works(), reason="perf may not record")),
]


def plugins(*flags):
    Path("mine.cpp").write_text(PLUGIN)
    for head in (0, 1):
        command = ["c++", "-O2", "-shared", "-fPIC", f"-I{ROOT}/harness/plugin", f"-DHEAD={head}"]
        subprocess.run([*command, *flags, "mine.cpp", "-o", f"{head}.so"], check=True)
    return ["plugin:./0.so", "plugin:./1.so"]


def first_function():
    return results()["sections"][0]["tables"][0]["rows"][0][0]


@pytest.mark.parametrize("profiler", PROFILERS)
def test_the_planted_function_is_first_and_only_the_timed_region_counts(profiler):
    done = tinbench("twin", *plugins(), "--explain", "--profiler", profiler, *ONE_TRIANGLE)
    assert first_function() == "planted" and "planted" in done.stdout and profiler in done.stdout
    page = Path("out/report.html").read_text()
    assert "<title>planted: 0.0% in the base" in page and "after_the_clock" not in page
    tinbench("report", "out/results.json", "-o", "again.html")
    assert "<title>planted: 0.0% in the base" in Path("again.html").read_text()


def test_missing_symbols_are_named():
    done = tinbench("twin", *plugins("-s"), "--explain", "--profiler", "callgrind", *ONE_TRIANGLE)
    assert "Symbols are missing in 0.so, 1.so" in done.stdout


def test_callgrind_stands_in_where_perf_is_refused():
    Path("bin").mkdir()
    Path("bin/perf").write_text("#!/bin/sh\necho 'No permission' >&2; exit 255\n")
    Path("bin/perf").chmod(0o755)
    env = {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}
    words = ["twin", "bowyer-watson", "lawson", "-d", "uniform:500", "--explain", *NO_GATE]
    assert "by callgrind" in tinbench(*words, env=env).stdout
    assert "tinbench::" in first_function()
    assert "There is no profile: perf" in tinbench(*words, "--profiler", "perf", env=env).stdout


def test_instructions_are_counted_in_the_timed_region_and_gate():
    base, head = plugins()
    tinbench("twin", base, head, "--instruction-threshold", "10%", *ONE_TRIANGLE, status=3)
    (case,) = results()["twin"]["cases"]
    assert case["exceeded"][0].startswith("instructions rose")
    # The loop takes from 4 to 8 instructions a turn. The plant adds five times as many, and a sort.
    assert 4 <= case["base_instructions"] / 40000 <= 8
    assert 6 < case["head_instructions"] / case["base_instructions"] < 9
    tinbench("twin", base, base, "--instruction-threshold", "0.1%", *ONE_TRIANGLE)


def test_the_instructions_of_a_benchmark_are_those_of_one_iteration():
    program = BUILD / "tinbench_benchmarks"
    words = ["--filter", "predicate/in_circle/grid", "--instruction-threshold", 1, *NO_GATE]
    tinbench("twin", program, program, *words)
    assert results()["twin"]["cases"][0]["base_instructions"] > 10


def test_the_instructions_of_a_command_include_its_start():
    Path("side.sh").write_text('i=0; while [ $i -lt $2 ]; do i=$((i+1)); done; echo 0 1 2 > "$1"')
    sides = [f"cmd:sh side.sh {{out}} {turns}" for turns in (1, 200)]
    done = tinbench("twin", *sides, "--instruction-threshold", 50, *ONE_TRIANGLE, status=3)
    assert "start-up and files are included" in done.stdout


@pytest.mark.skipif(not perf_works(), reason="perf may not record")
def test_a_python_function_is_profiled_by_its_own_clock():
    Path("mine.py").write_text(
        "import zlib\n"
        "def base(points, *, job):\n"
        "    sum(range(50000)); job.stop(); return [[0, 1, 2]]\n"
        "def head(points, *, job):\n"
        "    sum(range(50000)); job.stop(); zlib.compress(bytes(300000)); return [[0, 1, 2]]\n"
    )
    sides = [f"python:mine.py:{name}" for name in ("base", "head")]
    tinbench("twin", *sides, "--explain", *ONE_TRIANGLE, env={"TINBENCH_PYTHON": sys.executable})
    page = Path("out/report.html").read_text()
    assert "PyEval" in page and "deflate" not in page
