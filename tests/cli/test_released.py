"""What has been released keeps working. Run as a script, this records today's interface."""

import copy
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, compare, compile_with_library, tinbench

RECORD = ROOT / "tests/cli/released.json"
RELEASES = ["748ed87", "7ebe896"]


def flags():
    """For each command, its flags and the choices that any of them list."""
    found = {}
    for command in re.findall(r"^  (\w+) ", tinbench("--help").stdout, re.M):
        text = tinbench(command, "--help").stdout
        found[command] = {
            name: sorted(re.findall(r"\b[a-z][\w-]*", value)) if "|" in value else []
            for names, value in re.findall(r"^  (-\S+) ?(\S*)", text, re.M)
            for name in names.split(",")
        }
    return found


def modules():
    """For each family and the generators, their names; and for each module, its options."""
    found = {}
    for line in tinbench("list").stdout.splitlines():
        if line.startswith("files"):
            break
        if heading := re.match(r"\w+", line):
            family = found[heading[0]] = {}
        elif name := re.match(r"  ([\w-]+)", line):
            options = family[name[1]] = {}
        elif option := re.match(r"    :([\w-]+)=(\S+)", line):
            options[option[1]] = sorted(option[2].split("|"))
    return found


def parameters_of(function):
    if not inspect.isfunction(function):
        return {}
    listed = inspect.signature(function).parameters.values()
    return {
        p.name: f"{'keyword' if p.kind == p.KEYWORD_ONLY else f'position {i}'}, "
        + ("required" if p.default is p.empty else f"default {p.default!r}")
        for i, p in enumerate(listed)
    }


def python_names():
    import tinbench as package

    found = {}
    for name in package.__all__:
        item = getattr(package, name)
        found[name] = parameters_of(item)
        for member, value in vars(item).items() if inspect.isclass(item) else []:
            if not member.startswith("_") or member in ("__init__", "__len__", "__bool__"):
                found[f"{name}.{member}"] = parameters_of(value)
    return found


def interface():
    headers = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("algorithms/*/*.hpp"))
    return {"flags": flags(), "modules": modules(), "python": python_names(), "headers": headers}


def breaks(old, new, path=""):
    """What `old` has and `new` lacks or changes, and any required parameter that is new."""
    if isinstance(old, dict):
        for key in old:
            yield from (
                breaks(old[key], new[key], f"{path}/{key}") if key in new else [f"{path}/{key}"]
            )
        yield from (f"{path}/{k}" for k in new if k not in old and str(new[k]).endswith("required"))
    elif isinstance(old, list):
        yield from (f"{path}/{item}" for item in old if item not in new)
    elif old != new:
        yield path


def test_released_flags_modules_signatures_and_headers_remain():
    assert list(breaks(json.loads(RECORD.read_text()), interface())) == []


def test_the_check_objects_to_each_kind_of_break():
    old = json.loads(RECORD.read_text())
    new = copy.deepcopy(old)
    del new["flags"]["twin"]["--strict"], new["modules"]["simplify"]["hilbert"]
    new["flags"]["grid"]["--duplicates"].remove("mean")
    new["python"]["triangulate"]["algorithm"] = "keyword, default 'default'"
    new["python"]["fuzz"]["more"] = "keyword, required"
    new["headers"].pop()
    assert len(list(breaks(old, new))) == 6


@pytest.fixture(params=RELEASES)
def released(request):
    """Unpacks the released examples and plug-in header into the current folder."""
    command = ["git", "-C", ROOT, "archive", request.param, "examples", "harness/plugin"]
    archive = subprocess.run(command, capture_output=True)
    if archive.returncode != 0:
        pytest.skip("this checkout lacks the released commit")
    subprocess.run(["tar", "x"], input=archive.stdout, check=True)


def test_the_released_library_example_builds_and_runs(released):
    compile_with_library("examples/library/square.cpp", "square")
    assert subprocess.check_output(["./square"], text=True) == "4 triangles, volume 4\n"


@pytest.mark.parametrize("header", ["harness/plugin", ROOT / "harness/plugin"], ids=["old", "new"])
def test_the_released_plugin_works_with_either_header(released, header):
    source = "examples/plugin/flip_triangulator.cpp"
    subprocess.run(["c++", "-shared", "-fPIC", f"-I{header}", source, "-o", "mine.so"], check=True)
    assert compare("-a", "plugin:./mine.so", "-d", "uniform:200")[0]["status"] == "ok"


def test_the_released_commands_run(released):
    for script in Path("examples/command").glob("*.py"):
        queries = "{queries} " if script.stem == "nearest" else ""
        command = f"cmd:{sys.executable} {script} {{in}} {queries}{{out}}"
        assert compare("-a", command, "-d", "uniform:200")[0]["status"] == "ok"


if __name__ == "__main__":
    RECORD.write_text(json.dumps(interface(), separators=(",", ":")).replace("},", "},\n") + "\n")
