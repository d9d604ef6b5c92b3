"""Users' code in every family: as functions, commands and plug-ins."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import PROGRAM, as_json, compare, points_of, python_command, refusal, results, tinbench

FAMILIES = "triangulate locate constrain conform refine insert remove voronoi interpolate grid"
FAMILIES = [*FAMILIES.split(), "volume", "simplify", "filter", "crossing", "polygon", "edit"]
OUTSIDE = f"python:{Path(__file__).with_name('outside_modules.py')}"

NEAREST = """
import sys
import numpy as np
points = np.loadtxt(sys.argv[1], ndmin=2)
queries = np.loadtxt(sys.argv[3], ndmin=2)
with open(sys.argv[2], "w") as out:
    for part in np.array_split(queries, 20):
        distances = ((part[:, None] - points[:, :2]) ** 2).sum(axis=2)
        out.writelines(f"{z}\\n" for z in points[distances.argmin(axis=1), 2])
"""


@pytest.fixture(autouse=True)
def this_python(monkeypatch):
    monkeypatch.setenv("TINBENCH_PYTHON", sys.executable)


def test_no_family_is_left_out():
    assert {module["family"] for module in as_json("list")["modules"]} == set(FAMILIES)


@pytest.mark.parametrize("family", FAMILIES)
def test_an_outside_module_is_right_and_a_spoiled_one_wrong(family):
    modules = f"{OUTSIDE}:{family},{OUTSIDE}:wrong_{family}"
    data = "dunes:300" if family == "grid" else "uniform:300"
    if family in ("grid", "filter"):
        np.savetxt(data := "plateau.xyz", np.minimum(points_of("uniform:300"), 400))
    right, wrong = compare("--family", family, "-a", modules, "-d", data, status=1)
    assert (right["status"], wrong["status"]) == ("ok", "wrong"), (right, wrong)


@pytest.mark.parametrize("language", ["c++", "python"])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_new_plugin_builds_and_runs(family, language):
    steps = tinbench("new", "plugin", "--family", family, "--language", language, "mine").stdout
    steps = [step for step in steps.splitlines() if not step.startswith("tinbench fuzz")]
    if language == "c++":
        steps[1] += " -Wall -Wextra -Werror"
    steps[-2] += "" if family == "triangulate" else " -d franke:200"
    steps[-1] += " -d franke:200 --rounds 1"
    script = " && ".join(steps).replace("tinbench ", f"{shlex.quote(str(PROGRAM))} ")
    done = subprocess.run(script, shell=True, capture_output=True, text=True)
    assert done.returncode == 0 and "All 2 results are right" in done.stdout, done
    assert f"family: '{family}'" in Path("mine/.github/workflows/timing.yml").read_text()
    assert "it exists" in refusal("new", "plugin", "--language", language, "mine")


def build_plugin(body):
    tinbench("new", "plugin", "--family", "interpolate", "mine")
    source = Path("mine/plugin.cpp").read_text().replace("return job->stand_in(job);", body)
    Path("mine/plugin.cpp").write_text(source)
    subprocess.run(["c++", "-shared", "-fPIC", "mine/plugin.cpp", "-o", "mine.so"], check=True)


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (
            'job->stand_in(job); job->write_reals(job, "heights", queries_rows)[99] += 1;',
            1,
            "gives",
        ),
        ('job->write_reals(job, "heights", 3);', 1, "one value for each query"),
        ('job->write_indices(job, "heights", 3);', 4, "no indices called 'heights'"),
    ],
)
def test_a_plugin_is_judged_like_one_of_ours(body, status, cause):
    build_plugin(body + " return 0;")
    spec = "plugin:contract=like=natural-neighbor:mine.so"
    (cell,) = compare("--family", "interpolate", "-a", spec, "-d", "franke:200", status=status)
    assert cause in cell["detail"]


@pytest.mark.parametrize("data", ["franke:300", "survey.xyz"])
def test_a_nearest_neighbour_script_gets_the_errors_of_nearest(data):
    np.savetxt("survey.xyz", points_of("gaussian:100"))
    script = python_command(NEAREST, "{queries}")
    tinbench("accuracy", "-m", f"{script},nearest", "-d", data, "--sizes", 50, "-o", "out")
    theirs, ours = (cell["metrics"] for cell in results()["cells"])
    assert theirs["error.rmse"] > 0 and theirs == ours


def test_a_command_finds_its_family_by_its_placeholders():
    (cell,) = compare("-a", python_command(NEAREST, "{queries}"), "-d", "franke:200")
    (ours,) = compare("-a", "nearest", "-d", "franke:200")
    assert cell["family"] == "interpolate" and "set-up included" in cell["clock"]
    assert cell["metrics"]["error.rmse"] == pytest.approx(ours["metrics"]["error.rmse"], rel=1e-4)


@pytest.mark.parametrize("family", ["volume", "simplify", "grid"])
def test_accuracy_takes_outside_modules_of_its_other_families(family):
    words = ["--family", family, "-m", f"{OUTSIDE}:{family}", "-d", "uniform:600", "-o", "out"]
    tinbench("accuracy", *words, "--sizes", 600)
    assert any(key.startswith("error.") for key in results()["cells"][0]["metrics"])


def test_a_failing_method_costs_the_others_nothing():
    tinbench("accuracy", "-m", "cmd:false {queries},facet", "-d", "plane:99", "-o", "out", status=4)
    assert [cell["status"] for cell in results()["cells"]] == ["crashed", "ok"]


PROPERTIES = """
import numpy as np
def idw(points, queries):
    distances = np.hypot(*(queries[:, None] - points[:, :2]).T).T
    with np.errstate(invalid="ignore"):
        weights = np.nan_to_num(distances.min(axis=1, keepdims=True) / distances, nan=1) ** 2
    return weights @ points[:, 2] / weights.sum(axis=1)
def smoothed(points, queries): return 0.999 * idw(points, queries)
def raised(points, queries): return idw(points, queries) + 0.01
def forgetful(points, queries): return idw(points[: max(1, len(points) - 1)], queries)
def single(points, queries): return idw(points.astype("f"), queries.astype("f"))
"""


@pytest.mark.parametrize(
    ("promise", "function"),
    [
        ("exact-at-samples", "smoothed"),
        ("reproduces-planes", "idw"),
        ("within-range", "raised"),
        ("order-independent", "forgetful"),
        ("offset-independent", "single"),
    ],
)
def test_a_broken_promise_is_found_and_shrunk(promise, function):
    Path("mine.py").write_text(PROPERTIES)
    words = ["--family", "interpolate", "--contract", promise, "-a"]
    if function != "idw":
        tinbench("fuzz", *words, "python:mine:idw", "--cases", 30)
    done = tinbench("fuzz", *words, f"python:mine:{function}", "-o", "found", status=1)
    assert done.stdout.startswith(f"wrong: {promise.replace('-', ' ')}")
    assert len(Path("found/failure.xyz").read_text().splitlines()) <= 4
    tinbench(*shlex.split(Path("found/replay.txt").read_text())[1:], status=1)


REORDERED = """
import sys, numpy as np
from scipy.spatial import Delaunay
points = np.loadtxt(sys.argv[1])[::-1]
points = np.vstack([points, EXTRA])
np.savetxt(sys.argv[3], points, "%.7f")
np.savetxt(sys.argv[2], Delaunay(points).simplices, "%d")
"""


@pytest.mark.parametrize(
    ("extra", "contract", "status", "remark"),
    [
        ("points[:3]", "exact", "ok", ""),
        ("[[0.5, 0.5]]", "exact", "ok", "it adds 1 points"),
        ("[[-2, -1], [3, -1], [0, 4]]", "exact", "wrong", "hull"),
        ("[[-2, -1], [3, -1], [0, 4]]", "partial-hull", "ok", "missing hull triangles"),
    ],
)
def test_a_triangulator_may_list_its_own_vertices(extra, contract, status, remark):
    script = python_command(REORDERED.replace("EXTRA", extra), "{vertices}")
    words = ["-a", script, "-d", "uniform:200", "--contract", contract]
    (cell,) = compare(*words, status=int(status == "wrong"))
    assert cell["status"] == status and remark in cell.get("detail", "")
    assert cell["metrics"]["result.rounded_vertices"] == 200


def test_an_added_vertex_is_not_taken_for_a_point_that_is_listed_too():
    # Single precision could move a point by metres here, and the spike's end is in no triangle.
    rings = np.array([[0, 0], [9, 0], [0, 9], [4, 4], [6, 6]]) + 3.25e7
    Path("in.json").write_text(json.dumps([rings[:3].tolist(), rings[3:].tolist()]))
    module = f"plugin:{PROGRAM.parent}/tests/faulty_shapes.so"
    tinbench("verify", "--family", "polygon", "-a", module, "-d", "in.json")


ALIVE = """
import sys, numpy as np, triangle
open("starts", "a").write("x")
print("ready no-repeats", flush=True)
for _ in sys.stdin:
    points = np.array(open(sys.argv[1]).read().split(), float).reshape(-1, 2)
    with open(sys.argv[2], "w") as out:
        if len(points) < 3:
            out.write("# refused too few")
        elif len(points) == 77:
            sys.exit("no luck")
        else:
            np.savetxt(out, triangle.triangulate({"vertices": points}).get("triangles", []), "%d")
    print("some chatter", "ready", sep="\\n", flush=True)
"""


def test_a_command_may_stay_alive():
    spec = python_command(ALIVE).replace("cmd:", "cmd:alive:")
    data = [word for size in (2, 30, 31, 32, 77, 33) for word in ("-d", f"uniform:{size}")]
    tinbench("verify", "-a", spec, *data, "-o", "out", status=1)
    cells = results()["cells"]
    assert [cell["status"] for cell in cells] == ["refused", "ok", "ok", "ok", "crashed", "ok"]
    assert "no luck" in cells[4]["detail"] and cells[1]["contract"] == "no-repeats"
    assert cells[1]["clock"] == "whole run, with its files"
    Path("starts").unlink()
    tinbench("compare", "-a", spec, "-d", "uniform:30", "--rounds", 9)
    # Once to ask for its contract, and once for all the runs.
    assert Path("starts").read_text() == "xx"


def test_twin_and_studies_take_outside_modules_with_options():
    spec = OUTSIDE.replace("python:", "python:angle=25:") + ":refine"
    words = ["--family", "refine", "-d", "uniform:100", "--time", 0.1, "--threshold", 1000]
    tinbench("twin", "ruppert:angle=25", spec, *words)
    (cell,) = compare("--family", "refine", "-a", spec, "-d", "uniform:100")
    assert cell["metrics"]["result.smallest_angle"] >= 25

    methods = ["nearest", f"{OUTSIDE}:interpolate"]
    experiment = {"algorithms": methods, "data": ["gaussian:200"], "cross_validate": 500}
    Path("study.json").write_text(json.dumps({"experiments": [experiment]}))
    ours, theirs = compare("--study", "study.json")
    assert ours["metrics"] == theirs["metrics"] and "10-fold" in ours["detail"]
