"""A stored surface keeps its faces, boundary, holes and walls."""

import meshio
import numpy as np
import pytest
from sites import ELL, PAD, geojson, holds, landxml, measure, obj, rows, square, write
from support import as_json, refusal, tinbench

TOP = [(*p, 102) for p in ELL]
# Two terraces of 10 by 10, at 101 and 102, and the wall between them.
STEP = [(x, y, z) for x, z in ((0, 101), (10, 101), (10, 102), (20, 102)) for y in (0, 10)]
STEP_FACES = [(0, 2, 3, 1), (2, 4, 5, 3), (4, 6, 7, 5)]
VTK = "# vtk DataFile Version 3.0\nL\nASCII\nDATASET {}\nPOINTS 6 float\n" + rows(TOP)
PLY = "ply\nformat ascii 1.0\nelement face {}\nproperty list uchar int vertex_index\n"
PLY += "element vertex 6\n" + rows("xyz", "property float {}") + "end_header\n"
CONCAVE = {
    "a.obj": rows(TOP, "v {} {} {} .5 .5 .5") + "vn 0 0 1\ng top\nf 3//1 4//1 5//1 \\\n -1 1 2\n",
    "a.off": "COFF\n6 1 0\n" + rows(TOP, "{} {} {} 9 9 9 9") + "6 5 4 3 2 1 0 255 0 0\n",
    "a.ply": PLY.format(1) + "6 2 3 4 5 0 1\n" + rows(TOP),
    "strip.vtk": VTK.format("POLYDATA") + "TRIANGLE_STRIPS 1 7\n6 1 2 0 3 5 4\n",
    "cells.vtk": VTK.format("UNSTRUCTURED_GRID")
    + "CELLS 3 13\n4 0 1 2 3\n4 0 3 5 4\n2 0 3\nCELL_TYPES 3\n9 8 3\n",
    "a.wrl": "#VRML V2.0 utf8\nShape { geometry IndexedFaceSet { coordIndex [ 2 3 4 5 0 1 ]\n"
    + f"coord Coordinate {{ point [ {rows(TOP)} ] }} }} }}\n",
    "a.stl": "SOLID the L\n"
    + "".join(
        f"FACET NORMAL 0 0 0\nOUTER LOOP\n{rows([TOP[v] for v in f], 'VERTEX {} {} {}')}"
        "ENDLOOP\nENDFACET\nENDSOLID\nSOLID more\n"
        for f in ((0, 1, 2), (0, 2, 3), (0, 3, 4), (0, 4, 5))
    )
    + "ENDSOLID\n",
}


@pytest.mark.parametrize("name", CONCAVE)
def test_polygons_are_cut_into_triangles_inside_them(name):
    holds(measure(write(name, CONCAVE[name])), above=1400, area=700)


def test_random_star_shaped_faces_keep_their_area():
    rng = np.random.default_rng(1)
    points, faces, area = [], [], 0
    for k in range(60):
        angles = np.linspace(0, 2 * np.pi, 5 + k, endpoint=False)[:: rng.choice([1, -1])]
        x, y = rng.uniform(1, 9, len(angles)) * [np.cos(angles), np.sin(angles)]
        area += abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
        faces.append(range(len(points), len(points) + len(x)))
        points += [(a + 20 * k, b, 101) for a, b in zip(x, y, strict=True)]
    holds(measure(obj("a.obj", points, faces)), area=area)


def test_binary_stl_may_start_with_solid_and_a_mesh_may_have_no_faces():
    triangles = [(0, 1, 2), (0, 2, 3), (0, 3, 4), (0, 4, 5)]
    meshio.write_points_cells("a.stl", np.array(TOP, float), {"triangle": triangles}, binary=True)
    with open("a.stl", "r+b") as file:
        file.write(b"solid ")
    holds(measure("a.stl"), area=700)
    holds(measure(write("cloud.ply", PLY.format(0) + rows(TOP))), area=1150)


def test_walls_stay_unless_merged():
    obj("a.obj", STEP, STEP_FACES)
    holds(measure("a.obj"), above=300, says="vertical walls")
    holds(measure("a.obj", "--duplicates", "first"), above=250)
    geojson("across.geojson", ("LineString", [(-3, 2), (25, 7)]))
    holds(measure("a.obj", "--breaklines", "across.geojson"), above=300, area=200)
    assert "walls" in refusal("simplify", "a.obj", "--vertices", 4, "-o", "b.obj")
    assert "walls" in refusal("edit", "a.obj", "-o", "b.obj")


def test_overlapping_faces_are_refused_and_repeated_ones_count_once():
    box = square(0, 10, 100) + square(0, 10, 103)
    obj("solid.obj", box, [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4)])
    obj("lapped.obj", square(0, 10, 100) + square(9.5, 20, 101), [(0, 1, 2, 3), (4, 5, 6, 7)])
    for name in ("solid.obj", "lapped.obj"):
        assert "overlap in plan" in refusal("volume", name, "--level", 0)
    holds(measure(obj("twice.obj", box, [(4, 5, 6), (6, 5, 4)])), area=50, says="repeat")


def test_a_line_with_heights_shapes_the_faces_and_keeps_the_boundary():
    obj("roof.obj", square(0, 10, 100), [(0, 1, 2, 3)])
    geojson("ridge.geojson", ("LineString", [(5, -4, 101), (5, 14, 101)]))
    tinbench("triangulate", "roof.obj", "--breaklines", "ridge.geojson", "-o", "out.tin")
    holds(measure("out.tin"), above=50, area=100)
    assert as_json("info", "out.tin")["segments"] == 2


def test_lines_without_heights_leave_a_stored_surface_as_it_is():
    rng = np.random.default_rng(2)
    corner = np.array([512345.0, 5412345.0])
    np.savetxt("a.xyz", rng.random((300, 3)) * [50, 50, 9] + [*corner, 100], "%.3f")
    tinbench("triangulate", "a.xyz", "--max-edge", 6, "-o", "a.tin")
    lines = [("LineString", (corner + rng.uniform(-9, 59, (4, 2))).tolist()) for _ in range(9)]
    before = measure("a.tin")
    after = measure("a.tin", "--breaklines", geojson("l.geojson", *lines))
    holds(after, above=before["above"], area=before["area"], rel=1e-7)


def test_a_draped_polygon_divides_the_ground_even_where_it_leaves_it():
    ridge = [(x, y, 105 if x == 20 else 100) for x, y, _ in PAD]
    write("ridge.xyz", rows(ridge))
    geojson("soft.geojson", ("LineString", [(5, 15), (35, 15)]))
    holds(measure("ridge.xyz", "--breaklines", "soft.geojson"), above=2000)
    turn = np.array([[0.8, 0.6], [-0.6, 0.8]])
    write("turned.xyz", rows([(*(p @ turn + 1e5), 102) for p in np.array(square(0, 40))]))
    for cut in (3.3, 11.7, 17.1, 29.9):
        ring = np.array([(-7, -5), (cut, -5), (cut, 47), (-7, 47), (-7, -5)]) @ turn + 1e5
        geojson("half.geojson", ("Polygon", [ring.tolist()]))
        holds(measure("turned.xyz", "--breaklines", "half.geojson", "--trim"), area=40 * cut)


def test_a_triangulation_holds_a_draped_line_whole_and_verifies():
    line = geojson("l.geojson", ("LineString", [(-0.2, 0.1), (0.9, 0.7), (0.3, 1.4)]))
    tinbench("triangulate", "franke:200", "--breaklines", line, "-o", "a.off")
    tinbench("verify", "a.off", "--points", "franke:200", "--breaklines", line)
    along = ["--line", "0.24,0.34,0.9,0.7"]
    before, after = (
        np.loadtxt(tinbench("profile", s, *along).stdout.splitlines()[1:], delimiter=",")
        for s in ("franke:200", "a.off")
    )
    assert np.interp(before[:, 1], after[:, 1], after[:, 4]) == pytest.approx(before[:, 4])


def test_editing_keeps_the_boundary_and_the_stored_diagonals():
    obj("a.obj", TOP, [range(6)])
    tinbench("edit", "a.obj", "--insert", write("p.xyz", "5 5 102\n"), "-o", "a.obj")
    holds(measure("a.obj"), above=1400, area=700)
    obj("kite.obj", [(0, 0, 103), (9, -1, 100), (18, 0, 103), (9, 1, 100)], [(0, 1, 2), (0, 2, 3)])
    tinbench("edit", "kite.obj", "-o", "same.obj")
    holds(measure("same.obj"), above=36)


def listed(points):
    return " ".join(" ".join(map(str, (p[1], p[0], *p[2:]))) for p in points)


def surface(source):
    return f'<Surfaces><Surface name="EG"><SourceData>{source}</SourceData></Surface></Surfaces>'


def boundary(kind, low, high):
    return (
        f'<Boundary bndType="{kind}"><PntList2D>{listed(square(low, high))}</PntList2D></Boundary>'
    )


TWO_DAYS = f"{listed(PAD[:9])}<!-- day 2 -->{listed(PAD[9:])}"
DATA_POINTS = f"<DataPoints><PntList3D>{TWO_DAYS}</PntList3D></DataPoints>"
CG_POINTS = "".join(f'<CgPoint name="p{i}">{listed([p])}</CgPoint>' for i, p in enumerate(PAD))
CONTOURS = "".join(
    f'<Contour elev="{z}"><PntList2D>{listed([*ring, ring[0]])}</PntList2D></Contour>'
    for ring, z in ((square(0, 40), 100), (square(10, 30), 103))
)
NESTED = boundary("island", 15, 25) + boundary("void", 10, 30) + boundary("outer", 5, 35)
REFERRING = "".join(f'<P id="{i}" pntRef="p{i}"/>' for i in (0, 4, 20, 24))
LANDXML = {
    "comment": (surface(DATA_POINTS), 3200),
    "contours": (surface(f"<Contours>{CONTOURS}</Contours>"), 2800),
    "boundaries": (
        surface(f"<Boundaries>{NESTED}</Boundaries>{DATA_POINTS}"),
        2 * (900 - 400 + 100),
    ),
    "groups": (
        f"<CgPoints><CgPoints>{CG_POINTS}</CgPoints><CgPoint>5 5</CgPoint>"
        '<CgPoint pntRef="p1"/></CgPoints>',
        3200,
    ),
    "references": (
        f"<CgPoints>{CG_POINTS}</CgPoints><Surfaces><Surface><Definition><Pnts>{REFERRING}</Pnts>"
        '<Faces><F>0 4 24</F><F i="1">0 24 20</F></Faces></Definition></Surface></Surfaces>',
        1600,
    ),
}


@pytest.mark.parametrize("kind", LANDXML)
def test_landxml_elements(kind):
    holds(measure(landxml("a.xml", LANDXML[kind][0])), above=LANDXML[kind][1], below=0)


def test_landxml_units_datums_and_other_elements():
    landxml(
        "a.xml",
        surface(DATA_POINTS) + "<Alignments/>",
        '<Metric linearUnit="meter" elevationUnit="feet"/>',
    )
    holds(measure("a.xml"), above=3200 * 0.3048, says="<Alignments>")
    landxml(
        "b.xml", surface(DATA_POINTS), '<Imperial linearUnit="USSurveyFoot" elevationUnit="feet"/>'
    )
    holds(measure("b.xml"), above=3200)
    metric = '<CoordinateSystem epsgCode="26943"/>'
    landxml("c.xml", metric + surface(DATA_POINTS), '<Imperial linearUnit="USSurveyFoot"/>')
    tinbench("grid", "c.xml", "-o", "c.tif")
    assert as_json("info", "c.tif")["horizontal_unit"] == "US survey foot"
    for datum in ("N60", "N2000"):
        system = f'<CoordinateSystem verticalCoordinateSystemName="{datum}"/>'
        landxml(f"{datum}.xml", system + surface(DATA_POINTS))
    assert "N60" in refusal("volume", "N2000.xml", "--base", "N60.xml")


def test_each_region_of_a_poly_file_has_its_area_limit():
    points = enumerate([(0, 0), (10, 0), (20, 0), (20, 10), (10, 10), (0, 10)])
    edges = enumerate([*((i, (i + 1) % 6) for i in range(6)), (1, 4)])
    text = (
        "6 2 0 0\n"
        + rows([(i, *p) for i, p in points])
        + "7 0\n"
        + rows([(i, *e) for i, e in edges])
    )
    write("a.poly", text + "0\n2\n0 5 5 1 0.5\n1 15 5 2 -1\n")
    tinbench("triangulate", "a.poly", "--min-angle", 20, "-o", "a.off")
    mesh = meshio.read("a.off")
    a, b, c = mesh.points[mesh.cells[0].data].transpose(1, 0, 2)
    areas, left = np.cross(b - a, c - a)[:, 2] / 2, (a + b + c)[:, 0] < 30
    assert areas[left].max() <= 0.5 < areas[~left].max()
