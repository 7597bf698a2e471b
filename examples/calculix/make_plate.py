"""Writes the fluid's mesh, plate.su2, and the structure's deck, plate.inp, which share their wetted nodes."""
import itertools
from typing import List, Tuple

# In metres. The plate stands on the floor y = 0, and the mesh is extruded from z = 0 to DEPTH.
HEIGHT, THICKNESS, DEPTH = 0.2, 0.004, 0.01
# Cells up the plate, through it, ahead of it, behind it and above it.
UP, THROUGH, AHEAD, BEHIND, ABOVE = 24, 2, 22, 28, 18


def stretched(first: float, ratio: float, cells: int) -> List[float]:
    return list(itertools.accumulate(first * ratio**k for k in range(cells)))


xs = [-x for x in reversed(stretched(0.003, 1.27, AHEAD))] + [THICKNESS * i / THROUGH for i in range(THROUGH + 1)]
xs += [THICKNESS + x for x in stretched(0.003, 1.22, BEHIND)]
ys = [HEIGHT * j / UP for j in range(UP + 1)] + [HEIGHT + y for y in stretched(0.005, 1.29, ABOVE)]
front, back, right, top = AHEAD, AHEAD + THROUGH, len(xs) - 1, len(ys) - 1


def corners(i: int, j: int) -> List[Tuple[int, int]]:
    return [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]


def fluid_mesh() -> List[str]:
    cells = [corners(i, j) for i in range(right) for j in range(top) if j >= UP or not front <= i < back]
    nodes = {place: k for k, place in enumerate(sorted({place for cell in cells for place in cell}))}
    markers = {
        "plate": [[(i, j), (i, j + 1)] for i in (front, back) for j in range(UP)]
        + [[(i, UP), (i + 1, UP)] for i in range(front, back)],
        "floor": [[(i, 0), (i + 1, 0)] for i in range(right) if not front <= i < back],
        "farfield": [[(i, j), (i, j + 1)] for i in (0, right) for j in range(top)]
        + [[(i, top), (i + 1, top)] for i in range(right)],
    }
    lines = ["NDIME= 2", f"NELEM= {len(cells)}"]
    lines += ["9 " + " ".join(str(nodes[place]) for place in cell) for cell in cells]
    lines += [f"NPOIN= {len(nodes)}", *(f"{xs[i]} {ys[j]}" for i, j in nodes), f"NMARK= {len(markers)}"]
    for name, edges in markers.items():
        lines += [f"MARKER_TAG= {name}", f"MARKER_ELEMS= {len(edges)}"]
        lines += [f"3 {nodes[start]} {nodes[end]}" for start, end in edges]
    return lines


def deck() -> List[str]:
    """Aluminium in plane strain. Bricks with incompatible modes bend without locking."""
    places = itertools.product(range(front, back + 1), range(UP + 1), (0, 1))
    nodes = {place: k for k, place in enumerate(places, 1)}
    lines = ["*NODE, NSET=NALL", *(f"{k}, {xs[i]:.12g}, {ys[j]:.12g}, {z * DEPTH}" for (i, j, z), k in nodes.items())]
    lines += ["*ELEMENT, TYPE=C3D8I, ELSET=PLATE"]
    for k, cell in enumerate(itertools.product(range(front, back), range(UP)), 1):
        lines += [f"{k}, " + ", ".join(str(nodes[i, j, z]) for z in (0, 1) for i, j in corners(*cell))]
    lines += ["*NSET, NSET=ROOT", *(str(k) for (_, j, _), k in nodes.items() if j == 0)]
    lines += ["*BOUNDARY", "ROOT, 1, 2", "NALL, 3, 3"]
    lines += ["*MATERIAL, NAME=ALUMINIUM", "*ELASTIC", "70e9, 0.33", "*DENSITY", "2700"]
    return lines + ["*SOLID SECTION, ELSET=PLATE, MATERIAL=ALUMINIUM"]


for path, text in (("plate.su2", fluid_mesh()), ("plate.inp", deck())):
    with open(path, "w") as file:
        file.write("\n".join(text) + "\n")
