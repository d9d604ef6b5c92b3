"""Files that other programs write are read, and ours open in other programs."""

import gzip
import json
import resource
import socket
import struct
import subprocess
from pathlib import Path

import laspy
import meshio
import numpy as np
import pyproj
import pytest
from support import ROOT, as_json, points_of, refusal, tinbench

UTM = ["--crs", "EPSG:32632"]


def write_las(path, version="1.4", point_format=6, crs=None, x=500000.0):
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.scales, header.offsets = [0.01] * 3, [x, 5200000, 0]
    if crs:
        header.add_crs(pyproj.CRS(crs))
    las = laspy.LasData(header)
    las.x, las.y, las.z = x + np.arange(6.0), 5200000 + np.arange(6.0) ** 2, np.arange(6.0)
    las.classification = [2, 2, 2, 5, 5, 2]
    las.return_number, las.number_of_returns = [1, 2, 1, 1, 1, 1], [1, 2, 1, 2, 2, 1]
    las.withheld = [0, 0, 0, 0, 0, 1]
    las.intensity = np.arange(6) + 10
    las.write(path)
    return las.xyz


def tool(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize("point_format", range(11))
@pytest.mark.parametrize("extension", ["las", "laz"])
def test_every_point_format_and_its_filters(point_format, extension):
    path = f"a.{extension}"
    xyz = write_las(
        path, "1.2" if point_format < 4 else "1.3" if point_format < 6 else "1.4", point_format
    )
    assert np.array_equal(points_of(path, "--withheld"), xyz)
    assert np.array_equal(points_of(path, "--class", 2, "--returns", "first"), xyz[[0, 2]])


def test_las_keeps_attributes_and_system_when_rewritten():
    write_las("a.laz", crs="EPSG:32632")
    tinbench("convert", "a.laz", "--class", 5, "-o", "b.las")
    again = laspy.read("b.las")
    assert list(again.intensity) == [13, 14] and again.header.parse_crs().to_epsg() == 32632
    tinbench("convert", "lidar:500", *UTM, "-o", "c.las")
    assert np.allclose(laspy.read("c.las").xyz, points_of("lidar:500"), rtol=0, atol=1e-8)
    assert laspy.read("c.las").header.parse_crs().to_epsg() == 32632


def test_a_folder_is_one_dataset_in_one_system():
    Path("tiles").mkdir()
    write_las("tiles/a.las", "1.2", 1, "EPSG:32632")
    other = write_las("tiles/b.las", crs="EPSG:32633", x=50000.0)[:5]
    moved = pyproj.Transformer.from_crs(32633, 32632).transform(other[:, 0], other[:, 1])
    assert np.allclose(points_of("tiles")[5:, :2], np.transpose(moved), rtol=0, atol=1e-6)
    Path("tiles/c.xyz").write_text("0 0 0\n1 1 1\n")
    assert "only one states" in refusal("info", "tiles")


def test_frame_and_seeded_thinning():
    assert as_json("info", "grid:100", "--frame", "2,2,4,3")["points"] == 6
    first = points_of("uniform:1k", "--thin", 0.1)
    assert len(first) == 100 and np.array_equal(first, points_of("uniform:1k", "--thin", 100))
    assert not np.array_equal(first, points_of("uniform:1k", "--thin", 0.1, "--seed", 2))


def test_gzip_and_standard_input():
    Path("a.csv.gz").write_bytes(gzip.compress(b"x,y,z\n1,2,3\n"))
    assert points_of("a.csv.gz").tolist() == [[1, 2, 3]]
    assert tinbench("convert", "-", "-o", "-", input="4;5,5;6\n").stdout == "4 5.5 6\n"


def test_degrees_are_triangulated_in_metres_and_written_back_exactly():
    # In degrees the short diagonal runs north; at 80 degrees north, in metres, it runs east.
    Path("a.csv").write_text("lon,lat,h\n9.98,80,1\n10.02,80,2\n10,79.99,3\n10,80.01,4\n")
    assert "transverse Mercator" in tinbench("triangulate", "a.csv", "-o", "a.ply").stderr
    mesh = meshio.read("a.ply")
    assert np.array_equal(mesh.points, points_of("a.csv"))
    assert all({0, 1} <= set(triangle) for triangle in mesh.cells[0].data)
    tinbench("verify", "a.ply", "--points", "a.csv")


@pytest.mark.parametrize(
    "name",
    [
        "m.off",
        "m.obj",
        "m.ply",
        "binary.ply",
        "m.vtk",
        "m.wrl",
        "m.ele",
        "m.xml",
        "m.tin",
        "m.off.gz",
    ],
)
def test_meshes_read_back_exactly_and_verify(name):
    tinbench("triangulate", "lidar:300", "-o", name, *(["--binary"] if "binary" in name else []))
    assert np.array_equal(points_of(name), points_of("lidar:300"))
    tinbench("verify", name, "--points", "lidar:300")
    assert "unused point" in tinbench("verify", name, "--points", "lidar:301", status=1).stdout
    if name[-3:] in ("off", "obj", "ply", "vtk"):
        mesh = meshio.read(name)
        assert np.array_equal(mesh.points, points_of("lidar:300"))
        assert len(mesh.cells[0].data) == as_json("info", name)["triangles"]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("m.off", {}),
        ("m.obj", {}),
        ("m.ply", {}),
        ("m.ply", {"binary": False}),
        ("m.vtk", {"binary": False}),
    ],
)
def test_a_wrong_mesh_from_meshio_is_caught(name, options):
    kite = [[0.0, 0, 0], [4, -1, 0], [8, 0, 0], [4, 1, 0]]
    meshio.Mesh(kite, [("triangle", np.array([[0, 1, 2], [0, 2, 3]], dtype="int32"))]).write(
        name, **options
    )
    assert "empty circle: point 1" in tinbench("verify", name, status=1).stdout


def test_the_stored_tin_of_format_1_opens_whole():
    facts = as_json("info", ROOT / "tests/samples/format-1.tin")
    assert (facts["points"], facts["triangles"], facts["crs"][:10]) == (9, 8, "EPSG:32632")
    assert np.array_equal(points_of(ROOT / "tests/samples/format-1.tin"), points_of("grid:9"))


@pytest.mark.parametrize("name", ["m.geojson", "m.gpkg", "m.shp", "m.dxf"])
def test_vector_files_open_in_ogr_and_read_back(name):
    tinbench("triangulate", "lidar:30", *UTM, "-o", name)
    features = json.loads(tool("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", name))["features"]
    corners = np.reshape([f["geometry"]["coordinates"] for f in features], (-1, 3))
    expected = np.unique(points_of("lidar:30"), axis=0)
    assert np.allclose(np.unique(corners, axis=0), expected, rtol=0, atol=1e-7)
    assert np.allclose(np.unique(points_of(name), axis=0), expected, rtol=0, atol=1e-7)
    assert as_json("info", name)["crs"].startswith("EPSG:32632")
    assert name == "m.dxf" or "UTM zone 32N" in tool("ogrinfo", "-so", "-al", name)


@pytest.mark.parametrize("name", ["b.tif", "b.asc"])
def test_rasters_have_their_cell_centres_and_no_data(name):
    Path("a.asc").write_text(
        "ncols 2\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n"
        "NODATA_value -1\n1.1 -1\n3 4\n"
    )
    tinbench("convert", "a.asc", *UTM, "-o", name)
    assert points_of(name).tolist() == [[105, 215, 1.1], [105, 205, 3], [115, 205, 4]]
    facts = json.loads(tool("gdalinfo", "-json", name))
    assert (
        facts["geoTransform"] == [100, 10, 0, 220, 0, -10]
        and "32N" in facts["coordinateSystem"]["wkt"]
    )


def test_landxml_puts_northing_first_and_hides_invisible_faces():
    surface = """<Surface name="{}"><Definition><Pnts><P id="7">0 10 1</P><P id="8">0 11 2</P>
      <P id="9">5 10 3</P><P id="3">5 11 4</P></Pnts>
      <Faces><F>7 8 9</F><F i="{}">8 3 9</F></Faces></Definition></Surface>"""
    units = '<Units><Imperial linearUnit="USSurveyFoot"/></Units>'
    Path("a.xml").write_text(
        f"<LandXML>{units}<Surfaces>"
        f"{surface.format('A', 1)}{surface.format('B', 0)}</Surfaces></LandXML>"
    )
    facts = as_json("info", "a.xml#A")
    assert (facts["bounds"], facts["triangles"], facts["horizontal_unit"]) == (
        [10, 0, 1, 11, 5, 4],
        1,
        "US survey foot",
    )
    assert as_json("info", "a.xml#B")["triangles"] == 2 and as_json("info", "a.xml")["points"] == 8
    assert "it holds 'A', 'B'" in refusal("info", "a.xml#C")


def test_no_input_makes_gdal_open_an_address():
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a"
        crs = {"type": "link", "properties": {"href": url}}
        point = {
            "type": "Feature",
            "properties": {},
            "geometry": {"type": "Point", "coordinates": [1, 2]},
        }
        Path("a.geojson").write_text(
            json.dumps({"type": "FeatureCollection", "crs": crs, "features": [point]})
        )
        Path("a.tif").write_text(
            f"<VRTDataset><SourceFilename>/vsicurl/{url}</SourceFilename></VRTDataset>"
        )
        assert as_json("info", "a.geojson")["points"] == 1
        for words in (
            ["a.tif"],
            [f"/vsicurl/{url}.tif"],
            [f"{url}.geojson"],
            ["uniform:3", "--crs", url],
        ):
            refusal("info", *words)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize("name", ["a.las", "a.laz", "a.tin", "a.ply", "a.off", "a.xml", "a.xyz.gz"])
def test_a_truncated_file_is_refused(name):
    if name == "a.laz":
        write_las(name)
    else:
        tinbench(
            "triangulate" if name[2:] in "tin ply off xml" else "convert",
            "lidar:200",
            "--binary",
            "-o",
            name,
        )
    Path(name).write_bytes(Path(name).read_bytes()[:-50])
    assert "truncated" in refusal("info", name)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.off", "OFF\n4000000000 1 0\n", "a.off:2: the number of vertices is 4000000000"),
        ("a.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n", "a.off:6: vertex index 3"),
        ("a.poly", "2 2 0 0\n1 0 0\n2 1 1\n1 0\n1 1 9\n0\n", "a.poly:5: vertex index 9"),
        (
            "a.asc",
            "ncols 90000\nnrows 90000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n",
            "a.asc: ",
        ),
    ],
)
def test_bad_counts_and_indices_are_named(name, text, cause):
    Path(name).write_text(text)
    assert cause in refusal("info", name)


def test_damage_is_caught_by_count_and_checksum():
    write_las("a.las")
    tinbench("triangulate", "grid:9", "-o", "a.tin")
    for name, offset, cause in [
        ("a.las", 247, "counts 4000000000 points"),
        ("a.tin", 40, "checksum"),
    ]:
        damaged = bytearray(Path(name).read_bytes())
        struct.pack_into("<I", damaged, offset, 4_000_000_000)
        Path(name).write_bytes(damaged)
        assert cause in refusal("info", name)


@pytest.mark.parametrize(
    "name", ["a.xyz", "a.las", "a.ply", "a.geojson", "a.gpkg", "a.shp", "a.dxf"]
)
def test_a_full_disk_leaves_the_old_output(name):
    Path(name).write_text("old")
    limit = resource.RLIMIT_FSIZE, (20000, 20000)
    assert "cannot write" in refusal(
        "convert", "lidar:5k", "-o", name, preexec_fn=lambda: resource.setrlimit(*limit)
    )
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "old")]


@pytest.mark.parametrize("row", ["#N/A,2,3", "#DIV/0!,2,3", "1,2,#VALUE!"])
@pytest.mark.parametrize("separator", [",", " "])
def test_a_spreadsheet_error_is_no_comment(row, separator):
    Path("a.txt").write_text(f"x,y,z\n0,0,1\n{row}\n4,5,6\n7,8,2\n".replace(",", separator))
    assert "a.txt:3" in refusal("info", "a.txt")
