"""Tiles and studies on a Dask cluster of two workers on loopback."""

import itertools
import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

from support import PROGRAM, python_command, refusal, results, tinbench, write_lake

# Records when it ran, and gives SciPy's triangles.
CLOCKED = """
import sys, time, numpy as np
from scipy.spatial import Delaunay
start = time.time()
np.savetxt(sys.argv[2], Delaunay(np.loadtxt(sys.argv[1])).simplices, "%d")
time.sleep(0.2)
open(sys.argv[3], "a").write(f"{start} {time.time()}\\n")
"""


def test_a_study_is_timed_one_dataset_at_a_time(cluster):
    module = python_command(CLOCKED, str(Path("log").resolve()))
    experiments = [
        {"algorithms": ["lawson", module], "data": ["uniform:300", "uniform:301"], "rounds": 1},
        {"algorithms": ["tiled", "cgal"], "data": ["lidar"], "sizes": [500, 2000]},
    ]
    claim = {"claim": "c", "of": {"algorithm": "tiled", "dataset": "lidar:2k"}, "at_most": 10}
    Path("study.json").write_text(json.dumps({"experiments": experiments, "claims": [claim]}))
    tinbench("compare", "--study", "study.json", "--scheduler", cluster.address, "-o", "out")

    found = results()
    assert [cell["status"] for cell in found["cells"]] == 8 * ["ok"]
    assert found["claims"][0]["verdict"] == "held" and len(found["fits"]) == 2
    where = [(cell["machine"]["host"], cell["machine"]["worker"]) for cell in found["cells"]]
    assert where[0] == where[1] and where[2] == where[3] and len(set(where[4:])) == 1
    assert {host for host, _ in where} == {socket.gethostname()}
    assert len(set(where)) == 2
    assert where[0][1] in Path("out/report.html").read_text()
    spans = sorted(tuple(map(float, line.split())) for line in Path("log").read_text().splitlines())
    assert len(spans) == 4 and all(a[1] < b[0] for a, b in itertools.pairwise(spans))


def test_wrong_results_and_bad_input_come_back_from_workers(cluster):
    spread = ("--scheduler", cluster.address, "-o", "out")
    module = python_command("import sys; open(sys.argv[2], 'w').write('0 1 2')")
    tinbench("compare", "-a", module, "-d", "grid:16", *spread, status=1)
    assert "missing.xyz: cannot open" in refusal("compare", "-d", "missing.xyz", *spread)


def test_a_killed_worker_changes_no_bit_of_a_raster(cluster):
    write_lake("tiles")
    words = ["grid", "tiles", "--cell", "1.5"]
    tinbench(*words, "-o", "alone.asc")
    spread = [PROGRAM, *words, "--memory", "2M", "--scheduler", cluster.address, "-o", "spread.asc"]
    with subprocess.Popen(spread) as process:
        while len(list(Path().glob("spread.asc.parts/tile-*"))) < 4:
            assert process.poll() is None
            time.sleep(0.002)
        cluster.workers[0].kill()
        cluster.workers[0].wait()
        done, jobs = (
            len(list(Path().glob(f"spread.asc.parts/{kind}-[0-9]*"))) for kind in ("tile", "job")
        )
        assert done < jobs / 2
        assert process.wait(200) == 0
    assert Path("spread.asc").read_text() == Path("alone.asc").read_text()
    cluster.replace_worker(0)


def test_a_bad_address_or_no_dask_is_named():
    words = ("grid", "lidar:100", "-o", "a.tif", "--scheduler")
    assert "no Dask scheduler answers" in refusal(*words, "nonsense://127.0.0.1:1")
    Path("distributed.py").write_text("raise ImportError")
    without = {"PYTHONPATH": os.getcwd(), "TINBENCH_PYTHON": sys.executable}
    assert "pip install distributed" in refusal(*words, "tcp://127.0.0.1:1", env=without)
