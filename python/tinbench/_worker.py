"""The process in which a Python callable runs as a module, `python:MODULE:FUNCTION`.

Usage: python -m tinbench._worker FAMILY SPEC THREADS

`python:NAME` is one that `compare` or `fuzz` has pickled into $TINBENCH_CALLABLES.
"""

import os
import pickle
import pkgutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tinbench._arrays import Floats, Indices, Integers, as_indices
from tinbench._native import core
from tinbench.contract import Refused, spelled


def load(name: str) -> Any:
    if ":" in name or "TINBENCH_CALLABLES" not in os.environ:
        return pkgutil.resolve_name(name)
    search_path, pickled = pickle.loads(Path(os.environ["TINBENCH_CALLABLES"], name).read_bytes())
    sys.path[:] = search_path
    return pickle.loads(pickled)


def main() -> None:
    spec = sys.argv[2]
    function = load(spec.removeprefix("python:"))

    def call(
        points: Floats,
        segments: Integers | None,
        start: Callable[[], None],
        stop: Callable[[], None],
    ) -> Indices | str | tuple[str, bool]:
        """Gives the triangles, why they are malformed, or (why there are none, it refused)."""
        arguments = (points,) if segments is None else (points, segments)
        try:
            start()
            result = function(*arguments)
            stop()
        except Refused as refusal:
            return str(refusal), True
        except Exception as error:
            return (f"it raised {type(error).__name__}: {error}".strip().splitlines()[0], False)
        try:
            return as_indices(getattr(result, "simplices", result), 3, "its triangles")
        except (TypeError, ValueError) as error:
            return str(error)

    sys.exit(core.serve(sys.argv[1:], call, spelled(getattr(function, "contract", ""))))


if __name__ == "__main__":
    main()
