"""Helpers for control files, under the names that zCFD gives them. Vectors and matrices are plain lists."""
import importlib
from types import ModuleType

from zcfd.definitions import define

from . import ABL, transform
from .control_files import find_next_zone, get_default_zone_info, get_parameters_from_file, get_zone_info, include
from .directions import angle_from_vector, rotate_vector, vector_from_angle, vector_from_wind_dir, wind_direction
from .geometry import (
    angle_between,
    dot,
    mag,
    polygon_area,
    rotate,
    rotation_matrix,
    trapezoid,
    unit_vector,
    vector_vector_rotate,
)
from .units import feet_to_meters, pressure_from_alt, to_kelvin

__all__ = [
    "ABL",
    "angle_between",
    "angle_from_vector",
    "define",
    "dot",
    "feet_to_meters",
    "find_next_zone",
    "get_default_zone_info",
    "get_parameters_from_file",
    "get_zone_info",
    "include",
    "mag",
    "polygon_area",
    "pressure_from_alt",
    "rotate",
    "rotate_vector",
    "rotation_matrix",
    "to_kelvin",
    "transform",
    "trapezoid",
    "unit_vector",
    "vector_from_angle",
    "vector_from_wind_dir",
    "vector_vector_rotate",
    "wind_direction",
]


def __getattr__(name: str) -> ModuleType:
    """`zutil.farm`, `zutil.post` and `zutil.plot` load when first used, since most control files need none."""
    if name not in ("farm", "plot", "post"):
        raise AttributeError(f"module 'zutil' has no attribute '{name}'")
    return importlib.import_module(f"zutil.{name}")
