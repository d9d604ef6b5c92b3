"""What `accuracy` says of the map, against surfaces that it is not told."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator
from support import DATA, SHARED, as_json, needs_data, points_of, refusal, results, tinbench

BENCHMARKS = SHARED / "benchmarks/interpolation"


def ground(xy):
    x, y = xy.T
    return 20 * np.sin(x / 90) * np.cos(y / 70) + 6 * np.sin((x + 2 * y) / 75 + 1) + x / 50


def survey(kind, seed=1):
    random = np.random.default_rng(seed)
    xy = 1000 * random.random((3000, 2))
    if kind == "lines":
        xy[:, 1] = np.round(xy[:, 1] / 62.5) * 62.5 + random.normal(0, 0.2, len(xy))
    if kind == "gaps":
        for centre in 100 + 800 * random.random((9, 2)):
            xy = xy[np.hypot(*(xy - centre).T) > 75]
    if kind == "clusters":
        xy = xy[random.integers(100, size=len(xy))] + random.normal(0, 8, xy.shape)
    write("a.csv", xy, ground(xy))
    return xy


def write(name, xy, z):
    np.savetxt(name, np.column_stack([xy, z]), "%.17g", ",", header="x,y,z", comments="")


def metrics(*words):
    found = as_json("accuracy", "--sizes", 1, "-o", "out", *words)
    return {cell["algorithm"]: cell["metrics"] for cell in found["cells"]}


def true_rmse(method, *words):
    tinbench("grid", "a.csv", "-m", method, "--cell", 7, *words, "-o", "a.tif")
    cells = points_of("a.tif")
    return np.sqrt(np.mean((cells[:, 2] - ground(cells[:, :2])) ** 2))


@pytest.mark.parametrize("kind", ["scattered", "lines", "gaps", "clusters"])
def test_the_map_error_is_predicted_and_a_good_method_picked(kind):
    survey(kind)
    found = metrics("-d", "a.csv", "--checks", 1000, "--threads", 2)
    truth = {method: true_rmse(method) for method in found}
    ratios = {method: found[method]["map.rmse"] / truth[method] for method in found}
    assert sum(0.5 <= ratio <= 2 for ratio in ratios.values()) >= 0.8 * len(found), ratios
    verdict = results()["verdict"]
    assert truth[verdict.split()[1]] <= 1.25 * min(truth.values()), truth
    if kind != "scattered":
        assert "disagree" in verdict and found["kriging"]["error.rmse"] < truth["kriging"] / 2


def test_the_map_ends_at_the_longest_edge():
    survey("gaps")
    whole = metrics("-m", "nearest", "-d", "a.csv")["nearest"]["map.rmse"]
    trimmed = metrics("-m", "nearest", "-d", "a.csv", "--max-edge", 60)["nearest"]["map.rmse"]
    assert trimmed < 0.8 * whole
    assert trimmed == pytest.approx(true_rmse("nearest", "--max-edge", 60), rel=0.25)


def test_one_method_with_gaps_changes_no_other_score():
    xy = survey("scattered")[:60]
    write("a.csv", xy, ground(xy))
    rest = [np.delete(xy, i, axis=0) for i in range(60)]
    errors = [LinearNDInterpolator(r, ground(r))(p)[0] for r, p in zip(rest, xy, strict=True)]
    errors -= ground(xy)
    alone = metrics("-m", "facet", "-d", "a.csv")["facet"]
    both = metrics("-m", "idw:radius=30,facet", "-d", "a.csv")
    assert both["facet"] == alone and both["idw:radius=30"]["error.coverage"] < 0.5
    assert alone["error.rmse"] == pytest.approx(np.sqrt(np.nanmean(errors**2)))
    shown = tinbench("report", "out").stdout
    assert f"{np.isnan(errors).sum()} of the 60 check points are left out" in shown
    assert "idw:radius=30 has no value at" in shown and "a.csv: facet " in shown

    table = np.genfromtxt("out/residuals.csv", delimiter=",", names=True)
    assert np.allclose(table["facet"][table["z"].size - 60 :], errors, equal_nan=True)
    layer = subprocess.check_output(["ogrinfo", "-so", "-al", "out/residuals.gpkg"], text=True)
    assert f"Feature Count: {len(table)}" in layer and "facet: Real" in layer
    assert metrics("-m", "facet", "-d", "a.csv", "--extrapolate")["facet"]["error.checks"] == 60


def test_stored_faces_breaklines_and_holes_are_scored():
    Path("kite.off").write_text("OFF\n4 2 0\n0 0 0\n4 -1 9\n8 0 0\n4 1 9\n3 0 2 1\n3 0 2 3\n")
    Path("checks.xyz").write_text("4 0 0\n4 0.5 4.5\n")
    assert (
        metrics("-m", "facet", "-d", "kite.off", "--check", "checks.xyz")["facet"]["error.rmse"]
        == 0
    )

    xy = survey("scattered")[:300]
    write("a.csv", xy, -np.abs(xy[:, 0] - 500))
    Path("crest.geojson").write_text(
        '{"type": "LineString", "crs": null, "coordinates": [[500, -5, 0], [500, 1005, 0]]}'
    )
    assert metrics("-m", "facet", "-d", "a.csv")["facet"]["error.rmse"] > 1
    found = metrics("-m", "facet", "-d", "a.csv", "--breaklines", "crest.geojson")["facet"]
    assert max(found["error.rmse"], found["map.rmse"]) < 1e-9

    rows = "1 1 1 1 1 1\n1 1 1 1 1 1\n1 1 -9 -9 1 1\n1 1 -9 -9 1 1\n1 1 1 1 1 1\n1 1 1 1 1 1\n"
    Path("lake.asc").write_text(
        f"ncols 6\nnrows 6\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n{rows}"
    )
    Path("checks.xyz").write_text("1 1 1\n3 3 -5\n")
    found = metrics("-m", "facet", "-d", "lake.asc", "--check", "checks.xyz")["facet"]
    assert (found["error.rmse"], found["error.checks"]) == (0, 1)


@pytest.mark.parametrize(
    "line", ["EPSG:32632", "WGS84 UTM 32N", "# CRS: epsg:32632", "+proj=utm +zone=32 +datum=WGS84"]
)
def test_a_control_file_states_its_system_on_a_line(line):
    Path("a.txt").write_text(f"{line}\n500000 0 1\n500100 0 2\n500000 100 3\n")
    tinbench("convert", "a.txt", "-o", "a.gpkg")
    found = subprocess.check_output(["gdalsrsinfo", "-o", "proj4", "a.gpkg"], text=True)
    assert "+zone=32" in found and len(points_of("a.txt")) == 3
    Path("a.txt").write_text("EPSG:1\n0 0 1\n")
    assert "a.txt:1" in refusal("info", "a.txt")


def test_folds_by_a_column_and_by_blocks():
    xy = survey("lines")
    line = 1 + np.round(xy[:, 1] / 62.5)
    # Each line has an offset of its own, which only its absence shows.
    np.savetxt(
        "a.csv",
        np.column_stack([xy, line % 2, line]),
        "%.17g",
        ",",
        header="x,y,z,Line",
        comments="",
    )
    words = ("-m", "nearest", "-d", "a.csv", "--checks", 500)
    assert metrics(*words, "--fold-by", "line")["nearest"]["error.rmse"] == 1
    assert metrics(*words, "--folds", 10)["nearest"]["error.rmse"] == 0
    assert 0.3 < metrics(*words, "--blocks", 200)["nearest"]["error.rmse"] < 1
    assert "it has Line" in refusal("accuracy", *words, "--fold-by", "strip")
    assert "one fold" in refusal("accuracy", *words, "--blocks", 5000)


def test_ranks_over_sites_and_stated_uncertainty():
    found = metrics("-m", "kriging,nearest", "-d", "franke:250", "-d", "plane:250", "--noise", 0.05)
    assert "best mean rank is 1.00, of kriging" in results()["verdict"]
    assert found["kriging"]["map.interval_holds"] == pytest.approx(0.95, abs=0.05)
    assert "map.interval_holds" not in found["nearest"] and Path("out/residuals-2.csv").exists()
    assert "Variogram of kriging" in Path("out/report.html").read_text()


def reference_rmse(method, data, *check):
    return metrics("-m", method, "-d", data, *check, "--extrapolate", "--checks", 200)[method][
        "error.rmse"
    ]


@needs_data
@pytest.mark.parametrize(("nodes", "expected"), [(100, 0.00947), (33, 0.04208), (25, 0.03483)])
def test_the_thin_plate_errors_on_frankes_nodes(nodes, expected):
    def franke(xy):
        x, y = 9 * xy.T
        return (
            0.75 * np.exp(-((x - 2) ** 2 + (y - 2) ** 2) / 4)
            + 0.75 * np.exp(-((x + 1) ** 2) / 49 - (y + 1) / 10)
            + 0.5 * np.exp(-((x - 7) ** 2 + (y - 3) ** 2) / 4)
            - 0.2 * np.exp(-((x - 4) ** 2) - (y - 7) ** 2)
        )

    xy = np.loadtxt(BENCHMARKS / f"franke_nodes_{nodes}.csv", delimiter=",", skiprows=1)
    lattice = np.mgrid[0:1:33j, 0:1:33j].reshape(2, -1).T
    write("a.csv", xy, franke(xy))
    write("b.csv", lattice, franke(lattice))
    assert reference_rmse("thin-plate", "a.csv", "--check", "b.csv") == pytest.approx(
        expected, rel=1e-3
    )


@needs_data
@pytest.mark.parametrize(
    ("name", "kriging", "idw"), [("sic97", 55.08, 68.728540), ("sic2004", 12.44, 13.321973)]
)
def test_the_errors_of_gstat_on_the_interpolation_contests(name, kriging, idw):
    words = (BENCHMARKS / f"{name}_train.csv", "--check", BENCHMARKS / f"{name}_check.csv")
    assert reference_rmse("kriging", *words) <= 1.03 * kriging
    assert reference_rmse("idw:k=1000", *words) == pytest.approx(idw)


@needs_data
def test_the_errors_of_gstat_on_the_meuse_samples():
    rows = np.loadtxt(BENCHMARKS / "meuse.csv", delimiter=",", skiprows=1)
    write("a.csv", rows[:, :2], np.log(rows[:, 2]))
    given = "kriging:nugget=0.05066:sill=0.59061:range=897.02"
    assert reference_rmse(given, "a.csv") == pytest.approx(0.391804, abs=2e-6)
    assert reference_rmse("kriging", "a.csv") <= 0.391804
    assert reference_rmse("idw:k=1000", "a.csv") == pytest.approx(0.513833, abs=1e-6)


@needs_data
@pytest.mark.parametrize("name", ["topography.laz", "ship_track_sakov.xyz"])
def test_gwr_stays_near_the_range_of_real_data(name):
    path = next(DATA.rglob(name))
    assert "overshoot" not in tinbench("grid", path, "-m", "gwr", "-o", "gwr.tif").stderr
    tinbench("grid", path, "-m", "facet", "-o", "facet.tif")
    ours, plain = points_of("gwr.tif")[:, 2], points_of("facet.tif")[:, 2]
    assert np.ptp(ours) < 1.25 * np.ptp(plain)
