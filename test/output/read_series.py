"""Opens series of results as ParaView does, and describes the last step of each in JSON.

Usage: read_series.py <list file> ...

Native files are read with h5py. Any warning is a failure.
"""
import json
import sys
from pathlib import Path

import h5py
import numpy
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter


def listed(values):
    values = numpy.asarray(values, dtype=float)
    return numpy.where(numpy.isfinite(values), values, None).ravel().tolist()


def blocks(data):
    if not data.IsA("vtkCompositeDataSet"):
        return [data]
    walk = data.NewIterator()
    found = []
    while not walk.IsDoneWithTraversal():
        found.append(walk.GetCurrentDataObject())
        walk.GoToNextItem()
    return found


def read_native(path):
    steps = json.loads(path.read_text())["files"]
    with h5py.File(path.parent / steps[-1]["name"]) as file:
        fields = file.get("fields") or file["pointFields"]
        return {
            "times": [step["time"] for step in steps],
            "arrays": {name: listed(fields[name]) for name in fields},
            "points": listed(file["nodeVertex"]),
        }


def read(path):
    if path.name.endswith(".h5.series"):
        return read_native(path)
    opener = {".dat.series": "TecplotReader", ".ply.series": "PLYReader"}
    name = opener.get("".join(path.suffixes[-2:]))
    reader = (
        getattr(simple, name)(FileNames=[str(path)])
        if name
        else simple.OpenDataFile(str(path))
    )
    reader.UpdatePipelineInformation()
    times = numpy.atleast_1d(reader.TimestepValues[:]).tolist()
    for time in times:
        reader.UpdatePipeline(time)
    found = {"times": times, "arrays": {}, "points": []}
    found.update(middles=[], sizes=[])
    for block in blocks(reader.GetClientSideObject().GetOutputDataObject(0)):
        points = vtk_to_numpy(block.GetPoints().GetData()).astype(float)
        found["points"] += listed(points)
        for fields in block.GetCellData(), block.GetPointData():
            for array in map(fields.GetArray, range(fields.GetNumberOfArrays())):
                values = found["arrays"].setdefault(array.GetName(), [])
                values += listed(vtk_to_numpy(array))
        measure = vtkCellSizeFilter()
        measure.SetInputData(block)
        measure.Update()
        sizes = measure.GetOutput().GetCellData()
        found["sizes"] += listed(
            sum(vtk_to_numpy(sizes.GetArray(k)) for k in ("Area", "Volume"))
        )
        for cell in map(block.GetCell, range(block.GetNumberOfCells())):
            ids = {cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())}
            found["middles"] += listed(points[list(ids)].mean(axis=0))
    return found


messages = vtkStringOutputWindow()
vtkOutputWindow.SetInstance(messages)
result = [read(Path(name)) for name in sys.argv[1:]]
if messages.GetOutput():
    sys.exit(messages.GetOutput())
print(json.dumps(result))
