"""`verify --polygon` and `triangulate_polygon`, against GEOS."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely
import tinbench as package
from support import SHARED, refusal, tinbench

SQUARE = [[0, 0], [4, 0], [8, 0], [8, 8], [0, 8]]


def check(rings, points, triangles, *words, status=0):
    closed = [[*ring, ring[0]] for ring in rings]
    Path("a.geojson").write_text(
        json.dumps({"type": "Polygon", "crs": None, "coordinates": closed})
    )
    rows = [f"{x!r} {y!r} 0" for x, y in np.asarray(points, float).tolist()]
    rows += [f"3 {a} {b} {c}" for a, b, c in triangles]
    Path("a.off").write_text("\n".join(["OFF", f"{len(points)} {len(triangles)} 0", *rows, ""]))
    return tinbench("verify", "a.off", "--polygon", "a.geojson", *words, status=status).stdout


def test_a_mesh_by_geos_is_right_and_its_damaged_copies_are_not():
    rings = [[[0, 0], [9, 0], [9, 9], [5, 7], [0, 9]], [[2, 2], [2, 4], [4, 4], [4, 2]]]
    parts = shapely.constrained_delaunay_triangles(shapely.Polygon(rings[0], rings[1:])).geoms
    points = [p for part in parts for p in shapely.orient_polygons(part).exterior.coords[:3]]
    triangles = np.arange(len(points)).reshape(-1, 3)
    check(rings, points, triangles, "--delaunay")
    assert "the mesh ends" in check(rings, points, triangles[1:], status=1)
    assert "overlap" in check(rings, points, [*triangles, triangles[0]], status=1)
    assert "the polygon has an edge" in check(
        [*rings, [[6, 1], [7, 1], [7, 2]]],
        points,
        triangles,
        "--contract",
        "dropped-vertices,t-junctions",
        status=1,
    )
    check(rings[:1], points, triangles, status=1)


def test_what_is_asked_only_when_told_and_what_a_contract_excuses():
    kite = [[0, 0], [4, -1], [8, 0], [4, 1]]
    check([kite], kite, [(0, 1, 2), (0, 2, 3)])
    assert "empty circle" in check([kite], kite, [(0, 1, 2), (0, 2, 3)], "--delaunay", status=1)
    halves = [(0, 2, 3), (0, 3, 4)]
    assert "dropped-vertices" in check([SQUARE], SQUARE, halves, status=1)
    assert "1 dropped vertices" in check([SQUARE], SQUARE, halves, "--contract", "dropped-vertices")
    junction = ([SQUARE], [*SQUARE, [4, 4]], [(0, 1, 5), (1, 2, 5), (2, 3, 5), (0, 3, 4)])
    assert "t-junctions" in check(*junction, status=1)
    assert "1 T-junctions" in check(*junction, "--contract", "t-junctions")
    Path("points.xyz").write_text("0 0 0\n")
    assert "no polygon" in refusal("verify", "a.off", "--polygon", "points.xyz")


@pytest.mark.parametrize(
    "path", sorted(SHARED.glob("benchmarks/polygons/*.json")), ids=lambda path: path.stem
)
def test_the_polygons_of_map_tiles_are_covered(path):
    rings = json.loads(path.read_text())
    mesh = package.triangulate_polygon(rings)
    lines = shapely.MultiLineString([[*ring, ring[0]] for ring in rings if len(ring) > 2])
    a, b = np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])

    def is_inside(x, y):
        spans = (a[:, 0] < x) != (b[:, 0] < x)
        p, q = a[spans], b[spans]
        return np.sum(p[:, 1] + (x - p[:, 0]) / (q[:, 0] - p[:, 0]) * (q[:, 1] - p[:, 1]) > y) % 2

    faces = shapely.polygonize(shapely.node(lines).geoms).geoms
    area = sum(face.area for face in faces if is_inside(*face.point_on_surface().coords[0]))
    assert shapely.area(shapely.polygons(mesh.points[mesh.simplices])).sum() == pytest.approx(area)
    if len(mesh.simplices):
        check(rings, mesh.points, mesh.simplices, "--delaunay")
