"""Timing two functions in turns, so that a noisy machine slows both alike."""

import statistics
import time
from collections.abc import Callable


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def time_ratio(first: Callable[[], object], second: Callable[[], object], rounds: int = 5) -> str:
    """The median and range of the first's time over the second's, and their median times."""
    times = [(seconds_of(first), seconds_of(second)) for _ in range(rounds)]
    ratios = [a / b for a, b in times]
    a, b = map(statistics.median, zip(*times, strict=True))
    spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
    return f"{statistics.median(ratios):.2f} ({spread}); {a:.3f} s and {b:.3f} s"
