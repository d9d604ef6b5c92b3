import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT


@pytest.mark.parametrize(
    ("file", "included", "allowed"),
    [
        ("terrain/a.cpp", "harness/module.hpp", False),
        ("harness/compare/a.cpp", "terrain/grid.hpp", True),
        ("platform/a.cpp", "algorithms/core/errors.hpp", False),
        ("datasets/a.cpp", "algorithms/edit/tin.hpp", False),
        ("reports/a.cpp", "oracles/violation.hpp", False),
        ("harness/families/a.hpp", "harness/worker/worker.hpp", False),
        ("oracles/a.cpp", "algorithms/triangulate/tiled.hpp", False),
        ("algorithms/core/a.hpp", "CGAL/Point_2.h", False),
        ("harness/loose.cpp", "vector", False),
    ],
)
def test_the_lint_objects_to_an_include_that_points_upward(file, included, allowed):
    Path(file).parent.mkdir(parents=True)
    Path(file).write_text(f'#include "{included}"\n')
    command = [sys.executable, ROOT / "tests/check_layers.py", "."]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode == 0, file in done.stderr) == (allowed, not allowed)


@pytest.mark.parametrize(("folder", "allowed"), [("cli", True), ("terrain", False)])
def test_only_the_command_line_prints(folder, allowed):
    Path(folder).mkdir()
    Path(folder, "a.cpp").write_text('void f() { fmt::print("{}", 1); }\n')
    done = subprocess.run(
        [sys.executable, ROOT / "tests/check_layers.py", "."], capture_output=True
    )
    assert (done.returncode == 0) == allowed


def test_no_two_headers_define_the_same_name():
    """A linker keeps either of two inline definitions in silence; one compiler sees them both."""
    tops = ("algorithms", "platform", "datasets", "oracles", "reports", "terrain", "harness", "cli")
    headers = [path for top in tops for path in sorted((ROOT / top).rglob("*.hpp"))]
    Path("all.cpp").write_text("".join(f'#include "{path}"\n' for path in headers))
    commands = json.loads((ROOT / "build/compile_commands.json").read_text())
    flags = " ".join(entry["command"] for entry in commands if entry["file"].endswith(".cxx"))
    folders = sorted(set(re.findall(r"(?:-I|-isystem )(\S+)", flags)))
    command = ["c++", "-std=c++20", "-fsyntax-only", *(f"-I{folder}" for folder in folders)]
    subprocess.run([*command, "all.cpp"], check=True)
