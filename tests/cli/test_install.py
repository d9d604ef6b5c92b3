import subprocess
from pathlib import Path

from support import BUILD, ROOT


def run(*words):
    return subprocess.check_output(list(map(str, words)), text=True)


def test_an_installed_copy_compares_and_links():
    prefix = Path("prefix").resolve()
    run("cmake", "--install", BUILD, "--prefix", prefix)
    assert "lawson" in run(prefix / "bin/tinbench", "compare", "-a", "lawson", "-d", "grid:100")
    run(
        "cmake",
        "-S",
        ROOT / "examples/library",
        "-B",
        "b",
        "-GNinja",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    run("ninja", "-C", "b")
    assert run("b/square") == "4 triangles, volume 4\n"
    assert (prefix / "include/tinbench/tinbench_plugin.h").exists()
    assert not [path for path in prefix.rglob("*.cmake") if str(ROOT) in path.read_text()]
