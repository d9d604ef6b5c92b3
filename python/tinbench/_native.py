"""The compiled parts of the package, and what to install if the system cannot load them."""

import os
import re
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
PROGRAM = PACKAGE / "bin" / "tinbench"

# Where Debian's name does not follow from the library's.
DEBIAN_NAMES = {
    "libz.so.1": "zlib1g",
    "libpugixml.so.1": "libpugixml1v5",
    "libqhull_r.so.8.0": "libqhull-r8.0",
    "libgmpxx.so.4": "libgmpxx4ldbl",
    "libpng16.so.16": "libpng16-16",
}


def get_include() -> str:
    """The folder of `tinbench_plugin.h`."""
    return str(PACKAGE / "include")


def advice_for(error: ImportError) -> str:
    """Names every missing library at once, where the loader names only the first."""
    names = set(re.findall(r"(lib\S+): cannot open shared object", str(error)))
    if not names:
        return f"tinbench's compiled part cannot be loaded: {error}"
    try:
        listing = subprocess.run(["ldd", PROGRAM], capture_output=True, text=True, check=False)
        names |= set(re.findall(r"(\S+) => not found", listing.stdout))
    except OSError:
        pass
    packages = [DEBIAN_NAMES.get(name, name.replace(".so.", "")) for name in sorted(names)]
    return (
        f"tinbench needs {', '.join(sorted(names))}. On Debian or Ubuntu, install with: "
        f"sudo apt-get install {' '.join(packages)}"
    )


try:
    import tinbench._core as core
except ImportError as _error:
    if Path(sys.argv[0]).name == "tinbench" or sys.orig_argv[1:3] == ["-m", "tinbench"]:
        # The command's users get a line and a status, as for any other fault.
        print(advice_for(_error), file=sys.stderr)
        sys.exit(2)
    raise ImportError(advice_for(_error)) from None

# The LAZ decoder, Dask's client and workers for callables all run in this interpreter.
os.environ.setdefault("TINBENCH_PYTHON", sys.executable)

__all__ = ["PACKAGE", "PROGRAM", "core", "get_include"]
