"""The coupled surface as hooks see it. ts/config/hooks/coupling.ts is its twin."""
from __future__ import annotations

import itertools
import math
import operator
from array import array
from typing import Any, List, NamedTuple, Optional, Sequence


class _Face(NamedTuple):
    nodes: List[int]
    normal: List[float]
    centre: List[float]
    # The weights of its nodes whose mean is the centre.
    shares: List[float]


class GenericFsi:
    """Vectors are flat lists of x, y and z, in SI units. The arguments that zCFD needs are accepted, and not read."""

    def __init__(self, points: array[float], starts: List[int], nodes: List[int], labels: List[int]) -> None:
        self._points = points
        self._faces = [nodes[start:end] for start, end in zip(starts, starts[1:])]
        self._labels = labels
        self.receive(array("d", [0.0]) * (len(points) + 4 * len(self._faces)))

    def receive(self, numbers: array[float]) -> None:
        """Before a hook: the displacements, the pressures and the forces."""
        pressures_start = len(self._points)
        forces_start = pressures_start + len(self._faces)
        self._displacements = numbers[:pressures_start]
        self._pressures = numbers[pressures_start:forces_start]
        self._forces = numbers[forces_start:]
        self._measured: Optional[List[_Face]] = None
        # What the hook gave to deform_mesh.
        self.asked = array("d")

    def init(self, mesh: Any = None) -> int:
        """Gives the number of faces."""
        return len(self._faces)

    def init_morphing(self, mesh: Any = None) -> None:
        """The solver has prepared the deformation."""

    def get_pressures(self, solver_data: Any = None, mesh: Any = None) -> List[float]:
        """Absolute, for each face."""
        return self._pressures.tolist()

    def get_faceNormals(self, mesh: Any = None) -> List[float]:
        """As long as the face's area, and pointing out of the fluid."""
        return [part for face in self._measure() for part in face.normal]

    def get_faceCentres(self, mesh: Any = None) -> List[float]:
        return [part for face in self._measure() for part in face.centre]

    def get_fsi_nodes(self, mesh: Any = None) -> List[float]:
        """Where they now are."""
        return list(map(operator.add, self._points, self._displacements))

    def get_fsi_face_nodes(self, mesh: Any = None) -> List[int]:
        """Each face's nodes in turn, as places from 0 in get_fsi_nodes."""
        return list(itertools.chain.from_iterable(self._faces))

    def get_fsi_face_sizes(self, mesh: Any = None) -> List[int]:
        return [len(face) for face in self._faces]

    def get_fsi_node_labels(self, mesh: Any = None) -> List[int]:
        """The mesh file's number for each node."""
        return list(self._labels)

    def get_face_forces(self, solver_data: Any = None, mesh: Any = None) -> List[float]:
        """Of friction and of the pressure above the reference, on the structure."""
        return self._forces.tolist()

    def get_node_forces(self, solver_data: Any = None, mesh: Any = None) -> List[float]:
        """Shares of the faces' forces, with the same sum and moment."""
        sums = [0.0] * len(self._points)
        for index, face in enumerate(self._measure()):
            for node, share in zip(face.nodes, face.shares):
                for axis in range(3):
                    sums[3 * node + axis] += share * self._forces[3 * index + axis]
        return sums

    def get_displacements(self, mesh: Any = None) -> List[float]:
        return self._displacements.tolist()

    def deform_mesh(self, mesh: Any, displacements: Any, dt: Any = None, flag: Any = None) -> None:
        """Takes each node's whole displacement from the undeformed surface, flat or in rows of three."""
        size = len(self._points)
        wanted = f"deform_mesh takes the mesh and then {size} numbers, x, y and z for each of {size // 3} nodes"
        try:
            flat = _flatten(displacements)
        except TypeError:
            raise TypeError(f"{wanted}, flat or in rows of three") from None
        if len(flat) != size:
            raise ValueError(f"{wanted}, but was given {len(flat)}")
        if not all(map(math.isfinite, flat)):
            bad = next(index for index, value in enumerate(flat) if not math.isfinite(value))
            place = f"{'xyz'[bad % 3]} of node {bad // 3}"
            raise ValueError(f"deform_mesh takes finite displacements, but was given {flat[bad]} as {place}")
        self.asked = self._displacements = flat
        self._measured = None

    def _measure(self) -> List[_Face]:
        if self._measured is None:
            points = list(zip(*[iter(self.get_fsi_nodes())] * 3))
            self._measured = [_measure_face(nodes, points) for nodes in self._faces]
        return self._measured


# The surface of the case that is running.
current: Optional[GenericFsi] = None


def _flatten(values: Any) -> array[float]:
    # NumPy's arrays, without importing NumPy.
    items = list(values.tolist() if hasattr(values, "tolist") else values)
    if items and hasattr(items[0], "__len__") and any(all(len(row) == size for row in items) for size in (1, 3)):
        items = list(itertools.chain.from_iterable(items))
    return array("d", items)


def _measure_face(nodes: List[int], points: Sequence[Sequence[float]]) -> _Face:
    """As a fan of triangles about the mean of its corners."""
    count = len(nodes)
    corners = [points[node] for node in nodes]
    mx, my, mz = (sum(parts) / count for parts in zip(*corners))
    spokes = [(x - mx, y - my, z - mz) for x, y, z in corners]
    doubled = [
        (ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)
        for (ax, ay, az), (bx, by, bz) in zip(spokes, spokes[1:] + spokes[:1])
    ]
    areas = [math.hypot(*triangle) for triangle in doubled]
    area = sum(areas)
    shares = [(1 / count + ((areas[k] + areas[k - 1]) / area if area else 2 / count)) / 3 for k in range(count)]
    centre = [middle + sum(map(operator.mul, shares, parts)) for middle, parts in zip((mx, my, mz), zip(*spokes))]
    return _Face(nodes, [sum(parts) / 2 for parts in zip(*doubled)], centre, shares)
