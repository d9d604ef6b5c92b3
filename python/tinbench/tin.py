"""The editable TIN."""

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
    thread_count,
)
from tinbench._native import core
from tinbench.surface import Surface


def _with_heights(points: ArrayLike, heights: ArrayLike | None) -> tuple[Floats, Floats]:
    array = as_floats(points, "points")
    array = as_points(array[None] if array.shape == (2,) else array)
    return array, np.zeros(len(array)) if heights is None else as_heights(
        np.atleast_1d(heights), len(array)
    )


def _ids(*vertices: int) -> list[int]:
    return [int(v) for v in as_indices([vertices], len(vertices), "vertices")[0]]


class Tin:
    """A constrained Delaunay triangulation that can be edited, from any thread.

    After any edits it has the triangles of one built anew. Point i is vertex i; ids never change
    and are not reused, so `points` keeps the rows of removed vertices. Each array is a copy.
    """

    def __init__(
        self,
        points: ArrayLike = (),
        heights: ArrayLike | None = None,
        *,
        threads: int | None = None,
    ) -> None:
        self._tin = core.Tin(*_with_heights(points, heights), thread_count(threads))

    def insert(self, points: ArrayLike, heights: ArrayLike | None = None) -> Integers:
        """Adds one point or many, and gives the vertex of each. One already there is unchanged."""
        return self._tin.insert(*_with_heights(points, heights))

    def remove(self, vertices: ArrayLike) -> None:
        """Segments that end at them go too."""
        self._tin.remove(as_indices(np.reshape(vertices, (-1, 1)), 1, "vertices").ravel())

    def insert_segment(self, a: int, b: int, *, split: bool = True) -> int:
        """Fixes edges from vertex a to b, and gives the number of segments that it crossed.

        Each crossing gets a vertex; without `split`, it raises InputError instead.
        """
        a, b = _ids(a, b)
        return self._tin.insert_segment(a, b, bool(split))

    def remove_segment(self, a: int, b: int) -> bool:
        """False if there is no such segment."""
        return self._tin.remove_segment(*_ids(a, b))

    def locate(self, point: ArrayLike) -> list[int]:
        """The vertices of the triangle, edge or vertex at a position; none outside."""
        return self._tin.locate(*as_points(np.asarray(point)[None], "[point]")[0].tolist())

    def neighbors(self, vertex: int) -> Integers:
        """Counter-clockwise."""
        return self._tin.neighbors(*_ids(vertex))

    @property
    def points(self) -> Floats:
        return self._tin.points()

    @property
    def heights(self) -> Floats:
        return self._tin.heights()

    @property
    def simplices(self) -> Integers:
        return self._tin.simplices()

    @property
    def segments(self) -> Integers:
        """Every constrained edge."""
        return self._tin.segments()

    @property
    def hull(self) -> Integers:
        """Its vertices, counter-clockwise."""
        return self._tin.hull()

    def surface(self) -> Surface:
        """The TIN as it is now, for interpolating and measuring."""
        triangles, segments, points, heights = (
            self.simplices,
            self.segments,
            self.points,
            self.heights,
        )
        used = np.unique(triangles)
        return Surface(
            points[used],
            heights[used],
            triangles=np.searchsorted(used, triangles),
            breaklines=np.searchsorted(used, segments) if len(used) else (),
        )

    def __len__(self) -> int:
        return self._tin.vertex_count()

    def __repr__(self) -> str:
        return f"Tin of {len(self):,} vertices"

    def _repr_html_(self) -> str:
        triangles, segments = self.simplices, self.segments
        return _html.paragraph(repr(self)) + _html.wireframe(self.points, triangles, segments)
