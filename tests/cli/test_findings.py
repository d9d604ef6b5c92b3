"""What a maintainer gets of a failure: tests, reports, stacks and pictures; and guided fuzzing."""

import json
import os
import re
import shutil
import subprocess
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import pytest
from support import BUILD, FAULTY, FAULTY_CDT, ROOT, python_command, refusal, results, tinbench

SHAPES = f"plugin:{BUILD}/tests/faulty_shapes.so"
CLANG = shutil.which("clang++-16") or shutil.which("clang++")


@pytest.fixture(autouse=True)
def this_python(monkeypatch):
    monkeypatch.setenv("TINBENCH_PYTHON", sys.executable)


def status_of(*words, fault=""):
    return subprocess.run(words, env=os.environ | {"FAULT": fault}, capture_output=True).returncode


def build_plugin(body, *flags, compiler="c++"):
    headers = ["cassert", "cmath", "cstdio", "cstdlib", "tinbench_plugin.h"]
    head = "".join(f"#include <{header}>\n" for header in headers)
    Path("mine.cpp").write_text(head + body)
    words = [compiler, "-shared", "-fPIC", f"-I{ROOT}/harness/plugin", *flags]
    subprocess.run([*words, "mine.cpp", "-o", "mine.so"], check=True)
    return "plugin:mine.so"


@pytest.mark.parametrize(
    ("module", "family", "fault"),
    [
        (FAULTY, "triangulate", "float"),
        (FAULTY, "triangulate", "super-triangle"),
        (FAULTY, "triangulate", "repeat"),
        (FAULTY_CDT, "constrain", "through-vertex"),
        (SHAPES, "polygon", "level-bridge"),
        (SHAPES, "crossing", "lost-constraint"),
        (SHAPES, "edit", "no-flips"),
    ],
    ids=lambda word: word.rpartition("/")[2],
)
def test_an_exported_test_fails_alone_and_passes_once_mended(module, family, fault):
    tinbench("fuzz", "--family", family, "-a", module, "-o", "out", status=1, env={"FAULT": fault})
    source = Path("out/failure_test.cpp").read_text()
    assert '#include "' not in source
    subprocess.run(
        ["c++", "-Wall", "-Wextra", "-Werror", "out/failure_test.cpp", module[7:]], check=True
    )
    python = [sys.executable, "-I", "-S"]
    for words in (["./a.out"], [*python, "out/failure_test.py"]):
        assert status_of(*words, fault=fault) != 0 and status_of(*words) == 0
    # Its own checks object, without the record of the wrong answer.
    text = Path("out/failure_test.py").read_text().replace("was_wrong = True", "was_wrong = False")
    assert status_of(*python, "-c", text, fault=fault) != 0
    report = Path("out/failure.md").read_text()
    assert results()["cells"][0]["detail"] in report and "failure_test.cpp" in report


FUNCTIONS = """
import os, sys, numpy as np, triangle
IS_FAULTY = bool(os.environ.get("FAULT"))
def triangulate(points):
    if len(np.unique(points, axis=0)) < 3: return []
    found = triangle.triangulate({"vertices": points}).get("triangles", [])
    return found[1:] if IS_FAULTY and len(found) > 2 else found
def interpolate(points, queries):
    used = points[: max(1, len(points) - IS_FAULTY)]
    return np.full(len(queries), used[:, 2].mean())
if __name__ == "__main__":
    points = np.array(open(sys.argv[1]).read().split(), float).reshape(-1, 2)
    np.savetxt(sys.argv[2], triangulate(points), "%d")
"""


@pytest.mark.parametrize("route", ["function", "command", "promise"])
def test_an_exported_python_test_calls_a_function_or_a_command(route):
    command = python_command(FUNCTIONS)
    words = {
        "function": ["python:module.py:triangulate"],
        "command": [command],
        "promise": ["python:module.py:interpolate", "--family", "interpolate"],
    }[route] + ["--contract", "order-independent"] * (route == "promise")
    tinbench("verify", "-a", *words, "-d", "franke:9", "-o", "out", status=1, env={"FAULT": "1"})
    test = [sys.executable, "out/failures/franke-9_test.py"]
    assert status_of(*test, fault="1") != 0 and status_of(*test) == 0


def test_an_exported_test_checks_values():
    body = """int64_t tinbench_voronoi(const tinbench_job* job) {
      double* areas = job->write_reals(job, "areas", 2);
      areas[0] = areas[1] = *std::getenv("FAULT") ? 3 : 4;
      return 0; }"""
    Path("in.xyz").write_text("0 0\n4 2\n")
    words = ["--family", "voronoi", "-a", build_plugin(body), "-d", "in.xyz", "-o", "out"]
    tinbench("verify", *words, status=1, env={"FAULT": "1"})
    subprocess.run(["c++", "out/failures/in_test.cpp", "./mine.so"], check=True)
    assert status_of("./a.out", fault="1") == 1 and status_of("./a.out") == 0


def test_the_output_folder_replays():
    env = {"FAULT": "through-vertex,fan"}
    words = ["--family", "constrain", "--keep-going", "--cases", 400, "-o", "found"]
    tinbench("fuzz", "-a", FAULTY_CDT, *words, status=1, env=env)
    assert "passes 0 of 2" in tinbench("verify", "-d", "found", status=1, env=env).stdout
    assert "passes 2 of 2" in tinbench("verify", "-a", "default", "-d", "found").stdout
    tinbench("verify", "-a", "default", "-o", "clean")
    assert "saved no failure" in refusal("verify", "-a", "default", "-d", "clean")


def test_a_baseline_leaves_only_new_failures():
    search = ["fuzz", "-a", FAULTY, "--keep-going", "--cases", 300]
    tinbench(*search, "-o", "known", status=1, env={"FAULT": "repeat"})
    done = tinbench(*search, "--baseline", "known", env={"FAULT": "repeat"})
    assert "failed in the baseline too" in done.stdout
    tinbench(*search, "--baseline", "known", "-o", "out", status=1, env={"FAULT": "repeat,crash"})
    assert [cell["detail"][:24] for cell in results()["cells"]] == ["it was killed by SIGSEGV"]
    base = shutil.copy(FAULTY[7:], "base+crash.so")
    tinbench(*search, "--baseline", f"plugin:{base}", env={"FAULT": "crash"})


ASSERTS = """
__attribute__((noinline)) void check_edge(const double* xy, uint32_t count) {
  if (count < 4) return;
  std::fprintf(stderr, "Assertion failed: %s\\n  in the %s half\\n  %0300d end\\n", "edge",
               xy[0] < xy[2] ? "left" : "right", 0);
  std::abort();
}
__attribute__((noinline)) void walk(const double* xy, uint32_t count) { check_edge(xy, count); }
int64_t tinbench_triangulate(const tinbench_job* job) {
  walk(job->xy, job->point_count);
  return job->stand_in(job);
}"""


def test_a_crash_has_its_stack_and_its_whole_assertion_and_is_one_kind():
    words = ["-a", build_plugin(ASSERTS, "-g"), "--keep-going", "--cases", 60, "-o", "out"]
    tinbench("fuzz", *words, status=1)
    (cell,) = results()["cells"]
    assert "in check_edge (mine.cpp:" in cell["detail"]
    assert re.search(r"Assertion failed: edge in the \w+ half 0{300} end$", cell["detail"])
    log = Path(cell["dataset"]).with_suffix(".log").read_text()
    assert re.search(r"check_edge .*\n.* walk .*\n.* tinbench_triangulate .*\n$", log)


def test_a_hang_and_an_exception_say_where_they_are():
    body = "void spin() { for (volatile int i = 0;; i = 1); }\n"
    body += "int64_t tinbench_triangulate(const tinbench_job*) { spin(); return 0; }"
    words = ["-d", "uniform:5", "--timeout", 0.3, "-o", "out"]
    tinbench("verify", "-a", build_plugin(body), *words, status=1)
    assert " spin " in Path("out/failures/uniform-5.log").read_text()
    Path("mine.py").write_text("def inner(): 1 / 0\ndef outer(points): inner()\n")
    tinbench("verify", "-a", "python:mine.py:outer", *words, status=1)
    assert results()["cells"][0]["detail"].endswith("division by zero, in inner (mine.py:1)")


def test_rules_that_one_fault_breaks_are_one_finding():
    words = ["--family", "polygon", "-a", SHAPES, "--keep-going", "--cases", 300, "-o", "out"]
    tinbench("fuzz", *words, status=1, env={"FAULT": "same-winding"})
    assert len(results()["cells"]) == 1
    done = tinbench("fuzz", "-a", FAULTY, status=1, env={"FAULT": "repeat"})
    assert "sets it off is repeated points" in done.stdout


def test_a_picture_enlarges_near_points_and_keeps_its_labels_apart():
    np.savetxt("in.xyz", [[0, 0], [1, 0], [0, 1], [0.3, 0.3], [np.nextafter(0.3, 1), 0.3]], "%.17g")
    words = ["-a", FAULTY, "-d", "in.xyz", "-o", "out"]
    tinbench("verify", *words, status=1, env={"FAULT": "near-duplicate"})
    texts = xml.parse("out/failures/in.svg").findall(".//{*}text")
    places = {t.text: (float(t.get("x")), float(t.get("y"))) for t in texts}
    assert "see A" in places and np.hypot(*np.subtract(places["3"], places["4"])) > 50
    assert "5.6e-17 away" in " ".join(places) and "1 ulp" in " ".join(places)


UNSAFE = """
__attribute__((noinline)) double past_the_end(const tinbench_job* job) {
  return job->xy[2 * job->point_count];
}
__attribute__((noinline)) int doubled(int count) { return count * 0x20000000; }
int64_t tinbench_triangulate(const tinbench_job* job) {
  if (job->point_count == 5 && past_the_end(job) == 1) return -1;
  if (job->point_count == 6 && doubled(job->point_count) == 1) return -1;
  return job->stand_in(job);
}"""


@pytest.mark.parametrize("compiler", ["c++", CLANG])
def test_a_plugin_with_sanitizers_just_works(compiler):
    module = build_plugin(UNSAFE, "-g", "-fsanitize=address,undefined", compiler=compiler)
    data = ["-d", "uniform:4", "-d", "uniform:5", "-d", "uniform:6"]
    tinbench("verify", "-a", module, *data, "-o", "out", status=1)
    fine, overflow, undefined = results()["cells"]
    assert fine["status"] == "ok"
    assert (
        "heap-buffer-overflow (READ of size 8), in past_the_end (mine.cpp:8)" in overflow["detail"]
    )
    assert re.search(r"signed integer overflow.*, in doubled \(mine.cpp:10\)", undefined["detail"])
    assert "is located" in Path("out/failures/uniform-5.log").read_text()


CONDITIONS = """job->point_count >= 12; X(0) > 0.25; X(0) < 0.5; Y(0) == Y(1); X(1) == 17.5;
Y(2) > 1000; Y(2) < 1001; X(2) == X(3); Y(3) < 0; X(4) == -X(5); X(4) != 0;
Y(4) == std::nextafter(Y(5), 1e9);
X(6) == X(7) && Y(6) == Y(7); X(8) > X(1); Y(8) == 0; X(9) - X(0) > 3; Y(9) < -40; Y(10) == X(10);
int(std::fmin(std::fabs(X(11)), 1e6)) == 42; Y(11) == 2 * Y(2)"""


@pytest.fixture
def deep_fault():
    nest = "".join(f"if ({each}) {{ depth = depth + 1;\n" for each in CONDITIONS.split(";"))
    body = "#define X(i) job->xy[2 * i]\n#define Y(i) job->xy[2 * i + 1]\nvolatile int depth;\n"
    body += f"int64_t tinbench_triangulate(const tinbench_job* job) {{ {nest} std::abort(); "
    body += "}" * nest.count("{") + " return job->stand_in(job); }"
    return build_plugin(body, "-O1", "-fsanitize=fuzzer-no-link", compiler=CLANG)


def test_coverage_leads_to_a_fault_behind_twenty_conditions(deep_fault):
    search = ["fuzz", "-a", deep_fault, "--time", 250, "-o", "out"]
    assert "guided" not in tinbench(*search, "--cases", 5000, "--unguided").stdout
    tinbench(*search, "--cases", 600_000, status=1)
    assert results()["cells"][0]["points"] == 12

    def edges_taken(folder):
        words = ["-a", deep_fault, "--cases", 40, "--seed", 2, "-o", folder]
        return int(re.search(r"take (\d+) of", tinbench("fuzz", *words).stdout)[1])

    assert edges_taken("out") >= 20 > edges_taken("fresh")  # It starts from the corpus.


def test_scales_bound_generated_and_mutated_inputs():
    body = """int64_t tinbench_triangulate(const tinbench_job* job) {
      const double* p = job->xy;
      for (uint32_t i = 0; i < 2 * job->point_count; i += 2) {
        assert(std::fabs(p[i]) <= 50 && std::fabs(p[i + 1]) <= 50);
        for (uint32_t j = 0; j < i; j += 2) {
          const double gap = std::hypot(p[i] - p[j], p[i + 1] - p[j + 1]);
          assert(gap == 0 || gap > 0.000999);
        }
      }
      return job->stand_in(job); }"""
    module = build_plugin(body, "-O1", "-fsanitize=fuzzer-no-link", compiler=CLANG)
    search = ["fuzz", "-a", module, "--cases", 2000]
    assert "guided by coverage" in tinbench(*search, "--scales", "1e-3:50").stdout
    for scales in (":50", "1e-3:"):
        tinbench(*search, "--scales", scales, status=1)
    assert "least distance" in refusal(*search, "--scales", "5:1")
    assert json.loads(next(Path("tinbench-fuzz/corpus").iterdir()).read_text())["format"] == 1


@pytest.mark.parametrize("family", ["constrain", "polygon", "crossing", "edit", "interpolate"])
def test_mutants_are_fair_inputs(family):
    body = f"""volatile int sum; int64_t tinbench_{family}(const tinbench_job* job) {{
      for (uint32_t i = 1; i < job->point_count; ++i) if (job->xy[2 * i] == job->xy[0]) sum = 1;
      return job->stand_in(job); }}"""
    module = build_plugin(body, "-fsanitize=fuzzer-no-link", compiler=CLANG)
    tinbench("fuzz", "--family", family, "-a", module, "--cases", 1500, "--time", 99)
