"""
Library: VTK
Licence: BSD-3-Clause
PyPI: vtk
Families: triangulate constrain
Contract: any-turn, partial-hull, tolerance=1e-6
Contract in constrain: trimmed, any-edges
Route: vtkDelaunay2D with its Hilbert sort and a tolerance of 0, on centred points. Segments are
  lines of its source; its manual says that the mesh may then not be Delaunay, and that a segment
  may not be recovered.
"""

from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkObject, vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkDelaunay2D


def constrain(points: Any, segments: Any, *, job: Any) -> Any:
    if len(points) < 3:
        return []
    vtkObject.GlobalWarningDisplayOff()
    centred = points - (points.min(axis=0) + points.max(axis=0)) / 2
    places, data, delaunay = vtkPoints(), vtkPolyData(), vtkDelaunay2D()
    places.SetData(numpy_to_vtk(np.pad(centred, [(0, 0), (0, 1)]), deep=True))
    data.SetPoints(places)
    if len(segments):
        lines = vtkCellArray()
        lines.SetData(2, numpy_to_vtkIdTypeArray(segments.astype(np.int64).ravel(), deep=True))
        data.SetLines(lines)
        delaunay.SetSourceData(data)
    delaunay.SetInputData(data)
    delaunay.SetTolerance(0)
    delaunay.SetUseHilbertSorter(True)
    job.start()
    delaunay.Update()
    job.stop()
    return vtk_to_numpy(delaunay.GetOutput().GetPolys().GetConnectivityArray()).reshape(-1, 3)


def triangulate(points: Any, *, job: Any) -> Any:
    return constrain(points, [], job=job)
