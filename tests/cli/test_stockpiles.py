"""Toes drawn in plan, named polygons, and queries that keep their names."""

import csv

import pytest
from sites import ELL, drawing, geojson, holds, measure, polyline, rows, square, write
from support import refusal, tinbench


def ground(x, y):
    return 100 + x / 10 - y / 20


def two_piles():
    """Pyramids of 800 and 256 on sloping ground."""
    points = [(x, y, ground(x, y)) for x, y in [(0, 0), (80, 0), (80, 40), (0, 40)]]
    for centre, half, height in ((20, 10, 6), (60, 8, 3)):
        corners = [(centre + x, 20 + y) for x, y in square(-half, half)]
        points += [(*p, ground(*p)) for p in corners] + [(centre, 20, ground(centre, 20) + height)]
    return write("piles.xyz", rows(points))


def ring(centre, half=12):
    corners = [(centre + x, 20 + y) for x, y in square(-half, half)]
    return [*corners, corners[0]]


def test_a_toe_in_plan_takes_its_heights_from_the_surface():
    toes = [
        geojson("toe.geojson", ("Polygon", [ring(20)])),
        geojson("line.geojson", ("LineString", ring(20))),
        drawing("toe.dxf", polyline(ring(20)[:-1])),
        write("toe.csv", "x,y\n" + rows(ring(20)[:-1], "{},{}")),
        write("toe.wkt", "POLYGON ((8 8, 32 8, 32 32, 8 32, 8 8))"),
    ]
    for toe in toes:
        holds(measure(two_piles(), "--base", toe, level=0), above=800, below=0, area=576)
    holds(measure("piles.xyz", "--base", toes[0], level=-1), above=800 + 576)


def test_a_toe_bounds_the_volume_and_must_lie_on_the_surface():
    pad = write("pad.xyz", rows(square(-5, 50, 102)))
    holds(
        measure(pad, "--base", geojson("a.geojson", ("Polygon", [[*ELL, ELL[0]]])), level=-1),
        above=700,
    )
    raised = [(*p, 100) for p in [*ELL, ELL[0]]]
    holds(measure(pad, "--base", geojson("a.geojson", ("Polygon", [raised])), level=0), above=1400)
    holed = geojson("a.geojson", ("Polygon", [ring(20), ring(20, 2)]))
    holds(measure(pad, "--base", holed, level=0), area=560)
    outside = geojson("a.geojson", ("Polygon", [ring(45)]))
    assert "a toe leaves" in refusal("volume", pad, "--base", outside)
    assert "closed line" in refusal(
        "volume", pad, "--base", geojson("a.geojson", ("LineString", ELL))
    )


def test_each_named_polygon_gets_its_volume():
    gravel = ("Polygon", [ring(20)], {"Name": "gravel", "lot": 7})
    geojson("toes.geojson", gravel, ("Polygon", [ring(60)], {"Name": "sand", "lot": 7}))
    drawing(
        "toes.dxf", *(polyline(ring(x)[:-1], layer=n) for x, n in ((20, "gravel"), (60, "sand")))
    )
    write("base.xyz", rows([(x, y, ground(x, y)) for x, y in square(0, 80)]))
    for toes in ("toes.geojson", "toes.dxf"):
        for words in (["--base", toes], ["--base", "base.xyz", "--within", toes]):
            result = measure(two_piles(), *words, level=0)
            holds(result, above=1056)
            found = {p["name"]: p["above"] for p in result["polygons"]}
            assert found == pytest.approx({"gravel": 800, "sand": 256})
    words = ["piles.xyz", "--base", "toes.geojson"]
    table = tinbench("volume", *words, "-o", "out").stdout.splitlines()
    assert [line.split()[0] for line in table[-3:]] == ["gravel", "sand", "Total"]
    (lot,) = measure(*words, "--name-field", "lot", level=0)["polygons"]
    assert (lot["name"], lot["above"]) == ("7", pytest.approx(1056))
    assert "its fields are Name, lot" in refusal("volume", *words, "--name-field", "kind")


def test_queries_keep_their_columns():
    def answers(queries, *options):
        words = [two_piles(), "-m", "facet", "--at", queries, "--keep-columns", *options]
        return list(csv.reader(tinbench("interpolate", *words).stdout.splitlines()))

    write("posts.csv", 'name;x;y;z;remark\nTOP;20;20;;"a, ""b"""\nFAR;-5;0;3;\n')
    assert answers("posts.csv") == [
        ["name", "z", "remark", "x", "y", "surface_z"],
        ["TOP", "", 'a, "b"', "20", "20", "107"],
        ["FAR", "3", "", "-5", "0", "nan"],
    ]
    geojson("posts.geojson", ("Point", (2, 20, 99), {"name": "GATE"}))
    head, row = answers("posts.geojson", "--gradient")
    assert head == ["name", "x", "y", "given_z", "z", "dz_dx", "dz_dy"]
    assert [float(v) for v in row[1:]] == pytest.approx([2, 20, 99, 99.2, 0.1, -0.05])
