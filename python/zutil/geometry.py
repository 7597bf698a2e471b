"""Vectors, rotations and plane curves. Angles here are in radians, and rotations are right-handed."""
import math
from typing import List, Sequence

Vector = Sequence[float]


def dot(vec1: Vector, vec2: Vector) -> float:
    if len(vec1) != len(vec2):
        raise ValueError(f"the vectors have {len(vec1)} and {len(vec2)} components")
    return sum(a * b for a, b in zip(vec1, vec2))


def mag(vec: Vector) -> float:
    return math.hypot(*vec)


def unit_vector(vector: Vector) -> List[float]:
    length = mag(vector)
    if length == 0:
        raise ValueError("a zero vector has no direction")
    return [component / length for component in vector]


def angle_between(v1: Vector, v2: Vector) -> float:
    return math.acos(max(-1.0, min(1.0, dot(unit_vector(v1), unit_vector(v2)))))


def rotation_matrix(axis: Vector, theta: float) -> List[List[float]]:
    """Rodrigues' formula."""
    x, y, z = unit = unit_vector(axis)
    cos, sin = math.cos(theta), math.sin(theta)
    skew = [[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]]
    return [[cos * (i == j) + sin * skew[i][j] + (1 - cos) * unit[i] * unit[j] for j in range(3)] for i in range(3)]


def rotate(point: Vector, axis: Vector, theta: float) -> List[float]:
    """Turns a point about an axis through the origin."""
    return [dot(row, point) for row in rotation_matrix(axis, theta)]


def vector_vector_rotate(vec: Vector, axis: Vector, origin: Vector, theta: float) -> List[float]:
    """Turns a point about an axis through `origin`."""
    turned = rotate([a - b for a, b in zip(vec, origin)], axis, theta)
    return [a + b for a, b in zip(turned, origin)]


def trapezoid(x: Vector, y: Vector) -> float:
    """The integral of y over x by the trapezium rule."""
    if len(x) != len(y):
        raise ValueError(f"x has {len(x)} values and y has {len(y)}")
    return sum((x[i] - x[i - 1]) * (y[i] + y[i - 1]) for i in range(1, len(x))) / 2


def polygon_area(x: Vector, y: Vector) -> float:
    """Positive for anticlockwise corners. The first need not be repeated at the end."""
    return -trapezoid([*x, x[0]], [*y, y[0]])
