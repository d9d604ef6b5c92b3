"""The CUDA back end on the stand-in runtime. `./run test cuda` builds what this needs."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from support import ROOT
from translate_ptx import UnknownInstruction, translate

BUILT = ROOT / "build/tests/cuda"


def run(program, *arguments, **environment):
    # ThreadSanitizer cannot bear address randomisation on newer kernels, nor see inside oneTBB.
    return subprocess.run(
        ["setarch", "-R", BUILT / program, *arguments],
        env=os.environ | {"TSAN_OPTIONS": "ignore_noninstrumented_modules=1"} | environment,
        capture_output=True,
        text=True,
    )


def tinbench(*arguments, status=0, **environment):
    done = run("tinbench_on_stand_in", *arguments, **environment)
    assert done.returncode == status, done.stderr
    return done


@pytest.mark.parametrize("command", [["under_address"], ["under_thread", "~[each call]"]])
def test_the_back_end_is_right_and_clean(command):
    done = run(*command)
    assert done.returncode == 0 and "All tests passed" in done.stdout, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("fault", "sign"),
    [
        ("no_wait", "CHECK( equals_cpu"),
        ("lost_atomic", "data race"),
        ("overrun", "an access out of bounds"),
        ("leak", "leaked device blocks"),
    ],
)
def test_a_planted_fault_is_caught(fault, sign):
    done = run(f"planted_{fault}", "[planted]")
    assert done.returncode != 0 and sign in done.stdout + done.stderr


@pytest.mark.parametrize("opcode", ["bar.sync", "add.f32", "popc.b32", "ld.shared.u32"])
def test_an_unknown_instruction_is_named(opcode):
    with pytest.raises(UnknownInstruction, match=opcode):
        list(translate(f".target sm_90\n.entry k()\n{{\n{opcode} %r1, %r2;\n}}\n"))


def test_the_gpu_command_passes_and_names_the_gpu():
    said = tinbench("gpu", "dunes:1k", STAND_IN_GPUS="70,86").stdout
    assert "bit for bit" in said and "Stand-in (device 1, compute capability 8.6, driver" in said
    assert "no kernel image" in tinbench("gpu", "dunes:1k", status=4, STAND_IN_GPUS="70").stderr


@pytest.mark.parametrize("call", ["1", "6", "400"])
def test_a_full_gpu_gives_the_same_raster(call):
    grid = ["grid", "dunes:1k", "-m", "terranni", "-o"]
    tinbench(*grid, "cpu.tif", "--device", "cpu")
    assert "out of memory" in tinbench(*grid, "auto.tif", STAND_IN_FAIL=call).stderr
    assert Path("auto.tif").read_bytes() == Path("cpu.tif").read_bytes()
    tinbench(*grid, "cuda.tif", "--device", "cuda", status=2, STAND_IN_FAIL=call)
    assert not Path("cuda.tif").exists()


def test_results_record_the_gpu():
    modules = "terranni-cuda,terranni:device=cpu"
    tinbench("compare", "--family", "grid", "-a", modules, "-d", "dunes:200", "-o", "out")
    on_gpu, on_cpu = json.loads(Path("out/results.json").read_text())["cells"]
    assert on_gpu["status"] == "ok" and on_gpu["device"].startswith("Stand-in (device 0, ")
    assert not on_cpu.get("device")
    assert on_gpu["device"] in Path("out/report.html").read_text()
