"""Public files, against the figures in their SOURCES.md."""

import re

import laspy
import numpy as np
import pytest
from support import DATA, as_json, catalogue, compare, needs_data, points_of, refusal

pytestmark = needs_data

REFUSED = {
    "v10_pf0_pointwise.laz": "pointwise",
    "leica_tcr1205_export.txt": "instrument's report",
    "lake_superior.txt": "counts the vertices",
    "sweden_constrained.txt": "counts the vertices",
    "independence_park_pnezd.csv": "--columns PNEZD",
}
FILES = [
    (DATA / section / name, columns[1])
    for section, name, columns in catalogue("data")
    if section != "gwr"
]


def count(pattern, text):
    match = re.search(pattern, text)
    return match and int(match[1].replace(",", ""))


@pytest.mark.parametrize(("path", "contents"), FILES, ids=lambda value: getattr(value, "name", ""))
def test_counts_and_bounds(path, contents):
    if path.name in REFUSED:
        assert REFUSED[path.name] in refusal("info", path)
        if "pnezd" not in path.name:
            return
    facts = as_json(
        "info", path, "--withheld", *(["--columns", "PNEZD"] if "pnezd" in path.name else [])
    )
    bounds = facts["bounds"]
    if raster := facts.get("raster"):
        bounds[0:2], bounds[3:5] = raster["extent"][:2], raster["extent"][2:]
        assert contents.startswith(f"{raster['columns']} × {raster['rows']}")
        assert facts["points"] == raster["columns"] * raster["rows"] - (
            count(r"in ([\d,]+) cells", contents) or 0
        )
    for axis, low, high in re.findall(r"([xyz]) (-?[\d.]+) to (-?[\d.]*\d)", contents):
        i = "xyz".index(axis)
        assert [bounds[i], bounds[i + 3]] == pytest.approx([float(low), float(high)], abs=0.00501)

    expected = {
        "points": count(r"([\d,]*\d) (?:points|vertices)", contents)
        or count(r"points ([\d,]+)", contents),
        "segments": count(r"(\d+) segments", contents),
        "holes": count(r"(\d+) holes", contents),
        "lines": count(r"breaklines (\d+)", contents),
    }
    if (repeats := count(r"([\d,]+) repeated", contents)) is not None:
        expected["distinct"] = expected["points"] - repeats
    if faces := count(r" faces ([\d,]+)", contents):
        expected["triangles"] = faces - count(r"(\d+) invisible", contents)
    assert {key: facts.get(key, 0) for key, value in expected.items() if value is not None} == {
        key: value for key, value in expected.items() if value is not None
    }
    assert (
        facts.get("classes", {}).get("2", 0) == (count(r"([\d,]+) class 2", contents) or 0)
        or "header only" in contents
    )


@pytest.mark.parametrize(
    "path",
    [
        p
        for p, _ in FILES
        if p.suffix == ".laz" and p.with_suffix(".las").exists() and p.name not in REFUSED
    ],
    ids=lambda p: p.name,
)
def test_each_pair_equals_laspy(path):
    expected = laspy.read(path).xyz
    assert np.array_equal(points_of(path, "--withheld"), expected)
    assert np.array_equal(points_of(path.with_suffix(".las"), "--withheld"), expected)


@pytest.mark.parametrize(
    ("name", "crs", "horizontal", "vertical"),
    [
        ("lidar/autzen_trim.las", "Lambert", "foot", None),
        ("lidar/mississippi_thin_ft.las", "Mississippi", "US survey foot", "US survey foot"),
        ("lidar/topography.las", "EPSG:2949", "metre", None),
        ("lidar/autzen_degrees.las", "EPSG:4326", "degree", None),
        ("repeat/autzen_bmx_2010.las", "Oregon", "metre", "US survey foot"),
        ("landxml/y10_road_top.xml", "EPSG:3875", "metre", "metre"),
    ],
)
def test_systems_and_units(name, crs, horizontal, vertical):
    facts = as_json("info", DATA / name)
    assert crs in facts["crs"] and (facts["horizontal_unit"], facts["vertical_unit"]) == (
        horizontal,
        vertical,
    )


def test_real_lidar_and_a_panorama_are_triangulated():
    assert [
        c["status"] for c in compare("-a", "default,cgal", "-d", DATA / "lidar/autzen_trim.laz")
    ] == ["ok", "ok"]
    assert (
        compare("-a", "spherical", "-d", DATA / "terrestrial/forest_panorama.xyz")[0]["status"]
        == "ok"
    )
