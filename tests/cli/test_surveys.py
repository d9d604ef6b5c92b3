"""Survey tables, lidar and GIS layers as their programs write them."""

import struct
from pathlib import Path

import laspy
import numpy as np
import pyproj
import pytest
from sites import PAD, geojson, holds, measure, rows, square, tool, write
from support import as_json, refusal, tinbench

NUMBERED = rows([(i, y, x, z) for i, (x, y, z) in enumerate(PAD)], "{},{},{},{},GS")
TABLES = {
    "blank height": "P,N,E,Z,D\n" + NUMBERED + "90,5,5,,CP\n91,6,6,<Null>,CP\n92,7,7,,\n",
    "no position": "P,N,E,Z,D\n93,,,,lost\n" + NUMBERED,
    "null height": "P,N,E,Z,D\n" + NUMBERED + "90,5,5,-99999.000,CP\n91,6,6,-999,CP\n",
    "commented out": "P,N,E,Z,D\n" + NUMBERED + "#90,5,5,70,bad\n",
    "numbers with #": "P,N,E,Z,D\n" + "".join(f"#{r}\n" for r in NUMBERED.splitlines()),
    "numeric preamble": "Job 7\nOrigin\n45.1,7.2\nP,N,E,Z,D\n" + NUMBERED,
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_table_gives_only_its_heights(kind):
    holds(measure(write("a.csv", TABLES[kind])), above=3200, below=0, area=1600)
    uses_all = kind in ("numbers with #", "numeric preamble")
    assert ("left_out" in as_json("info", "a.csv")) != uses_all


@pytest.mark.parametrize(
    ("head", "unit", "factor"),
    [
        ("Easting (m),Northing (m),Elevation (ft)", "metre", 0.3048),
        ("x_m,y_m,z_cm", "metre", 0.01),
        ("X (m),Y (m),Z\uff08ft\uff09", "metre", 0.3048),
        ("X [US ft],Y [US ft],Z [m]", "US survey foot", 3937 / 1200),
        ("X,Y,Z (ft NAVD88)", "foot", 1),
        ("Units: US Survey Feet\nX,Y,Z", "US survey foot", 1),
    ],
)
def test_a_header_states_units(head, unit, factor):
    write("a.csv", head + "\n" + rows(PAD, "{},{},{}"))
    holds(measure("a.csv"), above=3200 * factor, unit=unit)


def test_other_tables():
    holds(measure(write("a.pts", f"13\n{rows(PAD[:13])}12\n{rows(PAD[13:])}")), above=3200)
    write("b.csv", "x,y,top,bed\n" + rows(PAD, "{},{},{},101"))
    assert "top, bed" in refusal("volume", "b.csv", "--level", 0)
    holds(measure("b.csv", "--z-field", "Bed"), above=1600)
    write("c.csv", "1.1,5026,5727,106\n1.2,5051,5674,101\n2.1,5157,5614,95\n")
    assert "--columns" in refusal("info", "c.csv")
    assert "no points" in refusal("triangulate", write("d.csv", ""), "-o", "d.ply")
    assert "CSV" in refusal("info", write("e.xlsx", b"PK\3\4\0\0"))
    assert "f.csv:3" in refusal("info", write("f.csv", "x,y,z\n1,2,3\n4,5"))


@pytest.mark.parametrize("longitudes", [(179.99, -179.99), (359.99, 0.01), (8, 8.02)])
def test_longitudes_wrap_and_empty_grid_columns_are_passed_over(longitudes):
    corners = [(x, y) for x in longitudes for y in (-16.8, -16.78)]
    write("a.csv", "Easting,Northing,Longitude,Latitude,Height\n" + rows(corners, ",,{},{},101"))
    ring = [0, 0.02, 0.02, 0], [-16.8, -16.8, -16.78, -16.78]
    area = pyproj.Geod(ellps="WGS84").polygon_area_perimeter(*ring)[0]
    holds(measure("a.csv"), area=area, rel=1e-5)
    tinbench("grid", "a.csv", "--cell", 0.001, "-o", "a.tif")
    assert as_json("info", "a.tif")["raster"]["columns"] <= 22


def lidar(name, classes, extra=(), wkt=None, point_format=6, shift=0):
    las = laspy.create(point_format=point_format, file_version="1.4")
    points = np.array([*PAD, *(p[:3] for p in extra)], float)
    las.x, las.y, las.z = points[:, 0] + shift, points[:, 1], points[:, 2]
    las.classification = np.array([*np.resize(classes, len(PAD)), *(p[3] for p in extra)])
    if wkt:
        las.header.vlrs.append(laspy.vlrs.known.WktCoordinateSystemVlr(wkt))
        las.header.global_encoding.wkt = True
    las.write(name)
    return name


@pytest.mark.parametrize("code", [8, 11, 40])
def test_every_class_of_ground_is_used(code):
    lidar("a.las", [code, 2], [(5, 5, 120, 5), (6, 6, 104, 41)])
    holds(measure("a.las"), above=3200, area=1600, says="5 (high vegetation), 41 (water surface)")
    assert as_json("info", "a.las", "--class", "ground")["points"] == 25


def test_noise_goes_and_a_tile_without_ground_is_named():
    lidar("a.las", [1, 255], [(5, 5, -40, 7), (6, 6, 900, 18)])
    holds(measure("a.las"), above=3200, below=0, says="7 (low noise), 18 (high noise)")
    lidar("b.las", [2], [(45, 5, 300, 11)], point_format=1, shift=40)
    holds(measure("a.las", "b.las"), above=3200, says="a.las: warning: it has no ground")
    said = tinbench("grid", "a.las", "b.las", "--memory", "64M", "-o", "a.tif").stderr
    assert "a.las: warning: it has no ground" in said


def test_las_1_5_has_a_longer_header_and_its_own_time_origin():
    old = Path(lidar("old.las", [2])).read_bytes()
    new = bytearray(old[:375] + struct.pack("<ddH", 0, 0, 1400) + old[375:])
    new[6], new[25] = 0x51, 5
    struct.pack_into("<HI", new, 94, 393, 393)
    for i in range(25):
        struct.pack_into("<d", new, 393 + 30 * i + 22, 1e3)
    holds(measure(write("new.las", bytes(new))), above=3200)
    # 1400 million seconds after 6 January 1980 is May 2024.
    intervals = as_json("change", "old.las@2000", "new.las", "--cell", 10, "-o", "out")["intervals"]
    assert intervals[0]["to"] == pytest.approx(2024.38, abs=0.01)


def test_local_systems_and_spellings_of_a_datum():
    local = 'LOCAL_CS["Site",LOCAL_DATUM["d",0],UNIT["Foot_US",0.304800609601219]]'
    holds(measure(lidar("local.las", [2], wkt=local)), unit="US survey foot")
    plan = pyproj.CRS(26915).to_wkt("WKT1_GDAL")
    for name, datum in (
        ("a", "NAVD88 (Geoid 18)"),
        ("b", "North_American_Vertical_Datum_1988"),
        ("c", "NGVD29"),
    ):
        vertical = f'VERT_CS["h",VERT_DATUM["{datum}",2005],UNIT["metre",1]]'
        lidar(f"{name}.las", [2], wkt=f'COMPD_CS["both",{plan},{vertical}]')
    assert as_json("info", "a.las", "b.las")["points"] == 50
    assert "its heights are on" in refusal("info", "b.las", "c.las")


@pytest.mark.parametrize("point_format", [1, 6])
@pytest.mark.parametrize("name", ["out.las", "out.laz"])
def test_a_stated_crs_is_written_beside_the_kept_attributes(name, point_format):
    source = laspy.read(lidar("a.las", [2, 6], point_format=point_format))
    tinbench("convert", "a.las", "--crs", 25832, "-o", name)
    written = laspy.read(name)
    assert written.header.parse_crs().to_epsg() == 25832
    assert written.points.array.tobytes() == source.points.array.tobytes()


def contours(field, z=()):
    rings = [(square(0, 40), 100), (square(10, 30), 103)]
    return [("LineString", [(*p, *z) for p in [*r, r[0]]], {field: h}) for r, h in rings]


def test_heights_come_from_the_right_field():
    holds(measure(geojson("a.geojson", *contours("ELEV", [0]))), above=2800, says="'ELEV'")
    for z in ((), [0]):
        geojson("b.geojson", *contours("hgt", z))
        assert "--z-field: it has hgt" in refusal("volume", "b.geojson", "--level", 0)
        holds(measure("b.geojson", "--z-field", "hgt"), above=2800)
    unknown = ("LineString", [(1, 1), (5, 1)], {"ELEV": None})
    geojson("c.geojson", *contours("ELEV"), unknown, (None, None))
    holds(measure("c.geojson"), above=2800, below=0, says="without a geometry")
    geojson("d.geojson", ("MultiPoint", PAD), ("Point", (5, 5)))
    holds(measure("d.geojson"), above=3200, says="1 point without a height")


def test_rival_layers_must_be_chosen():
    for layer, lift in (("existing", 0), ("design", 3)):
        geojson("a.geojson", ("MultiPoint", [(x, y, z + lift) for x, y, z in PAD]))
        tool("ogr2ogr", "-append", "-a_srs", "EPSG:25832", "-nln", layer, "a.gpkg", "a.geojson")
    assert "existing, design" in refusal("volume", "a.gpkg", "--level", 0)
    holds(measure("a.gpkg#design", "--base", "a.gpkg#existing", level=0), above=4800)


def test_site_coordinates_in_geojson_have_a_way_out():
    write(
        "a.geojson",
        str({"type": "MultiPoint", "coordinates": list(map(list, PAD))}).replace("'", '"'),
    )
    assert "--crs none" in refusal("volume", "a.geojson", "--level", 0)
    holds(measure("a.geojson", "--crs", "none"), above=3200)
