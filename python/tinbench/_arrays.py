"""Brings any array-like to the layout that the extension takes; copies only if it must."""

import numbers
import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tinbench._native import core

Floats = NDArray[np.float64]
Integers = NDArray[np.int32]
Indices = NDArray[np.uint32]

LARGEST_HEIGHT = 1e60
NO_INDEX = 2**32 - 1


def as_numbers(value: ArrayLike, name: str) -> NDArray[Any]:
    if np.ma.is_masked(value):
        raise core.InputError(f"{name} has masked entries; take them out first")
    array = np.asarray(value)
    if array.dtype.kind == "O" and all(isinstance(x, numbers.Real) for x in array.flat):
        array = array.astype(np.float64)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    return array


def as_floats(value: ArrayLike, name: str) -> Floats:
    return np.require(as_numbers(value, name), np.float64, ["C", "A"])


def as_rows(array: NDArray[Any], columns: int, name: str) -> NDArray[Any]:
    if array.shape == (0,):
        return array.reshape(0, columns)
    if array.ndim != 2 or array.shape[1] != columns:
        raise core.InputError(f"{name} must have the shape (n, {columns}), not {array.shape}")
    return array


def as_points(value: ArrayLike, name: str = "points") -> Floats:
    return as_rows(as_floats(value, name), 2, name)


def as_queries(value: ArrayLike) -> tuple[Floats, tuple[int, ...]]:
    """Positions in any shape (..., 2) as rows, and the shape of their answers."""
    array = as_floats(value, "positions")
    if array.shape[-1:] != (2,):
        raise core.InputError(f"positions must have the shape (..., 2), not {array.shape}")
    return array.reshape(-1, 2), array.shape[:-1]


def as_heights(value: ArrayLike, count: int) -> Floats:
    heights = as_floats(value, "heights")
    if heights.shape != (count,):
        raise core.InputError(f"heights must have the shape ({count},), not {heights.shape}")
    if count > 0 and not max(heights.max(), -heights.min()) <= LARGEST_HEIGHT:
        worst = np.argmin(abs(heights) <= LARGEST_HEIGHT)
        raise core.InputError(f"height {worst} is {heights[worst]}")
    return heights


def as_indices(value: ArrayLike, columns: int, name: str, count: int | None = None) -> Indices:
    """With `count`, each must be below it. Without, one out of all range stays out of range."""
    array = as_rows(as_numbers(value, name), columns, name)
    if array.size == 0:
        return np.zeros(array.shape, np.uint32)
    if array.dtype.kind == "f" and not np.array_equal(array, np.floor(array)):
        raise core.InputError(f"{name} must be whole numbers")
    low, high = array.min().item(), array.max().item()
    if count is not None and (low < 0 or high >= count):
        raise core.InputError(f"{name}: there is no point {low if low < 0 else high}")
    if low < 0 or high > NO_INDEX:
        wide = array.astype(np.float64)
        array = np.where((wide < 0) | (wide > NO_INDEX), NO_INDEX, wide)
    return np.require(
        array.view(np.uint32) if array.dtype == np.int32 else array, np.uint32, ["C", "A"]
    )


def thread_count(threads: int | None) -> int:
    return core.available_threads() if threads is None else operator.index(threads)
