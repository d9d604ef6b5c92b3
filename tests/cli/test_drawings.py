"""DXF drawings as CAD programs write them."""

import math

import numpy as np
import pytest
from sites import ELL, PAD, at, drawing, entity, holds, measure, polyline, rows, square, write
from support import as_json, points_of, refusal

SPOTS = [entity("POINT", at(p), layer="SPOT") for p in PAD]


def block(name, *entities, base=(0, 0, 0), flags=0):
    body = [group for each in entities for group in each]
    return entity("BLOCK", (2, name), (70, flags), at(base)) + body + entity("ENDBLK")


@pytest.mark.parametrize("binary", [False, True])
def test_labels_frames_and_hidden_things_are_counted_and_are_not_ground(binary):
    drawing(
        "a.dxf",
        *SPOTS,
        entity("TEXT", at((5, 5, 0)), (1, "102.0")),
        entity("MTEXT", at((90, 5, 7)), (1, "Title")),
        entity("HATCH", at((0, 0, 0))),
        polyline(square(-50, 300), 3, (67, 1)),
        entity("POINT", at((7, 7, 500)), (60, 1)),
        binary=binary,
    )
    holds(measure("a.dxf"), above=3200, below=0, area=1600)
    assert sorted(each["what"] for each in as_json("info", "a.dxf")["left_out"]) == [
        "HATCH object",
        "MTEXT object",
        "TEXT object",
        "invisible object",
        "object in paper space",
    ]


def test_a_symbol_is_its_insertion_point_or_its_attribute():
    cross = block("X", entity("LINE", at((-1, 0, 0)), at((1, 0, 0), 11)))
    placed = [entity("INSERT", (2, "X"), at(p)) for p in PAD]
    holds(measure(drawing("a.dxf", *placed, blocks=[cross])), above=3200, area=1600)
    tagged = [
        entity("INSERT", (2, "X"), (66, 1), at((x, y, 0)))
        + entity("ATTRIB", (2, "ELEV"), (1, "102,00"))
        + entity("ATTRIB", (2, "Invert"), (1, "101"))
        + entity("SEQEND")
        for x, y, _ in PAD
    ]
    holds(measure(drawing("b.dxf", *tagged, blocks=[cross])), above=3200)
    holds(measure("b.dxf", "--z-field", "invert"), above=1600)


def test_a_survey_grouped_in_a_block_is_placed_by_its_insert():
    survey = block("S", entity("POINT", at((2, 1, 5))), base=(1, 1, 0))
    insert = entity("INSERT", (2, "S"), at((100, 200, 0)), (41, 3), (43, 2), (50, 90))
    other = entity("INSERT", (2, "Ref"), at((0, 0, 0)))
    drawing("a.dxf", insert, other, blocks=[survey, block("Ref", flags=4)])
    assert points_of("a.dxf") == pytest.approx(np.array([[100, 203, 10]]))
    assert "another drawing" in as_json("info", "a.dxf")["left_out"][0]["what"]


def test_a_mirrored_polyline_is_placed_by_its_extrusion():
    drawing("a.dxf", polyline([(1, 2), (5, 2), (5, 9)], -102, at((0, 0, -1), 210)))
    assert as_json("info", "a.dxf")["bounds"] == [-5, 2, 102, -1, 9, 102]


def rational_circle(radius):
    corners = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    knots = [(40, k) for k in (0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4)]
    weights = [(41, 0.5**0.5 if i % 2 else 1) for i in range(9)]
    controls = [at((radius * x, radius * y, 101)) for x, y in corners]
    return entity("SPLINE", (70, 1), (71, 2), knots, weights, *controls)


@pytest.mark.parametrize(
    "curve",
    [
        entity("CIRCLE", at((0, 0, 101)), (40, 20)),
        entity("ARC", at((0, 0, 101)), (40, 20), (50, 90.01), (51, 90)),
        entity("ELLIPSE", at((0, 0, 101)), at((0, 20, 0), 11), (40, 1), (41, 0), (42, math.tau)),
        entity("LWPOLYLINE", (70, 1), (38, 101), at((20, 0)), (42, 1), at((-20, 0)), (42, 1)),
        rational_circle(20),
    ],
    ids=lambda groups: groups[0][1],
)
def test_curves_lie_on_their_circle(curve):
    holds(measure(drawing("a.dxf", curve)), above=400 * math.pi, rel=2e-4)
    assert np.hypot(*points_of("a.dxf")[:, :2].T) == pytest.approx(20)


def vertices(points, flags):
    return [g for p in points for g in entity("VERTEX", at(p), (70, flags))]


TOP = [(*p, 102) for p in ELL]
QUADS = [(0, 1, 2, 3), (0, 3, 4, 5)]
MESHES = {
    "3DFACE": [entity("3DFACE", *(at(TOP[v], 10 + k) for k, v in enumerate(q))) for q in QUADS],
    "polyface": [
        entity("POLYLINE", (70, 64)) + vertices(TOP, 192),
        *(entity("VERTEX", (70, 128), [(71 + k, -1 - v) for k, v in enumerate(q)]) for q in QUADS),
        entity("SEQEND"),
    ],
    "polygon mesh": [
        entity("POLYLINE", (70, 16), (71, 3), (72, 2)),
        vertices([TOP[v] for v in (1, 2, 0, 3, 5, 4)], 64) + entity("SEQEND"),
    ],
    "MESH": [
        entity("MESH", (92, 6), *map(at, TOP), (93, 7), [(90, v) for v in (6, *range(6))], (94, 0))
    ],
}


@pytest.mark.parametrize("kind", MESHES)
def test_faces_are_a_stored_mesh(kind):
    holds(measure(drawing("a.dxf", *MESHES[kind])), above=1400, area=700)


def test_zero_is_a_height_among_contours_and_none_on_a_plan():
    # Each band of this pyramid is a frustum; with the top, 1600/3 * 4 - 100/3.
    contours = [polyline(square(5 * z, 40 - 5 * z), z, layer="C-MINOR") for z in (1, 2, 3)]
    drawing("coast.dxf", polyline(square(0, 40), 0, layer="C-MAJOR"), *contours)
    holds(measure("coast.dxf", level=0), above=2100, area=1600, says="used at that height")
    drawing("fence.dxf", polyline(square(-9, 60), 0, layer="FENCE"), *contours)
    holds(measure("fence.dxf", level=0), area=900, says="drawn in plan")
    slipped = entity("POLYLINE", (70, 8)) + vertices([(1, 5, 102), (9, 6, 0), (20, 5, 102)], 32)
    drawing("pad.dxf", *SPOTS, entity("POINT", at((3, 3, 0))), slipped + entity("SEQEND"))
    holds(measure("pad.dxf"), above=3200, below=0)
    drawing("plan.dxf", polyline(square(0, 40)))
    assert "--nodata none" in refusal("volume", "plan.dxf", "--level", -1)
    holds(measure("plan.dxf", "--nodata", "none", level=-1), above=1600)


def test_layers_are_named_and_chosen():
    drawing("a.dxf", *SPOTS, polyline(square(-10, 50), 105, layer="Design"))
    assert "SPOT, Design" in measure("a.dxf")["says"]
    holds(measure("a.dxf#spot"), above=3200)
    holds(measure("a.dxf#Design", "--base", "a.dxf#SPOT", level=0), above=4800)
    assert "it holds SPOT, Design" in refusal("info", "a.dxf#Road")


def test_closed_lines_bound_a_volume_and_the_inner_one_is_a_hole():
    drawing("edge.dxf", polyline(square(15, 20)), polyline(square(10, 30)))
    holds(measure(write("pad.xyz", rows(PAD)), "--within", "edge.dxf"), area=375)


@pytest.mark.parametrize(("code", "unit"), [(2, "foot"), (21, "US survey foot"), (1, "unit")])
def test_the_drawing_states_its_unit(code, unit):
    assert measure(drawing("a.dxf", *SPOTS, unit=code))["unit"] == unit
    assert measure("a.dxf", "--units", "m")["unit"] == "metre"


def test_lines_in_another_unit_are_refused():
    drawing("m.dxf", *SPOTS, unit=6)
    drawing("ft.dxf", polyline(square(10, 30), 102), unit=2)
    for option in ("--breaklines", "--within"):
        assert "foot" in refusal("volume", "m.dxf", option, "ft.dxf", "--level", 0)
