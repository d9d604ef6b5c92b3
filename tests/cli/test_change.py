import json
import math
import os
import shutil
import subprocess
from pathlib import Path

import laspy
import numpy as np
import pytest
from support import DATA, as_json, compare, needs_data, points_of, refusal, results, tinbench


def bands(path):
    facts = json.loads(
        subprocess.run(
            ["gdalinfo", "-json", "-stats", path], check=True, capture_output=True
        ).stdout
    )
    return {float(band["metadata"][""]["TIME"]): band.get("mean") for band in facts["bands"]}


def test_time_comes_from_a_name_an_option_a_column_or_gps():
    flat = points_of("grid:100")[:, :2]
    for year in (2001, 2003):
        np.savetxt(f"s{year}.xyz", np.c_[flat, np.full(100, year - 2000)])
        las = laspy.create(point_format=6)
        las.header.global_encoding.gps_time_type = laspy.header.GpsTimeType.STANDARD
        las.x, las.y, las.z = *flat.T, np.full(100, year - 2000)
        las.gps_time = np.full(100, (year - 1980) * 365.25 * 86400 - 1e9)
        las.write(f"{year % 10}.las")
    rows = [f"{x},{y},{z},{2000 + z}-01-10" for z in (1, 3) for x, y in flat]
    Path("both.csv").write_text("x,y,z,date\n" + "\n".join(rows))
    for words in (
        ["s2001.xyz", "s2003.xyz"],
        ["1.las", "3.las"],
        ["both.csv"],
        ["s2001.xyz@2001", "3.las@2003-02-01"],
        ["1.las", "3.las", "--times", "2001,2003"],
    ):
        tinbench("grid", *words, "-m", "terranni:omega=3", "--cell", 1, "-o", "cube.tif")
        assert bands("cube.tif") == pytest.approx({2001: 1, 2002: 2, 2003: 3}, abs=0.4)
    assert "no time" in refusal("change", "s2001.xyz", "grid:9")


def test_a_gap_has_no_data():
    points = points_of("grid:1600")
    np.savetxt("gap.xyz", points[(points[:, 0] < 5) | (points[:, 0] > 34)])
    tinbench("grid", "gap.xyz", "-m", "terranni:radius=2", "--cell", 1, "-o", "gap.asc")
    assert set(points_of("gap.asc")[:, 0]) == {x + 0.5 for x in [*range(8), *range(31, 39)]}


def test_cuda_runs_or_says_why_not():
    cpu, cuda = compare("-a", "terranni:device=cpu,terranni:device=cuda", "-d", "dunes:1k")
    assert cpu["status"] == "ok" and cpu["metrics"]["phase.frames"] == 10
    assert cuda["status"] in ("ok", "skipped")
    if cuda["status"] == "skipped":
        assert "CUDA" in refusal(
            "grid", "dunes:1k", "-m", "terranni", "--device", "cuda", "-o", "a.tif"
        )
        assert not Path("a.tif").exists()
        must_have_kernels = os.environ.get("CI") and shutil.which("nvcc")
        assert not (must_have_kernels and "nvcc was not found" in cuda["detail"])


@pytest.mark.parametrize("source", ["herva:3k", "dunes:8k"])
def test_error_against_exact_sibson_falls_as_s_grows(source):
    tinbench("accuracy", "-m", "terranni", "-d", source, "-o", "out")
    errors = [cell["metrics"]["error.rmse"] for cell in results()["cells"]][-5:]
    assert errors == sorted(errors, reverse=True) and errors[-1] < errors[0] / 5
    short, *_, long = (c["metrics"] for c in results()["cells"] if ":radius=" in c["algorithm"])
    assert long["error.rmse"] < short["error.rmse"] / 2


@pytest.mark.parametrize("source", ["herva:500", "dunes:2k"])
def test_cgals_natural_neighbours_are_a_peer(source):
    ours, exact = compare("--family", "grid", "-a", "terranni,cgal-sibson", "-d", source)
    assert ours["status"] == exact["status"] == "ok" and exact["seconds"]
    assert ours["metrics"]["result.queries"] == exact["metrics"]["result.queries"]


@pytest.mark.parametrize("method", ["natural-neighbor", "terranni:s=3"])
def test_the_dunes_give_back_their_rates_and_volumes(method):
    whole = as_json("change", "dunes:200k", "-m", method, "--cell", 2, "-o", "out")["intervals"][-1]
    # A Gaussian hill of height h and width w holds 2 pi w^2 h.
    moved = 2 * math.pi * 20**2 * 12 * math.erf(4 * 11 / (2 * math.sqrt(2) * 20))
    grown, scoured = (2 * math.pi * 20**2 * rate * 11 for rate in (0.25, 0.1))
    assert (whole["from"], whole["to"]) == (1996, 2007)
    assert [whole["growth"], whole["erosion"]] == pytest.approx(
        [moved + grown, moved + scoured], rel=0.04
    )
    rates = {(x, y): rate for x, y, rate in points_of("out/trend.tif")}
    assert [rates[101, 301], rates[301, 301]] == pytest.approx([0.25, -0.1], rel=0.04)


@needs_data
def test_real_surveys_and_plain_differences_equal_gdals():
    dems = [DATA / f"repeat/patterson_branch_dem_{year}.tif" for year in (2004, 2012, 2016)]
    whole = as_json("change", *dems, "-o", "out")["intervals"][-1]
    for name, path in [("a", dems[0]), ("b", dems[2]), ("ours", "out/difference_2004_2016.tif")]:
        subprocess.run(
            ["gdal_translate", "-q", "-of", "ENVI", "-ot", "Float64", path, name], check=True
        )
    expected = np.fromfile("b") - np.fromfile("a")
    assert np.array_equal(np.fromfile("ours"), expected) and whole["net"] == pytest.approx(
        expected.sum()
    )
    tinbench(
        "change",
        DATA / "repeat/autzen_bmx_2010.las@2010",
        DATA / "repeat/autzen_bmx_2023.las@2023",
        "-o",
        "bmx",
    )


def test_the_gpu_command_says_when_there_is_no_device():
    done = tinbench("gpu", "dunes:2k", status=4, env={"CUDA_VISIBLE_DEVICES": ""})
    assert "CUDA" in done.stderr and "as fast" not in done.stdout
