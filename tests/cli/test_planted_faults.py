"""The scorecard and the fuzzer against known faults; docs/plugins.md has the table."""

import re
import shlex
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import pytest
from support import FAULTY, FAULTY_CDT, ROOT, results, tinbench

# Each fault, and words of the failure that it causes.
PLAIN = {
    "float": "empty circle",
    "crash": "SIGSEGV",
    "super-triangle": "convex hull",
    "repeat": "not distinct",
    "near-duplicate": "unused point",
    "high-degree": "orientation",
    "collinear-hull": "unused point",
    "loop": "timeout",
    "epsilon": "empty circle",
}
CONSTRAINED = {
    "dangling-edge": "unused point",
    "float-walk": "empty circle",
    "dangling-chain": "no outer triangle",
    "enclosed-triangle": "(-4)",
    "through-vertex": "constraint",
    "long-cavity": "SIGSEGV",
    "overlap": "constraint",
    "fan": "(-2)",
    "zero-length": "timeout",
    "hull-segment": "(-3)",
}
FAULTS = PLAIN | CONSTRAINED
PAIRS = [
    pair for faults in (PLAIN, CONSTRAINED) for pair in zip(faults, list(faults)[1:], strict=False)
]


def module_for(fault):
    if fault in PLAIN:
        return ["-a", FAULTY, "--timeout", 1]
    return ["-a", FAULTY_CDT, "--family", "constrain", "--timeout", 1]


@pytest.mark.parametrize("fault", ["float", "fan"], ids=["plain", "constrained"])
def test_without_a_fault_nothing_is_found(fault):
    module = module_for(fault)[:-2]
    tinbench("verify", *module, "-o", "out")
    assert len(results()["cells"]) >= 39 and not Path("out/failures").exists()
    assert "no failure in 1500" in tinbench("fuzz", *module, "--keep-going", "--cases", 1500).stdout


@pytest.mark.parametrize("pair", PAIRS, ids=",".join)
def test_fuzz_finds_both_of_two_faults_and_each_input_shows_its_own(pair):
    words = ["--keep-going", "--cases", 1000, "--time", 200, "-o", "out"]
    tinbench("fuzz", *module_for(pair[0]), *words, status=1, env={"FAULT": ",".join(pair)})
    cells = results()["cells"]
    replays = Path("out/replay.txt").read_text().splitlines()
    assert len(cells) == len(replays) <= 5
    for fault in pair:
        # That fault breaks two rules, and the search keeps the smaller input of the two.
        words = "empty circle|constraint" if fault == "float-walk" else re.escape(FAULTS[fault])
        (at,) = (i for i, c in enumerate(cells) if re.search(words, f"{c['status']} {c['detail']}"))
        assert cells[at]["points"] <= (40 if fault in ("high-degree", "long-cavity", "fan") else 12)
        assert xml.parse(Path(cells[at]["dataset"]).with_suffix(".svg")).findall(".//{*}circle")
        tinbench(*shlex.split(replays[at])[1:], status=1, env={"FAULT": fault})


@pytest.mark.parametrize("fault", [fault for fault in FAULTS if FAULTS[fault] != "timeout"])
def test_the_scorecard_finds_a_fault_in_as_many_cases_as_the_docs_say(fault):
    tinbench("verify", *module_for(fault)[:-2], "-o", "out", status=1, env={"FAULT": fault})
    failed = [cell for cell in results()["cells"] if cell["status"] != "ok"]
    row = re.search(
        rf"^\| `{fault}` \|.*?\| (\d+) \|", (ROOT / "docs/plugins.md").read_text(), re.M
    )
    assert len(failed) == int(row[1])
    for ending in (".svg", ".md", ".replay.txt", "_test.cpp", "_test.py"):
        saved = [cell for cell in failed if cell["points"] <= 2000 or "test" not in ending]
        assert len(list(Path("out/failures").glob(f"*{ending}"))) == len(saved)
    case = next(c["dataset"] for c in failed if FAULTS[fault] in f"{c['status']} {c['detail']}")
    replay = shlex.split(Path(f"out/failures/{case}.replay.txt").read_text())[1:]
    assert FAULTS[fault] in tinbench(*replay, status=1, env={"FAULT": fault}).stdout
    tinbench(*replay)
    tinbench("verify", *module_for(fault)[:-2], "-o", "out")
    assert not list(Path("out/failures").iterdir())


@pytest.mark.parametrize("fault", ["near-duplicate", "repeat"])
def test_a_large_failing_file_shrinks_to_a_few_of_its_points(fault):
    count = 100_000 if fault == "repeat" else 5_000  # The other fault takes quadratic time.
    points = np.random.default_rng(1).random((count, 2))
    points[count // 7] = points[-9] if fault == "repeat" else np.nextafter(points[-9], 2)
    np.savetxt("big.xyz", points, "%.17g")
    tinbench("fuzz", "-a", FAULTY, "-d", "big.xyz", "-o", "out", status=1, env={"FAULT": fault})
    small = np.loadtxt("out/failure.xyz")
    assert len(small) <= 4 and points[-9].tolist() in small.tolist()
    assert "no failure in big.xyz" in tinbench("fuzz", "-a", FAULTY, "-d", "big.xyz").stdout


def test_a_failing_file_with_segments_shrinks_too():
    rows = [
        f"{i + 1} {x} {y}" for i, (x, y) in enumerate(np.random.default_rng(2).random((900, 2)))
    ]
    segments = ["2 0", "1 7 7", "2 30 40", "0"]
    Path("in.poly").write_text("\n".join(["900 2 0 0", *rows, *segments, ""]))
    words = [*module_for("zero-length"), "-d", "in.poly", "-o", "out"]
    tinbench("fuzz", *words, status=1, env={"FAULT": "zero-length"})
    assert Path("out/failure.poly").read_text().startswith("1 2 ")


def test_a_few_reversed_triangles_are_blamed_in_a_clockwise_mesh():
    np.savetxt("fan.xyz", [*((x, 0) for x in range(40)), (20, 9)])
    words = ["verify", "-a", FAULTY, "-d", "fan.xyz", "-o", "out"]
    tinbench(*words, status=1, env={"FAULT": "high-degree,clockwise"})
    blamed = [v for v in results()["cells"][0]["violations"] if "turns against the rest" in v]
    assert len(blamed) == 1
