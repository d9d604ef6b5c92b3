"""Exact Delaunay triangulation and terrain models, and a harness that checks and times your own."""

from tinbench._native import core as _core
from tinbench._native import get_include
from tinbench.contract import Refused
from tinbench.harness import FuzzResult, Report, accuracy, compare, fuzz, modules, scorecard
from tinbench.results import load_records
from tinbench.surface import (
    Data,
    Raster,
    Surface,
    Volume,
    grid,
    interpolate,
    read,
    simplify,
    volume,
)
from tinbench.tin import Tin
from tinbench.triangulation import (
    Triangulation,
    Verification,
    Violation,
    triangulate,
    triangulate_polygon,
    verify,
)

InputError = _core.InputError
__version__ = _core.version()
__all__ = [
    "Data",
    "FuzzResult",
    "InputError",
    "Raster",
    "Refused",
    "Report",
    "Surface",
    "Tin",
    "Triangulation",
    "Verification",
    "Violation",
    "Volume",
    "accuracy",
    "compare",
    "fuzz",
    "get_include",
    "grid",
    "interpolate",
    "load_records",
    "modules",
    "read",
    "scorecard",
    "simplify",
    "triangulate",
    "triangulate_polygon",
    "verify",
    "volume",
]
