"""Runs the program's jobs on a Dask cluster.

Usage: dask_runner.py ADDRESS PROGRAM JOB_LIST FAILURE_FILE

The program runs this in a child process for `--scheduler`. A job's standard input and output travel
through Dask, so tiles need no shared disk. On failure, the cause goes into FAILURE_FILE.
"""

import fcntl
import importlib.util
import itertools
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import uuid
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

BAD_INPUT = 2
NOT_MEASURED = 4
CONNECT_SECONDS = 10
RETRIES = 2


@dataclass
class Job:
    input: str
    output: str
    timed: bool
    arguments: list[str]


class Refusal(Exception):
    """The request is at fault, so another try would not help."""


def read_jobs(path: str) -> Iterator[Job]:
    fields = map(os.fsdecode, Path(path).read_bytes().split(b"\0")[:-1])
    for source, output, timed, count in zip(fields, fields, fields, fields, strict=True):
        yield Job(source, output, timed == "1", list(itertools.islice(fields, int(count))))


def find_command(clients_program: str) -> list[str] | None:
    if os.access(clients_program, os.X_OK):
        return [clients_program]
    package = importlib.util.find_spec("tinbench")
    if package and package.origin:
        return [sys.executable, "-m", "tinbench"]
    found = shutil.which("tinbench")
    return [found] if found else None


def run_job(
    program: str, folder: str, arguments: list[str], timed: bool, data: bytes
) -> tuple[bytes | None, str]:
    """Runs on a worker. Gives the output, or None for a refusal, and the messages."""
    from distributed import get_worker

    command = find_command(program)
    if command is None:
        return None, f"the worker on {socket.gethostname()} has no tinbench; install it there"
    # The program inherits the lock, so it holds even if this worker is killed first.
    lock = os.open(f"{tempfile.gettempdir()}/tinbench-timing-{os.getuid()}.lock", os.O_CREAT, 0o600)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX if timed else fcntl.LOCK_SH)
        done = subprocess.run(
            command + arguments,
            input=data,
            capture_output=True,
            cwd=folder if os.path.isdir(folder) else None,
            env={
                "TINBENCH_PYTHON": sys.executable,
                **os.environ,
                "TINBENCH_DASK_WORKER": get_worker().address,
            },
            pass_fds=[lock],
            check=False,
        )
    finally:
        os.close(lock)
    messages = done.stderr.decode(errors="replace")
    if done.returncode not in (0, BAD_INPUT):
        raise RuntimeError(
            f"a job on {socket.gethostname()} ended with {done.returncode}: {messages}"
        )
    return done.stdout if done.returncode == 0 else None, messages


def save(path: Path, data: bytes) -> None:
    partial = path.with_name(f".{path.name}.part")
    with partial.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(path)


def connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise Refusal(
            f"--scheduler needs Dask; install it with: {sys.executable} -m pip install distributed"
        ) from None
    try:
        return Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise Refusal(f"{address}: no Dask scheduler answers there ({error})") from None


def run_all(client: Any, program: str, waiting: Iterator[Job]) -> None:
    from distributed import as_completed

    if not client.nthreads():
        print("tinbench: waiting for a Dask worker", file=sys.stderr)
    running: dict[Any, Job] = {}
    finished = as_completed(loop=client.loop)
    while True:
        # Dask holds each job's data, so it gets only enough to keep every thread busy.
        room = 2 * sum(client.nthreads().values()) + 1 - len(running)
        for job in itertools.islice(waiting, max(room, 0)):
            data = Path(job.input).read_bytes() if job.input else b""
            future = client.submit(
                run_job,
                program,
                os.getcwd(),
                job.arguments,
                job.timed,
                data,
                key=f"tinbench-{uuid.uuid4().hex}",
                retries=RETRIES,
            )
            running[future] = job
            finished.add(future)
        if not running:
            return
        future = next(finished)
        output, messages = future.result()
        if output is None:
            raise Refusal(messages.strip().splitlines()[-1].removeprefix("tinbench: "))
        print(messages, end="", file=sys.stderr)
        save(Path(running.pop(future).output), output)
        future.release()


def main() -> None:
    address, program, jobs, failure = sys.argv[1:]
    warnings.filterwarnings("ignore", "Sending large graph")
    try:
        with connect(address) as client:
            run_all(client, program, read_jobs(jobs))
    except KeyboardInterrupt:
        sys.exit(NOT_MEASURED)
    except Exception as error:
        Path(failure).write_text(str(error) or repr(error))
        sys.exit(BAD_INPUT if isinstance(error, Refusal) else NOT_MEASURED)


if __name__ == "__main__":
    main()
