"""Runs the program as a user does."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TINBENCH_BUILD", ROOT / "build"))
PROGRAM = BUILD / "tinbench"
FAULTY = f"plugin:{BUILD}/tests/faulty.so"
FAULTY_CDT = f"plugin:{BUILD}/tests/faulty_cdt.so"
SHARED = Path(os.environ.get("TINBENCH_TEST_DATA", ROOT / "no-test-data")).resolve()
DATA = SHARED / "data"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="TINBENCH_TEST_DATA is not set")


def tinbench(*words, status=0, env=None, **options):
    done = subprocess.run(
        [PROGRAM, *map(str, words)],
        capture_output=True,
        text=True,
        errors="replace",
        env=os.environ | (env or {}),
        timeout=300,
        **options,
    )
    assert status in (None, done.returncode), done.stdout + done.stderr
    return done


def refusal(*words, **options):
    return tinbench(*words, status=2, **options).stderr


def as_json(*words):
    return json.loads(tinbench(*words, "--json").stdout)


def results(folder="out"):
    return json.loads(Path(folder, "results.json").read_text())


def compare(*words, status=0, env=None):
    tinbench("compare", "--rounds", 2, "-o", "out", *words, status=status, env=env)
    return results()["cells"]


def points_of(*words):
    return np.loadtxt(tinbench("convert", *words, "-o", "-").stdout.splitlines(), ndmin=2)


def python_command(script, *arguments):
    """A cmd: module that runs this Python source with {in}, {out} and the arguments."""
    Path("module.py").write_text(script)
    return " ".join([f"cmd:{sys.executable} module.py {{in}} {{out}}", *arguments])


def compile_with_library(source, program):
    """Builds a C++ program against the library in the build folder, as a user's CMake would."""
    cache = (ROOT / "build/CMakeCache.txt").read_text()
    cuda = re.findall(r"^CUDA_cudart_static_LIBRARY:\w+=(/.*)", cache, re.M)
    flags = ["-std=c++20", "-ffp-contract=off", f"-I{ROOT}", f"-I{ROOT}/algorithms/include"]
    libraries = [ROOT / "build/algorithms/libtinbench.a", "-ltbb", *cuda, "-ldl", "-lrt"]
    subprocess.run(["c++", *flags, source, *libraries, "-o", program], check=True)


def catalogue(folder):
    """The rows of a SOURCES.md as (section, file name, other columns); none without test data."""
    path = SHARED / folder / "SOURCES.md"
    section = ""
    for line in path.read_text().splitlines() if path.exists() else []:
        section = line[3:] if line.startswith("## ") else section
        if match := re.match(r"\| `([^`]+)` \|(.*)", line):
            yield section, match[1], [cell.strip() for cell in match[2].split("|")]


def write_lake(folder):
    """Files that cover a square of 400 but for one corner, around a lake 240 wide."""
    xy = np.round(400 * np.random.default_rng(5).random((16000, 2)), 1)
    xy = xy[(np.hypot(*(xy - [170, 180]).T) > 120) & (xy.min(axis=1) < 300)]
    rows = np.column_stack([xy, np.sin(xy[:, 0] / 20) * 9 + np.cos(xy[:, 1] / 7)])
    Path(folder).mkdir()
    part = (xy // 100) @ [1, 4]
    for number in np.unique(part):
        np.savetxt(f"{folder}/{number:02.0f}.xyz", rows[part == number], "%.17g")
