import shlex
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest
from support import BUILD, FAULTY, ROOT, compare, python_command, refusal, tinbench

OPEN_OUT = "import os, sys, time\nout = open(sys.argv[2], 'w')\n"


@pytest.mark.parametrize("script", ["scipy_delaunay.py", "shewchuk_triangle.py"])
def test_the_python_examples_run_on_their_own_clock(script):
    command = f"cmd:{sys.executable} {ROOT}/examples/command/{script} {{in}} {{out}}"
    (cell,) = compare("-a", command, "-d", "uniform:500")
    assert (cell["status"], cell["clock"]) == ("ok", "its own")


def test_the_cpp_example_is_right_on_easy_points_and_fails_the_suite():
    example = f"plugin:{BUILD}/tests/example.so"
    assert compare("-a", example, "-d", "uniform:500")[0]["status"] == "ok"
    scorecard = tinbench("verify", "-a", example, status=1).stdout
    assert "wrong" in scorecard and "passes" in scorecard


def test_a_right_module_passes_the_suite_and_the_fuzzer():
    assert "passes 39 of 39" in tinbench("verify", "-a", FAULTY).stdout
    assert "no failure in 300 inputs" in tinbench("fuzz", "-a", FAULTY, "--cases", 300).stdout


def test_clockwise_output_is_accepted_and_noted():
    (cell,) = compare("-a", FAULTY, "-d", "uniform:50", env={"FAULT": "clockwise"})
    assert cell["status"] == "ok" and "clockwise" in cell["detail"]


@pytest.mark.parametrize(
    ("fault", "status", "cause"),
    [
        ("crash", "crashed", "SIGSEGV"),
        ("loop", "timeout", "within 2 s"),
        ("flood", "crashed", "flooded"),
        ("hog", "crashed", "out of memory"),
    ],
)
def test_a_misbehaving_plugin_is_a_row(fault, status, cause):
    limits = ["--timeout", 2 if fault == "loop" else 60, "--memory", "200M"]
    bad, good = compare(
        "-a", f"{FAULTY},default", "-d", "grid:16", *limits, status=4, env={"FAULT": fault}
    )
    assert (bad["status"], good["status"]) == (status, "ok")
    assert cause in bad["detail"]


@pytest.mark.parametrize(
    ("script", "status", "cause"),
    [
        ("out.write('0 1 2\\nhello\\n')", "wrong", "{out}:2: expected three indices"),
        ("out.write('0 1 7\\n')", "wrong", "names point 7"),
        ("os.remove(sys.argv[2])", "wrong", "without writing"),
        ("sys.exit('no licence')", "crashed", "status 1; it last printed: no licence"),
        ("while True: out.write('0 1 2\\n' * 999)", "crashed", "flooded {out}"),
    ],
)
def test_a_misbehaving_command_is_a_row(script, status, cause):
    (cell,) = compare(
        "-a",
        python_command(OPEN_OUT + script),
        "-d",
        "uniform:3",
        status=1 if status == "wrong" else 4,
    )
    assert cell["status"] == status and cause in cell["detail"]


def test_no_process_is_left_behind():
    script = "if os.fork() == 0:\n os.setsid()\n"
    script += " open('pid', 'w').write(str(os.getpid()))\ntime.sleep(99)"
    compare("-a", python_command(OPEN_OUT + script), "-d", "uniform:3", "--timeout", 2, status=4)
    assert not Path("/proc", Path("pid").read_text()).exists()


def test_a_command_gets_no_shell():
    script = OPEN_OUT + "assert sys.argv[3:] == ['$(touch x)', ';', '*']\nout.write('0 1 2')"
    (cell,) = compare("-a", python_command(script, "'$(touch x)' ; *"), "-d", "uniform:3")
    assert cell["status"] == "ok" and cell["clock"].startswith("whole process")


def test_a_plugin_that_cannot_be_loaded_is_bad_usage():
    Path("text.so").write_text("not a library")
    assert "cannot load" in refusal("compare", "-a", "plugin:text.so", "-d", "uniform:9")
    assert "cannot open" in refusal("compare", "-a", "plugin:none.so")


@pytest.mark.parametrize("fault", ["float", "super-triangle", "near-duplicate", "loop", "crash"])
def test_fuzz_finds_and_shrinks_each_planted_fault(fault):
    env = {"FAULT": fault}
    tinbench("fuzz", "-a", FAULTY, "--timeout", 1, "-o", "found", status=1, env=env)
    assert 3 <= len(Path("found/failure.xyz").read_text().splitlines()) <= 10
    assert xml.parse("found/failure.svg").findall(".//{*}circle")
    replay = shlex.split(Path("found/replay.txt").read_text())[1:]
    tinbench(*replay, status=1, env=env)
    tinbench(*replay)
