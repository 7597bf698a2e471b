"""Sums of the loads on faces. Each result is a pair, from pressure and from friction, over the dynamic pressure.

`ignore_zone` lists zones to leave out, and `filter.test(surface, face)` says whether a face counts. `alpha` and `beta`,
in degrees, turn the result into wind axes. `half_model` doubles it.
"""
import warnings
from typing import Any, List, Optional, Sequence, Tuple

from ..directions import rotate_vector
from ..geometry import Vector
from ..optional import require
from .surfaces import as_one, face_values, read_surface, wall_file

Loads = Tuple[List[float], List[float]]


def calc_force(
    surface_data: Any,
    ignore_zone: Sequence[int] = (),
    half_model: bool = False,
    filter: Any = None,
    alpha: float = 0.0,
    beta: float = 0.0,
) -> Loads:
    """Needs the surface variables `pressureforce` and `frictionforce`."""
    surface = as_one(surface_data)
    return _presented(_sums(surface, "force", _counted(surface, ignore_zone, filter)), half_model, alpha, beta)


def calc_moment(
    surface_data: Any,
    ignore_zone: Sequence[int] = (),
    half_model: bool = False,
    filter: Any = None,
    alpha: float = 0.0,
    beta: float = 0.0,
    ref_pt: Optional[Vector] = None,
) -> Loads:
    """About the origin, from `pressuremoment` and `frictionmoment`; or about `ref_pt`, which needs the forces too."""
    surface = as_one(surface_data)
    counted = _counted(surface, ignore_zone, filter)
    moments = _sums(surface, "moment", counted)
    if ref_pt is not None:
        moments = moments - require("numpy").cross(ref_pt, _sums(surface, "force", counted))
    return _presented(moments, half_model, alpha, beta)


def calc_force_from_file(file_name: str, *args: Any, **kwargs: Any) -> Loads:
    """`calc_force` at the last step of a file."""
    return calc_force(read_surface(file_name), *args, **kwargs)


def calc_force_wall(file_root: str, *args: Any, **kwargs: Any) -> Loads:
    """`calc_force` on the walls at the last step. `file_root` is what `get_case_root` gives."""
    return calc_force_from_file(wall_file(file_root), *args, **kwargs)


def calc_moment_wall(file_root: str, *args: Any, **kwargs: Any) -> Loads:
    """`calc_moment` on the walls at the last step."""
    return calc_moment(read_surface(wall_file(file_root)), *args, **kwargs)


def _counted(surface: Any, ignore_zone: Sequence[int], filter: Any) -> Any:
    numpy = require("numpy")
    if any(isinstance(zone, str) for zone in ignore_zone):
        raise ValueError(f"ignore_zone takes the numbers of zones, which mesh_info lists, and not {ignore_zone}")
    counted = numpy.ones(surface.GetNumberOfCells(), dtype=bool)
    if len(ignore_zone) > 0:
        counted &= ~numpy.isin(face_values(surface, "zone"), list(ignore_zone))
    if filter is not None:
        counted &= numpy.array([filter.test(surface, face) for face in range(len(counted))], dtype=bool)
    return counted


def _sums(surface: Any, load: str, counted: Any) -> Any:
    sums = require("numpy").zeros((2, 3))
    sums[0] = face_values(surface, f"pressure{load}")[counted].sum(axis=0, dtype=float)
    if surface.GetCellData().HasArray(f"friction{load}"):
        sums[1] = face_values(surface, f"friction{load}")[counted].sum(axis=0, dtype=float)
    else:
        warnings.warn(f"friction counts as zero, as in an Euler run, since 'friction{load}' is not a surface variable")
    return sums


def _presented(sums: Any, half_model: bool, alpha: float, beta: float) -> Loads:
    pressure, friction = (sums * (2 if half_model else 1)).tolist()
    return rotate_vector(pressure, alpha, beta), rotate_vector(friction, alpha, beta)
