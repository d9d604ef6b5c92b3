"""The code for AVX-512 stays where it is called from behind a check of the processor."""

import platform
import re
import subprocess

import pytest
from support import ROOT


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86-64 has AVX-512")
def test_the_wide_object_shares_no_function_with_the_rest():
    library = ROOT / "build/algorithms/libtinbench.a"
    symbols = subprocess.check_output(["nm", "-AC", "--defined-only", library], text=True)
    shared = re.findall(r"cavity_avx512\S* [TW] (.*)", symbols)
    # Clang leaves some members of the 16-lane classes out of line; no other object has those.
    shared = [name for name in shared if not re.match(r"(\w+ )?tinbench::\w+<16ul>::", name)]
    assert [name.split("(")[0] for name in shared] == ["tinbench::CavityBatch::insert_with_avx512"]
