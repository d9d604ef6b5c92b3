import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT


@pytest.mark.parametrize(
    ("file", "included", "allowed"),
    [
        ("terrain/a.cpp", "harness/module.hpp", True),
        ("harness/compare/a.cpp", "terrain/grid.hpp", False),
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
