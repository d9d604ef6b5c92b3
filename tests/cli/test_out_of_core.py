"""Out of core: whatever works in tiles or streams must equal what works on all the points."""

import os
import signal
import subprocess
import time
from pathlib import Path

import laspy
import meshio
import numpy as np
import pytest
from support import DATA, PROGRAM, as_json, needs_data, points_of, refusal, tinbench, write_lake

SMALL = ("--memory", "1M")


def same_raster(*words):
    """Returns the tiled run's messages."""
    tinbench("grid", *words, "-o", "whole.asc")
    messages = tinbench("grid", *words, *SMALL, "-o", "tiled.asc").stderr
    assert Path("tiled.asc").read_text() == Path("whole.asc").read_text()
    assert not Path("tiled.asc.parts").exists()
    return messages


def tile_count(messages):
    return int(messages.split()[-2])


def same_mesh(name, *words):
    tinbench("triangulate", *words, "-o", f"whole-{name}")
    done = tinbench("triangulate", *words, "-a", "streaming", *SMALL, "-o", name)
    assert "warning" not in done.stderr
    whole, streamed = meshio.read(f"whole-{name}"), meshio.read(name)
    assert np.array_equal(whole.points, streamed.points)
    rows = [sorted(sorted(t) for t in m.cells[0].data.tolist()) for m in (whole, streamed)]
    assert rows[0] == rows[1]
    tinbench("verify", name)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("a.ply", ["lidar:20k", "--binary"]),
        ("a.ply", ["kuzmin:9k"]),
        ("a.off", ["grid:9k"]),
        ("a.obj", ["circle:4k"]),
        ("a.off", ["rotated-grid:9k", "uniform:3k"]),
    ],
)
def test_a_streamed_mesh_has_the_same_vertices_and_triangles(name, words):
    same_mesh(name, *words)


@pytest.mark.parametrize("rule", ["first", "min", "mean"])
def test_streaming_merges_repeats_by_the_rule(rule):
    np.savetxt("a.xyz", np.random.default_rng(1).integers(0, 80, (9000, 3)), "%d")
    same_mesh("a.ply", "a.xyz", "--duplicates", rule)


def test_a_limit_on_memory_streams_a_native_tin_with_its_system():
    tinbench("triangulate", "lidar:9k", "--crs", "EPSG:32632", *SMALL, "-o", "a.tin")
    tinbench("triangulate", "lidar:9k", "--crs", "EPSG:32632", "-o", "b.tin")
    assert Path("a.tin").stat().st_size < Path("b.tin").stat().st_size
    assert tinbench("info", "a.tin", "--json").stdout == tinbench("info", "b.tin", "--json").stdout
    assert np.array_equal(points_of("a.tin"), points_of("b.tin"))
    tinbench("verify", "a.tin", "--points", "lidar:9k")
    volumes = [as_json("volume", name, "--level", 0)["net"] for name in ("a.tin", "b.tin")]
    assert volumes[0] == pytest.approx(volumes[1], rel=1e-12)


def test_streaming_names_a_repeat_and_leaves_nothing():
    Path("a.xyz").write_text("0 0 1\n1 0 1\n0 1 1\n1 0 2\n")
    assert "points 2 and 4" in refusal(
        "triangulate", "a.xyz", "-a", "streaming", "--duplicates", "error", "-o", "a.ply"
    )
    assert os.listdir() == ["a.xyz"]


@pytest.mark.parametrize("data", ["line:5k", "uniform:2", "uniform:0"])
def test_streaming_points_without_area(data):
    assert (
        "and 0 triangles"
        in tinbench("triangulate", data, "-a", "streaming", *SMALL, "-o", "a.off").stderr
    )


def test_a_large_table_is_read_in_blocks():
    rows = [
        f'{i};"kerb\r\nstone";{x:.2f};{y:.2f};{z:.2f}'.replace(".", ",")
        for i, (x, y, z) in enumerate(points_of("lidar:60k"))
    ]
    Path("a.csv").write_bytes("\r\n".join(["id;note;east;north;z", *rows]).encode())
    assert Path("a.csv").stat().st_size > 2 << 20
    same_mesh("a.ply", "a.csv", "--binary")
    with Path("a.csv").open("a") as file:
        file.write("\r\n7;x;1,5;oops;3\r\n")
    assert "a.csv:120002: y is 'oops'" in refusal("grid", "a.csv", *SMALL, "-o", "a.tif")
    assert not Path("a.tif.parts").exists()


@pytest.mark.parametrize(
    "words",
    [
        "-m facet",
        "-m natural-neighbor",
        "-m sibson-c1",
        "-m nearest",
        "-m idw:k=20",
        "-m idw:k=0:radius=30",
        "-m gwr --product uncertainty",
        "--product profile-curvature",
        "-m facet --max-edge 12",
        "-m sibson-c1 --max-diameter 30 --product slope",
        "--extrapolate --extent=-300,-50,700,450",
    ],
)
def test_tiles_have_no_seams_even_across_a_lake(words):
    write_lake("tiles")
    assert tile_count(same_raster("tiles", "--cell", 3, *words.split())) >= 16


@pytest.mark.parametrize(
    "words",
    [
        "grid:9k --cell 0.5 --extent=-0.25,-0.25,95.25,95.25 -m idw",
        "grid:9k --cell 1 --extent=-0.5,-0.5,95.5,95.5 --product aspect",
        "clusters:9k",
        "kuzmin:9k --cell 0.3 --extent=-20,-20,20,20",
        "circle:2k --cell 0.02",
        "rotated-grid:9k -m facet",
        "line:3k --cell 0.01",
    ],
)
def test_tiles_on_ties_and_uneven_data(words):
    assert tile_count(same_raster(*words.split())) > 1


def test_a_dem_keeps_its_cells_and_system_in_tiles():
    tinbench("grid", "lidar:5k", "--crs", "EPSG:32632", "--cell", 0.7, "-o", "dem.tif")
    assert tile_count(same_raster("dem.tif", "--product", "slope")) > 1
    assert Path("tiled.prj").read_text() == Path("whole.prj").read_text()


def test_ground_in_a_later_file_rules_out_the_other_classes():
    for name, code, seed in [("a.las", 5, 1), ("b.laz", 2, 2)]:
        las = laspy.create(point_format=6, file_version="1.4")
        las.x, las.y, las.z = 100 * np.random.default_rng(seed).random((3, 3000))
        las.classification = np.where(np.arange(3000) % 3 == 0, 1, code)
        las.write(name)
    assert "the 2000 ground points (class 2) of 6000" in same_raster("a.las", "b.laz", "--cell", 2)


@needs_data
def test_real_lidar_in_tiles():
    smallest = min(
        (p for p in DATA.rglob("*.laz") if p.stat().st_size > 200_000), key=os.path.getsize
    )
    assert tile_count(same_raster(smallest)) > 1


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("lidar:500 -m grid-tin", "grid-tin"),
        ("mesh.off", "triangles"),
        ("lidar:500 --thin 0.5", "--thin"),
    ],
)
def test_what_tiles_cannot_do_is_done_in_memory_with_a_warning(words, cause):
    tinbench("triangulate", "lidar:500", "-o", "mesh.off")
    warning = next(line for line in same_raster(*words.split()).splitlines() if "warning" in line)
    assert cause in warning and "without a limit" in warning


def test_degrees_from_a_pipe_still_work_with_a_limit():
    rows = "lon,lat,z\n10,50,1\n10.1,50,2\n10,50.1,3\n"
    done = tinbench("triangulate", "-", *SMALL, "-o", "a.off", input=rows)
    assert "pipe" in done.stderr and "1 triangles" in done.stderr


def start_until_a_tile_is_done(words):
    process = subprocess.Popen([PROGRAM, *words], stderr=subprocess.PIPE, text=True)
    while not Path("a.asc.parts/tile-2").exists():
        assert process.poll() is None
        time.sleep(0.002)
    process.send_signal(signal.SIGSTOP)
    return process


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_an_interrupted_run_resumes_unless_its_input_changed(stop):
    write_lake("tiles")
    words = ["grid", "tiles", "--cell", "1", "-m", "sibson-c1", "-o", "a.asc", *SMALL]
    for changes in (False, True):
        process = start_until_a_tile_is_done(words)
        assert "another run" in refusal(*words)
        process.send_signal(stop)
        process.send_signal(signal.SIGCONT)
        process.communicate()
        assert process.returncode in (4, -signal.SIGKILL) and not Path("a.asc").exists()
        if changes:
            Path("tiles/more.xyz").write_text("200 200 -50\n")
        assert ("resuming with" in tinbench(*words, "--threads", 1).stderr) != changes
        tinbench(*words[:6], "-o", "whole.asc")
        assert Path("a.asc").read_text() == Path("whole.asc").read_text()
        Path("a.asc").unlink()


def test_a_folder_of_the_users_is_not_taken_for_working_files():
    Path("a.tif.parts").mkdir()
    Path("a.tif.parts/mine").write_text("precious")
    assert "taken" in refusal("grid", "lidar:100", *SMALL, "-o", "a.tif")
    assert Path("a.tif.parts/mine").read_text() == "precious"
