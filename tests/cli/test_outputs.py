"""What is written reads back the same, and destroys nothing."""

import fcntl
import os
import pty
import re
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path

import laspy
import meshio
import numpy as np
import pytest
from sites import ELL, PAD, dem, geojson, holds, landxml, measure, obj, rows, tool, write
from support import PROGRAM, as_json, points_of, refusal, tinbench

SYSTEMS = {
    "none": [],
    "site": ["--units", "usft,m"],
    "code": ["--crs", "EPSG:26915", "--units", "m,ft"],
    "datum": ["--crs", "EPSG:2263+6360"],
    "other unit": ["--crs", "EPSG:26943", "--units", "usft"],
}


def written_formats():
    """The first extension of each format that is written, and what the format holds."""
    found = re.findall(r"^  (\.\w+) .*: ([\w, ]+)$", tinbench("list").stdout, re.M)
    assert len(found) > 15
    return found


@pytest.mark.parametrize("system", SYSTEMS)
def test_points_faces_lines_and_system_survive_or_their_loss_is_reported(system):
    rng = np.random.default_rng(list(SYSTEMS).index(system))
    np.savetxt("site.xyz", rng.random((30, 3)) * 50, "%.2f")
    line = geojson("line.geojson", ("LineString", [(5, 5, 9), (44, 31, 12)]))
    tinbench("triangulate", "site.xyz", "--breaklines", line, *SYSTEMS[system], "-o", "source.tin")
    tinbench("grid", "source.tin", "--cell", 5, "-o", "source.tif")
    for extension, contents in written_formats():
        source, name = "source.tif" if "raster" in contents else "source.tin", "copy" + extension
        Path(extension[1:]).mkdir(exist_ok=True)
        name = f"{extension[1:]}/{name}"
        said = tinbench("convert", source, "-o", name).stderr
        before, after = as_json("info", "source.tin"), as_json("info", name)
        for key in ("horizontal_unit", "vertical_unit", "vertical_datum"):
            expected = before.get(key)
            if key == "vertical_unit" and after[key] is None:
                after[key] = after["horizontal_unit"]
            assert after.get(key) == expected or "must state a unit" in said, (name, key)
        # Esri's .prj has neither the code nor the usual name.
        size = 10 if extension != ".asc" else 0
        assert (after["crs"] is None) == (before["crs"] is None), name
        assert str(after["crs"])[:size] == str(before["crs"])[:size], name
        theirs, ours = np.unique(points_of(name), axis=0), np.unique(points_of(source), axis=0)
        assert theirs == pytest.approx(ours, rel=1e-14), name
        if "raster" not in contents:
            # A .node file's faces are in the .ele file beside it.
            has_faces = after.get("triangles") == before["triangles"] or extension == ".node"
            assert has_faces or "faces" in said, name
            assert after.get("segments", after.get("lines")) == 1 or "lines" in said, name


def test_times_survive_or_their_loss_is_reported():
    dated = [(x, y, z + year - 2004, year) for year in (2004, 2012) for x, y, z in PAD]
    write("a.csv", "x,y,z,year\n" + rows(dated, "{},{},{},{}"))
    for extension, contents in written_formats():
        if (
            "points" in contents
            and "year" not in tinbench("convert", "a.csv", "-o", "b" + extension).stderr
        ):
            (change,) = as_json("change", "b" + extension, "--cell", 10, "-o", "out")["intervals"]
            assert (change["from"], change["to"]) == pytest.approx((2004, 2012))
    tinbench("convert", write("c.xyz", rows(PAD)), "-o", "c.las")
    assert "no times" in refusal("change", "c.las", "-o", "out")


@pytest.mark.filterwarnings("ignore:overflow")  # meshio first reads text as a binary count.
def test_other_programs_read_dxf_stl_and_laz():
    obj("a.obj", [(x + 5e5 + 0.001, y, 102) for x, y in ELL], [range(6)])
    for name in ("a.dxf", "a.stl", "a.laz"):
        tinbench("convert", "a.obj", "-o", name)
    assert tool("ogrinfo", "-al", "a.dxf").count("POLYGON Z") == 4
    assert len(meshio.read("a.stl").cells[0].data) == 4
    las = laspy.read("a.laz")
    assert las.header.are_points_compressed and las.xyz == pytest.approx(points_of("a.obj"))
    assert "moved" in tinbench("convert", "a.obj", "--binary", "-o", "b.stl").stderr


def test_landxml_has_the_order_and_spelling_of_its_schema():
    ring = [(1, 1, 102), (9, 1, 102), (9, 9, 102), (1, 8, 102), (1, 1, 102)]
    geojson("a.geojson", ("LineString", ring[:2]), ("Polygon", [ring]), ("MultiPoint", PAD))
    tinbench("convert", "a.geojson", "--units", "usft", "-o", "a.xml")
    root = xml.parse("a.xml").getroot()
    assert root.find("{*}Units/{*}Imperial").get("elevationUnit") == "feet"
    (source,) = root.find("{*}Surfaces/{*}Surface")
    assert [each.tag.split("}")[1] for each in source] == ["Boundaries", "Breaklines", "DataPoints"]


SURVEY = "Point,Northing,Easting,Elevation,Code\n" + rows(
    [(i, *p) for i, p in enumerate(PAD)], "{},{},{},{},GND"
)


@pytest.mark.parametrize(
    "command",
    [
        "profile a.csv --line 1,1,9,9 -o a.csv",
        "profile a.csv --line 1,1,9,9 -o ./sub/../soft.csv",
        "interpolate lidar:99 --at a.csv -o hard.csv",
        "clean a.csv -o b.csv --removed a.csv",
        "convert a.csv -o a.csv",
        "convert . -o a.csv",
        "triangulate a.csv -o link.ply",
    ],
)
def test_an_input_is_not_replaced_without_force(command):
    write("a.csv", SURVEY)
    Path("sub").mkdir()
    Path("soft.csv").symlink_to("a.csv")
    Path("hard.csv").hardlink_to("a.csv")
    if "link.ply" in command:
        Path("link.ply").symlink_to("a.csv")
    assert "--force" in refusal(*command.split())
    assert Path("a.csv").read_text() == Path("hard.csv").read_text() == SURVEY
    tinbench(*command.split(), "--force")


def test_a_rewrite_that_loses_nothing_is_allowed():
    tinbench("clean", write("a.csv", SURVEY), "-o", "a.csv")
    assert Path("a.csv").read_text() == SURVEY
    tinbench("convert", "a.csv", "-o", "a.laz")
    for command in ("clean", "convert"):
        tinbench(command, "a.laz", "-o", "a.laz")
    holds(measure("a.laz"), above=3200)
    tinbench("convert", "a.csv", "-o", "a.node")
    tinbench("triangulate", "a.node", "-o", "a.ele")
    assert "two outputs" in refusal("clean", "a.csv", "-o", "c.csv", "--removed", "./c.csv")
    write("b.csv", SURVEY + "99,5,5,,CP\n")
    assert "1 point without a height" in refusal("clean", "b.csv", "-o", "b.csv")
    dem("a.tif", np.ones((3, 3)))
    assert "--force" in refusal("grid", "a.tif", "--product", "slope", "-o", "a.tif")
    landxml("a.xml", "<CgPoints><CgPoint name='a'>1 2 3</CgPoint></CgPoints>")
    assert "names" in refusal("convert", "a.xml", "-o", "a.xml")


def test_our_outputs_in_a_folder_are_not_its_data():
    Path("site").mkdir()
    write("site/ground.xyz", rows([(x, y, z + (x == 20)) for x, y, z in PAD]))
    for command in (
        "grid site --cell 3 -o site/dem.tif",
        "grid site --cell 3 -o site/dem.tif",
        "grid site/ground.xyz --cell 3 --product slope -o site/slope.asc",
        "contour site/ground.xyz -o site/contours.shp",
        "voronoi site/ground.xyz -o site/cells.gpkg",
        "contour site/ground.xyz -o site/contours.dxf",
        "triangulate site/ground.xyz -o site/tin.ply",
        "profile site --line 1,1,9,9 -o site/profile.csv",
    ):
        tinbench(*command.split())
        assert as_json("info", "site")["points"] == 25, command
    holds(measure("site"), above=3600, says="site/slope.asc")
    assert "holds slope" in measure("site/slope.asc")["says"]


def test_a_killed_runs_parts_are_cleared_and_a_live_ones_are_not():
    Path(".a.tif.part-abc123").mkdir()
    write(".a.tif.part-abc123/a.tif", "half")
    write(".a.ply.part-abc123", "half")
    with open(".a.ply.part-living", "w") as live:
        fcntl.flock(live, fcntl.LOCK_EX)
        tinbench("grid", "lidar:99", "-o", "a.tif")
        tinbench("triangulate", "lidar:99", "-o", "a.ply")
    assert sorted(os.listdir()) == [".a.ply.part-living", "a.ply", "a.tif"]


def test_a_long_step_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [PROGRAM, "info", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=theirs
    ) as run:
        shown = os.read(ours, 100)
        run.communicate(b"1 2 3\n")
    os.close(ours)
    os.close(theirs)
    assert b"reading -: 1 s" in shown and run.returncode == 0
