"""Runs a user's Python function as a module. The program embeds this file; it needs only NumPy.

Arguments: the function's name, then the inputs and the outputs, each as NAME:TYPE:COLUMNS,...
Any further ones are KEYWORD=VALUE, for the function.
A star marks an optional output, or an input that only a keyword parameter of its name gets.
It talks to the worker on descriptor 3, in the named parts of harness/worker/channel.hpp.
"""

import contextlib
import ctypes
import faulthandler
import functools
import inspect
import os
import pickle
import pkgutil
import re
import runpy
import socket
import struct
import sys
import time
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

HEADER = struct.Struct("=16sQ")


class Port(NamedTuple):
    name: str
    kind: str
    columns: int
    is_optional: bool

    def decode(self, data: bytearray) -> Any:
        array = np.frombuffer(data, np.int32 if self.kind == "indices" else np.float64)
        if self.kind == "number":
            return float(array[0])
        return array if self.columns == 1 else array.reshape(-1, self.columns)

    def encode(self, value: Any) -> bytes:
        """Raises ValueError for what is no such array. Masked heights are NaN."""
        array = np.ma.filled(value, np.nan) if np.ma.is_masked(value) else np.asarray(value)
        if array.dtype.kind == "O":
            with contextlib.suppress(TypeError, ValueError):
                array = array.astype(np.float64)
        if array.dtype.kind not in "fiu" or array.ndim == 0:
            raise ValueError(f"its {self.name} must be real numbers, not {type(value).__name__}")
        flat = self.columns == 1 or array.size == 0 or array.shape == (self.columns,)
        if array.shape[1:] != (self.columns,) and not (flat and array.ndim == 1):
            shape = "(n,)" if self.columns == 1 else f"(n, {self.columns})"
            raise ValueError(f"its {self.name} must have the shape {shape}, not {array.shape}")
        if self.kind != "indices":
            return array.astype(np.float64).tobytes()
        if array.dtype.kind == "f" and not np.array_equal(array, np.floor(array)):
            raise ValueError(f"its {self.name} must be whole numbers")
        valid = (array >= 0) & (array <= np.int64(2**31 - 1))
        return np.where(valid, array, np.int64(-1)).astype(np.int32).tobytes()


def parse_port(text: str) -> Port:
    name, kind, columns = text.split(":")
    return Port(name.lstrip("*"), kind, int(columns), name.startswith("*"))


class Channel:
    def __init__(self) -> None:
        os.set_inheritable(3, False)
        self.file = socket.socket(fileno=3).makefile("rwb")

    def send(self, name: str, data: bytes | str = b"") -> None:
        body = data.encode(errors="replace") if isinstance(data, str) else data
        self.file.write(HEADER.pack(name.encode(), len(body)))
        self.file.write(body)
        self.file.flush()

    def receive_until(self, last: str) -> dict[str, bytearray]:
        parts: dict[str, bytearray] = {}
        while last not in parts:
            header = self.file.read(HEADER.size)
            if not header:
                sys.exit()
            name, size = HEADER.unpack(header)
            self.file.readinto(parts.setdefault(name.rstrip(b"\0").decode(), bytearray(size)))
        return parts


def memory(key: str) -> int:
    """A figure of this process's resident memory in bytes, without mapped files."""
    sizes = dict(re.findall(r"(\w+):\s+(\d+) kB", Path("/proc/self/status").read_text()))
    return 1024 * (int(sizes[key]) - int(sizes["RssFile"]))


class Job:
    """What a function gets if it has the keyword-only parameter `job`."""

    class Refused(Exception):
        """Raise it to decline an input."""

    def __init__(self, channel: Channel, outputs: list[Port], request: bytearray) -> None:
        self._channel, self._outputs = channel, outputs
        self.threads, self._measures_memory = map(int, request.split())
        self.figures: dict[str, float] = {}
        self.counters: dict[str, float] = {}
        self.start()

    def start(self) -> None:
        """Leaves the time so far, such as for converting the input, off the clock."""
        self.figures.clear()
        if self._measures_memory:
            with contextlib.suppress(OSError, AttributeError):
                ctypes.CDLL(None).malloc_trim(0)
                Path("/proc/self/clear_refs").write_text("5")
            self._resident = memory("VmRSS")
        os.ctermid()  # A mark for callgrind: see platform/timed_region.hpp.
        self._cpu_start = time.process_time()
        self._start = time.perf_counter()

    def end_setup(self) -> None:
        """Marks the time so far as set-up, such as the triangulation before any queries."""
        setup = time.perf_counter() - self._start
        self.start()
        self.figures["own_setup_seconds"] = setup

    def stop(self) -> None:
        """Leaves the rest, such as converting the result, off the clock."""
        if "own_seconds" not in self.figures:
            self.figures["own_seconds"] = time.perf_counter() - self._start
            os.getsid(0)  # The other mark.
            self.figures["own_cpu_seconds"] = time.process_time() - self._cpu_start
            self.figures["own_start"] = self._start
            growth = memory("VmHWM") - self._resident if self._measures_memory else 0
            self.figures["own_growth_bytes"] = max(growth, 0)

    def count(self, name: str, value: float) -> None:
        """Reports a counter of your own, in place of any earlier value."""
        if np.isfinite(value):
            self.counters[name] = float(value)

    def stand_in(self) -> dict[str, Any]:
        """The outputs of tinbench's own default module, by name."""
        self._channel.send("stand-in")
        parts = self._channel.receive_until("status")
        if parts["status"] != b"ok":
            raise self.Refused(parts["status"].decode())
        given = [port for port in self._outputs if port is self._outputs[0] or parts[port.name]]
        return {port.name: port.decode(parts[port.name]) for port in given}


def load(name: str, source: str) -> Any:
    file, _, function = name.rpartition(":")
    if source:
        names: dict[str, Any] = {"__name__": "peer"}
        exec(compile(source, file, "exec"), names)
        return names[function]
    if file.endswith(".py"):
        sys.path.insert(0, str(Path(file).resolve().parent))
        return runpy.run_path(file)[function]
    if file or "TINBENCH_CALLABLES" not in os.environ:
        return pkgutil.resolve_name(name)
    # The Python package has pickled a callable.
    search_path, pickled = pickle.loads(Path(os.environ["TINBENCH_CALLABLES"], name).read_bytes())
    sys.path[:] = search_path
    return pickle.loads(pickled)


def takes_keyword(function: Any, name: str) -> bool:
    try:
        parameter = inspect.signature(function).parameters.get(name)
    except (TypeError, ValueError):
        return False
    return parameter is not None and parameter.kind == parameter.KEYWORD_ONLY


def typed(text: str) -> Any:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    return {"true": True, "false": False}.get(text.lower(), text)


def with_keywords(function: Any, assignments: list[str]) -> Any:
    """Raises TypeError for a keyword that the function does not take."""
    keywords = {name: typed(text) for name, _, text in (a.partition("=") for a in assignments)}
    if not keywords:
        return function
    inspect.signature(function).bind_partial(**keywords)
    return functools.partial(function, **keywords)


def encode_result(result: Any, outputs: list[Port]) -> dict[str, bytes]:
    """A result is the first output, a mapping of outputs, or a pair (vertices, triangles)."""
    if not isinstance(result, Mapping):
        is_pair = len(outputs) == 2 and isinstance(result, tuple) and len(result) == 2
        if is_pair and np.ndim(result[0]) == 2:
            result = {outputs[1].name: result[0], outputs[0].name: result[1]}
        else:
            result = {outputs[0].name: getattr(result, "simplices", result)}
    if not any(
        port.name in result for port in (outputs if outputs[0].is_optional else outputs[:1])
    ):
        raise ValueError(f"its result has no '{outputs[0].name}'")
    return {port.name: port.encode(result[port.name]) for port in outputs if port.name in result}


def first_line(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".strip().splitlines()[0]


def run(function: Any, inputs: list[Port], outputs: list[Port], channel: Channel) -> str:
    """Serves one run, and returns its status."""
    parts = channel.receive_until("run")
    arguments = [port.decode(parts[port.name]) for port in inputs if not port.is_optional]
    offered = {port.name: port.decode(parts[port.name]) for port in inputs if port.is_optional}
    wanted = [name for name in [*offered, "job"] if takes_keyword(function, name)]
    job = offered["job"] = Job(channel, outputs, parts["run"])
    keywords = {name: offered[name] for name in wanted}
    try:
        result = function(*arguments, **keywords)
        job.stop()
    except Exception as error:
        if any(kind.__name__ == "Refused" for kind in type(error).__mro__):
            return f"declined {error}"
        print("Traceback (most recent call last):", file=sys.stderr)
        sys.stderr.writelines(traceback.format_tb(error.__traceback__)[1:])
        print(*str(error).splitlines()[1:], sep="\n", file=sys.stderr, flush=True)
        return f"crashed it raised {first_line(error)}"
    try:
        encoded = encode_result(result, outputs)
    except (TypeError, ValueError) as error:
        return f"wrong {error}"
    for name, data in encoded.items():
        channel.send(name, data)
    for name, figure in job.figures.items():
        channel.send("figure", f"{name} {figure!r}")
    for name, figure in job.counters.items():
        channel.send("count", f"{name} {figure!r}")
    return "ok"


def main() -> None:
    inputs, outputs = (list(map(parse_port, ports.split(","))) for ports in sys.argv[2:4])
    faulthandler.enable()
    channel = Channel()
    source = channel.receive_until("source")["source"].decode()
    try:
        sys.path[:0] = [] if source else [os.getcwd()]
        function = load(sys.argv[1], source)
        terms = getattr(function, "contract", "")
        function = with_keywords(function, sys.argv[4:])
        channel.send("contract", terms if isinstance(terms, str) else ",".join(terms))
    except Exception as error:
        return channel.send("status", first_line(error))
    while True:
        channel.send("status", run(function, inputs, outputs, channel))


if __name__ == "__main__":
    main()
