"""Meshes as other programs write them: their formats, and their conventions under `verify`."""

import base64
import json
import re
import struct
import zlib
from pathlib import Path

import meshio
import numpy as np
import pytest
import shapely
import triangle
from scipy.spatial import Delaunay
from sites import holds, measure, obj, rows, square, tool, write
from support import as_json, points_of, python_command, refusal, tinbench

CORNERS = [(0, 0), (60, 0), (60, 40), (0, 40)]
XY = np.vstack([CORNERS, np.random.default_rng(3).random((36, 2)) * (60, 40)])
XYZ = np.column_stack([XY, 12 + np.sin(XY[:, 0] / 9) + XY[:, 1] / 20])
FACES = Delaunay(XY).simplices


def prisms(points=XYZ, faces=FACES):
    a, b, c = points[faces].transpose(1, 0, 2)
    return (abs(np.cross(b - a, c - a)[:, 2]) / 2 * (a + b + c)[:, 2] / 3).sum()


def flipped(xy, faces):
    """The mesh with the diagonal of one convex quadrilateral turned."""
    for i, face in enumerate(faces):
        for j in range(i):
            if len(shared := sorted(set(face) & set(faces[j]))) != 2:
                continue
            tips = sorted(set(face) ^ set(faces[j]))
            quad = shapely.Polygon(xy[[shared[0], tips[0], shared[1], tips[1]]])
            if np.isclose(quad.area, quad.convex_hull.area):
                new = [[*tips, v] for v in shared]
                new = [f if shapely.is_ccw(shapely.LinearRing(xy[f])) else f[::-1] for f in new]
                return np.vstack([np.delete(faces, [i, j], axis=0), new])
    raise AssertionError("no edge can be flipped")


def verdict(*words, status=0):
    done = tinbench("verify", *words, "--json", status=status)
    found = json.loads(done.stdout)
    return found | {"says": done.stderr, "rules": {v["rule"] for v in found["violations"]}}


def save_points(name="points.csv", points=XYZ, header="x,y,z"):
    np.savetxt(name, points, "%.17g", delimiter=",", header=header, comments="")
    return name


def second_order():
    made = triangle.triangulate({"vertices": XY}, "o2")
    return made["vertices"], made["triangles"]


WRITERS = [
    ("a.msh", {"file_format": "gmsh22", "binary": False}),
    ("a.msh", {"file_format": "gmsh22", "binary": True}),
    ("a.msh", {"file_format": "gmsh", "binary": False}),
    ("a.msh", {"file_format": "gmsh", "binary": True}),
    ("a.vtk", {"file_format": "vtk42", "binary": True}),
    ("a.vtk", {"file_format": "vtk51", "binary": True}),
    ("a.vtk", {"file_format": "vtk", "binary": False}),
    ("a.vtu", {"binary": False}),
    ("a.vtu", {"compression": None}),
    ("a.vtu", {"compression": "zlib", "header_type": "UInt64"}),
]


@pytest.mark.parametrize(("name", "options"), WRITERS)
def test_meshio_s_files_keep_their_faces_or_are_refused_when_cut(name, options):
    faces = flipped(XY, FACES)
    meshio.write(name, meshio.Mesh(XYZ, [("triangle", faces)]), **options)
    holds(measure(name, level=0), above=prisms(faces=faces), area=2400)
    whole = Path(name).read_bytes()
    holds(measure(write("unnamed.dat", whole), level=0), above=prisms(faces=faces))
    for share in (0.3, 0.6, 0.9):
        assert name in refusal("info", write(name, whole[: int(share * len(whole))]))


@pytest.mark.parametrize(("name", "options"), WRITERS[::2])
def test_six_node_triangles_are_read_by_their_corners(name, options):
    nodes, elements = second_order()
    points = np.column_stack([nodes, np.full(len(nodes), 2)])
    meshio.write(name, meshio.Mesh(points, [("triangle6", elements)]), **options)
    assert verdict(name, "--points", save_points())["triangles"] == len(FACES)
    holds(measure(name, level=0), f"{len(nodes) - len(XY)} nodes between", above=4800)


@pytest.mark.parametrize(("name", "options"), WRITERS[4:])
def test_point_data_can_be_the_heights(name, options):
    data = {"speed": np.ones((len(XY), 3)), "bed": XYZ[:, 2]}
    meshio.write(name, meshio.Mesh(XYZ * (1, 1, 0), [("triangle", FACES)], data), **options)
    holds(measure(name, "--z-field", "bed", level=0), above=prisms())
    holds(measure(name, "--z-field", "other", level=0), "no point data 'other'", above=0)


def test_solids_and_other_codings_are_named():
    solid = meshio.Mesh(np.eye(4, 3), [("tetra", [[0, 1, 2, 3]])])
    for name, options in WRITERS:
        meshio.write(name, solid, **options)
        assert "no terrain" in refusal("info", name)
    meshio.write("a.vtu", meshio.Mesh(XYZ, [("triangle", FACES)]), compression="lzma")
    assert "save it with zlib" in refusal("info", "a.vtu")
    meshio.write("a.msh", meshio.Mesh(XYZ, [("triangle", FACES)]), "ansys")
    assert "only Gmsh's" in refusal("info", "a.msh")


@pytest.mark.parametrize("encoding", ["raw", "base64"])
@pytest.mark.parametrize("packed", [False, True])
def test_appended_arrays_as_paraview_writes_them(encoding, packed):
    def block(array):
        data = array.tobytes()
        parts = [zlib.compress(data[i : i + 256]) for i in range(0, len(data), 256)]
        sizes = [len(parts), 256, len(data) % 256, *map(len, parts)] if packed else [len(data)]
        pieces = [struct.pack(f">{len(sizes)}I", *sizes), b"".join(parts) if packed else data]
        return b"".join(pieces if encoding == "raw" else map(base64.b64encode, pieces))

    ends = 3 * np.arange(1, len(FACES) + 1)
    blocks = [block(XYZ.astype(">f8")), block(FACES.astype(">i8")), block(ends.astype(">i8"))]
    array = '<DataArray type="{}" Name="{}" format="appended" offset="{}"/>'.format
    head = f"""<VTKFile type="PolyData" byte_order="BigEndian"
        {'compressor="vtkZLibDataCompressor"' * packed}><PolyData>
        <Piece NumberOfPoints="{len(XYZ)}" NumberOfPolys="{len(FACES)}">
        <Points>{array("Float64", "Points", 0)}</Points>
        <Polys>{array("Int64", "connectivity", len(blocks[0]))}
        {array("Int64", "offsets", len(blocks[0] + blocks[1]))}</Polys></Piece></PolyData>
        <AppendedData encoding="{encoding}">\n _"""
    write("a.vtp", head.encode() + b"".join(blocks) + b"\n</AppendedData></VTKFile>")
    holds(measure("a.vtp", level=0), above=prisms())


def test_gmsh_nodes_have_any_numbers_and_those_of_no_face_are_left_out():
    nodes = rows(
        [(7 * i + 3, *p, 102) for i, p in enumerate([*square(0, 10), (99, 99)])], "{} " * 4
    )
    elements = "1 15 2 0 1 31\n2 1 2 0 1 3 10\n3 3 2 0 1 3 10 17 24\n"
    text = f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n{nodes}$EndNodes\n$Elements\n3\n"
    write("a.msh", f"{text}{elements}$EndElements\n")
    holds(measure("a.msh"), "1 node of no face", above=200)
    write("a.msh", f"{text}{elements.replace('24', '25')}$EndElements\n")
    assert "a.msh:16: an element has node 25" in refusal("info", "a.msh")


def test_2dm_elements_of_each_kind():
    nodes = {10 * x + y + 1: (5 * x, 5 * y, 102) for x in range(7) for y in range(3)}
    cards = ["E3T 1 1 21 23 1", "E6T 2 1 12 23 13 3 2 1", "E4Q 3 21 41 43 23 2"]
    cards += ["E8Q 4 41 51 61 62 63 53 43 42 1", "NS 1 -21"]
    cards += ["ND {} {} {} {}".format(n, *p) for n, p in nodes.items()]
    text = "MESH2D\nNUM_MATERIALS_PER_ELEM 1\n" + "\n".join(cards) + "\n"
    holds(measure(write("a.2dm", text)), "node strings", above=600, area=300)
    assert as_json("info", "a.2dm")["points"] == 8
    assert "a.2dm:3: an element has node 99" in refusal(
        "info", write("a.2dm", text.replace("E3T 1 1", "E3T 1 99"))
    )


def test_well_known_text_of_geos_postgis_and_ogr():
    polygons = shapely.polygons(XYZ[FACES])
    each = shapely.to_wkt(polygons, rounding_precision=-1)
    rings = [text.removeprefix("POLYGON Z ") for text in each]
    forms = {
        "a.wkt": shapely.to_wkt(shapely.geometrycollections(polygons), rounding_precision=-1),
        "lines.txt": "\n".join(each),
        "tin.wkt": "SRID=25832;TIN Z (\n" + ",\n".join(rings) + ")",
        "psql.txt": " st_astext\n-----\n " + "\n ".join(each) + f"\n({len(each)} rows)\n",
        "table.csv": "id,class,geom\n" + "".join(f'{i},2,"{t}"\n' for i, t in enumerate(each)),
    }
    for name, text in forms.items():
        holds(measure(write(name, text), level=0), above=prisms(), area=2400)
        assert verdict(name, "--points", save_points())["triangles"] == len(FACES)
    assert "25832" in tinbench("info", "tin.wkt").stdout
    write("gap.csv", forms["table.csv"].replace("geom\n", "geom\n7,2,unknown\n"))
    holds(measure("gap.csv", level=0), "1 row without a geometry", above=prisms())
    lines = forms["lines.txt"].splitlines()
    for damage in (lines[4][:-1], lines[4].replace("POLYGON", "POLYGN"), "POINT (1 2x)", "and"):
        write("bad.wkt", "\n".join([*lines[:4], damage, *lines[5:]]))
        assert "bad.wkt:5:" in refusal("info", "bad.wkt")


def test_named_columns_come_before_a_geometry_beside_them():
    write("a.csv", "x,y,z,geom\n1,2,3,POINT (7 8)\n")
    assert points_of("a.csv").tolist() == [[1, 2, 3]]


def save_text(text):
    return lambda name, faces: write(name, text(faces))


TABLES = {
    "plain.txt": lambda name, f: np.savetxt(name, f, "%d"),
    "floats.txt": np.savetxt,
    "from-1.csv": lambda name, f: np.savetxt(name, f + 1, "%d", delimiter=",", header="a,b,c"),
    "columns.txt": lambda name, f: np.savetxt(name, f.T + 1, "%d"),
    "one-column.dat": lambda name, f: np.savetxt(name, f.ravel(), "%d"),
    "qhull.txt": save_text(lambda f: f"{len(f)}\n" + rows(f)),
    "counted.txt": save_text(lambda f: rows(f, "3 {} {} {}")),
    "pandas.csv": save_text(lambda f: "0,1,2\n" + rows(f, "{},{},{}")),
    "indexed.csv": save_text(
        lambda f: ",0,1,2\n" + rows(np.column_stack([range(len(f)), f]), "{},{},{},{}")
    ),
    "alone.ele": save_text(
        lambda f: f"{len(f)} 3 0\n" + rows(np.column_stack([range(len(f)), f]) + 1, "{} " * 4)
    ),
    "printed.txt": save_text(lambda f: np.array_repr(f)),
    "flat.json": save_text(lambda f: json.dumps(f.ravel().tolist())),
    "nested.json": save_text(lambda f: json.dumps(f.tolist(), indent=1)),
    "object.json": save_text(lambda f: json.dumps({"hull": [0, 1], "triangles": f.tolist()})),
    "a.npy": np.save,
    "fortran.npy": lambda name, f: np.save(name, np.asfortranarray(f + 1, ">u2")),
    "flat.npy": lambda name, f: np.save(name, f.ravel().astype(float)),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_of_indices_is_a_mesh_over_its_points(name):
    TABLES[name](name, FACES)
    assert verdict(name, "--points", save_points())["triangles"] == len(FACES)
    faces = flipped(XY, FACES)
    TABLES[name](name, faces)
    assert verdict(name, "--points", "points.csv", status=1)["rules"] == {"empty circle"}
    tinbench("convert", name, "--points", "points.csv", "-o", "a.ply")
    holds(measure("a.ply", level=0), above=prisms(faces=faces))


def test_indices_count_every_row_and_a_first_triangle_is_no_header():
    write("points.csv", "x,y,z\n0,0,1\n4,0,\n4,3,1\n-1,4,1\n")
    assert verdict(write("a.csv", "0,1,2\n0,2,3\n"), "--points", "points.csv")["triangles"] == 2
    assert "wrong points" in refusal("convert", "a.csv", "--points", "points.csv", "-o", "a.ply")


def test_a_table_that_uses_neither_end_finds_its_base():
    inner = FACES[~np.isin(FACES, [0, len(XY) - 1]).any(axis=1)]
    for base in (0, 1):
        np.save("a.npy", inner + base)
        assert f"from {base}" in verdict("a.npy", "--points", save_points(), "--partial")["says"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 1 2\n1 2 40\n", ":2: vertex index 40"),
        ("0 1 2\n1 2\n", ":2: this row has 2"),
        ("0 1 2\n1 2 3.5\n", ":2: expected the indices"),
        ("[[0, 1, 2],\n[1, 2, 3]", "not closed"),
        ("#REF!,1,2\n1,2,3\n", ":1: expected the indices"),
        ("a,b,c\n", "holds no number"),
        ("[0, 1, 2, 3, 4]", "no multiple of 3"),
        ("5\n0 1 2\n1 2 3\n", ":1: this is no triangle"),
    ],
)
def test_a_damaged_table_of_indices_is_refused(text, cause):
    assert cause in refusal("verify", write("a.txt", text), "--points", save_points())


def test_earcut_s_indices_run_through_the_rings():
    write("yard.json", "[[[0,0],[9,0],[9,9],[0,9]],[[3,3],[3,6],[6,6],[6,3]]]")
    faces = [0, 1, 4, 1, 7, 4, 1, 2, 7, 2, 6, 7, 2, 3, 6, 3, 5, 6, 3, 0, 5, 0, 4, 5]
    assert verdict(write("a.json", str(faces)), "--polygon", "yard.json")["triangles"] == 8
    verdict(write("a.json", str(faces[3:])), "--polygon", "yard.json", status=1)


def test_numpy_s_points():
    for array in (XYZ, XYZ.T, XYZ.astype(">f4"), np.asfortranarray(XYZ)):
        np.save("a.npy", array)
        assert (points_of("a.npy") == (array if len(array) > 3 else array.T)).all()
    np.save("a.npy", np.zeros((9, 9)))
    assert "9 columns" in refusal("info", "a.npy")
    np.save("a.npy", np.array([{}]))
    assert "its type" in refusal("info", "a.npy")


def test_triangle_s_second_order_files():
    nodes, elements = second_order()

    def table(head, body):
        return head + "".join(f"{i} {' '.join(map(str, r))}\n" for i, r in enumerate(body))

    write("a.node", table(f"{len(nodes)} 2 0 0\n", nodes))
    write("a.ele", table(f"{len(elements)} 6 0\n", elements))
    np.save("a.npy", elements)
    for words in (["a.ele"], ["a.ele", "--points", save_points()], ["a.ele", "--points", "a.node"]):
        assert verdict(*words)["triangles"] == len(FACES)
    assert verdict("a.npy", "--points", "a.node")["points"] == len(XY)


ROUNDINGS = {
    "single precision": lambda p: p.astype("f4").astype(float),
    "6 decimals": lambda p: np.round(p, 6),
    "6 digits": lambda p: np.char.mod("%g", p).astype(float),
    "3 decimals": lambda p: np.round(p, 3),
}


@pytest.mark.parametrize("precision", ROUNDINGS)
@pytest.mark.parametrize("shuffled", [False, True])
def test_rounded_vertices_are_matched_and_faults_still_found(precision, shuffled):
    order = np.random.default_rng(1).permutation(len(XY)) if shuffled else np.arange(len(XY))
    saved = ROUNDINGS[precision](XYZ)
    save_points(points=XYZ[order])
    assert precision in verdict(obj("a.obj", saved, FACES), "--points", "points.csv")["says"]
    obj("a.obj", saved, flipped(XY, FACES))
    assert verdict("a.obj", "--points", "points.csv", status=1)["rules"] == {"empty circle"}
    saved[9, 0] += 0.002
    obj("a.obj", ROUNDINGS[precision](saved), FACES)
    assert "bad index" in verdict("a.obj", "--points", "points.csv", status=1)["rules"]


def test_a_mesh_may_be_right_for_the_points_or_for_their_rounded_copies():
    grid = np.mgrid[1:7, 1:7].reshape(2, -1).T + np.random.default_rng(2).random((36, 2)) * 2e-4
    xy = np.vstack([square(0, 8), grid])
    points = np.column_stack([xy, xy[:, 0]])
    saved = np.round(points, 4)
    save_points(points=points)
    obj("a.obj", saved, Delaunay(xy).simplices)
    assert "judged on the given" in verdict("a.obj", "--points", "points.csv")["says"]
    assert "rounding to 4 decimals may explain" in verdict("a.obj", status=1)["says"]
    tinbench("triangulate", save_points("saved.csv", saved), "-o", "b.obj")
    assert "rounded copies" in verdict("b.obj", "--points", "points.csv")["says"]
    obj("c.obj", np.round(XYZ, 4), flipped(XY, FACES))
    assert "may explain" not in verdict("c.obj", status=1)["says"]


def test_degrees_are_judged_in_both_planes():
    points = np.column_stack([(10, 60) + XY[4:] / 100, XYZ[4:, 2]])
    save_points(points=points, header="lon,lat,z")
    faces = Delaunay(points[:, :2]).simplices
    assert verdict(obj("a.obj", points, faces), "--points", "points.csv")["plane"] == "degrees"
    np.save("a.npy", faces)
    assert verdict("a.npy", "--points", "points.csv")["plane"] == "degrees"
    tinbench("triangulate", "points.csv", "-o", "ours.obj")
    assert verdict("ours.obj", "--points", "points.csv")["plane"] == "projected"
    obj("a.obj", points, flipped(points[:, :2], faces))
    assert "as they stand it has" in verdict("a.obj", "--points", "points.csv", status=1)["says"]


def test_a_command_that_counts_from_1_gets_a_hint():
    script = """import sys, numpy, scipy.spatial
points = numpy.loadtxt(sys.argv[1])[:, :2]
numpy.savetxt(sys.argv[2], scipy.spatial.Delaunay(points).simplices + 1, "%d")"""
    done = tinbench("verify", "-a", python_command(script), "-d", "uniform:30", status=1)
    assert "seem to start at 1" in done.stdout


def test_a_mesh_with_y_up():
    turned = XYZ[:, [0, 2, 1]] * (1, 1, -1)
    holds(measure(obj("a.obj", turned, FACES), level=0), "read with y up", above=prisms())
    assert "seems to have y up" in tinbench("info", "a.obj").stderr
    assert (points_of("a.obj", "--up", "y") == XYZ).all()
    assert "overlap" in refusal("volume", "a.obj", "--level", 0, "--up", "z")
    meshio.write("a.ply", meshio.Mesh(turned, [("triangle", FACES)]))
    assert "--up y" in refusal("volume", "a.ply", "--level", 0)
    # A plane is one sheet from two sides.
    obj("plane.obj", [(x, 1 + y / 10, -y) for x, y in square(0, 10)], [(0, 1, 2, 3)])
    assert "--up y" in refusal("volume", "plane.obj", "--level", 0)
    holds(measure("plane.obj", "--up", "y", level=0), above=150)
    holds(measure("plane.obj", "--up", "z", level=0), area=10)


@pytest.mark.parametrize("kind", ["inp", "mesh", "bdf", "su2", "tec", "avs", "mdpa"])
def test_formats_that_are_not_read_get_no_advice_on_columns(kind):
    points = XY if kind == "su2" else XYZ
    meshio.write(f"a.{kind}", meshio.Mesh(points, [("triangle", FACES)]))
    for name in (f"a.{kind}", write("a.other", Path(f"a.{kind}").read_bytes())):
        said = refusal("info", name)
        assert "--columns" not in said
        assert re.search("format that is (not )?read", said)


def test_a_table_under_any_name_keeps_its_advice():
    assert "--columns PNEZD" in refusal("info", write("a.pnt", "1,5.5,6.5,7,GS\n2,6.5,8.5,7,GS\n"))
    assert len(points_of(write("a.inp", rows(XYZ)))) == len(XYZ)
    assert "are indices" in refusal("info", write("a.txt", rows(XYZ) + rows(FACES + 1)))


@pytest.mark.parametrize(("name", "layer"), [("a.gpx", "waypoints"), ("a.kml", "site")])
def test_gpx_and_kml_by_ogr(name, layer):
    points = np.column_stack([(11, 46) + XY / 1e4, XYZ[:, 2]]).round(6)
    save_points(points=points, header="lon,lat,ele")
    columns = [
        w for n in ("X{}=lon", "Y{}=lat", "Z{}=ele") for w in ("-oo", n.format("_POSSIBLE_NAMES"))
    ]
    tool(
        "ogr2ogr",
        "-f",
        name[-3:].upper(),
        "-nln",
        layer,
        "-select",
        "ele",
        *columns,
        name,
        "points.csv",
    )
    assert np.allclose(points_of(name), points, rtol=0, atol=1e-9)
    holds(measure(name, level=0), above=measure("points.csv", level=0)["above"])


def test_tracks_and_altitudes_that_are_no_heights():
    corners = [(11 + x / 1e3, 46 + y / 1e3) for x, y in square(0, 1)]
    track = rows(corners, '<trkpt lon="{}" lat="{}"><ele>102</ele></trkpt>')
    blank = '<wpt lon="11.5" lat="46"><name>car</name></wpt>'
    write("a.gpx", f'<gpx version="1.1">{blank}<trk><trkseg>{track}</trkseg></trk></gpx>')
    result = measure("a.gpx")
    holds(result, "1 point without a height", above=2 * result["area"])
    for mode, z in (("relativeToGround", 2), ("clampToGround", 0)):
        mark = f"<altitudeMode>{mode}</altitudeMode><coordinates>{{}},{{}},{z}</coordinates>"
        marks = rows(corners, f"<Placemark><Point>{mark}</Point></Placemark>")
        write(
            "a.kml", f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{marks}</Folder></kml>'
        )
        assert "it has no heights" in refusal("volume", "a.kml", "--level", 0)
        assert measure("a.kml", "--nodata", "none", level=-1)["above"] > 0
