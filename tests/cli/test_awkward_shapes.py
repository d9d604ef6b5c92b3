"""Gridding and simplifying contour rings and long roads, where the data fills little of its box."""

import json
import re
import subprocess
from pathlib import Path

import laspy
import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator
from support import PROGRAM, points_of, refusal, tinbench


def write_rings(count):
    ring, place = np.divmod(np.arange(count), count // 4)
    plan = 50 * (ring + 1) * np.exp(8j * np.pi * place / count)
    np.savetxt("rings.xyz", np.column_stack([plan.real, plan.imag, 95 - 5 * ring]), "%.3f")


def write_road(count):
    draw = np.random.default_rng(3)
    plan = (1 + 1j) * (count / 20 * draw.random(count) + 5j * draw.uniform(-1, 1, count))
    rows = np.column_stack([plan.real, plan.imag, 100 + 5 * np.sin(plan.real / 20)])
    np.savetxt("road.xyz", rows, "%.17g")
    return rows


@pytest.mark.parametrize("bound", [0.1, 0.01])
def test_an_adaptive_grid_stays_near_the_exact_one(bound):
    write_rings(4000)
    tinbench("grid", "rings.xyz", "--cell", 1, "-o", "exact.tif")
    for threads in (1, 3):
        options = ["--max-error", bound, "--threads", threads]
        said = tinbench("grid", "rings.xyz", "--cell", 1, *options, "-o", f"{threads}.tif").stderr
    exact, rough = points_of("exact.tif"), points_of("1.tif")
    assert np.array_equal(rough, points_of("3.tif"))
    assert np.array_equal(rough[:, :2], exact[:, :2])
    errors = abs(rough[:, 2] - exact[:, 2])
    assert 0 < np.quantile(errors, 0.99) <= bound and errors.max() < 2 * bound
    worst = float(re.search(r"Of 1000 random cells.*worst is off by (\S+)", said)[1])
    assert np.quantile(errors, 0.99) <= worst <= 1.01 * errors.max()


def test_a_fan_is_cleaned_and_gets_its_cells():
    count = 20_000
    plan = np.append(0, 500 * np.exp(2j * np.pi * np.arange(count) / count))
    heights = 100 + plan.real / 50
    heights[7] += 3
    np.savetxt("fan.xyz", np.column_stack([plan.real, plan.imag, heights]), "%.17g")
    tinbench("clean", "fan.xyz", "-o", "clean.xyz", "--removed", "removed.csv")
    assert "\n7," in Path("removed.csv").read_text()
    assert len(points_of("clean.xyz")) >= count - 10
    tinbench("voronoi", "fan.xyz", "-o", "cells.geojson")
    cells = json.loads(Path("cells.geojson").read_text())["features"]
    areas = [cell["properties"]["area"] for cell in cells]
    assert areas[0] == pytest.approx(count * 250**2 * np.tan(np.pi / count), 1e-9)
    assert sum(areas) == pytest.approx(1000**2, 1e-9)


@pytest.mark.parametrize("other", ["--product slope", "--memory 1G", "-m terranni"])
def test_max_error_is_refused_where_it_would_be_ignored(other):
    message = refusal("grid", "lidar:500", "--max-error", 0.1, *other.split(), "-o", "a.tif")
    assert "--max-error" in message and not Path("a.tif").exists()


def test_a_slow_job_says_so_at_its_start_and_a_quick_one_does_not():
    write_rings(200_000)
    words = [PROGRAM, "grid", "rings.xyz", "--cell", "0.05", "-o", "a.tif"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as job:
        note = job.stderr.readline()
        job.kill()
    assert "will be slow" in note and "--max-error" in note and "-m facet" in note
    assert "slow" not in tinbench("grid", "lidar:5k", "-o", "b.tif").stderr


def test_cells_beside_a_diagonal_road_take_no_room():
    rows = write_road(80_000)
    tinbench("grid", "road.xyz", "-m", "facet", "--cell", 1, "-o", "road.tif")
    assert Path("road.tif").stat().st_size < 1_000_000  # 16M cells, of which 0.5% have a value.
    queries = [(2000.5, 2003.5), (3000.5, 100.5)]
    listed = subprocess.run(
        ["gdallocationinfo", "-valonly", "-geoloc", "road.tif"],
        input="".join(f"{x} {y}\n" for x, y in queries),
        capture_output=True,
        text=True,
        check=True,
    )
    expected = LinearNDInterpolator(rows[:, :2], rows[:, 2])(queries)
    assert np.allclose(np.array(listed.stdout.split(), float), expected, equal_nan=True)


def test_a_wavy_road_is_simplified_within_the_bound():
    rows = write_road(60_000)
    tinbench("simplify", "road.xyz", "--max-error", 0.05, "-o", "road.off")
    np.savetxt("at.txt", rows[:, :2], "%.17g")
    fitted = tinbench("interpolate", "road.off", "-m", "facet", "--at", "at.txt").stdout
    assert abs(np.loadtxt(fitted.splitlines())[:, 2] - rows[:, 2]).max() <= 0.05 + 1e-9


@pytest.mark.parametrize("point_format", [1, 7])
def test_laz_in_many_chunks_is_decoded_alike_on_any_number_of_threads(point_format):
    draw = np.random.default_rng(1)
    cloud = laspy.create(point_format=point_format)
    cloud.x, cloud.y, cloud.z = 1000 * draw.random((3, 470_000))
    cloud.classification = np.where(np.arange(470_000) % 500 == 0, 2, 1)
    cloud.write("a.laz")
    ground = np.unique(cloud.xyz[::500], axis=0)
    for threads in (1, 2, 5):
        tinbench("triangulate", "a.laz", "--class", 2, "--threads", threads, "-o", "a.off")
        assert np.allclose(np.unique(points_of("a.off"), axis=0), ground, rtol=0, atol=1e-9)
    whole = Path("a.laz").read_bytes()
    Path("cut.laz").write_bytes(whole[: len(whole) // 2])
    assert "truncated or damaged" in refusal("grid", "cut.laz", "--threads", 2, "-o", "a.tif")
