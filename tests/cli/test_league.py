"""The league, with the few libraries that the tests have. Nothing is downloaded."""

import os
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, compare, refusal, results, tinbench


@pytest.fixture(autouse=True)
def own_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("TINBENCH_PEERS", str(tmp_path / "peers"))
    monkeypatch.setenv("TINBENCH_PYTHON", sys.executable)


def test_the_league_scores_times_and_pictures():
    # In Matplotlib's place, a library that loses precision far from the origin.
    Path("stand-in/matplotlib").mkdir(parents=True)
    Path("stand-in/matplotlib/__init__.py").write_text("")
    Path("stand-in/matplotlib/tri.py").write_text(
        "import numpy, scipy.spatial\nLinearTriInterpolator = None\nclass Triangulation:\n"
        "    def __init__(self, x, y):\n"
        "        self.triangles = scipy.spatial.Delaunay(numpy.column_stack([x, y])).simplices\n"
    )
    env = {"PYTHONPATH": str(Path("stand-in").resolve())}
    words = ["-a", "matplotlib,scipy,triangle,vtk", "--family", "triangulate", "-d", "uniform:300"]
    tinbench("league", "--quick", "--no-install", *words, "-o", "out", env=env)
    cells = {(cell["algorithm"], cell["dataset"]): cell for cell in results()["cells"]}
    assert cells["peer:vtk", "all"]["status"] == "skipped"
    faulty = [cell["status"] for (name, _), cell in cells.items() if name == "peer:matplotlib"]
    assert len(faulty) == 40 and "wrong" in faulty
    # Its failures on hard cases do not cost it its times.
    timed = cells["peer:matplotlib", "uniform:300"]
    assert timed["reference"] == "cgal" and timed["speed"]["value"] > 0

    page = Path("out/report.html").read_text()
    assert "BSD-3-Clause" in page and "shrunk to" in page
    assert "peer:triangle" in Path("out/triangulate.svg").read_text()
    replay = Path("out/failures/matplotlib-triangulate.replay.txt").read_text()
    tinbench(*shlex.split(replay)[1:], status=1, env=env)


def test_a_library_that_merges_many_points_gets_no_speed():
    points = np.random.default_rng(1).random((200, 2))
    points[100:] = 0.5 + 1e-13 * points[100:]
    np.savetxt("dense.xyz", points)
    words = ["-a", "scipy", "--family", "triangulate", "-d", "dense.xyz", "-o", "out"]
    table = tinbench("league", "--quick", "--no-install", *words).stdout
    assert re.search(r"^peer:scipy .* - +merges [45]\d%", table, re.M)


def test_a_library_that_cannot_be_installed_is_a_skipped_row():
    Path("bin").mkdir()
    Path("bin/python3").write_text("#!/bin/sh\necho no network; exit 1\n")
    Path("bin/python3").chmod(0o755)
    env = {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}
    tinbench("league", "--install", "-a", "pydelatin", status=4, env=env)
    tinbench("league", "--quick", "-a", "pydelatin", "-d", "grid:100", "-o", "out", env=env)
    (cell,) = (cell for cell in results()["cells"] if cell["algorithm"].startswith("peer:"))
    assert cell["status"] == "skipped" and "no network" in cell["detail"]


def test_a_compiled_adapter_is_built_in_its_own_folder():
    (before,) = compare("-a", "peer:gdal", "-d", "franke:300")
    assert before["status"] == "skipped" and "league --install -a gdal" in before["detail"]
    tinbench("league", "--install", "-a", "gdal")
    (after,) = compare("-a", "peer:gdal:contract=like=facet", "-d", "gaussian:300")
    assert after["status"] == "ok" and after["setup_seconds"][0] > 0


def test_every_adapter_has_its_header():
    listing = tinbench("list").stdout
    for file in (ROOT / "harness/league/peers").glob("*.*"):
        assert f"peer:{file.stem} " in listing
        assert all(f"{key}: " in file.read_text() for key in ("Library", "Licence", "Route"))
    assert "there is no peer 'nonesuch'" in refusal("compare", "-a", "peer:nonesuch")
    assert "not in the family" in refusal("compare", "--family", "voronoi", "-a", "peer:scipy")
