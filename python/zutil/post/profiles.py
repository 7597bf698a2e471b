"""Curves where a plane cuts a surface. Their points hold the surface's variables, and `chord`, from 0 to 1 along x."""
from typing import Any, Callable, List, Optional

from ..geometry import Vector
from ..optional import require
from .surfaces import as_one, blocks, face_values, fetch, read_surface, wall_file

Callback = Callable[..., Any]


def for_each(surface: Any, func: Callback, **kwargs: Any) -> None:
    """Calls `func(data, points, **kwargs)` on each block. `data.PointData[name]` and `points` are NumPy arrays."""
    for block in blocks(fetch(surface)):
        data = _wrapped(block)
        func(data, data.Points, **kwargs)


def cp_profile(
    surface: Any, slice_normal: Vector, slice_origin: Vector, func: Optional[Callback] = None, **kwargs: Any
) -> List[Any]:
    """Gives the curves, with their points in order, and hands each to `func` as `for_each` does."""
    return _profile("cp", as_one(surface), slice_normal, slice_origin, func, kwargs)


def cf_profile(
    surface: Any, slice_normal: Vector, slice_origin: Vector, func: Optional[Callback] = None, **kwargs: Any
) -> List[Any]:
    """As `cp_profile`, and adds `cfmag`, the length of `cf`."""
    return _profile("cf", as_one(surface), slice_normal, slice_origin, func, kwargs)


def cp_profile_wall_from_file(file_root: str, *args: Any, **kwargs: Any) -> List[Any]:
    """`cp_profile` of the walls at the last step. `file_root` is what `get_case_root` gives."""
    return cp_profile(read_surface(wall_file(file_root)), *args, **kwargs)


def cf_profile_wall_from_file(file_root: str, *args: Any, **kwargs: Any) -> List[Any]:
    """`cf_profile` of the walls at the last step."""
    return cf_profile(read_surface(wall_file(file_root)), *args, **kwargs)


def _profile(
    variable: str, surface: Any, normal: Vector, origin: Vector, func: Optional[Callback], options: Any
) -> List[Any]:
    for option in ("time_average", "filter"):
        if options.get(option):
            raise ValueError(f"a profile does not support '{option}'. Work it out from the curves in your own func.")
    face_values(surface, variable)
    cut = _cut(surface, normal, origin)
    data = _wrapped(cut)
    x = data.Points[:, 0]
    data.PointData.append((x - x.min()) / ((x.max() - x.min()) or float("nan")), "chord")
    if variable == "cf":
        data.PointData.append(require("numpy").linalg.norm(data.PointData["cf"], axis=1), "cfmag")
    curves = [_curve(cut, line) for line in range(cut.GetNumberOfCells())]
    if func:
        for curve in curves:
            for_each(curve, func, **options)
    return [_wrapped(curve) for curve in curves]


def _cut(surface: Any, normal: Vector, origin: Vector) -> Any:
    """A cell for each unbroken line."""
    filters = require("vtkmodules.vtkFiltersCore")
    plane = require("vtkmodules.vtkCommonDataModel").vtkPlane()
    plane.SetNormal(*normal)
    plane.SetOrigin(*origin)
    at_points, cutter, lines = filters.vtkCellDataToPointData(), filters.vtkCutter(), filters.vtkStripper()
    at_points.SetInputData(surface)
    cutter.SetInputConnection(at_points.GetOutputPort())
    cutter.SetCutFunction(plane)
    lines.SetInputConnection(cutter.GetOutputPort())
    lines.JoinContiguousSegmentsOn()
    lines.Update()
    if lines.GetOutput().GetNumberOfLines() == 0:
        raise ValueError(f"the plane through {origin} with normal {normal} misses the surface: {surface.GetBounds()}")
    return lines.GetOutput()


def _curve(cut: Any, line: int) -> Any:
    core = require("vtkmodules.vtkCommonCore")
    order, points = core.vtkIdList(), core.vtkPoints()
    cut.GetCellPoints(line, order)
    count = order.GetNumberOfIds()
    curve = cut.NewInstance()
    points.SetDataTypeToDouble()
    curve.SetPoints(points)
    curve.GetPointData().CopyAllocate(cut.GetPointData(), count)
    for place in range(count):
        points.InsertNextPoint(cut.GetPoint(order.GetId(place)))
        curve.GetPointData().CopyData(cut.GetPointData(), order.GetId(place), place)
    curve.Allocate(1)
    curve.InsertNextCell(require("vtkmodules.vtkCommonDataModel").VTK_POLY_LINE, count, range(count))
    return curve


def _wrapped(data: Any) -> Any:
    return require("vtkmodules.numpy_interface.dataset_adapter").WrapDataObject(data)
