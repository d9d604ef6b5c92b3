"""Checking and timing modules and callables, each in a process of its own.

A callable takes its family's inputs as arrays, and returns its outputs; a triangulator takes points
of shape (n, 2) and gives triangles of shape (m, 3). It is sent by cloudpickle. It may raise
`Refused`, and may declare what it promises in an attribute `contract`.
"""

import itertools
import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeAlias

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from tinbench import _html
from tinbench._arrays import Floats, Integers, as_floats, as_rows
from tinbench._native import PACKAGE, PROGRAM, core
from tinbench.contract import Terms, spelled
from tinbench.results import records_of
from tinbench.surface import read

Algorithm: TypeAlias = str | Callable[..., Any]
Source: TypeAlias = str | os.PathLike[str] | ArrayLike
Sweep: TypeAlias = Mapping[str, Iterable[object]]

WRONG = 1
BAD_INPUT = 2


def modules(family: str = "triangulate") -> dict[str, str]:
    """The names of a family's modules, and what each is."""
    return dict(core.modules_of(family))


class _Run:
    """One run of the program, with a folder for its callables, arrays and output."""

    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)
        self.output = self.folder / "output"
        for name in ("callables", "arrays"):
            (self.folder / name).mkdir()

    def _new_file(self, kind: str, name: str, suffix: str = "") -> Path:
        name = re.sub(r"[^\w-]+", "-", name).strip("-") or "unnamed"
        names = (name if n == 1 else f"{name}-{n}" for n in itertools.count(1))
        return next(
            path for each in names if not (path := self.folder / kind / (each + suffix)).exists()
        )

    def spec(self, algorithm: Algorithm, name: str | None = None) -> str:
        if isinstance(algorithm, str):
            return algorithm
        if not callable(algorithm):
            raise TypeError(f"an algorithm is a name or a callable, not {type(algorithm).__name__}")
        path = self._new_file("callables", name or str(getattr(algorithm, "__name__", "callable")))
        path.write_bytes(pickle.dumps((sys.path, cloudpickle.dumps(algorithm))))
        return f"python:{path.name}"

    def source(self, data: Source, name: str | None = None) -> str:
        if isinstance(data, str | os.PathLike):
            return os.fspath(data)
        array = as_floats(data, "data")
        array = as_rows(array, 3 if array.shape[1:] == (3,) else 2, "data")
        path = self._new_file("arrays", name or "array", ".ply")
        header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(array)}\n"
        header += "".join(f"property double {axis}\n" for axis in "xyz") + "end_header\n"
        path.write_bytes(
            header.encode() + np.pad(array, [(0, 0), (0, 3 - array.shape[1])]).tobytes()
        )
        return str(path)

    def plain(self, text: str) -> str:
        """Without the names of the temporary files."""
        text = text.replace(f"{self.output}/", "")
        return re.sub(re.escape(f"{self.folder}/arrays/") + r"([\w-]+)\.ply", r"\1", text)

    def __call__(self, *words: object, **options: object) -> subprocess.CompletedProcess[str]:
        flags = [
            f"--{name}" if value is True else f"--{name}={value}"
            for name, value in options.items()
            if value not in (None, "")
        ]
        environment = os.environ | {"TINBENCH_CALLABLES": str(self.folder / "callables")}
        if PACKAGE.parent.name not in ("site-packages", "dist-packages"):
            # The workers must find this package too.
            paths = [str(PACKAGE.parent), os.environ.get("PYTHONPATH", "")]
            environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
        done = subprocess.run(
            [PROGRAM, *map(str, words), *flags, "-o", self.output],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            env=environment,
            check=False,
        )
        if done.returncode == BAD_INPUT:
            raise core.InputError(self.plain(done.stderr).strip().replace("tinbench: ", ""))
        if done.returncode != 0 and not self.output.exists():
            raise RuntimeError(done.stderr or f"tinbench ended with {done.returncode}")
        return done


def _named(items: Any, is_one: bool) -> list[tuple[Any, str | None]]:
    if isinstance(items, Mapping):
        return [(item, str(name)) for name, item in items.items()]
    return [(item, None) for item in ([items] if is_one else items)]


@dataclass(frozen=True)
class Report:
    """`results` is the content of results.json. `ok` says that nothing exact failed."""

    ok: bool
    results: dict[str, Any]
    text: str
    files: dict[str, bytes]

    @property
    def cells(self) -> list[dict[str, Any]]:
        """One for each module on each dataset; a pandas DataFrame takes them as they are."""
        return list(self.results["cells"])

    @property
    def records(self) -> list[dict[str, Any]]:
        """The cells as flat rows of plain numbers and strings, for pandas."""
        return records_of(self.results)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes results.json, report.html and the exports."""
        for name, content in self.files.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            partial = path.with_name(f".{path.name}.part")
            partial.write_bytes(content)
            partial.replace(path)

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return _html.frame(self.files["report.html"].decode())


def compare(
    algorithms: Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm] = (),
    data: Source | Iterable[Source] | Mapping[str, Source] = (),
    *,
    family: str | None = None,
    threads: int | None = None,
    rounds: int | None = None,
    timeout: float | None = None,
    contract: Terms = "",
    sweep: Sweep | None = None,
) -> Report:
    """Verifies and times modules and callables, as the command `compare` does.

    Data is files, generators, or arrays of shape (n, 2) or (n, 3). A mapping's keys name its
    callables or arrays. A crash, a hang or an exception becomes the status of a cell.
    `contract` lists what the modules promise, such as "float32,partial-hull".
    `sweep` gives values for options and keywords, and every combination is run.
    """
    options = {"family": family, "threads": threads, "rounds": rounds, "timeout": timeout}
    with tempfile.TemporaryDirectory() as folder:
        return _report(
            _Run(folder), "compare", algorithms, data, sweep, contract=spelled(contract), **options
        )


def scorecard(
    algorithms: Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm],
    data: Source | Iterable[Source] | Mapping[str, Source] = (),
    *,
    family: str | None = None,
    contract: Terms = "",
    baseline: Report | str | os.PathLike[str] | None = None,
    timeout: float | None = None,
) -> Report:
    """Runs modules and callables on hard cases, or on `data`, as the command `verify -a` does.

    With an earlier scorecard as `baseline`, it is `ok` unless a case that passed no longer does.
    """
    with tempfile.TemporaryDirectory() as folder:
        run = _Run(folder)
        if isinstance(baseline, Report):
            baseline.save(run.folder / "baseline")
            baseline = run.folder / "baseline"
        options = {"family": family, "baseline": baseline, "timeout": timeout}
        return _report(run, "verify", algorithms, data, None, contract=spelled(contract), **options)


def accuracy(
    data: Source | Iterable[Source] | Mapping[str, Source],
    methods: Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm] = (),
    *,
    check: Source | None = None,
    folds: int | None = None,
    blocks: float | None = None,
    fold_by: str | None = None,
    extrapolate: bool = False,
    breaklines: str | os.PathLike[str] | None = None,
    max_edge: float | None = None,
    checks: int | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    contract: Terms = "",
    sweep: Sweep | None = None,
) -> Report:
    """Measures the errors of surface methods and callables, as the command `accuracy` does.

    Data and check points are files, generators, or arrays of shape (n, 3). A cell's metrics
    `map.*` are the errors to expect over a map, and `error.*` those at the check points or of
    plain cross-validation.
    """
    with tempfile.TemporaryDirectory() as folder:
        run = _Run(folder)
        options = {
            "check": None if check is None else run.source(check, "checks"),
            "folds": folds,
            "blocks": blocks,
            "fold-by": fold_by,
            "extrapolate": bool(extrapolate) or None,
            "breaklines": breaklines,
            "max-edge": max_edge,
            "checks": checks,
            "threads": threads,
            "timeout": timeout,
        }
        return _report(run, "accuracy", methods, data, sweep, contract=spelled(contract), **options)


def _report(
    run: _Run, command: str, algorithms: Any, data: Any, sweep: Sweep | None, **options: object
) -> Report:
    one_source = isinstance(data, str | os.PathLike) or hasattr(data, "__array__")
    if isinstance(data, list | tuple) and data and isinstance(data[0], list | tuple):
        one_source = np.ndim(data[0]) == 1
    one_algorithm = isinstance(algorithms, str) or callable(algorithms)
    option = "methods" if command == "accuracy" else "algorithms"
    words = [f"--{option}={run.spec(*each)}" for each in _named(algorithms, one_algorithm)]
    words += [f"--data={run.source(*each)}" for each in _named(data, one_source)]
    words += [f"--sweep={name}={','.join(map(str, each))}" for name, each in (sweep or {}).items()]
    status = run(command, *words, **options).returncode
    stored = run.output / "results.json"
    results = json.loads(run.plain(stored.read_text()))
    if any((run.folder / "callables").iterdir()) or any((run.folder / "arrays").iterdir()):
        del results["command"]  # It names files that are about to go.
    else:
        results["command"] = results["command"].rpartition(" -o ")[0]
    stored.write_text(json.dumps(results, indent=1))
    text = run("report", stored).stdout
    files = {
        path.relative_to(run.output).as_posix(): (
            path.read_bytes() if path.suffix == ".gpkg" else run.plain(path.read_text()).encode()
        )
        for path in run.output.rglob("*")
        if path.is_file()
    }
    return Report(status == 0, results, text, files)


@dataclass(frozen=True, eq=False)
class FuzzResult:
    """True if no input failed. Otherwise `points` and `segments` are the smallest that did."""

    finding: str
    points: Floats | None = None
    segments: Integers | None = None
    _svg: bytes = field(default=b"", repr=False)
    others: tuple["FuzzResult", ...] = ()
    """With `keep_going`, the smallest input of each further kind of failure."""

    @property
    def ok(self) -> bool:
        return self.points is None

    def __bool__(self) -> bool:
        return self.ok

    def _repr_html_(self) -> str:
        picture = _html.image(self._svg, "svg+xml", "The failure") if self._svg else ""
        rows = [] if self.points is None else [(i, *p) for i, p in enumerate(self.points.tolist())]
        return (
            _html.paragraph(self.finding)
            + picture
            + _html.table(rows[:20])
            + "".join(other._repr_html_() for other in self.others)
        )


def fuzz(
    algorithm: Algorithm,
    *,
    seed: int = 1,
    time: float = 20,
    cases: int | None = None,
    family: str | None = None,
    timeout: float | None = None,
    contract: Terms = "",
    keep_going: bool = False,
    data: Source | None = None,
) -> FuzzResult:
    """Searches for `time` seconds for an input that breaks a module or callable, and shrinks it.

    With `keep_going` it searches on for other kinds of failure. With `data` it shrinks that input.
    """
    with tempfile.TemporaryDirectory() as folder:
        run = _Run(folder)
        done = run(
            "fuzz",
            *["--keep-going"] * bool(keep_going),
            algorithm=run.spec(algorithm),
            seed=seed,
            time=time,
            cases=cases,
            family=family,
            timeout=timeout,
            contract=spelled(contract),
            data=None if data is None else run.source(data),
        )
        if done.returncode != WRONG:
            return FuzzResult(run.plain(done.stdout.splitlines()[0]))
        found = []
        for cell in json.loads((run.output / "results.json").read_text())["cells"]:
            path = Path(cell["dataset"])
            failure = read(path)
            picture = path.with_suffix(".svg").read_bytes()
            finding = f"{cell['status']}: {cell['detail']}"
            found.append(FuzzResult(finding, failure.points, failure.segments, picture))
        return replace(found[0], others=tuple(found[1:]))
