"""Shell completion, and the examples in the help."""

import os
import re
import shlex
import subprocess

import pytest
from support import BUILD, tinbench

COMMANDS = re.findall(r"^  (\w+)  ", tinbench("--help").stdout, re.M)


def completed_by_bash(line):
    script = (
        'eval "$(tinbench completion bash)"; COMP_LINE=$1; COMP_POINT=${#1}; _tinbench tinbench; '
        'echo "${COMPREPLY[@]}"'
    )
    env = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
    return subprocess.check_output(["bash", "-c", script, "-", line], env=env, text=True).split()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("tinbench vo", ["volume", "voronoi"]),
        ("tinbench twin a b --ex", ["--explain"]),
        ("tinbench grid a.laz --product a", ["aspect"]),
        ("tinbench compare --family in", ["insert", "interpolate"]),
        ("tinbench compare -a cgal,law", ["cgal,lawson"]),
        ("tinbench completion ", ["bash", "fish", "zsh"]),
        ("tinbench grid til", []),
    ],
)
def test_bash_completes(line, expected):
    assert completed_by_bash(line) == expected


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_examples_that_use_its_own_options(command):
    examples = tinbench(command, "--help").stdout.split("Examples:\n")[1].strip().splitlines()
    options = tinbench("complete-words", command, "--").stdout.split()
    for example in examples:
        words = shlex.split(example)
        assert words[:2] == ["tinbench", command]
        assert {word for word in words if word.startswith("--")} <= {*options, "--artefact"}
