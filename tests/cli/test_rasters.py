"""DEMs as GIS programs write them."""

import json
import math
from pathlib import Path

import numpy as np
import pyproj
import pytest
from sites import dem, geojson, holds, measure, tool, write
from support import as_json, points_of, refusal, tinbench

FLAT = np.full((21, 21), 101.0)
HOLED = FLAT.copy()
HOLED[5:9, 5:9] = np.nan
# The hole takes 5 by 5 cells, less the half cells in its four corners.
HOLED_AREA = 400 - 25 + 2


@pytest.mark.parametrize(
    ("name", "driver"),
    [
        ("a.tif", "GTiff"),
        ("a.asc", "AAIGrid"),
        ("a.img", "HFA"),
        ("a.grd", "GSAG"),
        ("a.grd", "GSBG"),
        ("a.grd", "GS7BG"),
        ("a.bil", "EHdr"),
    ],
)
def test_no_data_is_a_hole(name, driver):
    holds(measure(dem(name, HOLED, "-of", driver)), area=HOLED_AREA, below=0, says="--fill-holes")
    holds(measure(name, "--fill-holes"), area=400)


def test_holes_stay_in_every_product():
    dem("a.tif", HOLED)
    line = geojson("l.geojson", ("LineString", [(500001, 5500014.2), (500019, 5500013.7)]))
    holds(measure("a.tif", "--breaklines", line), area=HOLED_AREA)
    for words in (
        ["triangulate"],
        ["triangulate", "--memory", "64M"],
        ["simplify", "--vertices", 9],
    ):
        tinbench(words[0], "a.tif", *words[1:], "-o", "tin.ply")
        holds(measure("tin.ply"), area=HOLED_AREA)
    for more in ([], ["--memory", "64M"]):
        tinbench("grid", "a.tif", *more, "-o", "out.tif")
        assert as_json("info", "out.tif")["points"] == 441 - 16


@pytest.mark.parametrize("mark", [-9999, -32768, -3.4028235e38, 1.70141e38])
def test_an_undeclared_no_data_value_is_named(mark):
    dem("a.tif", np.where(np.isnan(HOLED), mark, HOLED))
    holds(measure("a.tif"), area=HOLED_AREA, below=0, says="no-data height")
    assert as_json("info", "a.tif", "--nodata", "none")["points"] == 441


def test_a_real_depth_and_a_real_zero_stay():
    assert (
        as_json("info", dem("a.tif", np.array([[-9999.0, -9990], [-9800, -9000]])))["points"] == 4
    )
    dem("b.tif", np.where(np.isnan(HOLED), 0, HOLED))
    holds(measure("b.tif"), area=400, says="--nodata 0")
    holds(measure("b.tif", "--nodata", 0), area=HOLED_AREA)


def test_masks_sidecars_scales_and_units():
    dem("a.tif", HOLED)
    tool("gdal_translate", "-a_nodata", "none", "-mask", "mask,1", "a.tif", "masked.tif")
    holds(measure("masked.tif"), area=HOLED_AREA)
    dem("side.tif", HOLED, "-a_srs", "EPSG:25832", "-co", "PROFILE=BASELINE")
    assert Path("side.tif.aux.xml").exists()
    holds(measure("side.tif"), area=HOLED_AREA, unit="metre")
    dem("scaled.tif", np.where(np.isnan(HOLED), -32768, 1010), "-a_scale", 0.1)
    holds(measure("scaled.tif"), above=HOLED_AREA)
    dem("feet.tif", FLAT, "-a_srs", "EPSG:25832")
    band = '<PAMRasterBand band="1"><UnitType>ft</UnitType></PAMRasterBand>'
    write("feet.tif.aux.xml", f"<PAMDataset>{band}</PAMDataset>")
    holds(measure("feet.tif"), above=400 * 0.3048)


def test_bands_are_chosen_and_a_picture_is_refused():
    tool("gdalbuildvrt", "-separate", "b.vrt", dem("1.tif", FLAT), dem("2.tif", FLAT + 2))
    holds(measure("b.vrt"), above=400, says="FILE#2")
    holds(measure("b.vrt#2"), above=1200)
    dem("rgb.tif", FLAT, "-ot", "Byte", "-b", 1, "-b", 1, "-b", 1, "-co", "PHOTOMETRIC=RGB")
    assert "picture" in refusal("info", "rgb.tif")


def test_a_mosaic_has_no_ground_where_it_has_no_tile():
    Path("tiles").mkdir()
    for name, corner in (("a", (0, 0)), ("b", (21, 0)), ("c", (0, 21))):
        dem(f"tiles/{name}.tif", FLAT, "-a_nodata", "none", corner=corner)
    tool("gdalbuildvrt", "all.vrt", *Path("tiles").iterdir())
    for source in ("all.vrt", "tiles"):
        holds(measure(source), area=41 * 41 - 21 * 21 + 0.5, below=0)
    Path("tiles/b.tif").unlink()
    assert "b.tif" in refusal("info", "all.vrt")
    text = Path("all.vrt").read_text()
    write("self.vrt", text.replace("tiles/a.tif", "self.vrt"))
    assert "include each other" in refusal("info", "self.vrt")
    write("far.vrt", text.replace("tiles/a.tif", "/vsicurl/http://127.0.0.1:9/a.tif"))
    assert "no local raster" in refusal("info", "far.vrt")


@pytest.mark.parametrize(("crs", "place"), [("EPSG:3857", (10, 60)), ("EPSG:3413", (-45, 85))])
def test_a_distorting_projection_is_measured_on_the_ground(crs, place):
    to_map = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    x, y = to_map.transform(*place)
    dem("a.tif", FLAT + np.arange(21), "-a_srs", crs, cell=10, corner=(x, y))
    ring = to_map.transform(
        x + np.array([5, 205, 205, 5]), y + np.array([5, 5, 205, 205]), direction="INVERSE"
    )
    area = abs(pyproj.Geod(ellps="WGS84").polygon_area_perimeter(*ring)[0])
    holds(measure("a.tif"), area=area, above=11 * area, rel=1e-4, says="on the ground")
    tinbench("grid", "a.tif", "--product", "slope", "-o", "slope.tif")
    slope = math.degrees(math.atan(20 / math.sqrt(area)))
    assert np.median(points_of("slope.tif")[:, 2]) == pytest.approx(slope, rel=5e-3)


def test_a_geotiff_is_tiled_and_compressed_and_states_its_height_unit():
    tinbench("grid", dem("a.tif", FLAT), "--crs", 25832, "--units", "m,usft", "-o", "out.tif")
    info = json.loads(tool("gdalinfo", "-json", "out.tif"))
    assert info["metadata"]["IMAGE_STRUCTURE"]["COMPRESSION"] == "DEFLATE"
    assert (info["bands"][0]["block"], info["bands"][0]["unit"]) == ([256, 256], "US survey foot")
