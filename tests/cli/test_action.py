"""The GitHub action, as far as it can be run without GitHub."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from repositories import SIDE, commit, git
from ruamel.yaml import YAML
from support import BUILD, ROOT, tinbench

ACTION = YAML().load(ROOT / "action.yml")
QUICK = "-d 'uniform:3' --time 5 --search-time 0.1"


def fits(schema, file):
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", f"vendor.{schema}"]
    return subprocess.run([*check, file]).returncode == 0


def test_the_action_and_the_workflows_fit_their_schemas():
    assert fits("github-actions", ROOT / "action.yml")
    tinbench("new", "plugin", "--language", "python", "mine")
    (short,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/plugins.md").read_text(), re.S)
    Path("short.yml").write_text(short)
    for file in [
        ROOT / "examples/github-workflow.yml",
        "mine/.github/workflows/timing.yml",
        "short.yml",
    ]:
        assert fits("github-workflows", file)
        (job,) = YAML().load(Path(file))["jobs"].values()
        assert {"build", "artefact"} <= set(job["steps"][-1]["with"]) <= set(ACTION["inputs"])
    assert fits("github-workflows", ROOT / ".github/workflows/release.yml")
    Path("short.yml").write_text(short.replace("runs-on", "run-on"))
    assert not fits("github-workflows", "short.yml")


def run_action(inputs, event):
    """Runs its shell steps as a runner does. Returns the exit status and the context."""
    temporary = Path("../temp").resolve()
    temporary.mkdir()
    context = {f"inputs.{name}": each.get("default") for name, each in ACTION["inputs"].items()}
    context |= {f"inputs.{name}": value for name, value in inputs.items()}
    context |= {f"github.event.{name}": value for name, value in event.items()}
    context["runner.temp"] = str(temporary)

    def value_of(expression):
        values = (context.get(name.strip()) for name in expression[1].split("||"))
        return next((value for value in values if value), "")

    def expand(values):
        return {key: re.sub(r"\$\{\{(.*?)\}\}", value_of, text) for key, text in values.items()}

    status = 0
    for step in ACTION["runs"]["steps"]:
        wheel_test = re.match(r"inputs.wheel (==|!=) ''", step.get("if", ""))
        if wheel_test and (wheel_test[1] == "!=") != bool(context["inputs.wheel"]):
            continue
        if "uses" in step:
            context[step["uses"]] = expand(step["with"])
        elif status == 0:
            output = temporary / "output"
            output.write_text("")
            runner = {
                "GITHUB_ACTION_PATH": str(ROOT),
                "GITHUB_OUTPUT": str(output),
                "GITHUB_STEP_SUMMARY": str(temporary / "summary"),
                "RUNNER_TEMP": str(temporary),
                "RUNNER_ARCH": "X64",
            }
            shell = [step["shell"], "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
            env = os.environ | runner | expand(step.get("env", {}))
            status = subprocess.run(shell, env=env).returncode
            for name, value in re.findall(r"(.+?)=(.*)", output.read_text()):
                context[f"steps.{step['id']}.outputs.{name}"] = value
    return status, context


@pytest.mark.parametrize(
    ("event", "seconds", "status", "summary"),
    [
        ("pull_request.base.sha", 2, 3, "Head is slower"),
        ("before", 1, 0, "No slowdown found"),
        ("none", 2, 3, "Head is slower"),
        ("before", "broken", 4, "before it measured anything"),
    ],
)
def test_its_steps_gate_a_shallow_checkout(event, seconds, status, summary, monkeypatch):
    git("init", "-q", "origin")
    base = commit("origin", 1)
    commit("origin", seconds)
    git("clone", "-q", "--depth", "1", f"file://{Path('origin').resolve()}", "checkout")
    monkeypatch.chdir("checkout")
    build = "echo '#include <tinbench_plugin.h>' | cc -E - && grep '[0-9]' seconds > built"
    inputs = {"build": build, "artefact": SIDE, "options": QUICK}
    result, context = run_action(inputs, {event: base})
    assert result == status == int(context["steps.twin.outputs.status"])
    assert summary in Path("../temp/summary").read_text()
    assert re.fullmatch(r"tinbench-X64-\w{16}", context["actions/cache/save@v5"]["key"])
    uploaded = Path(context["actions/upload-artifact@v6"]["path"])
    assert (uploaded / "report.html").exists() == (status != 4)


@pytest.mark.parametrize("checks_out", ["merge", "branch"])
def test_a_pull_request_is_not_blamed_for_others_commits(checks_out, monkeypatch):
    git("init", "-q", "-b", "main", "origin")
    base = commit("origin", 2)
    git("-C", "origin", "checkout", "-qb", "branch")
    Path("origin/notes").write_text("harmless")
    proposed = commit("origin", 2)
    git("-C", "origin", "checkout", "-q", "main")
    tip = commit("origin", 9 if checks_out == "merge" else 1)
    git("-C", "origin", "checkout", "-qb", "merge")
    git("-C", "origin", "merge", "-q", "--no-edit", "branch")
    origin = f"file://{Path('origin').resolve()}"
    git("clone", "-q", "--depth", "1", "-b", checks_out, origin, "checkout")
    monkeypatch.chdir("checkout")
    inputs = {"build": "cp seconds built", "artefact": SIDE, "options": QUICK, "verify": "false"}
    event = {"base.sha": base if checks_out == "merge" else tip, "head.sha": proposed}
    result, _ = run_action(inputs, {f"pull_request.{key}": sha for key, sha in event.items()})
    assert result == 0 and "1 same" in Path("../temp/summary").read_text()


def test_it_fails_a_head_that_only_the_scorecard_shows_to_be_wrong(monkeypatch):
    git("init", "-q", "checkout")
    for fault in ("none", "repeat"):
        commit("checkout", fault)
    monkeypatch.chdir("checkout")
    build = f"cp {BUILD}/tests/faulty.so +$(cat seconds).so && ln -s +*.so mine.so"
    inputs = {"build": build, "artefact": "mine.so", "cases": "none-yet", "submodules": "false"}
    assert run_action(inputs, {})[0] == 1
    assert "not distinct" in Path("../temp/summary").read_text()


def test_a_build_knows_its_commit_in_an_archive_and_in_anothers_checkout():
    Path("source/cmake").mkdir(parents=True)
    for name in (".gitattributes", "cmake/describe_build.cmake"):
        shutil.copy(ROOT / name, f"source/{name}")
    git("init", "-q", "source")
    head = commit("source", 1)
    git("-C", "source", "archive", "--prefix=copy/", "-o", "../copy.tar", "HEAD")
    subprocess.run(["tar", "xf", "copy.tar"], check=True)
    for folder in map(Path, ("source", "copy")):
        words = [f"-DSOURCE={folder.resolve()}", "-DOUTPUT=out.hpp", "-P"]
        env = os.environ | {"GIT_TEST_ASSUME_DIFFERENT_OWNER": "1"}
        subprocess.run(
            ["cmake", *words, folder / "cmake/describe_build.cmake"], check=True, env=env
        )
        assert f'commit = "{head[:12]}"' in Path("out.hpp").read_text()


@pytest.mark.skipif("TINBENCH_TEST_WHEEL" not in os.environ, reason="the wheel stage runs this")
def test_it_uses_a_wheel_in_place_of_a_build(monkeypatch):
    git("init", "-q", "checkout")
    commit("checkout", 1)
    commit("checkout", 2)
    monkeypatch.chdir("checkout")
    inputs = {"build": "cp seconds built", "artefact": SIDE, "options": QUICK}
    result, context = run_action(inputs | {"wheel": os.environ["TINBENCH_TEST_WHEEL"]}, {})
    assert result == 3 and "actions/cache/restore@v5" not in context
    assert Path("../temp/tinbench-env/bin/tinbench").exists()
