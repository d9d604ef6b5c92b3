"""Runs the commands and the Python of the README and docs/, as written but on small data."""

import contextlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import laspy
import numpy as np
import pytest
from support import BUILD, PROGRAM, ROOT, compile_with_library, write_lake

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

# What is too slow for here, or is this test itself; and the script that runs it.
ELSEWHERE = {
    "./run test": (".ci/run", "./run test"),
    "./run league": ("tests/stages.sh", "league --quick"),
    "./run accuracy -m peer:": ("tests/stages.sh", "accuracy -m peer:pykrige"),
    "tinbench gpu": ("tests/cli/test_change.py", 'tinbench("gpu"'),
    "pip install": ("tests/install_routes.sh", 'pip install "tinbench[dask]'),
    "pip wheel": ("tests/install_routes.sh", "pip wheel --no-deps -w dist"),
    "cpack": ("tests/install_routes.sh", "cpack --config"),
}
ADDED_FOR_SPEED = {
    "compare": "--rounds 1",
    "twin": "-d uniform:300 --time 1",
    "bisect": "-d uniform:300 --time 1",
}

MINE = """
import sys, numpy, tinbench
text = open(sys.argv[1]).read()
mesh = tinbench.triangulate(numpy.array(text.split(), float).reshape(-1, 2))
numpy.savetxt(sys.argv[2], mesh.simplices, "%d")
"""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def commands_of(page):
    text = re.sub(r"^ *```.*?```", "", page.read_text(), flags=re.S | re.M)
    fenced = [line for block in blocks(page, "sh") for line in block.splitlines()]
    inline = re.findall(r"`((?:\./run|tinbench) [^`]+)`", text)
    arguments = [f"./run compare {each}" for each in re.findall(r"\| `(--family [^`]+)` \|", text)]
    return [line.split(" # ")[0].strip() for line in fenced + inline + arguments]


def smaller(text):
    return re.sub(
        r"\b(\d+)([km])\b", lambda size: str(200 + int(size[1]) + 500 * (size[2] == "m")), text
    )


def smaller_study(text):
    study = json.loads(smaller(text)) | {"budget": 0}
    study["inputs"] = {name: [f"lidar:{500 + i}"] for i, name in enumerate(study.get("inputs", []))}
    for experiment in study["experiments"]:
        experiment.update(rounds=1, seeds=1)
        if "scattered_queries" in experiment:
            experiment["scattered_queries"] = 300
    return json.dumps(study)


def shell(command, statuses=(0,)):
    environment = os.environ | {
        "PATH": f"{os.getcwd()}/bin:{Path(sys.executable).parent}:{os.environ['PATH']}",
        "PYTHONPATH": str(BUILD / "package"),
        "HOME": os.getcwd(),
    }
    done = subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)
    assert done.returncode in statuses, f"{command}\n{done.stdout}{done.stderr}"


def write_program(name, command):
    Path(name).write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    Path(name).chmod(0o755)


def write_lidar(name, seed):
    xy = 60 * np.random.default_rng(seed).random((1500, 2))
    las = laspy.create(point_format=6, file_version="1.4")
    las.x, las.y, las.z = *xy.T, 150 + np.sin(xy / 9).sum(axis=1) + seed / 10
    las.classification = np.full(len(xy), 2)
    las.write(name)


def write_line(name):
    line = '{"type": "LineString", "coordinates": [[10, 10, 150], [30, 45, 151], [50, 20, 150]]}'
    Path("line.geojson").write_text(line)
    shell(f"./run convert line.geojson --crs EPSG:32632 -o {name}")


@pytest.fixture(scope="session")
def users_folder(tmp_path_factory):
    """The files that the docs speak of, and a ./run that is the built program."""
    folder = tmp_path_factory.mktemp("docs")
    with contextlib.chdir(folder):
        Path("bin").mkdir()
        write_program("run", shlex.quote(str(PROGRAM)))
        write_program("bin/tinbench", "python -m tinbench")
        Path("build").symlink_to(BUILD)
        shutil.copytree(ROOT / "examples", "examples")
        shutil.copytree(ROOT / "harness/plugin", "harness/plugin")
        for study in Path("examples/studies").glob("*.json"):
            study.write_text(smaller_study(study.read_text()))

        for seed, name in enumerate(["tile.laz", "a.laz", "b.laz"]):
            write_lidar(name, seed)
        write_lake("tiles")
        for name in ("kerbs.dxf", "centreline.dxf"):
            write_line(name)
        for name, source in [
            ("dem", "tile"),
            ("dem_2004", "tile"),
            ("dem_2012", "a"),
            ("dem_2016", "b"),
        ]:
            shell(f"./run grid {source}.laz --cell 2 -o {name}.tif")
        for name, source in [("ground.xml", "tile"), ("design.xml", "a"), ("mesh.off", "b")]:
            shell(f"./run triangulate {source}.laz -o {name}")
        las = laspy.read("tile.laz")
        rows = np.column_stack([np.arange(300), las.xyz[:300, [1, 0, 2]], np.zeros(300)])
        np.savetxt("survey.csv", rows, "%d,%.2f,%.2f,%.2f,%d", header="P,N,E,Z,D", comments="")
        np.savetxt("blunders.xyz", las.xyz[:3], "%.2f")
        for name in ("posts.csv", "gauges.csv", "resurvey.csv"):
            Path(name).write_text("x,y,z\n20,20,150\n31,22,151\n25,40,149\n")
        Path("lake.poly").write_text(
            "4 2 0 0\n1 0 0\n2 9 0\n3 9 2\n4 0 2\n4 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n0\n"
        )

        Path("mine.py").write_text(MINE)
        for name in ("old.so", "new.so"):
            shutil.copy(BUILD / "harness/benchmarks/slowed0.so", name)
        Path("Makefile").write_text("mine.so: old.so\n\tcp old.so mine.so\n")
        shell("git init -q -b main && git add Makefile old.so")
        commit = "git -c user.name=test -c user.email=test@example.org commit --allow-empty -qm"
        shell(f"{commit} first && git tag v1.0 && {commit} second")
    return folder


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_of_a_page_works(page, users_folder, request, monkeypatch):
    shutil.copytree(users_folder, ".", symlinks=True, dirs_exist_ok=True)
    if page.name == "findings.md":
        shutil.copy(BUILD / "tests/faulty.so", "mine.so")
        monkeypatch.setenv("FAULT", "float")
    for command in commands_of(page):
        if elsewhere := next((v for k, v in ELSEWHERE.items() if command.startswith(k)), None):
            assert elsewhere[1] in (ROOT / elsewhere[0]).read_text()
            continue
        if "--scheduler" in command:
            command = command.replace(
                "tcp://127.0.0.1:8786", request.getfixturevalue("cluster").address
            )
        # An existing module stands in for the one that a reader is told to write.
        command = (
            smaller(command)
            .replace("/path/to/tinbench/run", "./run")
            .replace("-a mine", "-a lawson")
        )
        name = next(
            word
            for word in command.split()
            if word != "./run" and "=" not in word and word != "tinbench"
        )
        if command == "./run compare" or "cmd:" in command:
            command += " -d uniform:900"
        if name in ADDED_FOR_SPEED and ADDED_FOR_SPEED[name].split()[0] not in command:
            command += " " + ADDED_FOR_SPEED[name]
        finds_faults = name in ("verify", "fuzz") and re.search("mine.so|-d found", command)
        shell(command, (1,) if finds_faults else (0, 3) if name in ("twin", "bisect") else (0,))
    if code := blocks(page, "python"):
        Path("page.py").write_text("\n".join(code))
        shell("python page.py")


def test_the_library_page_runs_and_calls_every_public_header():
    page = ROOT / "docs/library.md"
    code = "".join(blocks(page, "cpp"))
    Path("page.cpp").write_text(
        f"#include <cassert>\n#include <tinbench/tinbench.hpp>\nint main() {{\n{code}}}\n"
    )
    compile_with_library("page.cpp", "page")
    subprocess.run(["./page"], check=True)
    front_door = (ROOT / "algorithms/include/tinbench/tinbench.hpp").read_text()
    internal = page.read_text().split("## Internal headers")[1]
    for header in (ROOT / "algorithms").glob("*/*.hpp"):
        name = f"{header.parent.name}/{header.stem}"
        is_public = f"{name}.hpp" in front_door and re.search(rf"\b{name}\b", code)
        assert bool(is_public) != (f"`{name}`" in internal), name


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target in re.findall(r"\]\((?!http)([^) ]+)\)", page.read_text()):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists()
        headings = re.findall(r"^#+ (.*)", path.read_text(), re.M) if anchor else [""]
        assert anchor in [
            re.sub(r"[^\w-]", "", each.lower().replace(" ", "-")) for each in headings
        ]


def test_every_claim_of_the_shipped_study_is_measured(users_folder):
    shell(f"{PROGRAM} compare --study {users_folder}/examples/studies/papers.json -o out")
    claims = json.loads(Path("out/results.json").read_text())["claims"]
    assert [each["claim"] for each in claims if each["verdict"] == "not measured"] == []
