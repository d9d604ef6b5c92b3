"""Each terrain command against closed forms, the verifier, and relations between its own runs."""

import json
from pathlib import Path

import numpy as np
import shapely
from support import points_of, results, tinbench
from surveys import Survey, read_triangles


def assert_near(found, expected, slack):
    errors = np.abs(np.asarray(found) - expected)
    assert (errors <= slack).all(), f"{(~(errors <= slack)).sum()} are off, by up to {errors.max()}"


def gridded(survey, source, *words, tuning=""):
    survey.run("grid", source, *words, "-o", "dem.tif", tuning=tuning)
    return points_of("dem.tif", "--nodata", "none")


def grid_of_a_plane(random):
    survey = Survey(random, planar=True, sizes=(20000, 60000))
    other = random.choice(["facet", "sibson-c1"])
    for method, tuning in [("natural-neighbor", ""), ("natural-neighbor", "shrunk"), (other, "")]:
        cell = survey.cell(600 if method != "sibson-c1" else 80)
        cells = gridded(survey, "a.xyz", "-m", method, "--cell", cell, tuning=tuning)
        assert_near(cells[:, 2], survey.plane(cells[:, :2]), 100 * survey.slack)
        assert abs(len(cells) * cell**2 - survey.hull.area) <= survey.hull.length * cell


def grid_relations(random):
    """Tiles equal the whole; order, threads and fast paths change nothing."""
    survey = Survey(random, planar=False, sizes=(2000, 20000))
    method = random.choice(
        [
            "natural-neighbor",
            "natural-neighbor",
            "facet",
            "sibson-c1",
            "idw",
            "gwr",
            "gwr:bandwidth=aicc",
            "clough-tocher",
        ]
    )
    words = [
        "-m",
        method,
        "--cell",
        survey.cell(300 if method in ("natural-neighbor", "facet") else 70),
    ]
    words += ["--product", random.choice(["elevation", "elevation", "elevation", "slope"])]
    whole = gridded(survey, "a.xyz", *words)
    tiles = f"raster-tile={random.choice([1500, 6000])}"
    assert np.array_equal(gridded(survey, "a.xyz", *words, "--memory", "100M", tuning=tiles), whole)
    other = random.choice(["plain", "shrunk", "avx2=0"])
    assert np.array_equal(gridded(survey, survey.shuffled(), *words, tuning=other), whole)


def grid_within_an_error(random):
    survey = Survey(random, planar=True)
    cells = gridded(survey, "a.xyz", "--cell", survey.cell(), "--max-error", 0.01)
    assert_near(cells[:, 2], survey.plane(cells[:, :2]), 0.01)


def grid_in_space_and_time(random):
    survey = Survey(random, planar=False, sizes=(2000, 20000))
    words = ["-m", f"terranni:s={random.choice([1, 3])}", "--cell", survey.cell(200)]
    whole = gridded(survey, "a.xyz", *words)
    assert survey.z.min() - 1e-6 <= whole[:, 2].min() <= whole[:, 2].max() <= survey.z.max() + 1e-6
    assert np.array_equal(gridded(survey, survey.shuffled(), *words, "--memory", "2M"), whole)


def interpolate(random):
    survey = Survey(random, planar=True)
    near = survey.xy[random.integers(len(survey.z), size=(2, 1000))]
    queries = np.vstack(
        [near[0], near.mean(axis=0), random.uniform(survey.low, survey.high, (300, 2))]
    )
    np.savetxt("at.xy", queries, "%.17g")
    method = random.choice(["facet", "natural-neighbor", "sibson-c1"])
    heights = np.loadtxt(
        survey.run("interpolate", "a.xyz", "-m", method, "--at", "at.xy").stdout.splitlines()
    )[:, 2]
    asked = survey.is_well_inside(queries) | ~np.isnan(heights)
    assert_near(heights[asked], survey.plane(queries[asked]), 100 * survey.slack)
    assert_near(heights[:1000], survey.plane(near[0]), survey.slack)


def triangulate(random):
    """The verifier accepts it; streaming, order and an exact shift change nothing."""
    survey = Survey(random, planar=False)
    step = np.spacing(16 * np.abs(survey.xy).max())
    survey.xy = np.round(survey.xy / step) * step
    survey.run("triangulate", survey.write("a.xyz"), "-o", "a.off")
    tinbench("verify", "a.off", "--points", "a.xyz", "--crs", "none")
    triangles = read_triangles("a.off")
    survey.run(
        "triangulate",
        survey.shuffled(),
        "--memory",
        "100M",
        "-o",
        "b.off",
        tuning="raster-tile=3000",
    )
    assert np.array_equal(read_triangles("b.off"), triangles)
    shift = step * 2**48
    survey.xy += shift
    survey.run("triangulate", survey.write("shifted.xyz"), "-o", "c.off", tuning="shrunk")
    assert np.array_equal(read_triangles("c.off") - shift * (1 + 1j), triangles)


def triangulate_a_curve(random):
    """A convex curve with repeats and inner points, and the cells of such a fan."""
    survey = Survey(random, planar=False, sizes=(500,))
    count = random.choice([9000, 30000])
    angles = random.uniform(0, random.choice([2, 2 * np.pi]), count)
    height = random.choice([np.sin(angles), 0.2 * np.sin(angles), np.cos(angles) ** 2])
    xy = 500 * np.column_stack([np.cos(angles), height])
    inner = xy[random.integers(count, size=(random.choice([1, 2, 5]), random.choice([1, 60, 900])))]
    survey.xy = np.vstack([xy, inner.mean(axis=0)])
    survey.z = np.zeros(len(survey.xy))
    survey.run("triangulate", survey.write("a.xyz"), "-o", "a.off")
    survey.run("triangulate", "a.xyz", "-o", "b.off", tuning="curve-strays=0,hull-steps=0")
    tinbench("verify", "a.off", "--points", "a.xyz", "--crs", "none")
    assert np.array_equal(read_triangles("a.off"), read_triangles("b.off"))
    survey.run("voronoi", "a.xyz", "-o", "cells.geojson")
    areas = [feature["properties"]["area"] for feature in features_in("cells.geojson")]
    assert_near(sum(areas), np.prod(np.ptp(survey.xy, axis=0)), 1e-3)


def triangulate_with_lines(random):
    survey = Survey(random, planar=True, sizes=(2000, 8000))
    rows = np.column_stack([survey.xy, survey.z])
    line = {"type": "LineString", "coordinates": rows[random.integers(len(rows), size=6)].tolist()}
    Path("lines.geojson").write_text(json.dumps(line))
    goal = [[], ["--conform"], ["--min-angle", 20]][random.integers(3)]
    survey.run("triangulate", "a.xyz", "--breaklines", "lines.geojson", *goal, "-o", "a.tin")
    tinbench("verify", "a.tin", "--points", "a.xyz", "--added-points", "--partial", "--crs", "none")
    vertices = points_of("a.tin")
    assert_near(vertices[:, 2], survey.plane(vertices[:, :2]), 100 * survey.slack)
    area = json.loads(survey.run("volume", "a.tin", "--level", 0, "--json").stdout)["area"]
    assert_near(area, survey.hull.area, survey.slack * survey.size**2)


def edit(random):
    survey = Survey(random, planar=False, sizes=(2000, 20000))
    part = random.integers(4, size=len(survey.z))
    survey.run("triangulate", survey.write("first.xyz", order=part != 0), "-o", "first.tin")
    changes = [
        "--remove",
        survey.write("old.xyz", order=part == 1),
        "--insert",
        survey.write("new.xyz", order=part == 0),
    ]
    survey.run("edit", "first.tin", *changes, "-o", "a.off", tuning=random.choice(["", "shrunk"]))
    survey.run("triangulate", survey.write("last.xyz", order=part != 1), "-o", "b.off")
    assert np.array_equal(read_triangles("a.off"), read_triangles("b.off"))


def part_above(survey, level):
    """Where the plane is above a level, relative to the survey's lower left corner."""
    up = np.array([40, -25]) / np.hypot(40, 25) * survey.size
    foot = up * (level - 300) / np.hypot(40, 25)
    along = 9 * up[::-1] * [1, -1]
    return survey.hull & shapely.Polygon(
        [foot - along, foot + along, foot + along + 9 * up, foot - along + 9 * up]
    )


def volume(random):
    survey = Survey(random, planar=True, sizes=(2000, 8000))
    level = random.uniform(survey.z.min(), survey.z.max())
    part = part_above(survey, level)
    above = part.area * (survey.plane(np.array(part.centroid.coords[0]) + survey.low) - level)
    # A level base, on other points of the same ground and the corners of its box.
    corners = [
        survey.low,
        survey.high,
        [survey.low[0], survey.high[1]],
        [survey.high[0], survey.low[1]],
    ]
    xy = np.vstack([corners, survey.xy[::9], (survey.xy[::7] + survey.xy[::-7]) / 2])
    np.savetxt("base.xyz", np.column_stack([xy, np.full(len(xy), level)]), "%.17g")
    for base in (["--level", level], ["--base", "base.xyz"]):
        found = json.loads(survey.run("volume", "a.xyz", *base, "--json").stdout)
        assert_near(
            [found["above"], found["area"]],
            [above, survey.hull.area],
            survey.slack * survey.size**2,
        )


def volume_over_shared_points(random):
    """Two planes, on points of which they share all or most."""
    survey = Survey(random, planar=True, sizes=(2000, 8000))
    on_hull = ~survey.is_well_inside(survey.xy)
    kept = on_hull | (random.random(len(survey.z)) < random.choice([0.3, 0.95, 1]))
    survey.write("base.xyz", survey.z - 2, order=kept)
    tuning = random.choice(["", "", "shrunk"])
    done = survey.run("volume", "a.xyz", "--base", "base.xyz", "--json", tuning=tuning)
    assert_near(
        json.loads(done.stdout)["above"], 2 * survey.hull.area, survey.slack * survey.size**2
    )


def features_in(path):
    return json.loads(Path(path).read_text())["features"]


def contour(random):
    survey = Survey(random, planar=True)
    level = random.uniform(survey.z.min(), survey.z.max())
    survey.run("contour", "a.xyz", "--levels", level, "-o", "lines.geojson")
    for feature in features_in("lines.geojson"):
        assert_near(
            survey.plane(np.array(feature["geometry"]["coordinates"])[:, :2]),
            level,
            100 * survey.slack,
        )
    survey.run("contour", "a.xyz", "--levels", level, "--bands", "-o", "bands.geojson")
    bands = [feature["properties"] for feature in features_in("bands.geojson")]
    area = sum(band["area"] for band in bands if band["low"] >= level - 1e-9)
    assert_near(area, part_above(survey, level).area, survey.slack * survey.size**2)


def profile(random):
    survey = Survey(random, planar=True)
    line = survey.xy[random.choice(len(survey.z), 4, replace=False)]
    rows = survey.run("profile", "a.xyz", "--line=" + ",".join(map(str, line.ravel()))).stdout
    stations = np.genfromtxt(rows.splitlines()[1:], delimiter=",")
    assert_near(stations[:, 4], survey.plane(stations[:, 2:4]), 100 * survey.slack)
    assert_near(
        stations[-1, 1], np.hypot(*np.diff(line, axis=0).T).sum(), survey.slack * survey.size
    )


def voronoi(random):
    survey = Survey(random, planar=False, sizes=(2000, 8000))
    survey.run("voronoi", "a.xyz", "-o", "cells.geojson")
    areas = [feature["properties"]["area"] for feature in features_in("cells.geojson")]
    assert len(areas) == len(survey.z)
    assert_near(sum(areas), np.prod(survey.high - survey.low), survey.slack * survey.size**2)


def simplify(random):
    survey = Survey(random, planar=False, sizes=(2000, 8000))
    method, error = (
        random.choice(["bottom-up", "top-down", "collapse", "hilbert"]),
        random.uniform(0.5, 6),
    )
    survey.run("simplify", "a.xyz", "-m", method, "--max-error", error, "-o", "a.tin")
    tinbench("verify", "a.tin", "--any-edges", "--crs", "none")
    heights = np.loadtxt(survey.run("interpolate", "a.tin", "--at", "a.xyz").stdout.splitlines())[
        :, 2
    ]
    assert_near(heights, survey.z, error + 100 * survey.slack)


def clean(random):
    """Smoothing keeps a plane, and screening it takes nothing."""
    survey = Survey(random, planar=True, sizes=(500, 2000))
    survey.run("clean", "a.xyz", "--filter", "l2", "--tolerance", 1, "-o", "b.xyz")
    assert_near(np.loadtxt("b.xyz")[:, 2], survey.z, 1e4 * survey.slack)


def change(random):
    survey = Survey(random, planar=False, sizes=(2000, 20000))
    survey.write("later.xyz", survey.z + 0.75)
    done = survey.run(
        "change", "a.xyz@2010", "later.xyz@2013", "--cell", survey.cell(200), "--json", "-o", "out"
    )
    (interval,) = json.loads(done.stdout)["intervals"]
    assert_near(interval["net"], 0.75 * interval["area"], 1e-7 * interval["area"])


def convert_and_describe(random):
    survey = Survey(random, planar=False, sizes=(2000, 20000))
    name = "a." + random.choice(["ply", "obj", "off", "tin", "vtk", "csv"])
    survey.run("convert" if name == "a.csv" else "triangulate", "a.xyz", "-o", name)
    assert np.array_equal(points_of(name, "--crs", "none"), np.column_stack([survey.xy, survey.z]))
    bounds = json.loads(survey.run("info", name, "--json").stdout)["bounds"]
    assert bounds == [*survey.low, survey.z.min(), *survey.high, survey.z.max()]
    assert " 0 violations" in survey.run("view", name, "-o", "a.html").stderr


def accuracy(random):
    survey = Survey(random, planar=True, sizes=(500, 2000))
    if len(survey.hull.exterior.coords) > len(survey.z) / 2:
        return  # Points that are left out fall outside the rest.
    survey.run("accuracy", "-d", "a.xyz", "-m", "facet", "--checks", 200, "-o", "out")
    metrics = results()["cells"][0]["metrics"]
    assert max(metrics["error.rmse"], metrics["map.rmse"]) <= 100 * survey.slack


TERRAIN_CHECKS = {
    check.__name__.replace("_", "-"): check
    for check in (
        grid_of_a_plane,
        grid_relations,
        grid_within_an_error,
        grid_in_space_and_time,
        interpolate,
        triangulate,
        triangulate_a_curve,
        triangulate_with_lines,
        edit,
        volume,
        volume_over_shared_points,
        contour,
        profile,
        voronoi,
        simplify,
        clean,
        change,
        convert_and_describe,
        accuracy,
    )
}
