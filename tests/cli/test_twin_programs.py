"""`twin` on whole programs: Google Benchmark's, and plain commands."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from support import refusal, results, tinbench

NO_GATE = ["--threshold", "1000000%", "--time", 0.1, "-o", "out"]
SOURCE = """
#include <benchmark/benchmark.h>
#include <cmath>
#include <cstdio>
__attribute__((noinline)) void spin(int count) { for (volatile int i = 0; i < count; i = i + 1); }
void work(benchmark::State& state) {
  for (auto _ : state) spin(1000 * FACTOR);
  state.counters["flips"] = 7 * FACTOR;
  state.counters["total"] = 3.0 * FACTOR * state.iterations();
  state.counters["share"] = NAN;
  state.counters["speed"] =
      benchmark::Counter(state.iterations() * FACTOR, benchmark::Counter::kIsRate);
}
void made_up(benchmark::State& state, double seconds) {
  for (auto _ : state) state.SetIterationTime(seconds);
}
BENCHMARK(work);
BENCHMARK(work)->Name("summed")->Repetitions(2)->ReportAggregatesOnly();
const bool is_ready = std::puts("mesher 2.4") && std::puts("ready") &&
    benchmark::RegisterBenchmark("twice", made_up, 0.01)->UseManualTime() &&
    benchmark::RegisterBenchmark("twice", made_up, 0.01 * FACTOR)->UseManualTime();
BENCHMARK_MAIN();
"""
# TINBENCH_TEST_BENCHMARK names the prefix of another release of the library, such as the latest.
PREFIXES = ["/usr", *filter(None, [os.environ.get("TINBENCH_TEST_BENCHMARK")])]


@pytest.fixture(scope="module", params=PREFIXES)
def programs(request, tmp_path_factory):
    folder, prefix = tmp_path_factory.mktemp("programs"), request.param
    (folder / "bench.cpp").write_text(SOURCE)
    flags = [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-lbenchmark"]
    for factor in (1, 3):
        words = ["c++", "-O1", f"-DFACTOR={factor}", "bench.cpp", *flags, "-o", f"x{factor}"]
        subprocess.run(words, check=True, cwd=folder)
    return folder / "x1", folder / "x3"


def cases():
    return {case["name"]: case for case in results()["twin"]["cases"]}


def test_banners_shared_names_and_counters(programs):
    tinbench("twin", *programs, "--filter", "twice", "--time", 1, "-o", "out", status=3)
    verdicts = {name: case["verdict"] for name, case in cases().items()}
    assert verdicts == {"twice/manual_time": "same", "twice/manual_time #2": "slower"}
    words = ["--filter", "work", "--counter-threshold", 5, *NO_GATE]
    tinbench("twin", *programs, *words, status=3)
    assert cases()["work"]["exceeded"][:1] == ["flips rose from 7 to 21"]
    assert "total rose from 3 to 9" in cases()["work"]["exceeded"]


@pytest.mark.skipif(not shutil.which("valgrind"), reason="it needs Valgrind")
def test_instructions_are_those_of_one_iteration(programs):
    words = ["--filter", "work|summed", "--instruction-threshold", 1, *NO_GATE]
    tinbench("twin", *programs, *words, status=3)
    for case in cases().values():
        assert 3000 < case["base_instructions"] < 9000
        assert case["head_instructions"] / case["base_instructions"] == pytest.approx(3, rel=0.01)
    done = tinbench("twin", *programs, "--filter", "work", "--explain", *NO_GATE)
    assert "spin" in done.stdout


def test_a_benchmark_that_has_vanished_is_not_measured(programs):
    Path("fewer").write_text(f'#!/bin/sh\nexec {programs[0]} "$@" --benchmark_filter=work\n')
    Path("fewer").chmod(0o755)
    words = ["twin", programs[0], "./fewer", "--filter", "work|summed", *NO_GATE]
    assert "it has no such benchmark" in tinbench(*words).stdout
    tinbench(*words, "--strict", status=4)


def test_plain_commands_are_timed_and_marked_as_not_verified():
    done = tinbench("twin", "echo one", "cmd:head -c 99000000 /dev/zero", *NO_GATE)
    assert "not verified" in done.stdout and cases()["the command"]["ratio"]["value"] > 0
    assert "status 3" in tinbench("twin", "cmd:true", "sh -c 'exit 3'", status=4).stdout
    assert "only be paired with another" in refusal("twin", "cmd:true", "default")
    assert "no such program" in refusal("twin", "cmd:true", "nonesuch in.txt")
