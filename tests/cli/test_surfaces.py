import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import ConvexHull
from support import (
    DATA,
    SHARED,
    as_json,
    compare,
    needs_data,
    points_of,
    refusal,
    results,
    tinbench,
)


def heights_at(queries, *words):
    text = "".join(f"{float(x)!r} {float(y)!r}\n" for x, y in queries)
    return np.loadtxt(
        tinbench("interpolate", *words, "--at", "-", input=text).stdout.splitlines(), ndmin=2
    )[:, 2]


def accuracy(*words, status=0):
    tinbench("accuracy", "-o", "out", *words, status=status)
    return {cell["algorithm"]: cell["metrics"] for cell in results()["cells"]}


def test_facet_grids_equal_scipy_on_any_number_of_threads():
    for threads in (1, 3):
        tinbench(
            "grid",
            "uniform:500",
            "-m",
            "facet",
            "--cell",
            0.02,
            "--threads",
            threads,
            "-o",
            f"{threads}.tif",
        )
    cells, points = points_of("1.tif"), points_of("uniform:500")
    assert np.allclose(cells[:, 2], LinearNDInterpolator(points[:, :2], points[:, 2])(cells[:, :2]))
    assert 2300 < len(cells) < 2500 and np.array_equal(cells, points_of("3.tif"))


@pytest.mark.parametrize("product", ["slope", "aspect", "hillshade"])
def test_derived_rasters_equal_gdaldem_on_a_plane(product):
    tinbench("grid", "plane:1k", "--cell", 10, "-o", "dem.tif")
    tinbench("grid", "plane:1k", "--cell", 10, "--product", product, "-o", "ours.tif")
    subprocess.run(["gdaldem", product, "-q", "dem.tif", "theirs.tif"], check=True)
    expected = points_of("theirs.tif")[0, 2]
    assert np.allclose(
        points_of("ours.tif")[:, 2],
        (expected - 1) / 254 if product == "hillshade" else expected,
        atol=0.003,
    )


@pytest.mark.parametrize("method", ["gwr", "sibson-c1"])
def test_contour_curvature_of_a_dome(method):
    x, y = (points_of("uniform:2k")[:, :2] * 20 - 10).T
    np.savetxt("dome.xyz", np.transpose([x, y, -(x**2) - y**2]))
    tinbench(
        "grid",
        "dome.xyz",
        "-m",
        method,
        "--cell",
        1,
        "--extent",
        "2,2,6,6",
        "--product",
        "contour-curvature",
        "-o",
        "k.asc",
    )
    x, y, curvature = points_of("k.asc").T
    assert len(x) == 16 and np.allclose(curvature, 1 / np.hypot(x, y))


def test_pictures_uncertainty_and_a_longest_edge():
    for product in ("hillshade", "relief"):
        tinbench("grid", "herva:1k", "--product", product, "-o", "a.png")
        assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    tinbench("grid", "lidar:900", "-m", "gwr", "--product", "uncertainty", "-o", "error.tif")
    assert (
        0.003 < np.median(points_of("error.tif")[:, 2]) < 0.0173
    )  # The noise is uniform over 6 cm.
    assert "only -m gwr" in refusal(
        "grid", "lidar:900", "--product", "uncertainty", "-o", "error.tif"
    )
    assert "too small" in refusal("grid", "lidar:900", "--cell", 1e-6, "-o", "huge.tif")
    Path("two.xyz").write_text("0 0 1\n1 0 1\n0 1 1\n9 0 1\n9 1 1\n8 1 1\n")
    assert np.array_equal(
        heights_at([(0.2, 0.2), (5, 0.5), (8.9, 0.9)], "two.xyz", "--max-edge", 2),
        [1, np.nan, 1],
        equal_nan=True,
    )


def test_a_stored_mesh_keeps_its_triangles():
    Path("kite.off").write_text("OFF\n4 2 0\n0 0 0\n4 -1 9\n8 0 0\n4 1 9\n3 0 2 1\n3 0 2 3\n")
    for method in ("facet", "natural-neighbor"):
        assert heights_at([(4, 0), (4, 0.5)], "kite.off", "-m", method).tolist() == pytest.approx(
            [0, 4.5]
        )


def test_degrees_are_gridded_in_degrees_with_slopes_in_metres():
    lon, lat = (points_of("uniform:300")[:, :2] * 0.01 + [10, 0]).T
    np.savetxt("a.csv", np.transpose([lon, lat, lat * 110574]), header="lon,lat,z", delimiter=",")
    tinbench("grid", "a.csv", "--product", "slope", "-o", "slope.tif")
    facts = as_json("info", "slope.tif")
    assert facts["crs"].startswith("EPSG:4326") and facts["bounds"] == pytest.approx(
        [10, 0, 45, 10.01, 0.01, 45], abs=0.002
    )


@pytest.mark.parametrize(
    ("count", "facet", "idw"),
    [
        ("1k", (0.79, 0.97), (1.8, 2.3)),
        ("10k", (0.055, 0.059), (0.37, 0.42)),
        ("100k", (0.0055, 0.0065), (0.12, 0.13)),
    ],
)
def test_errors_on_herva_fall_in_the_independently_checked_ranges(count, facet, idw):
    errors = accuracy("-m", "facet,idw", "-d", f"herva:{count}")
    assert (
        facet[0] <= round(errors["facet"]["error.mae"], 3) <= facet[1]
        and idw[0] <= errors["idw"]["error.mae"] <= idw[1]
    )
    assert "facet is best" in results()["verdict"]


def test_orders_of_convergence_and_a_tie():
    errors = accuracy("-m", "facet,nearest", "-d", "franke:30k")
    assert [
        errors[m]["result.order_of_convergence"] for m in ("facet", "nearest")
    ] == pytest.approx([2, 1], abs=0.25)
    accuracy("-m", "facet,natural-neighbor", "-d", "plane:1k")
    assert "within noise" in results()["verdict"]


def test_check_points_folds_and_the_baseline_gate():
    tinbench("convert", "plane:900", "-o", "plane.xyz")
    Path("checks.xyz").write_text("10 10 9.5\n20 40 22\n500 500 0\n")
    assert accuracy("-m", "facet", "-d", "plane.xyz", "--check", "checks.xyz")["facet"][
        "error.bias"
    ] == pytest.approx(-1)
    assert accuracy("-m", "facet", "-d", "plane.xyz", "--folds", 5)["facet"]["error.rmse"] < 1e-12
    accuracy("-m", "facet", "-d", "plane:900", "--noise", 0.1)
    Path("old.json").write_text(json.dumps(results()))
    accuracy("-m", "facet", "-d", "plane:900", "--noise", 0.104, "--baseline", "old.json")
    accuracy("-m", "facet", "-d", "plane:900", "--noise", 0.106, "--baseline", "old.json", status=1)
    tinbench("report", "out", "-o", "again")
    assert Path("again/report.html").read_text() == Path("out/report.html").read_text()


@needs_data
@pytest.mark.parametrize("method", ["facet", "natural-neighbor", "sibson-c1"])
@pytest.mark.parametrize(
    ("name", "plane"),
    [("own-grid-plane.xyz", (0.5, 0.25, 1)), ("own-hull-slivers-plane.xyz", (2, -3, 5))],
)
def test_planes_are_reproduced_at_half_steps_and_on_the_hull(method, name, plane):
    points = np.loadtxt(SHARED / "hard" / name)[:, :2]
    a, b = points[ConvexHull(points).simplices].transpose(1, 0, 2)
    queries = np.vstack(
        [((points[:, None] + points) / 2).reshape(-1, 2), *(a + t * (b - a) for t in (0.1, 1 / 3))]
    )
    assert np.allclose(
        heights_at(queries, SHARED / "hard" / name, "-m", method),
        queries @ plane[:2] + plane[2],
        rtol=0,
        atol=1e-9,
    )


@needs_data
def test_the_published_sibson_value_and_cgal_on_real_lidar():
    assert heights_at([(30, 30)], DATA / "natural-neighbour/metpy_ten_points.csv")[
        0
    ] == pytest.approx(1.0090842, abs=1e-7)
    assert (
        compare("-a", "natural-neighbor", "-d", DATA / "lidar/autzen_trim.las")[0]["status"] == "ok"
    )
