"""Directions of a stream. Angles here are in degrees."""
import math
from typing import List, Tuple

from .geometry import Vector, dot, unit_vector


def vector_from_angle(alpha: float, beta: float, mag: float = 1.0) -> List[float]:
    """The stream at incidence `alpha`, towards +z, and sideslip `beta`, towards +y."""
    a, b = math.radians(alpha), math.radians(beta)
    return [mag * math.cos(a) * math.cos(b), mag * math.sin(b), mag * math.sin(a) * math.cos(b)]


def angle_from_vector(vec: Vector) -> Tuple[float, float]:
    """Incidence and sideslip. As in zCFD, the incidence loses its sign."""
    x, y, z = unit_vector(vec)
    return math.degrees(math.atan2(abs(z), x)), math.degrees(math.atan2(y, math.hypot(x, z)))


def rotate_vector(vec: Vector, alpha_degree: float, beta_degree: float) -> List[float]:
    """From body axes to wind axes: a force becomes drag, side force and lift."""
    a, b = math.radians(alpha_degree), math.radians(beta_degree)
    wind_axes = (
        vector_from_angle(alpha_degree, beta_degree),
        [-math.cos(a) * math.sin(b), math.cos(b), -math.sin(a) * math.sin(b)],
        [-math.sin(a), 0.0, math.cos(a)],
    )
    return [dot(axis, vec) for axis in wind_axes]


def vector_from_wind_dir(wind_dir: float, wind_speed: float = 1.0) -> List[float]:
    """The wind that comes from a compass bearing, with north along +y and east along +x."""
    bearing = math.radians(wind_dir)
    return [-wind_speed * math.sin(bearing), -wind_speed * math.cos(bearing), 0.0]


def wind_direction(u: float, v: float) -> float:
    """The bearing that a wind comes from, between -180 and 180."""
    return math.degrees(math.atan2(-u, -v))
