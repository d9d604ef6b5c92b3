"""Triangulating points, and checking anyone's triangles."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tinbench import _html
from tinbench._arrays import (
    NO_INDEX,
    Floats,
    Indices,
    Integers,
    as_indices,
    as_points,
    as_queries,
    thread_count,
)
from tinbench._native import core
from tinbench.contract import Terms, spelled


class Triangulation:
    """What `triangulate` gives. Its names mean what they do in `scipy.spatial.Delaunay`."""

    _has_holes = False

    def __init__(self, points: Floats, simplices: Integers, twins: Indices) -> None:
        self.points = points
        self.simplices = simplices
        self._twins = twins

    @property
    def npoints(self) -> int:
        return len(self.points)

    @property
    def nsimplex(self) -> int:
        return len(self.simplices)

    @cached_property
    def neighbors(self) -> Integers:
        """The triangle opposite each corner; -1 beyond the hull."""
        opposite = np.roll(self._twins, -1, axis=1)
        beyond = opposite == NO_INDEX
        opposite //= 3
        opposite[beyond] = NO_INDEX
        return opposite.view(np.int32)

    @cached_property
    def convex_hull(self) -> Integers:
        """The hull's edges, each counter-clockwise, in no order."""
        if self._has_holes:
            return triangulate(self.points).convex_hull
        triangles, corners = np.nonzero(self._twins == NO_INDEX)
        return np.column_stack(
            [self.simplices[triangles, corners], self.simplices[triangles, (corners + 1) % 3]]
        )

    @cached_property
    def vertex_neighbor_vertices(self) -> tuple[Integers, Integers]:
        """`(indptr, indices)`: vertex k has the neighbours `indices[indptr[k]:indptr[k + 1]]`."""
        starts, ends = self.simplices.ravel(), np.roll(self.simplices, -1, axis=1).ravel()
        lone = self._twins.ravel() == NO_INDEX
        starts, ends = np.concatenate([starts, ends[lone]]), np.concatenate([ends, starts[lone]])
        order = np.lexsort((ends, starts))
        indptr = np.searchsorted(starts[order], np.arange(self.npoints + 1))
        return indptr.astype(np.int32), ends[order]

    @cached_property
    def transform(self) -> Floats:
        """For triangle i, `T[i, :2] @ (x - T[i, 2])` gives the first two barycentric coordinates.

        A triangle whose area rounds to zero has NaN.
        """
        corners = self.points[self.simplices]
        (a, c), (b, d) = (corners[:, :2] - corners[:, 2:]).transpose(1, 2, 0)
        determinant = a * d - b * c
        determinant[determinant == 0] = np.nan
        inverse = np.array([[d, -b], [-c, a]]) / determinant
        result: Floats = np.concatenate([inverse.transpose(2, 0, 1), corners[:, 2:]], axis=1)
        return result

    @cached_property
    def _locator(self) -> core.Locator:
        return core.Locator(as_points(self.points), as_indices(self.simplices, 3, "simplices"))

    def find_simplex(self, xi: ArrayLike) -> Integers:
        """The triangle that holds each position of shape (..., 2); -1 outside the hull."""
        queries, shape = as_queries(xi)
        return self._locator.find(queries).reshape(shape)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_locator"}

    def __repr__(self) -> str:
        return f"Triangulation of {self.npoints:,} points: {self.nsimplex:,} triangles"

    def _repr_html_(self) -> str:
        return _html.paragraph(repr(self)) + _html.wireframe(self.points, self.simplices)


def triangulate(
    points: ArrayLike,
    algorithm: str = "default",
    *,
    threads: int | None = None,
    segments: ArrayLike | None = None,
    holes: ArrayLike | None = None,
) -> Triangulation:
    """The exact Delaunay triangulation of points of shape (n, 2), counter-clockwise.

    Of repeated points the first is used, and collinear points give no triangle. A C-contiguous
    float64 array is not copied. `threads` defaults to every core, and does not change the result.

    `segments` are pairs of indices that edges must follow. Where they cross, a point is added at
    the end of the result's `points`. `holes` are positions: the region around each, as far as the
    segments, gets no triangles.
    """
    array = as_points(points)
    pairs = as_indices(() if segments is None else segments, 2, "segments", len(array))
    seeds = as_points(np.empty((0, 2)) if holes is None or np.size(holes) == 0 else holes)
    if not len(pairs):
        if len(seeds):
            raise core.InputError("holes need segments around them")
        return Triangulation(array, *core.triangulate(array, algorithm, thread_count(threads)))
    if algorithm != "default":
        raise core.InputError(f"{algorithm} does not take segments")
    simplices, twins, added = core.constrain(array, pairs, seeds, thread_count(threads))
    result = Triangulation(np.vstack([array, added]) if len(added) else array, simplices, twins)
    result._has_holes = len(seeds) > 0
    return result


def triangulate_polygon(rings: Iterable[ArrayLike]) -> Triangulation:
    """The constrained Delaunay triangulation of the region within an odd number of rings.

    Rings may turn either way, close or not, touch and cross. The result's `points` are theirs, in
    order, and then any that are added where they cross.
    """
    arrays = [as_points(ring) for ring in rings] or [np.empty((0, 2))]
    starts = np.cumsum([0, *map(len, arrays[:-1])], dtype=np.uint32)
    array = np.vstack(arrays)
    simplices, twins, added = core.polygon(array, starts)
    result = Triangulation(np.vstack([array, added]), simplices, twins)
    result._has_holes = True
    return result


@dataclass(frozen=True)
class Violation:
    rule: str
    points: list[int]
    detail: str


@dataclass(frozen=True)
class Verification:
    """True if the mesh is right. At most 100 violations of each rule are listed."""

    violations: list[Violation]
    _svg: str = field(default="", repr=False)
    allowed: str = ""
    """What the contract excused, in words."""

    @property
    def ok(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    def _repr_html_(self) -> str:
        if self.ok:
            return _html.paragraph("ok: the triangles meet every rule")
        listed = _html.table((v.rule, v.detail) for v in self.violations[:20])
        picture = self._svg and _html.image(self._svg.encode(), "svg+xml", "The first violation")
        return _html.paragraph("wrong: the triangles break these rules") + listed + picture


def verify(
    points: ArrayLike,
    triangles: ArrayLike,
    *,
    segments: ArrayLike = (),
    delaunay: bool = True,
    partial: bool = False,
    contract: Terms = "",
) -> Verification:
    """Checks exactly, with CGAL's predicates, that the triangles are Delaunay and cover the hull.

    They may all be clockwise. `segments` are pairs of points that edges must follow. With
    `partial`, the mesh need not cover the hull or use every point. `contract` is as for `compare`.
    """
    array = as_points(points)
    findings, svg, allowed = core.verify(
        array,
        as_indices(getattr(triangles, "simplices", triangles), 3, "triangles"),
        as_indices(segments, 2, "segments", len(array)),
        bool(delaunay),
        bool(partial),
        spelled(contract),
    )
    return Verification([Violation(*finding) for finding in findings], svg, allowed)
