"""Brings a boundary into memory as one VTK data set, from a file, a ParaView source or VTK's own data."""
import os
import warnings
from typing import Any, Iterator, List
from xml.etree import ElementTree

from ..optional import require

_READERS = {
    ".vtp": "vtkXMLPolyDataReader",
    ".pvtp": "vtkXMLPPolyDataReader",
    ".vtu": "vtkXMLUnstructuredGridReader",
    ".pvtu": "vtkXMLPUnstructuredGridReader",
}


def wall_file(file_root: str) -> str:
    return f"{file_root}_wall.pvd"


def read_surface(path: str) -> Any:
    """Of a .pvd, the last step."""
    if not os.path.isfile(path):
        raise FileNotFoundError(f"there is no {path}. A run writes it if its 'write output' has the 'format' 'vtk'.")
    ending = os.path.splitext(path)[1]
    if ending == ".pvd":
        return _joined([read_surface(part) for part in _last_step(path)])
    if ending not in _READERS:
        raise ValueError(f"{path} is not a .pvd, nor one of {', '.join(_READERS)}")
    reader = getattr(require("vtkmodules.vtkIOXML"), _READERS[ending])()
    # VTK goes on without a piece that it cannot read, and a sum over the rest would look sound.
    if ending.startswith(".p"):
        return _joined([read_surface(piece) for piece in _named_in(path, "Piece", "Source")])
    failures = []
    reader.AddObserver("ErrorEvent", lambda *event: failures.append(event))
    reader.SetFileName(os.fspath(path))
    reader.Update()
    if failures:
        raise OSError(f"{path} is damaged: VTK cannot read it")
    return reader.GetOutput()


def fetch(surface: Any) -> Any:
    """A ParaView source comes as it stands, at the time of its latest update."""
    if not hasattr(surface, "SMProxy"):
        return surface
    data = require("paraview.servermanager").Fetch(surface)
    times = require("numpy").ravel(getattr(surface, "TimestepValues", []))
    if len(times) > 1 and surface.GetDataInformation().DataInformation.GetTime() <= times[0]:
        warnings.warn(f"this is the first of {len(times)} steps. For the last, call UpdatePipeline({times[-1]}) on it.")
    return data


def as_one(surface: Any) -> Any:
    return _joined(list(blocks(fetch(surface))))


def blocks(data: Any) -> Iterator[Any]:
    """The data sets in a composite one, or else the one given."""
    if not data.IsA("vtkCompositeDataSet"):
        yield data
        return
    cursor = data.NewIterator()
    cursor.InitTraversal()
    while not cursor.IsDoneWithTraversal():
        yield cursor.GetCurrentDataObject()
        cursor.GoToNextItem()


def face_values(surface: Any, name: str) -> Any:
    array = surface.GetCellData().GetArray(name)
    if array is None:
        raise ValueError(f"the surface has no '{name}'. Add it, with no alias, to the case's 'surface variables'.")
    return require("vtkmodules.util.numpy_support").vtk_to_numpy(array)


def _joined(parts: List[Any]) -> Any:
    """Ranks each write the nodes on their borders, which become one again."""
    if len(parts) == 1:
        return parts[0]
    join = require("vtkmodules.vtkFiltersCore").vtkAppendFilter()
    join.MergePointsOn()
    for part in parts:
        join.AddInputData(part)
    join.Update()
    return join.GetOutput()


def _named_in(path: str, tag: str, attribute: str) -> List[str]:
    return [os.path.join(os.path.dirname(path), each.attrib[attribute]) for each in ElementTree.parse(path).iter(tag)]


def _last_step(path: str) -> List[str]:
    times = [float(entry.get("timestep", 0)) for entry in ElementTree.parse(path).iter("DataSet")]
    if not times:
        raise ValueError(f"{path} lists no steps")
    last = max(times)
    return [file for time, file in zip(times, _named_in(path, "DataSet", "file")) if time == last]
