"""The GitHub action, as far as it can be run without GitHub."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from repositories import SIDE, commit, git
from ruamel.yaml import YAML
from support import ROOT, tinbench

ACTION = YAML().load(ROOT / "action.yml")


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
    inputs = {"build": build, "artefact": SIDE, "options": "-d 'uniform:3' --time 5"}
    result, context = run_action(inputs, {event: base})
    assert result == status == int(context["steps.twin.outputs.status"])
    assert summary in Path("../temp/summary").read_text()
    assert re.fullmatch(r"tinbench-X64-\w{16}", context["actions/cache/save@v4"]["key"])
    uploaded = Path(context["actions/upload-artifact@v4"]["path"])
    assert (uploaded / "report.html").exists() == (status != 4)


@pytest.mark.skipif("TINBENCH_TEST_WHEEL" not in os.environ, reason="the wheel stage runs this")
def test_it_uses_a_wheel_in_place_of_a_build(monkeypatch):
    git("init", "-q", "checkout")
    commit("checkout", 1)
    commit("checkout", 2)
    monkeypatch.chdir("checkout")
    inputs = {"build": "cp seconds built", "artefact": SIDE, "options": "-d uniform:3 --time 5"}
    result, context = run_action(inputs | {"wheel": os.environ["TINBENCH_TEST_WHEEL"]}, {})
    assert result == 3 and "actions/cache/restore@v4" not in context
    assert Path("../temp/tinbench-env/bin/tinbench").exists()
