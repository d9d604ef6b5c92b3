"""Terrain: reading it, interpolating, gridding, volumes and simplifying."""

import math
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tinbench import _html
from tinbench._arrays import (
    Floats,
    Integers,
    as_floats,
    as_heights,
    as_indices,
    as_points,
    as_queries,
    thread_count,
)
from tinbench._native import core

MOST_POINTS = 500_000_000


@dataclass(frozen=True, eq=False)
class Data:
    """What a file holds, as it is stored. `crs` is WKT, or empty."""

    points: Floats
    heights: Floats | None
    triangles: Integers | None
    segments: Integers
    crs: str


def read(source: str | os.PathLike[str], *, classes: Sequence[int] = (), columns: str = "") -> Data:
    """Reads a file, a folder, or a generator such as "lidar:1m". `classes` are LAS classes."""
    if not all(0 <= code <= 255 for code in classes):
        raise core.InputError("a class is a whole number from 0 to 255")
    points, heights, triangles, segments, crs, notes = core.read(
        os.fspath(source), list(classes), columns
    )
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return Data(points, heights, triangles, segments, crs)


@dataclass(frozen=True, eq=False)
class Raster:
    """`values[row, column]` is at `x[column], y[row]`; y ascends. NaN is no value."""

    values: Floats
    x: Floats
    y: Floats
    cell: float

    def __repr__(self) -> str:
        return f"Raster of {len(self.x)} x {len(self.y)} cells of {self.cell:g}"

    def _repr_html_(self) -> str:
        step = max(self.values.shape) // 600 + 1
        shown = np.ascontiguousarray(self.values[::step, ::step])
        if not np.isfinite(shown).any():
            return _html.paragraph(repr(self))
        low, high = float(np.nanmin(shown)), float(np.nanmax(shown))
        caption = f"{self!r}, from green at {low:.6g} to white at {high:.6g}"
        png = core.png(shown.ravel(), shown.shape[1], low, high)
        return _html.paragraph(caption) + _html.image(png, "png", caption)


@dataclass(frozen=True)
class Volume:
    """Over the ground that everything given covers."""

    above: float
    below: float
    area: float
    area_above: float
    area_below: float

    @property
    def net(self) -> float:
        return self.above - self.below

    def _repr_html_(self) -> str:
        names = ("above", "below", "net", "area")
        return _html.table((name, f"{getattr(self, name):.7g}") for name in names)


class Surface:
    """A finished TIN with heights, in planar coordinates. Safe from many threads.

    It has the given `triangles`, or else the Delaunay ones that follow the `breaklines`, which are
    pairs of points. Triangles with an edge over `max_edge` are dropped. Repeated positions are
    merged, with a warning, by `duplicates`: first, min, max, mean or error.
    """

    def __init__(
        self,
        points: ArrayLike,
        heights: ArrayLike,
        *,
        triangles: ArrayLike | None = None,
        breaklines: ArrayLike = (),
        max_edge: float = math.inf,
        duplicates: str = "first",
        threads: int | None = None,
    ) -> None:
        array = as_points(points)
        if not max_edge > 0:
            raise core.InputError("max_edge must be positive")
        self._surface = core.Surface(
            array,
            as_heights(heights, len(array)),
            None if triangles is None else as_indices(triangles, 3, "triangles", len(array)),
            as_indices(breaklines, 2, "breaklines", len(array)),
            float(max_edge),
            duplicates,
            thread_count(threads),
        )
        for note in self._surface.notes():
            warnings.warn(note, stacklevel=2)

    def interpolate(
        self, at: ArrayLike, method: str = "natural-neighbor", *, extrapolate: bool = False
    ) -> Floats:
        """Heights at positions of shape (..., 2); NaN outside. See `modules("interpolate")`."""
        queries, shape = as_queries(at)
        return self._surface.interpolate(queries, method, bool(extrapolate), False).reshape(shape)

    def gradient(self, at: ArrayLike, method: str = "natural-neighbor") -> Floats:
        """The slopes along x and y, in the shape of `at`."""
        queries, shape = as_queries(at)
        return self._surface.interpolate(queries, method, False, True)[:, 1:].reshape(*shape, 2)

    def grid(
        self,
        cell: float | None = None,
        method: str = "natural-neighbor",
        *,
        extent: ArrayLike | None = None,
        product: str = "elevation",
        extrapolate: bool = False,
    ) -> Raster:
        """`extent` is xmin, ymin, xmax, ymax. `cell` defaults to the point spacing."""
        corners = None
        if extent is not None:
            box = as_floats(extent, "extent")
            if box.shape != (4,) or not (np.isfinite(box).all() and (box[:2] <= box[2:]).all()):
                raise core.InputError("extent must be xmin, ymin, xmax, ymax")
            corners = box.reshape(2, 2)
        step = None if cell is None else float(cell)
        values, x, y, step = self._surface.grid(step, corners, method, product, bool(extrapolate))
        rows, columns = values.shape
        return Raster(values, x + np.arange(columns) * step, y + np.arange(rows) * step, step)

    def volume(
        self, level: float = 0, *, base: "Surface | None" = None, within: ArrayLike | None = None
    ) -> Volume:
        """Exact cut and fill, from `level` above the `base` or above 0; `within` is a polygon."""
        if not math.isfinite(level):
            raise core.InputError(f"the level is {level}")
        if not isinstance(base, Surface | None):
            raise TypeError("base must be a Surface")
        ring = None if within is None else as_points(within, "within")
        return Volume(*self._surface.volume(float(level), base._surface if base else None, ring))

    def __repr__(self) -> str:
        return "Surface of {:,} vertices and {:,} triangles".format(*self._surface.counts())

    def _repr_html_(self) -> str:
        return _html.paragraph(repr(self))


def interpolate(
    points: ArrayLike, heights: ArrayLike, at: ArrayLike, method: str = "natural-neighbor"
) -> Floats:
    """Short for `Surface(points, heights).interpolate(at, method)`."""
    return Surface(points, heights).interpolate(at, method)


def grid(
    points: ArrayLike,
    heights: ArrayLike,
    cell: float | None = None,
    method: str = "natural-neighbor",
) -> Raster:
    """Short for `Surface(points, heights).grid(cell, method)`."""
    return Surface(points, heights).grid(cell, method)


def volume(points: ArrayLike, heights: ArrayLike, level: float = 0) -> Volume:
    """Short for `Surface(points, heights).volume(level)`."""
    return Surface(points, heights).volume(level)


def simplify(
    points: ArrayLike,
    heights: ArrayLike,
    *,
    max_error: float = 0,
    vertices: int = MOST_POINTS,
    method: str = "bottom-up",
) -> Integers:
    """The triangles of a TIN on some of the points, which must be distinct.

    It stops at whichever comes first: every point within `max_error`, or that many `vertices`.
    """
    array = as_points(points)
    if not (max_error >= 0 and vertices >= 3):
        raise core.InputError("max_error must be at least 0, and vertices at least 3")
    return core.simplify(
        array,
        as_heights(heights, len(array)),
        method,
        float(max_error),
        min(int(vertices), MOST_POINTS),
    )
