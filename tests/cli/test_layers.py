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
