"""What coordinates mean: vertical datums, depths, degrees, and numbers that are not plausible."""

import json
from pathlib import Path

import numpy as np
import pyproj
import pytest
from sites import PAD, dem, holds, measure, rows, square, tool, write
from support import as_json, points_of, refusal, tinbench

EGM96 = Path("/usr/share/proj/egm96_15.gtx")


def flat_dem(name, height, system):
    cells = np.full((5, 5), height)
    return dem(name, cells, "-a_srs", system, "-ot", "Float64", cell=1e-4, corner=(8.25, 47.5))


def test_ellipsoidal_heights_are_not_taken_for_those_above_the_geoid():
    shift = pyproj.Transformer.from_pipeline(f"+proj=vgridshift +grids={EGM96} +multiplier=1")
    undulation = shift.transform(8.25025, 47.50025, 0)[2]
    assert 45 < undulation < 52
    geoid = flat_dem("geoid.tif", 400, "EPSG:4326+5773")
    ellipsoid = flat_dem("ellipsoid.tif", 400 + undulation, "EPSG:4979")
    for a, b in ((geoid, ellipsoid), (ellipsoid, geoid)):
        said = refusal("volume", a, "--base", b)
        assert "the ellipsoid" in said
        assert "--datums convert" in said
        converted = measure(a, "--base", b, "--datums", "convert", level=0)
        assert converted["above"] + converted["below"] < 0.002 * converted["area"]
        same = measure(a, "--base", b, "--datums", "same", level=0)
        assert abs(same["net"]) == pytest.approx(undulation * same["area"])
    merged = points_of(geoid, ellipsoid, "--datums", "convert")
    assert np.allclose(merged[:, 2], 400, atol=0.002)
    # PROJ's ballpark would change nothing, and call that a conversion.
    other = flat_dem("other.tif", 400, "EPSG:4326+5703")
    assert "PROJ has no" in refusal("volume", geoid, "--base", other, "--datums", "convert")


def test_ellipsoidal_heights_stay_so_in_tables_and_in_our_output():
    corners = [(8.25 + x / 2e3, 47.5 + y / 2e3, 449) for x, y in square(0, 1)]
    write("gnss.csv", "lon,lat,ellipsoidal height\n" + rows(corners, "{},{},{}"))
    geoid = flat_dem("geoid.tif", 400, "EPSG:4326+5773")
    flat_dem("ellipsoid.tif", 449, "EPSG:4979")
    for source in ("gnss.csv", "ellipsoid.tif"):
        for command, output in [
            ("grid", "a.tif"),
            *(("convert", f"a.{e}") for e in ("las", "ply")),
        ]:
            tinbench(command, source, "-o", output)
            assert "ellipsoid" in refusal("volume", output, "--base", geoid), (source, output)
    assert abs(measure("gnss.csv", "--base", geoid, "--datums", "convert", level=0)["net"]) < 2000


def test_plain_geojson_with_heights_states_no_datum():
    corners = [(8.25 + x / 2e3, 47.5 + y / 2e3, 402) for x, y in square(0, 1)]
    write("a.geojson", json.dumps({"type": "MultiPoint", "coordinates": corners}))
    tinbench("convert", "a.geojson", "-o", "a.gpkg")
    for name in ("a.geojson", "a.gpkg"):
        result = measure(name, "--base", flat_dem("geoid.tif", 400, "EPSG:4326+5773"), level=0)
        holds(result, above=2 * result["area"])


def test_a_depth_axis_is_negated():
    dem("depth.tif", np.full((5, 5), 8), "-a_srs", "EPSG:25832+5715", cell=10)
    dem("height.tif", np.full((5, 5), -8), "-a_srs", "EPSG:25832+5714", cell=10)
    holds(measure("depth.tif", "--base", "height.tif", level=0), "negated", above=0, below=0)
    holds(measure("depth.tif", level=0), below=8 * 1600)
    holds(measure("depth.tif", "--depths", "keep", level=0), above=8 * 1600)
    for output in ("a.tif", "a.las", "a.xyz"):
        for option in ("negate", "keep"):
            tinbench("convert", "depth.tif", "--depths", option, "-o", output)
            assert (points_of(output)[:, 2] == -8).all(), (output, option)


def test_a_column_of_depths_is_not_mixed_with_heights():
    write("depth.csv", "x,y,depth\n" + rows(square(0, 10, 8), "{},{},{}"))
    write("height.xyz", rows(square(0, 10, -8)))
    holds(measure("depth.csv", level=0), "sign unchanged", above=800)
    assert "--depths negate" in refusal("volume", "depth.csv", "--base", "height.xyz")
    holds(measure("depth.csv", "--base", "height.xyz", "--depths", "negate", level=0), net=0)
    holds(measure("depth.csv", "--base", "height.xyz", "--depths", "keep", level=0), net=1600)


@pytest.mark.parametrize("latitude", [47.5, -33.9, 0.001, 78.2])
@pytest.mark.parametrize("method", ["natural-neighbor", "facet"])
def test_a_dem_in_degrees_keeps_its_edges(latitude, method):
    cell = 1 / 3600
    y, x = np.mgrid[:20, :24]
    heights = 400 + 3 * np.sin(y / 5) + np.cos(latitude / 57.3) * 3 * np.sin(x / 4)
    dem("a.tif", heights, "-a_srs", "EPSG:4326", cell=cell, corner=(8.25, latitude))
    extent = f"--extent=8.25,{latitude},{8.25 + 24 * cell},{latitude + 20 * cell}"
    for cells in ([], ["--cell", cell, extent]):
        tinbench("grid", "a.tif", "-m", method, *cells, "-o", "again.tif")
        assert np.allclose(points_of("again.tif")[:, 2], heights.ravel(), atol=1e-4)
        tinbench("grid", "a.tif", "-m", method, *cells, "--product", "slope", "-o", "slope.tif")
        slopes = points_of("slope.tif")[:, 2]
        assert len(slopes) == heights.size
        assert slopes.max() < 2
    # Every third cell of a finer grid lies on the parallels and meridians through the edge cells.
    tinbench("grid", "a.tif", "-m", method, "--cell", cell / 3, extent, "-o", "fine.tif")
    assert as_json("info", "fine.tif")["points"] == 58 * 70
    tinbench(
        "grid", "a.tif", "-m", method, "--like", "fine.tif", "--product", "slope", "-o", "b.tif"
    )
    assert points_of("b.tif")[:, 2].max() < 3


def test_landxml_from_degrees_is_projected():
    corners = [(-70.6 + x / 1e3, -33.4 + y / 1e3, 500) for x, y in square(0, 1)]
    write("a.csv", "lon,lat,z\n" + rows(corners, "{},{},{}"))
    assert "EPSG:32719" in tinbench("triangulate", "a.csv", "-o", "a.xml").stderr
    utm = pyproj.Transformer.from_crs(4326, 32719, always_xy=True)
    assert np.allclose(points_of("a.xml"), [utm.transform(*p) for p in corners], rtol=0, atol=1e-6)
    write("wide.csv", "lon,lat,z\n" + rows(square(0, 30, 1), "{},{},{}"))
    assert "no UTM zone" in refusal("triangulate", "wide.csv", "-o", "wide.xml")


@pytest.mark.parametrize(
    ("header", "form", "origin"),
    [
        ("0,1,2", "{1:.1f},{2:.1f},{3:.1f}", 0),
        ("0,1,2", "{1},{2},{3}", 431000),
        ("1;2;3", "{1};{2};{3}", 431000),
        ("0 1 2", "{1} {2} {3}", 431000),
        (",0,1,2", "{0},{1},{2},{3}", 0),
        ('"","V1","V2","V3"', '"{0}",{1},{2},{3}', 0),
    ],
)
def test_numbered_columns_are_a_header(header, form, origin):
    points = np.array(PAD) + np.array([origin, origin, 0])
    write("a.csv", header + "\n" + rows([(i, *p) for i, p in enumerate(points)], form))
    assert (points_of("a.csv") == points).all()


def test_a_point_may_be_at_0_1_2():
    assert len(points_of(write("a.csv", "0,1,2\n" + rows(PAD, "{},{},{}")))) == len(PAD) + 1


def test_implausible_positions_get_a_warning():
    def said(points, *options):
        return tinbench("info", write("a.xyz", rows(points)), *options).stderr

    degrees = np.array(PAD) / (2e4, 2e4, 1) + (11.3, 46.5, 0)
    assert "look like degrees" in said(degrees)
    assert "look like degrees" not in said(degrees, "--crs", "none")
    assert said(PAD) == said(np.array(PAD) / 40) == ""
    site = np.array(PAD) + np.array([431000, 5412000, 0])
    assert "(0, 0) lies far" in said([*site, (0, 0, 102)])
    assert "(25, 3) lies far" in said([(25, 3, 100), *site])


def test_grid_like_another_raster():
    tilted = [(500000 + 3 * x, 5500000 + 3 * y, x) for x, y, _ in PAD]
    write("a.csv", "EPSG:25832\n" + rows(tilted))
    corners = (500013.3, 5500071.1, 500090.3, 5500021.1)
    dem("like.tif", np.zeros((10, 11)), "-a_srs", "EPSG:25832", "-a_ullr", *corners)

    def layout(name):
        found = json.loads(tool("gdalinfo", "-json", name))
        return (
            found["size"],
            pytest.approx(found["geoTransform"], 1e-14),
            found["stac"]["proj:epsg"],
        )

    for options in ([], ["--memory", "64M"]):
        tinbench("grid", "a.csv", "--like", "like.tif", *options, "-o", "a.tif")
        x, _, z = points_of("a.tif").T
        assert layout("a.tif")[::2] == ([11, 10], 25832)
        assert (
            json.loads(tool("gdalinfo", "-json", "a.tif"))["geoTransform"] == layout("like.tif")[1]
        )
        assert np.allclose(z, (x - 500000) / 3)
    tool("gdalwarp", "-q", "-t_srs", "EPSG:25833", "like.tif", "other.tif")
    tinbench("grid", "a.csv", "--like", "other.tif", "-o", "b.tif")
    assert layout("b.tif")[::2] == layout("other.tif")[::2]
    x, y, z = points_of("b.tif").T
    assert np.allclose(
        z, (pyproj.Transformer.from_crs(25833, 25832).transform(x, y)[0] - 5e5) / 3, atol=1e-3
    )
    assert "cannot reproject" in refusal(
        "grid", "a.csv", "--like", "other.tif", "--memory", "64M", "-o", "c.tif"
    )
    assert "--cell" in refusal("grid", "a.csv", "--like", "like.tif", "--cell", 1, "-o", "c.tif")
    assert "no raster" in refusal("grid", "a.csv", "--like", "a.csv", "-o", "c.tif")
    assert "destroy" in refusal("grid", "a.csv", "--like", "like.tif", "-o", "like.tif")
