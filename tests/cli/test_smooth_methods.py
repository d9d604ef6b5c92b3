"""Clough-Tocher, thin-plate splines, kriging and GWR, against SciPy and closed forms."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import CloughTocher2DInterpolator, RBFInterpolator
from scipy.spatial.distance import cdist
from support import points_of, refusal, tinbench


def wave(xy):
    return np.sin(7 * xy[:, 0]) * np.cos(5 * xy[:, 1])


def write(xy, z):
    np.savetxt("a.xyz", np.column_stack([xy, z]), "%.17g")


def surface(method, at, *words):
    np.savetxt("at.xy", at, "%.17g")
    shown = tinbench("interpolate", "a.xyz", "-m", method, "--at", "at.xy", *words).stdout
    return np.loadtxt(shown.splitlines(), ndmin=2)[:, 2:].squeeze()


def scattered(count, seed=1):
    return np.random.default_rng(seed).random((count, 2))


@pytest.mark.parametrize("smoothing", [0, 0.01])
def test_a_small_spline_is_scipys(smoothing):
    xy, at = 40 * scattered(200), 50 * scattered(300, 2)
    write(xy, wave(xy / 40))
    theirs = RBFInterpolator(xy, wave(xy / 40), smoothing=smoothing)(at)
    assert np.allclose(
        surface(f"thin-plate:smoothing={smoothing}", at, "--extrapolate"), theirs, atol=1e-6
    )


@pytest.mark.parametrize("on_lines", [False, True])
def test_patches_beat_scipys_window_and_bridge_survey_lines(on_lines):
    xy, at = scattered(2000), 0.1 + 0.8 * scattered(2000, 2)
    if on_lines:
        xy[:, 1] = np.round(12 * xy[:, 1]) / 12
    write(xy, wave(xy))
    theirs = RBFInterpolator(xy, wave(xy), neighbors=None if on_lines else 30)(at) - wave(at)
    assert np.std(surface("thin-plate", at) - wave(at)) < (1 + on_lines) * np.std(theirs)


def test_clough_tocher_is_as_good_as_scipys():
    xy, at = scattered(3000), 0.05 + 0.9 * scattered(3000, 2)
    write(xy, wave(xy))
    theirs = CloughTocher2DInterpolator(xy, wave(xy))(at) - wave(at)
    assert np.std(surface("clough-tocher", at) - wave(at)) < np.std(theirs)


@pytest.mark.parametrize(
    "method", ["clough-tocher", "thin-plate", "kriging:variogram=matern52:range=0.01:sill=1"]
)
def test_there_are_no_seams_and_the_gradient_is_the_slope(method):
    xy = scattered(1000)
    write(xy, np.random.default_rng(3).random(1000))
    assert np.array_equal(surface(method, xy), np.loadtxt("a.xyz")[:, 2])
    along = np.linspace(0.3, 0.7, 80001)
    z, by_x, by_y = surface(method, np.column_stack([along, along]), "--gradient").T
    slope = by_x + by_y
    assert (
        np.abs(np.diff(z) / 5e-6 - (slope[1:] + slope[:-1]) / 2).max() < 1e-3 * np.abs(slope).max()
    )
    assert np.abs(np.diff(slope)).max() < 0.1 * np.abs(slope).max()


def test_kriging_and_its_variance_are_those_of_the_textbook_system():
    xy = scattered(80)
    write(xy, wave(xy))
    method = "kriging:variogram=exponential:nugget=0.1:sill=2:range=0.3"
    rasters = {}
    for product in ("elevation", "uncertainty", "variance"):
        tinbench("grid", "a.xyz", "-m", method, "--product", product, "-o", "a.tif")
        rasters[product] = points_of("a.tif")

    def bordered(places):
        h = cdist(xy, places)
        return np.vstack([(h > 0) * (0.1 + 2 * (1 - np.exp(-h / 0.3))), np.ones(len(places))])

    right = bordered(rasters["elevation"][:, :2])
    weights = np.linalg.solve(np.column_stack([bordered(xy), np.arange(81) < 80]), right)
    assert np.allclose(rasters["elevation"][:, 2], wave(xy) @ weights[:80], atol=1e-6)
    assert np.allclose(rasters["variance"][:, 2], (weights * right).sum(axis=0))
    assert np.allclose(rasters["uncertainty"][:, 2] ** 2, rasters["variance"][:, 2])
    assert "both range= and sill=" in refusal(
        "grid", "a.xyz", "-m", "kriging:range=1", "-o", "a.tif"
    )


def test_the_variogram_of_a_simulated_field_is_found():
    xy = scattered(2500)
    h = cdist(xy, xy) / 0.02
    covariance = 4 * (1 + h) * np.exp(-h) + 0.04 * np.eye(2500)
    write(xy, np.linalg.cholesky(covariance) @ np.random.default_rng(4).normal(size=2500))
    note = tinbench("grid", "a.xyz", "-m", "kriging", "-o", "a.tif").stderr
    model, *numbers = re.search(r"variogram=(\w+):nugget=(.+):sill=(.+):range=(\S+)", note).groups()
    assert model == "matern32" and list(map(float, numbers)) == pytest.approx(
        [0.04, 4, 0.02], rel=0.35
    )


@pytest.mark.parametrize("method", ["clough-tocher", "kriging:k=12:range=0.2:sill=1", "gwr"])
def test_tiles_equal_the_whole(method):
    xy = scattered(6000)
    xy = xy[np.hypot(*(xy - 0.5).T) > 0.2]
    write(xy, wave(xy))
    words = ("grid", "a.xyz", "-m", method, "--cell", 0.01)
    tinbench(*words, "-o", "whole.tif")
    tiled = tinbench(
        *words, "--memory", "100M", "-o", "tiled.tif", env={"TINBENCH_TUNING": "raster-tile=700"}
    )
    assert " tiles" in tiled.stderr and np.array_equal(
        points_of("whole.tif"), points_of("tiled.tif")
    )


def test_gwr_does_not_extrapolate_across_a_gap():
    random = np.random.default_rng(5)
    xy = scattered(3000)
    xy[:, 1] = np.round(4 * xy[:, 1]) / 4 + random.normal(0, 1e-3, 3000)
    write(xy, xy @ [1, 2] + random.normal(0, 0.01, 3000))
    note = tinbench("grid", "a.xyz", "-m", "gwr", "-o", "a.tif").stderr
    cells = points_of("a.tif")
    assert "better-placed" in note and np.abs(cells[:, 2] - cells[:, :2] @ [1, 2]).max() < 0.1


@pytest.mark.parametrize(("saddle", "favourite"), [(0, "planar"), (50, "planar-cross")])
def test_aicc_chooses_the_model_that_made_the_data(saddle, favourite):
    xy = scattered(600)
    write(xy, xy[:, 0] + saddle * xy.prod(axis=1) + np.random.default_rng(6).normal(0, 0.01, 600))
    note = tinbench("grid", "a.xyz", "-m", "gwr:model=aicc:bandwidth=aicc", "-o", "a.tif").stderr
    counts = {
        name: int(n)
        for name, n in re.findall(r"([a-z-]+) (\d+)", note.split("AICc:")[1].split("\n")[0])
    }
    assert len(counts) == 6 and counts[favourite] > sum(counts.values()) / 2


@pytest.mark.parametrize("words", [(), ("--memory", "100M")])
def test_an_overshoot_is_counted_and_placed(words):
    Path("a.xyz").write_text("0 0 0\n9 0 0\n0 9 0\n9 9 0\n4 4 0\n4.01 4 1\n4 4.01 0\n4.02 4.02 1\n")
    note = tinbench(
        "grid", "a.xyz", "-m", "clough-tocher", "--cell", 0.5, *words, "-o", "a.tif"
    ).stderr
    cells = points_of("a.tif")
    x, y, _ = cells[np.abs(cells[:, 2] - 0.5).argmax()]
    assert (
        f"overshoot: {np.sum(np.abs(cells[:, 2] - 0.5) > 1)} cells" in note
        and f"({x}, {y})" in note
    )
    assert "overshoot" not in tinbench("grid", "a.xyz", *words, "-o", "a.tif").stderr
