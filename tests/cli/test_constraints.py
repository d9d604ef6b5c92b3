import json
from pathlib import Path

import meshio
import numpy as np
import pytest
import shapely
from support import (
    DATA,
    FAULTY,
    SHARED,
    as_json,
    catalogue,
    needs_data,
    points_of,
    refusal,
    tinbench,
)

POLY_FILES = sorted([*SHARED.glob("hard/*.poly"), *DATA.glob("triangle/*.poly")])
TRIANGLES = {name: columns[4] for _, name, columns in catalogue("hard") if name.endswith(".poly")}


def write_shapes(path, *geometries):
    features = [
        {"type": "Feature", "properties": {"zone": 7 + i}, "geometry": shapely.geometry.mapping(g)}
        for i, g in enumerate(geometries)
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:32632"}}
    Path(path).write_text(
        json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})
    )


def read_shapes(path):
    features = json.loads(Path(path).read_text())["features"]
    return [shapely.geometry.shape(f["geometry"]) for f in features], [
        f["properties"] for f in features
    ]


def corners(path):
    mesh = meshio.read(path)
    return mesh.points[mesh.cells[0].data]


def area(path):
    return shapely.area(shapely.polygons(corners(path)[..., :2])).sum()


def test_polygons_trim_carry_attributes_and_are_draped():
    holed = shapely.box(10, 10, 50, 50).difference(shapely.box(20, 20, 30, 30))
    write_shapes("zones.geojson", holed, shapely.box(50, 10, 60, 20))
    words = [
        "triangulate",
        "plane:1k",
        "--breaklines",
        "zones.geojson",
        "--trim",
        "--region-field",
        "zone",
    ]
    tinbench(*words, "-o", "mesh.geojson", "--outline", "outline.geojson")
    triangles, properties = read_shapes("mesh.geojson")
    for zone, expected in [(7, 1500), (8, 100)]:
        assert sum(
            t.area for t, p in zip(triangles, properties, strict=True) if p["region"] == zone
        ) == pytest.approx(expected)
    x, y, z = points_of("mesh.geojson").T
    assert np.allclose(z, x / 2 + y / 4 + 1)
    (outline,), _ = read_shapes("outline.geojson")
    assert outline.is_valid and outline.area == pytest.approx(1600) and len(outline.interiors) == 1


def test_crossing_lines_are_split_or_refused_by_name():
    write_shapes(
        "x.geojson",
        shapely.LineString([(1, 1, 0), (9, 8, 0)]),
        shapely.LineString([(1, 7, 4), (8, 2, 4)]),
    )
    assert "cross in 1 places" in tinbench("triangulate", "x.geojson", "-o", "mesh.off").stderr
    assert points_of("mesh.off")[-1, 2] == 2
    tinbench("verify", "mesh.off", "--points", "x.geojson")
    assert "from (1, 7) to (8, 2) crosses" in refusal(
        "triangulate", "x.geojson", "--crossings", "refuse", "-o", "mesh.off"
    )


def test_verify_and_fuzz_know_constraints():
    write_shapes("line.geojson", shapely.LineString([(0, 0, 0), (9, 4, 0)]))
    tinbench("triangulate", "grid:100", "-o", "plain.off")
    assert (
        "not a chain"
        in tinbench("verify", "plain.off", "--breaklines", "line.geojson", status=1).stdout
    )
    tinbench("verify", "--family", "constrain", "-a", "cavity,flips,cgal")
    tinbench("fuzz", "-a", "flips", "--cases", 200)
    assert "constraint" in tinbench("fuzz", "--family", "constrain", "-a", FAULTY, status=1).stdout
    assert as_json("info", "tinbench-fuzz/failure.poly")["points"] == 4


def test_editing_a_stored_tin_equals_a_rebuild():
    write_shapes("line.geojson", shapely.LineString([(0, 0, 0), (9, 4, 0)]))
    tinbench("triangulate", "grid:100", "--breaklines", "line.geojson", "-o", "a.tin")
    np.savetxt("last.xyz", points_of("grid:100")[90:])
    np.savetxt("rest.xyz", points_of("grid:100")[:90])
    tinbench("edit", "a.tin", "--remove", "last.xyz", "-o", "b.off")
    tinbench("verify", "b.off", "--points", "rest.xyz", "--breaklines", "line.geojson")
    tinbench(
        "edit",
        "a.tin",
        "--remove-lines",
        "line.geojson",
        "--remove",
        "last.xyz",
        "--insert",
        "last.xyz",
        "-o",
        "c.off",
    )
    tinbench("verify", "c.off", "--points", "grid:100")


def test_voronoi_cells_equal_those_of_geos():
    tinbench("voronoi", "uniform:60", "--clip", "0,0,1,1", "-o", "cells.geojson")
    cells, properties = read_shapes("cells.geojson")
    sites = shapely.multipoints(points_of("uniform:60")[:, :2])
    expected = shapely.intersection(
        shapely.voronoi_polygons(sites, ordered=True).geoms, shapely.box(0, 0, 1, 1)
    )
    assert np.allclose([p["area"] for p in properties], shapely.area(expected))
    assert shapely.area(shapely.symmetric_difference(cells, expected)).max() < 1e-12


@pytest.mark.parametrize("path", POLY_FILES, ids=lambda path: path.name)
def test_every_poly_file_triangulates_conforms_and_refines(path):
    for options in (["-a", "cavity"], ["-a", "flips"], ["--conform"]):
        tinbench("triangulate", path, *options, "-o", "mesh.off")
        tinbench("verify", "mesh.off", "--points", path)
        if TRIANGLES.get(path.name, "-") != "-" and options[0] == "-a":
            assert len(corners("mesh.off")) == int(TRIANGLES[path.name])
    tinbench("triangulate", path, "--trim", "-o", "trimmed.off")
    tinbench(
        "triangulate", path, "--trim", "--min-angle", 25, "--max-added", "20k", "-o", "fine.off"
    )
    assert area("fine.off") == pytest.approx(area("trimmed.off"))


@needs_data
@pytest.mark.parametrize("name", ["ne_110m_countries.geojson", "ne_50m_lakes.geojson"])
def test_trimmed_areas_equal_the_polygons_own(name):
    path = DATA / "polygons" / name
    tinbench("triangulate", path, "-o", "whole.off")
    tinbench("verify", "whole.off", "--points", path)
    tinbench("triangulate", path, "--trim", "-o", "trimmed.off")
    assert area("trimmed.off") == pytest.approx(
        shapely.union_all(shapely.make_valid(read_shapes(path)[0])).area, rel=1e-10
    )


@needs_data
def test_a_road_model_is_rebuilt_with_every_breakline():
    path = DATA / "landxml/m3_terrain.xml"
    tinbench("triangulate", path, "-o", "rebuilt.off")
    tinbench(
        "verify",
        "rebuilt.off",
        "--points",
        path,
        "--breaklines",
        DATA / "lines/m3_terrain_breaklines.geojson",
    )
    tinbench("convert", path, "-o", "stored.off")
    stored, rebuilt = (
        {frozenset(map(tuple, t[:, :2])) for t in corners(f)} for f in ("stored.off", "rebuilt.off")
    )
    assert len(stored & rebuilt) == len(stored) == 36067
