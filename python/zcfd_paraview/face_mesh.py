"""A zCFD mesh file as NumPy arrays."""
from typing import Any, Dict, NamedTuple

import numpy as np

NO_CELL = -1


class Faces(NamedTuple):
    sizes: Any
    #: Where each face begins in `nodes`.
    starts: Any
    nodes: Any


class FaceMesh(NamedTuple):
    cell_count: int
    points: Any
    faces: Faces
    left: Any
    #: NO_CELL at a boundary.
    right: Any
    face_zone: Any
    face_code: Any
    cell_zone: Any
    zone_names: Dict[int, str]


def number(group: Any, name: str) -> float:
    """An attribute, which writers give various shapes."""
    return float(np.ravel(group.attrs[name])[0])


def integers(group: Any, name: str) -> Any:
    return np.ravel(group[name][()]).astype(np.int64)


def read_points(group: Any) -> Any:
    return np.asarray(group["nodeVertex"][()], dtype=float).reshape(-1, 3)


def read_faces(group: Any, point_count: int) -> Faces:
    sizes, nodes = integers(group, "faceType"), integers(group, "faceNodes")
    # VTK trusts what it is given, and would take ParaView down.
    if np.any(sizes < 1) or sizes.sum() != len(nodes) or np.any((nodes < 0) | (nodes >= point_count)):
        raise ValueError("faceType, faceNodes and nodeVertex do not agree. Check the file with mesh_info.")
    return Faces(sizes, starts_of(sizes), nodes)


def starts_of(sizes: Any) -> Any:
    return np.cumsum(sizes) - sizes


def read_mesh(file: Any) -> FaceMesh:
    if "mesh" not in file:
        raise ValueError(f"{file.filename} is not a zCFD mesh: it has no group '/mesh'")
    group = file["mesh"]
    count = int(number(group, "numCells"))
    points = read_points(group)
    faces = read_faces(group, len(points))
    left, right = integers(group, "faceCell").reshape(-1, 2).T
    if len(left) != len(faces.sizes) or np.any((left < 0) | (left >= count) | (right < 0)):
        raise ValueError("faceCell does not fit the faces and cells. Check the file with mesh_info.")
    names = file.get("zoneNames")
    return FaceMesh(
        count,
        points,
        faces,
        left,
        np.where(right < count, right, NO_CELL),
        integers(group, "faceInfo").reshape(len(left), -1)[:, 0],
        integers(group, "faceBC"),
        integers(group, "cellZone") if "cellZone" in group else np.zeros(count, np.int64),
        dict(zip(integers(names, "zone").tolist(), names["name"].asstr()[()])) if names else {},
    )


def join_signature(mesh: FaceMesh) -> int:
    """The number by which a checkpoint knows its mesh, as ts/parallel/meshSignatures.ts works it out."""
    hashes: Any = np.ones(len(mesh.left), np.uint32)
    for values in (np.arange(len(mesh.left)), mesh.left, mesh.right):
        hashes = (hashes ^ values.astype(np.uint32)) * np.uint32(0x9E3779B1)
        hashes ^= hashes >> np.uint32(15)
    return int(hashes.sum(dtype=np.uint32))
