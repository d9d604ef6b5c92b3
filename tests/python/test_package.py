"""The Python package, against SciPy and closed forms."""

import ast
import os
import pickle
import shutil
import subprocess
import sys
import threading
import time
import types
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import scipy.interpolate
import scipy.spatial
import tinbench
from pytest import approx

POINTS = np.random.default_rng(1).random((400, 2))
SQUARE = np.array([[0, 0], [2, 0], [2, 2], [0, 2], [1, 1]])
PYRAMID = [0, 0, 0, 0, 3]
PACKAGE = Path(tinbench.__file__).parent


def triples(simplices):
    return sorted(sorted(row) for row in np.asarray(simplices).tolist())


@pytest.mark.parametrize("algorithm", ["default", "streaming", "lawson:order=input", "cgal"])
def test_triangulate_agrees_with_scipy(algorithm):
    ours, theirs = tinbench.triangulate(POINTS, algorithm), scipy.spatial.Delaunay(POINTS)
    assert triples(ours.simplices) == triples(theirs.simplices)
    assert triples(ours.convex_hull) == triples(theirs.convex_hull)

    def opposites(mesh):
        name = [tuple(sorted(row)) for row in mesh.simplices.tolist()] + [None]
        return {
            (name[t], mesh.simplices[t, k]): name[n] for (t, k), n in np.ndenumerate(mesh.neighbors)
        }

    assert opposites(ours) == opposites(theirs)
    queries = np.random.default_rng(2).uniform(-0.1, 1.1, (20, 30, 2))
    found, wanted = ours.find_simplex(queries), theirs.find_simplex(queries)
    assert np.array_equal(found < 0, wanted < 0)
    assert np.array_equal(
        np.sort(ours.simplices[found[found >= 0]]), np.sort(theirs.simplices[wanted[wanted >= 0]])
    )
    assert ours.find_simplex([np.nan, 0]) == -1
    assert np.array_equal(pickle.loads(pickle.dumps(ours)).find_simplex(queries), found)


def unaligned(array):
    return np.frombuffer(b"x" + array.astype(float).tobytes(), offset=1).reshape(array.shape)


@pytest.mark.parametrize(
    "layout",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        unaligned,
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        lambda a: a[::-1].copy()[::-1],
        *(
            lambda a, dtype=dtype: a.astype(dtype)
            for dtype in ("u1", "i8", "f2", "f4", ">f8", "g", "O")
        ),
    ],
)
def test_any_layout_of_numbers_is_taken(layout):
    assert triples(tinbench.triangulate(layout(SQUARE)).simplices) == [
        [0, 1, 4],
        [0, 3, 4],
        [1, 2, 4],
        [2, 3, 4],
    ]
    assert tinbench.verify(
        layout(SQUARE), layout(np.array([[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]))
    )


def surface():
    return tinbench.Surface(SQUARE, PYRAMID)


@pytest.mark.parametrize(
    "call",
    [
        tinbench.triangulate,
        tinbench.Tin,
        lambda p: tinbench.Tin().insert(p),
        lambda p: tinbench.verify(p, []),
        lambda p: tinbench.Surface(p, [0, 0, 0]),
        lambda p: surface().interpolate(p),
        lambda p: surface().volume(within=p),
        lambda p: tinbench.simplify(p, [0, 0, 0]),
    ],
)
@pytest.mark.parametrize(
    "points",
    [
        "text",
        7,
        [[1, 2], [3]],
        np.zeros((3, 3)),
        np.zeros((3, 2), complex),
        np.zeros((3, 2), "M8[s]"),
        [[None, 1]] * 3,
        np.ma.masked_equal(np.eye(3, 2), 1),
        *([[0, 0], [1, 0], [bad, 1]] for bad in (np.nan, np.inf, 1e300, 1e-300)),
    ],
)
def test_bad_points_raise(call, points):
    with pytest.raises((TypeError, ValueError)):
        call(points)


@pytest.mark.parametrize(
    "call",
    [
        lambda: tinbench.triangulate(SQUARE, "nonesuch"),
        lambda: tinbench.triangulate(SQUARE, "cmd:true"),
        lambda: tinbench.triangulate(SQUARE, threads=0),
        lambda: tinbench.verify(SQUARE, [[0, 1, 2.5]]),
        lambda: tinbench.verify(SQUARE, [[0, 1, 2]], segments=[[0, 9]]),
        lambda: tinbench.Surface(SQUARE, [0, 1]),
        lambda: tinbench.Surface(SQUARE, [0, 0, 0, 0, np.nan]),
        lambda: tinbench.Surface(SQUARE, PYRAMID, triangles=[[0, 1, -1]]),
        lambda: tinbench.Surface(SQUARE, PYRAMID, breaklines=[[0, 5]]),
        lambda: tinbench.Surface([[0, 0], [0, 0]], [1, 2], duplicates="error"),
        lambda: tinbench.grid([], []),
        lambda: surface().grid(0),
        lambda: surface().grid(np.nan),
        lambda: surface().grid(1e-9),
        lambda: surface().grid(1, product="uncertainty"),
        lambda: surface().grid(1, extent=[1, 1, 0, 0]),
        lambda: surface().interpolate([1, 1], "cgal"),
        lambda: tinbench.Tin(SQUARE).remove([99]),
        lambda: tinbench.Tin(SQUARE).insert_segment(0, -1),
        lambda: tinbench.Tin(SQUARE).remove_segment(0, 2**40),
        lambda: tinbench.Tin(SQUARE).neighbors(5),
        lambda: tinbench.Tin(SQUARE).locate([np.nan, 0]),
        lambda: tinbench.simplify([[0, 0], [0, 0], [1, 0], [0, 1]], [0, 1, 0, 0]),
        lambda: tinbench.read("missing.las"),
        lambda: tinbench.compare("nonesuch"),
    ],
)
def test_bad_requests_raise(call):
    with pytest.raises(tinbench.InputError):
        call()


@pytest.mark.parametrize("points", [[], [[1, 1]], [[0, 0], [1, 1], [2, 2]]])
def test_points_without_area_are_no_error(points):
    mesh, heights = tinbench.triangulate(points), np.zeros(len(points))
    assert mesh.simplices.shape == mesh.neighbors.shape == (0, 3)
    assert mesh.find_simplex([[1, 1]]) == [-1]
    assert tinbench.verify(points, mesh.simplices)
    assert np.isnan(tinbench.interpolate(points, heights, [1, 1]))
    assert tinbench.Surface(points, heights).volume(base=surface()).area == 0
    assert surface().volume(base=tinbench.Tin(points).surface()).area == 0
    assert len(tinbench.simplify(points, heights)) == 0


def test_input_is_not_copied_and_changing_it_is_caught():
    points = POINTS.copy()
    mesh = tinbench.triangulate(points)
    assert np.shares_memory(mesh.points, points) and not mesh.simplices.flags.owndata
    points[:] = points[::-1]
    with pytest.raises(tinbench.InputError, match="changed"):
        mesh.find_simplex([0.5, 0.5])


def test_the_gil_is_released():
    points = np.random.default_rng(1).random((300_000, 2))
    # With this interval, a thread that holds the GIL is never made to give it up.
    interval, steps = sys.getswitchinterval(), 0
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=tinbench._core.triangulate, args=(points, "default", 1))
        thread.start()
        while thread.is_alive():
            steps += 1
            time.sleep(0.001)
    finally:
        sys.setswitchinterval(interval)
    assert steps > 2


def test_verify_objects_to_wrong_triangles():
    kite = [[0, 0], [2, -1], [4, 0], [2, 1]]
    assert tinbench.verify(kite, [[0, 3, 1], [1, 3, 2]])
    wrong = tinbench.verify(kite, [[0, 1, 2], [0, 2, 3]])
    assert not wrong and wrong.violations[0].rule == "empty circle"
    assert "<img" in wrong._repr_html_()
    assert tinbench.verify(kite, [[0, 1, 2], [0, 2, 3]], segments=[[0, 2]])
    for index in (-1, 4, 2**32, 2**32 + 1, 1e30):
        assert tinbench.verify(kite, [[0, index, 3], [1, 2, 3]]).violations[0].rule == "bad index"


def test_an_edited_tin_equals_a_rebuild_even_from_threads():
    tin = tinbench.Tin(POINTS[:100])
    with ThreadPoolExecutor(4) as pool:
        ids = np.concatenate(list(pool.map(tin.insert, POINTS[100:])))
    assert np.array_equal(tin.points[ids], POINTS[100:])
    tin.remove(range(50))
    assert len(tin) == 350
    assert triples(tin.simplices) == triples(scipy.spatial.Delaunay(tin.points[50:]).simplices + 50)
    tin.insert_segment(60, 70)
    assert triples(tin.segments) == [[60, 70]] and 70 in tin.neighbors(60)
    assert tinbench.verify(tin.points[50:], tin.simplices - 50, segments=[[10, 20]])
    assert tin.remove_segment(60, 70) and not tin.remove_segment(60, 70)
    assert tin.locate(POINTS[60]) == [60] and tin.locate([9, 9]) == []
    assert sorted(tin.hull) == sorted(scipy.spatial.ConvexHull(tin.points[50:]).vertices + 50)


def test_interpolation_and_gridding():
    heights = np.sin(5 * POINTS).sum(axis=1)
    raster = tinbench.grid(POINTS, heights, 0.04, "facet")
    wanted = scipy.interpolate.LinearNDInterpolator(POINTS, heights)(
        *np.meshgrid(raster.x, raster.y)
    )
    assert raster.values == approx(wanted, nan_ok=True) and "image/png" in raster._repr_html_()
    plane = tinbench.Surface(POINTS, POINTS @ [3, -2])
    assert plane.interpolate([[0.5, 0.25], [2, 2]]) == approx([1, np.nan], nan_ok=True)
    assert plane.gradient([0.5, 0.25]) == approx([3, -2])
    slopes = plane.grid(0.1, extent=[0.2, 0.2, 0.8, 0.5], product="slope").values
    assert slopes == approx(np.full((3, 6), np.degrees(np.arctan(13**0.5))))


def test_volumes_and_repeats():
    assert tinbench.volume(SQUARE, PYRAMID).net == approx(4)
    assert tinbench.Tin(SQUARE, PYRAMID).surface().volume(1.5).above == approx(0.5)
    assert surface().volume(within=[[0, 0], [1, 0], [1, 2], [0, 2]]).above == approx(2)
    with pytest.warns(UserWarning, match="1 points repeat"):
        higher = tinbench.Surface([*SQUARE, [1, 1]], [*PYRAMID, 6], duplicates="max")
    assert surface().volume(base=higher).below == approx(4)


def test_simplify_keeps_its_bound_on_data_that_it_read():
    data = tinbench.read("franke:2k")
    kept = np.unique(
        tinbench.simplify(data.points, data.heights, max_error=0.02 * np.ptp(data.heights))
    )
    fitted = scipy.interpolate.LinearNDInterpolator(data.points[kept], data.heights[kept])(
        data.points
    )
    assert len(kept) < 400 and abs(fitted - data.heights).max() <= 0.02 * np.ptp(data.heights)


def test_compare_runs_callables_apart():
    def raises(points):
        raise KeyError("lost")

    algorithms = {
        "scipy": scipy.spatial.Delaunay,
        "short": lambda points: tinbench.triangulate(points).simplices[1:],
        "garbage": lambda points: "triangles",
        "raises": raises,
        "aborts": lambda points: os.abort(),
        "hangs": lambda points: time.sleep(60),
        "ours": "default",
    }
    report = tinbench.compare(algorithms, {"mine": POINTS}, rounds=2, timeout=2)
    assert {cell["algorithm"]: cell["status"] for cell in report.cells} == {
        "python:scipy": "ok",
        "python:short": "wrong",
        "python:garbage": "wrong",
        "python:raises": "crashed",
        "python:aborts": "crashed",
        "python:hangs": "timeout",
        "default": "ok",
    }
    assert "KeyError: 'lost'" in report.cells[3]["detail"]
    assert not report.ok and {cell["dataset"] for cell in report.cells} == {"mine"}
    assert "&lt;svg" in report._repr_html_() and "python:scipy" in repr(report)
    report.save("out")
    assert "python:short" in Path("out/report.html").read_text()


def test_fuzz_shrinks_the_fault_of_a_callable():
    def rounds_to_float32(points):
        return tinbench.triangulate(points.astype(np.float32).clip(-1e38, 1e38))

    assert tinbench.fuzz(tinbench.triangulate, cases=200)
    failure = tinbench.fuzz(rounds_to_float32)
    assert not failure and len(failure.points) <= 10 and "<img" in failure._repr_html_()
    assert not tinbench.verify(failure.points, rounds_to_float32(failure.points).simplices)


def command(*words, path=PACKAGE.parent):
    environment = os.environ | {"PYTHONPATH": str(path)}
    return subprocess.run([sys.executable, *words], env=environment, capture_output=True, text=True)


def test_the_command_takes_an_importable_function():
    words = ["-m", "tinbench", "verify", "-d", "uniform:100", "-a"]
    assert command(*words, "python:scipy.spatial:Delaunay").returncode == 0
    missing = command(*words, "python:nonesuch:function")
    assert missing.returncode == 2 and "No module named 'nonesuch'" in missing.stderr


def test_a_missing_system_library_is_named_with_its_package():
    shutil.copytree(PACKAGE, "tinbench")
    for path in [*Path("tinbench").glob("_core*.so"), Path("tinbench/bin/tinbench")]:
        path.write_bytes(path.read_bytes().replace(b"libtbb.so.", b"libtbx.so."))
    assert "apt-get install libtbx" in command("-c", "import tinbench", path=".").stderr
    done = command("-m", "tinbench", "list", path=".")
    assert done.returncode == 2 and done.stderr.startswith("tinbench needs libtbx.so")


def test_the_stubs_match_the_extension():
    from tinbench import _core

    stubs = ast.parse((PACKAGE / "_core.pyi").read_text())
    definitions = {node.name: node for node in stubs.body if hasattr(node, "name")}
    assert set(definitions) == {name for name in dir(_core) if not name.startswith("_")}
    for name in ("Locator", "Tin", "Surface"):
        methods = {node.name for node in definitions[name].body} - {"__init__"}
        assert methods == {each for each in dir(getattr(_core, name)) if not each.startswith("_")}


def in_float32(points):
    mesh = tinbench.triangulate(points.astype(np.float32))
    if mesh.nsimplex == 0:
        raise tinbench.Refused("no area")
    return mesh


def by_value(function):
    """A copy that is pickled whole, since workers cannot import this file."""
    return types.FunctionType(
        function.__code__, {"np": np, "tinbench": tinbench}, function.__name__
    )


def test_contracts_refusals_and_baselines():
    mine = by_value(in_float32)
    known = tinbench.scorecard(mine)
    assert not known.ok and "With --contract float32 no" in known.text
    assert any(name.startswith("failures/") and name.endswith(".xyz") for name in known.files)
    assert tinbench.scorecard(mine, baseline=known).ok
    assert tinbench.fuzz(mine, cases=200, contract=["float32"]).ok
    mine.contract = "float32"
    report = tinbench.compare(mine, ["lidar:500", "uniform:2"], rounds=1)
    assert report.ok and report.cells[0]["contract"] == "float32"
    assert (report.cells[1]["status"], report.cells[1]["detail"]) == ("refused", "no area")
    kite = [[-1, 0], [0, -1], [1, 0], [0, 1 - 1e-9]], [[0, 1, 2], [0, 2, 3]]
    assert not tinbench.verify(*kite)
    assert "1 in-circle" in tinbench.verify(*kite, contract="tolerance=1e-6").allowed


def test_fuzz_keeps_going_and_shrinks_an_array():
    def two_faults(points):
        if len(points) == 9:
            raise KeyError(points[0, 0])
        return tinbench.triangulate(points).simplices[: 1 if len(points) > 20 else None]

    found = tinbench.fuzz(two_faults, cases=300, keep_going=True)
    assert {len(each.points) for each in (found, *found.others)} == {9, 21}
    points = np.random.default_rng(1).random((3000, 2))
    assert len(tinbench.fuzz(two_faults, data=points).points) == 21


def test_neighbouring_vertices_and_transforms_are_scipys():
    from scipy.spatial import Delaunay

    points = np.random.default_rng(3).random((300, 2))
    ours, theirs = tinbench.triangulate(points), Delaunay(points)
    (starts, found), (indptr, indices) = (
        ours.vertex_neighbor_vertices,
        theirs.vertex_neighbor_vertices,
    )
    assert np.array_equal(starts, indptr)
    assert np.array_equal(
        found, np.concatenate([np.sort(row) for row in np.split(indices, indptr[1:-1])])
    )
    query = np.array([0.4, 0.6])
    simplex = ours.find_simplex(query)
    weights = ours.transform[simplex, :2] @ (query - ours.transform[simplex, 2])
    assert np.allclose([*weights, 1 - weights.sum()] @ points[ours.simplices[simplex]], query)
    assert tinbench.triangulate(points[:2]).transform.shape == (0, 3, 2)


def test_triangulate_takes_segments_and_holes():
    points = [(0, 0), (9, 0), (9, 9), (0, 9), (3, 3), (6, 3), (6, 6), (3, 6)]
    ring = [(4, 5), (5, 6), (6, 7), (7, 4)]
    framed = tinbench.triangulate(points, segments=ring, holes=[(4, 5)])
    assert framed.nsimplex == 8
    assert list(framed.find_simplex([(4, 5), (1, 4)]) >= 0) == [False, True]
    assert len(framed.convex_hull) == 4
    crossed = tinbench.triangulate(points[:4], segments=[(0, 2), (1, 3)])
    assert crossed.points[4:].tolist() == [[4.5, 4.5]]
    with pytest.raises(ValueError, match="holes need segments"):
        tinbench.triangulate(points, holes=[(4, 5)])


def test_accuracy_of_arrays_beside_a_callable():
    def level(points, queries):
        return np.zeros(len(queries))

    rows = np.random.default_rng(1).random((200, 3))
    rows[:, 2] = 3
    report = tinbench.accuracy(rows, ["facet", level], extrapolate=True)
    assert [cell["metrics"]["map.rmse"] for cell in report.cells] == [0, 3]
    assert report.files["residuals.gpkg"].startswith(b"SQLite") and "facet is best" in report.text
    checked = tinbench.accuracy(rows, "facet", check=[[0.5, 0.5, 1]])
    assert checked.cells[0]["metrics"]["error.bias"] == 2
