"""VTK's data sets, from lists of faces."""
from typing import Any, Mapping, Tuple

import numpy as np
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints

from .face_mesh import NO_CELL, FaceMesh, Faces, starts_of


def polyhedra(mesh: FaceMesh) -> Any:
    """The cells, with no points yet. Each has its faces turned outwards."""
    inner = np.flatnonzero(mesh.right != NO_CELL)
    owners = np.concatenate([mesh.left, mesh.right[inner]])
    order = np.argsort(owners, kind="stable")
    sides = np.concatenate([np.arange(len(mesh.left)), inner])[order]
    sizes, corners = _gather(mesh.faces, sides, order >= len(mesh.left))
    face_counts = np.bincount(owners, minlength=mesh.cell_count)
    if np.any(face_counts == 0):
        raise ValueError(f"cell {face_counts.argmin()} has no faces. Check the file with mesh_info.")
    pairs = np.repeat(owners[order] * len(mesh.points), sizes) + corners
    pairs.sort()
    cell, node = np.divmod(pairs[np.concatenate([[True], pairs[1:] != pairs[:-1]])], len(mesh.points))
    del pairs
    cells = _cell_array(np.bincount(cell), node)
    types = numpy_to_vtk(np.full(mesh.cell_count, model.VTK_POLYHEDRON, np.uint8), deep=True)
    grid = model.vtkUnstructuredGrid()
    if hasattr(grid, "SetPolyhedralCells"):
        faces_of_cells = _cell_array(face_counts, np.arange(len(sizes)))
        grid.SetPolyhedralCells(types, cells, faces_of_cells, _cell_array(sizes, corners))
    else:
        grid.SetCells(types, cells, *_face_stream(face_counts, sizes, corners))
    return grid


def polygons(faces: Faces, points: Any) -> Any:
    """A surface with no faces is a cloud, whose points ParaView draws only if they are in a cell."""
    surface = model.vtkPolyData()
    place(surface, points)
    if len(faces.sizes) > 0:
        surface.SetPolys(_cell_array(faces.sizes, faces.nodes))
    else:
        surface.SetVerts(_cell_array([len(points)], np.arange(len(points))))
    return surface


def patch(faces: Faces, points: Any, chosen: Any) -> Any:
    """Some of the faces, with only their own points."""
    sizes, corners = _gather(faces, chosen, np.zeros(len(chosen), bool))
    used, nodes = np.unique(corners, return_inverse=True)
    return polygons(Faces(sizes, starts_of(sizes), nodes), points[used])


def place(data: Any, positions: Any) -> None:
    points = vtkPoints()
    points.SetData(numpy_to_vtk(positions, deep=True))
    data.SetPoints(points)


def attach(attributes: Any, fields: Mapping[str, Any]) -> None:
    for name, values in fields.items():
        array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        attributes.AddArray(array)


def fill(tree: Any, blocks: Mapping[str, Any]) -> Any:
    for index, (name, block) in enumerate(blocks.items()):
        tree.SetBlock(index, fill(model.vtkMultiBlockDataSet(), block) if isinstance(block, dict) else block)
        tree.GetMetaData(index).Set(model.vtkCompositeDataSet.NAME(), name)
    return tree


def _gather(faces: Faces, chosen: Any, reverse: Any) -> Tuple[Any, Any]:
    sizes = faces.sizes[chosen]
    step = np.where(reverse, -1, 1)
    first = faces.starts[chosen] + reverse * (sizes - 1)
    places = np.arange(sizes.sum())
    places *= np.repeat(step.astype(np.int8), sizes)
    places += np.repeat(first - step * starts_of(sizes), sizes)
    return sizes, faces.nodes[places]


def _ids(values: Any) -> Any:
    return numpy_to_vtkIdTypeArray(np.ascontiguousarray(values, dtype=np.int64), deep=True)


def _cell_array(sizes: Any, members: Any) -> Any:
    cells = model.vtkCellArray()
    cells.SetData(_ids(np.concatenate([[0], np.cumsum(sizes)])), _ids(members))
    return cells


def _face_stream(face_counts: Any, sizes: Any, corners: Any) -> Tuple[Any, Any]:
    """Before VTK 9.4 a cell is its number of faces, and then each face's size and nodes. Also gives where each is."""
    faces = np.insert(corners, starts_of(sizes), sizes)
    cell_starts = starts_of(sizes + 1)[starts_of(face_counts)]
    return _ids(cell_starts + np.arange(len(face_counts))), _ids(np.insert(faces, cell_starts, face_counts))
