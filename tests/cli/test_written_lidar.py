"""LAS and LAZ as other readers need them."""

import datetime
import struct
from pathlib import Path

import laspy
import numpy as np
import pyproj
import pytest
from sites import rows, tool, write
from support import as_json, points_of, refusal, tinbench

POINTS = np.random.default_rng(4).random((300, 3)) * 100 + (500000, 5400000, 0)


def tile(name, version="1.2", point_format=1):
    data = laspy.LasData(laspy.LasHeader(version=version, point_format=point_format))
    data.header.offsets = (500000, 5400000, 0)
    data.x, data.y, data.z = POINTS.T
    for field in {"red", "wavepacket_size", "intensity"} & set(data.point_format.dimension_names):
        data[field] = np.arange(len(POINTS)) * 7
    data.write(name)
    return data


def system_by_gdal(name):
    """Wraps the file's GeoTIFF keys in an image of one pixel."""
    tags = [(tag, 3, struct.pack("<H", value)) for tag, value in ((256, 1), (257, 1), (258, 8))]
    tags += [(273, 4, struct.pack("<I", 8)), (279, 4, struct.pack("<I", 1))]
    for record in laspy.read(name).header.vlrs:
        if kind := {34735: 3, 34736: 12, 34737: 2}.get(record.record_id):
            tags.append((record.record_id, kind, record.record_data_bytes()))
    body, entries = b"\0\0", b""
    for tag, kind, data in tags:
        place = data.ljust(4, b"\0") if len(data) <= 4 else struct.pack("<I", 8 + len(body))
        entries += (
            struct.pack("<HHI", tag, kind, len(data) // {2: 1, 3: 2, 4: 4, 12: 8}[kind]) + place
        )
        body += data + b"\0" * (len(data) % 2)
    head = b"II*\0" + struct.pack("<I", 8 + len(body))
    write("keys.tif", head + body + struct.pack("<H", len(tags)) + entries + b"\0" * 4)
    words = ["--config", "GTIFF_REPORT_COMPD_CS", "YES", "-o", "wkt2", "keys.tif"]
    return pyproj.CRS(tool("gdalsrsinfo", *words))


@pytest.mark.parametrize("version", ["1.2", "1.3"])
@pytest.mark.parametrize(
    "system", ["EPSG:25832", "EPSG:25832+7837", "+proj=tmerc +lon_0=9.5 +x_0=7000 +ellps=GRS80"]
)
def test_old_versions_state_their_system_as_geotiff_keys(version, system):
    tile("a.las", version)
    tinbench("convert", "a.las", "--crs", system, "-o", "b.las")
    header = laspy.read("b.las").header
    assert str(header.version) == version
    assert not header.global_encoding.wkt
    assert ("LASF_Projection", 2112) not in [(r.user_id, r.record_id) for r in header.vlrs]
    found, given = system_by_gdal("b.las"), pyproj.CRS(system)
    assert found.is_compound == given.is_compound

    def place(crs):
        return pyproj.Transformer.from_crs(crs, 4326).transform(500000, 5400000)

    assert place(found) == pytest.approx(place(given), abs=1e-9)
    tinbench("convert", "b.las", "--units", "ft,m", "-o", "c.las")
    assert system_by_gdal("c.las").axis_info[0].unit_name == "foot"
    before, after = as_json("info", "b.las"), as_json("info", "c.las")
    assert (after["horizontal_unit"], after["vertical_unit"]) == ("foot", "metre")
    assert after.get("vertical_datum") == before.get("vertical_datum")


def test_the_header_describes_the_stored_points():
    tinbench("convert", write("a.xyz", rows(POINTS * (1e4, 1e3, 1e5))), "-o", "a.las")
    data = laspy.read("a.las")
    assert (data.header.mins == data.xyz.min(axis=0)).all()
    assert (data.header.maxs == data.xyz.max(axis=0)).all()
    assert data.header.system_identifier == "OTHER"
    assert abs(data.header.creation_date - datetime.date.today()).days <= 1


@pytest.mark.parametrize("point_format", range(11))
def test_laszip_reads_our_laz(point_format):
    given = tile("a.las", "1.4", point_format)
    tinbench("convert", "a.las", "-o", "a.laz")
    found = laspy.read("a.laz", laz_backend=laspy.LazBackend.Laszip)
    assert found.points.array.tobytes() == given.points.array.tobytes()
    assert (points_of("a.laz") == points_of("a.las")).all()


def relabel(name, version):
    data = bytearray(Path(name).read_bytes())
    body = data.index(b"laszip encoded") + 52
    for item in range(data[body + 32]):
        data[body + 38 + 6 * item] = version
    write(name, bytes(data))


def test_the_coding_of_las_1_5_is_read_or_named():
    given = tile("a.las", "1.4", 7)
    given.write("a.laz")
    relabel("a.laz", 4)
    tinbench("convert", "a.laz", "-o", "b.las")
    assert laspy.read("b.las").points.array.tobytes() == given.points.array.tobytes()
    given.scanner_channel = np.arange(len(POINTS)) % 2
    given.write("a.laz")
    relabel("a.laz", 4)
    assert (points_of("a.laz") == points_of("a.las")).all()
    assert "LAS 1.5" in refusal("convert", "a.laz", "-o", "b.las")
    relabel("a.laz", 5)
    said = refusal("info", "a.laz")
    assert "coding 5" in said
    assert "damaged" not in said
