"""4 x 4 matrices that act on the column (x, y, z, 1). Each function applies `A2B` first, if it is given."""
import math
from typing import List, Optional, Sequence

from .geometry import Vector, dot, rotation_matrix

Matrix = Sequence[Sequence[float]]

_NO_SHIFT = (0.0, 0.0, 0.0)


def translate(start: Vector, end: Vector, A2B: Optional[Matrix] = None) -> List[List[float]]:
    """Moves the point `start` to `end`."""
    return _affine(_diagonal((1.0, 1.0, 1.0)), [b - a for a, b in zip(start, end)], A2B)


def rotate(axis: Vector, angle: float, A2B: Optional[Matrix] = None) -> List[List[float]]:
    """Turns about an axis through the origin, right-handed, by an angle in degrees."""
    return _affine(rotation_matrix(axis, math.radians(angle)), _NO_SHIFT, A2B)


def scale(factors: Vector, A2B: Optional[Matrix] = None) -> List[List[float]]:
    return _affine(_diagonal(factors), _NO_SHIFT, A2B)


def _diagonal(values: Vector) -> Matrix:
    return [[float(values[i]) if i == j else 0.0 for j in range(3)] for i in range(3)]


def _affine(linear: Matrix, shift: Vector, first: Optional[Matrix]) -> List[List[float]]:
    matrix = [[*linear[i], shift[i]] for i in range(3)] + [[0.0, 0.0, 0.0, 1.0]]
    if first is None:
        return matrix
    return [[dot(row, column) for column in zip(*first)] for row in matrix]
