"""volume, contour, profile, simplify and clean, against closed forms, GEOS and SciPy."""

import csv
import json
from pathlib import Path

import laspy
import meshio
import numpy as np
import pytest
import scipy.optimize
import shapely
from pytest import approx
from support import DATA, as_json, compare, needs_data, points_of, refusal, results, tinbench

FAR = np.array([2e7, 6e6])
METHODS = ["bottom-up", "bottom-up:rank=volume:bins=20", "top-down", "collapse", "hilbert"]


def write_square(name, height, seed=1, offset=(0, 0), count=300):
    """A surface over the square from 0 to 10."""
    inner = np.random.default_rng(seed).integers(1, 10240, (count, 2)) / 1024
    xy = np.vstack([[[0, 0], [10, 0], [10, 10], [0, 10]], inner])
    np.savetxt(name, np.column_stack([xy + offset, height(*xy.T)]), "%.17g")


def write_terraces(name):
    """A lattice with whole heights, so that vertices, edges and triangles lie on the levels."""
    x, y = np.mgrid[:14, :14].reshape(2, -1)
    z = np.random.default_rng(3).integers(0, 4, x.size)
    np.savetxt(name, np.column_stack([x, y, z]), "%d")


def write_shape(name, shape):
    feature = {"type": "Feature", "properties": {}, "geometry": shape.__geo_interface__}
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))


def write_ring_mesh():
    """z = x over the square from 0 to 10, with a hole from 4 to 6."""
    corners = [(0, 0), (10, 0), (10, 10), (0, 10), (4, 4), (6, 4), (6, 6), (4, 6)]
    faces = [
        f
        for i in range(4)
        for f in ((i, (i + 1) % 4, 4 + i), ((i + 1) % 4, 4 + (i + 1) % 4, 4 + i))
    ]
    meshio.write_points_cells(
        "ring.off", [(x, y, float(x)) for x, y in corners], [("triangle", faces)]
    )


def features(name):
    rows = json.loads(Path(name).read_text())["features"]
    return [(row["properties"], shapely.geometry.shape(row["geometry"])) for row in rows]


def design_matrix(mesh, xy):
    """Each position's barycentric weights on the vertices, by trying every triangle."""
    matrix = np.full((len(xy), len(mesh.points)), np.nan)
    for triangle in mesh.cells[0].data:
        a, b, c = mesh.points[triangle, :2]
        uv = np.linalg.solve(np.column_stack([b - a, c - a]), (xy - a).T).T
        weights = np.column_stack([1 - uv.sum(1), uv])
        inside = weights.min(1) > -1e-10
        matrix[inside] = 0
        matrix[np.ix_(inside, triangle)] = weights[inside]
    return matrix


def residuals(name, points):
    mesh = meshio.read(name)
    return points[:, 2] - design_matrix(mesh, points[:, :2]) @ mesh.points[:, 2]


@pytest.mark.parametrize("offset", [(0, 0), FAR])
def test_volumes_match_closed_forms(offset):
    write_square("a.xyz", lambda x, y: x, offset=offset)
    write_square("b.xyz", lambda x, y: y, seed=2, offset=offset)
    level = as_json("volume", "a.xyz", "--level", 4)
    assert [level[k] for k in ("above", "below", "net", "area", "area_below")] == approx(
        [180, 80, 100, 100, 40], rel=1e-11
    )
    between = as_json(
        "volume", "a.xyz", "--base", "b.xyz", "--zero-line", "zero.geojson", "-o", "out"
    )
    assert [between[k] for k in ("above", "below", "area")] == approx(
        [500 / 3, 500 / 3, 100], rel=1e-11
    )
    assert [line.length for _, line in features("zero.geojson")] == approx([200**0.5])
    assert "Cut and fill" in Path("out/report.html").read_text()
    assert as_json("volume", "a.xyz", "--base", "a.xyz")["above"] == approx(0, abs=1e-10)


def test_volumes_respect_holes_and_polygons():
    write_ring_mesh()
    write_square("flat.xyz", lambda x, y: 0 * x)
    assert as_json("volume", "flat.xyz", "--base", "ring.off")["below"] == approx(500 - 20)
    write_shape("half.geojson", shapely.box(-5, -5, 5, 15))
    for method in (["-m", "overlay"], ["-m", "squares", "--cell", 0.5]):
        half = as_json(
            "volume", "ring.off", "--base", "flat.xyz", "--within", "half.geojson", *method
        )
        assert (half["net"], half["area"]) == approx((125 - 9, 48))
    table = as_json("volume", "flat.xyz", "--levels", "0,1,0.5")
    assert [row["below"] for row in table] == approx([0, 50, 100])
    assert "--level" in refusal("volume", "flat.xyz")


@needs_data
def test_the_road_has_the_volume_that_geos_gives():
    road, ground = (next(DATA.rglob(name)) for name in ("y10_road_top.xml", "m3_terrain.xml"))
    volume = as_json("volume", road, "--base", ground)
    assert (volume["net"], volume["area"]) == approx((53.25813, 223.65360), abs=1e-5)


@pytest.mark.parametrize("source", ["herva:900", "terraces.xyz", "ring.off"])
def test_contours_lie_on_their_level_and_bands_tile_the_surface(source):
    write_terraces("terraces.xyz")
    write_ring_mesh()
    area = shapely.box(0, 0, *points_of(source)[:, :2].max(0))
    area -= shapely.box(4, 4, 6, 6) if source == "ring.off" else shapely.Polygon()
    levels = ["--levels", "1,2,3,5"]
    tinbench("contour", source, *levels, "-o", "lines.geojson")
    lines = features("lines.geojson")
    assert lines
    for _, line in lines:
        assert (
            line.is_closed or max(area.boundary.distance(end) for end in line.boundary.geoms) < 1e-9
        )
        assert source == "terraces.xyz" or line.is_simple
    for (first, a), (second, b) in zip(lines, lines[1:], strict=False):
        assert a.disjoint(b) or (source == "terraces.xyz" and first == second)
    vertices = shapely.get_coordinates([line for _, line in lines], include_z=True)
    np.savetxt("at.xyz", vertices[:, :2], "%.17g")
    back = tinbench("interpolate", source, "-m", "facet", "--at", "at.xyz").stdout
    assert np.loadtxt(back.splitlines())[:, 2] == approx(vertices[:, 2], abs=1e-9)

    tinbench("contour", source, *levels, "--bands", "-o", "bands.geojson")
    bands = features("bands.geojson")
    assert all(band.is_valid for _, band in bands)
    assert sum(band.area for _, band in bands) == approx(area.area)
    assert shapely.union_all([band for _, band in bands]).area == approx(area.area)
    below = sum(band.area for facts, band in bands if facts["low"] < 2)
    assert below == approx(as_json("volume", source, "--level", 2)["area_below"])


def test_contours_have_higher_ground_on_their_left():
    write_square("hill.xyz", lambda x, y: -np.hypot(x - 5, y - 5))
    tinbench("contour", "hill.xyz", "--levels=-3", "-o", "ring.geojson")
    [(_, ring)] = features("ring.geojson")
    assert shapely.is_ccw(ring)
    assert shapely.Polygon(ring).area == approx(9 * np.pi, rel=0.03)


def stations(*words):
    rows = csv.DictReader(tinbench("profile", *words).stdout.splitlines())
    return np.array([(float(row["distance"]), float(row["z"] or "nan")) for row in rows])


def test_profiles_follow_edges_and_cross_gaps():
    write_ring_mesh()
    distance, z = stations("ring.off", "--line=-1,5,11,5", "--chart", "p.svg").T
    assert list(distance[np.isnan(z)]) == [0, 6, 12]
    assert z[~np.isnan(z)] == approx(distance[~np.isnan(z)] - 1)
    assert {1, 5, 7, 11} <= set(distance.round(9))
    write_terraces("t.xyz")
    row = np.loadtxt("t.xyz")[2::14]
    assert stations("t.xyz", "--line", "0,2,6,2,13,2") == approx(row[:, [0, 2]])


def test_a_profile_has_every_edge_crossing():
    tinbench("triangulate", "franke:600", "-o", "m.off")
    mesh = meshio.read("m.off")
    ends = mesh.points[:, :2].max(0) * [[0.11, 0.23], [0.87, 0.79]]
    edges = {frozenset((t[k], t[k - 1])) for t in mesh.cells[0].data for k in range(3)}
    crossed = shapely.intersects(
        shapely.linestrings(mesh.points[[list(e) for e in edges], :2]), shapely.LineString(ends)
    )
    assert len(stations("m.off", "--line", ",".join(map(str, ends.ravel())))) == crossed.sum() + 2


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("source", ["herva:1200", "terraces.xyz"])
def test_simplified_surfaces_meet_their_goal(method, source):
    write_terraces("terraces.xyz")
    points = points_of(source)
    facts = as_json("simplify", source, "-m", method, "--max-error", 1.5, "-o", "m.off")
    errors = np.abs(residuals("m.off", points))
    assert errors.max() <= 1.5 + 1e-9
    assert (facts["max"], facts["asd"]) == approx((errors.max(), errors.mean()), abs=1e-9)
    assert method == "hilbert" or facts["vertices"] < 0.8 * len(points)
    assert (
        as_json("simplify", source, "-m", method, "--vertices", 50, "-o", "m.off")["vertices"] == 50
    )
    tinbench("verify", "m.off", "--any-edges")


@pytest.mark.parametrize("method", METHODS)
def test_simplifying_keeps_breaklines_holes_and_required_points(method):
    write_square("a.xyz", lambda x, y: np.sin(x) + y)
    write_shape("site.geojson", shapely.box(1, 1, 9, 9) - shapely.box(4, 4, 6, 6))
    points = np.loadtxt("a.xyz")
    required = next(p for p in points if 2 < p[0] < 3 and 2 < p[1] < 8)
    np.savetxt("keep.xyz", [required], "%.17g")
    options = ["--breaklines", "site.geojson", "--trim", "--keep", "keep.xyz", "-m", method]
    tinbench("simplify", "a.xyz", *options, "--vertices", 20, "-o", "m.off")
    assert as_json("volume", "m.off", "--level", 0)["area"] == approx(60)
    assert required.tolist() in meshio.read("m.off").points.tolist()


def test_adjustments_reach_the_least_squares_and_linear_programming_optima():
    write_square("a.xyz", lambda x, y: np.sin(x) * y, count=200)
    points = np.loadtxt("a.xyz")
    weights = 1 + points[:, 0]
    np.savetxt("w.xyz", np.column_stack([points[:, :2], weights]), "%.17g")
    command = ["simplify", "a.xyz", "--vertices", 25, "-o", "m.off"]
    plain = as_json(*command)
    assert as_json(*command, "--adjust-diagonals", "rms")["rms"] < plain["rms"]
    tinbench("verify", "m.off", "--any-edges")

    tinbench(*command, "--adjust-heights", "rms", "--weights", "w.xyz")
    mesh = meshio.read("m.off")
    matrix = design_matrix(mesh, points[:, :2])
    best = np.linalg.lstsq(
        matrix * weights[:, None] ** 0.5, points[:, 2] * weights**0.5, rcond=None
    )[0]
    assert mesh.points[:, 2] == approx(best, abs=1e-7)
    # The dual of the least sum of absolute residuals.
    dual = scipy.optimize.linprog(-points[:, 2], A_eq=matrix.T, b_eq=np.zeros(25), bounds=(-1, 1))
    assert as_json(*command, "--adjust-heights", "asd", "--report", "out")["asd"] == approx(
        -dual.fun / len(points), rel=2e-3
    )
    assert len(results()["sections"][0]["charts"][0]["series"]) == 5
    assert "--vertices" in refusal(
        "simplify", "a.xyz", "--max-error", 1, "--adjust-heights", "rms", "-o", "m.off"
    )


@pytest.mark.parametrize(
    "modules",
    [
        "overlay,overlay:base=tilted,squares,grid-volume",
        "bottom-up:error=0.2,top-down,collapse,hilbert",
    ],
)
def test_rival_methods_pass_their_oracles(modules):
    cells = compare("-a", modules, "-d", "herva:2k", "-d", "lidar:2k", "-d", "grid:900")
    assert {cell["status"] for cell in cells} == {"ok"}


@pytest.mark.parametrize("norm", ["l2", "l1"])
def test_filters_keep_a_tilted_plane_and_lower_noise(norm):
    write_square("plane.xyz", lambda x, y: 3 * x - 2 * y + 100, offset=FAR)
    tinbench("clean", "plane.xyz", "--filter", norm, "-o", "out.xyz")
    assert np.abs(np.loadtxt("out.xyz") - np.loadtxt("plane.xyz")).max() < 1e-9
    write_square("noise.xyz", lambda x, y: np.random.default_rng(5).normal(size=x.size))
    tinbench("clean", "noise.xyz", "--filter", norm, "-o", "out.xyz")
    assert np.loadtxt("out.xyz")[:, 2].std() < 0.7


@pytest.mark.parametrize("against", ["plane", "median"])
def test_screening_removes_spikes_and_bad_duplicates_alone(against):
    rows = [f"{x},{y},{x / 8},tag{x}-{y}" for x in range(12) for y in range(12)]
    bad = ["5.5,5.5,40,bird", "5.6,5.5,38,bird", "2,2,-9,repeat", "8,3,30,first"]
    Path("a.csv").write_text("\n".join(["x,y,z,note", bad[3], *rows, *bad[:3]]) + "\n")
    listed = tinbench(
        "clean", "a.csv", "--against", against, "--tolerance", 1, "-o", "b.csv"
    ).stdout
    assert Path("b.csv").read_text().split() == ["x,y,z,note", *rows]
    assert {row["row"] for row in csv.DictReader(listed.splitlines())} == set(bad)
    tinbench("clean", "a.csv", "--against", against, "--below", 1, "-o", "b.csv")
    assert Path("b.csv").read_text().count("bird") == 2


@needs_data
def test_cleaning_real_files_keeps_their_other_attributes():
    survey = next(DATA.rglob("independence_park_pnezd.csv"))
    tinbench("clean", survey, "--columns", "PNEZD", "-o", "b.csv")
    before, after = (path.read_text().splitlines() for path in (survey, Path("b.csv")))
    gone = [row.split(",")[0] for row in before if row not in after]
    assert "379" in gone
    assert len(gone) < len(before) / 50
    tile = DATA / "lidar/autzen_trim.las"
    listed = tinbench("clean", tile, "--below", 20, "-o", "b.las").stdout
    indices = [int(row["index"]) for row in csv.DictReader(listed.splitlines())]
    assert np.array_equal(
        laspy.read("b.las").points.array, np.delete(laspy.read(tile).points.array, indices)
    )


def test_accuracy_sets_volume_methods_beside_the_true_surface():
    tinbench("accuracy", "--family", "volume", "-d", "plane:900", "-d", "herva:2k", "-o", "out")
    cells = results()["cells"]
    assert [cell["algorithm"] for cell in cells] == 2 * ["overlay", "squares", "grid-volume"]
    assert cells[0]["metrics"] == approx({"result.net": 385000, "error.net": 0}, abs=1e-6)
    # Herva's surface has no net volume, by symmetry.
    assert [c["metrics"]["error.net"] for c in cells[3:]] == approx(
        [abs(c["metrics"]["result.net"]) for c in cells[3:]]
    )
    assert cells[3]["metrics"]["error.net"] > 0


def test_accuracy_sets_simplifiers_side_by_side_and_gates_them():
    words = ("accuracy", "-m", "bottom-up,hilbert", "-d", "franke:2k")
    tinbench(*words, "-o", "out")
    stored = results()
    best, even = (cell["metrics"] for cell in stored["cells"])
    assert best["result.vertices"] == even["result.vertices"] == 200
    tinbench("simplify", "franke:2k", "--vertices", 200, "-o", "a.off")
    assert best["error.max"] == approx(abs(residuals("a.off", points_of("franke:2k"))).max())
    assert best["error.max"] < even["error.max"]
    best["error.rmse"] /= 2
    Path("old.json").write_text(json.dumps(stored))
    tinbench(*words, "--baseline", "old.json", "-o", "out", status=1)
