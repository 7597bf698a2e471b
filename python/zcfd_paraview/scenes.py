"""What the reader shows of each kind of file: a mesh, a checkpoint, a step of `native` output or a list of steps."""
import json
import os
from typing import Any, Dict, List, Optional, Tuple
from urllib.parse import unquote

import numpy as np

from zutil.optional import require

from . import checkpoint, grids
from .face_mesh import NO_CELL, FaceMesh, read_faces, read_mesh, read_points

Blocks = Dict[str, Any]


def read_steps(path: str) -> List[Tuple[float, str]]:
    """The times and files in a `.series` list."""
    with open(path, encoding="utf-8") as file:
        entries = json.load(file)["files"]
    if not entries:
        raise ValueError("it lists no steps")
    return [(float(entry["time"]), os.path.join(os.path.dirname(path), entry["name"])) for entry in entries]


class Scenes:
    """Keeps the latest mesh's cells, which the steps of a series share."""

    def __init__(self) -> None:
        self._kept: Optional[Tuple[Tuple[str, int], FaceMesh, Any]] = None

    def read(self, path: str, results: str = "") -> Blocks:
        with _open(path) as file:
            if "mesh" in file:
                mesh, cells = self._mesh(path)
                return _with_zones(mesh, cells, _results(results, mesh) if results else {})
            if results:
                raise ValueError("a Results File goes with a mesh, and this is none. Clear that property.")
            if "run" in file:
                return self.read(checkpoint.find_mesh(path), path)
            if "nodeVertex" not in file:
                raise ValueError("this is not a zCFD mesh, checkpoint or step of output")
            return self._volume_step(file) if "mesh" in file.attrs else _surface_step(file)

    def _mesh(self, path: str) -> Tuple[FaceMesh, Any]:
        identity = path, os.stat(path).st_mtime_ns
        if not self._kept or self._kept[0] != identity:
            with _open(path) as file:
                mesh = read_mesh(file)
            self._kept = identity, mesh, grids.polyhedra(mesh)
        return self._kept[1:]

    def _volume_step(self, file: Any) -> Blocks:
        name = np.ravel(file.attrs["mesh"]).astype(str)[0]
        mesh, cells = self._mesh(os.path.join(os.path.dirname(file.filename), name))
        points, fields = read_points(file), _fields(file, "fields")
        if len(points) <= mesh.faces.nodes.max() or any(len(values) != mesh.cell_count for values in fields.values()):
            raise ValueError(f"the step does not fit the {name} beside it, which a later run may have replaced")
        return {"volume": _volume(cells, points, fields)}


def _open(path: str) -> Any:
    return require("h5py").File(path, "r")


def _results(path: str, mesh: FaceMesh) -> Dict[str, Any]:
    with _open(path) as file:
        return checkpoint.read_fields(file, mesh)


def _fields(file: Any, group: str) -> Dict[str, Any]:
    return {unquote(name): values[()] for name, values in file.get(group, {}).items()}


def _volume(cells: Any, points: Any, fields: Dict[str, Any]) -> Any:
    volume = cells.NewInstance()
    volume.ShallowCopy(cells)
    grids.place(volume, points)
    grids.attach(volume.GetCellData(), fields)
    return volume


def _with_zones(mesh: FaceMesh, cells: Any, results: Dict[str, Any]) -> Blocks:
    """A boundary face shows the values of the cell beside it."""
    fields = {"cellzone": mesh.cell_zone, **results}
    boundary = np.flatnonzero(mesh.right == NO_CELL)
    zones = {}
    for zone in np.unique(mesh.face_zone[boundary]).tolist():
        faces = boundary[mesh.face_zone[boundary] == zone]
        surface = grids.patch(mesh.faces, mesh.points, faces)
        grids.attach(surface.GetCellData(), {"zone": mesh.face_zone[faces], "faceBC": mesh.face_code[faces]})
        grids.attach(surface.GetCellData(), {name: values[mesh.left[faces]] for name, values in fields.items()})
        zones[f"zone {zone} {mesh.zone_names.get(zone, '')}".strip()] = surface
    return {"volume": _volume(cells, mesh.points, fields), "boundaries": zones}


def _surface_step(file: Any) -> Blocks:
    points = read_points(file)
    surface = grids.polygons(read_faces(file, len(points)), points)
    grids.attach(surface.GetCellData(), _fields(file, "fields"))
    grids.attach(surface.GetPointData(), _fields(file, "pointFields"))
    return {"surface": surface}
