"""Reads surfaces with VTK, or writes one with it, and prints the outcome in JSON.

Usage: vtk_exchange.py read <file> ...
       vtk_exchange.py write <folder>
"""
import json
import sys
from pathlib import Path

from vtkmodules import vtkIOGeometry, vtkIOLegacy, vtkIOPLY, vtkIOXML
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkMassProperties, vtkTriangleFilter
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter
from vtkmodules.vtkFiltersSources import vtkSphereSource

READERS = {
    ".ply": vtkIOPLY.vtkPLYReader,
    ".stl": vtkIOGeometry.vtkSTLReader,
    ".vtk": vtkIOLegacy.vtkDataSetReader,
    ".vtp": vtkIOXML.vtkXMLPolyDataReader,
    ".vtu": vtkIOXML.vtkXMLUnstructuredGridReader,
}


def after(source, stage):
    stage.SetInputConnection(source.GetOutputPort())
    stage.Update()
    return stage


def describe(source):
    area = after(after(after(source, vtkGeometryFilter()), vtkTriangleFilter()), vtkMassProperties()).GetSurfaceArea()
    data = source.GetOutputDataObject(0)
    arrays = [part.GetArray(k) for part in (data.GetPointData(), data.GetCellData())
              for k in range(part.GetNumberOfArrays())]
    return {
        "points": data.GetNumberOfPoints(),
        "faces": data.GetNumberOfCells(),
        "area": round(area, 5),
        "arrays": {each.GetName(): [each.GetValue(k) for k in range(each.GetNumberOfValues())] for each in arrays},
    }


def read(*paths):
    readers = [READERS[Path(path).suffix]() for path in paths]
    for reader, path in zip(readers, paths):
        reader.SetFileName(path)
    return [describe(reader) for reader in readers]


def write(folder):
    sphere = vtkSphereSource()
    grid = after(sphere, vtkAppendFilter())
    writers = [("ply", vtkIOPLY.vtkPLYWriter(), sphere), ("stl", vtkIOGeometry.vtkSTLWriter(), sphere)]
    for version in 42, 51:
        for kind, source in ("PolyData", sphere), ("UnstructuredGrid", grid):
            writer = getattr(vtkIOLegacy, f"vtk{kind}Writer")()
            writer.SetFileVersion(version)
            writers.append((f"{kind}{version}.vtk", writer, source))
    names = []
    for ending, writer, source in writers:
        for form in "ASCII", "Binary":
            names.append(f"{form}.{ending}")
            getattr(writer, "SetFileTypeTo" + form)()
            writer.SetFileName(str(Path(folder, names[-1])))
            after(source, writer)
    return {"names": names, "sphere": describe(sphere)}


print(json.dumps({"read": read, "write": write}[sys.argv[1]](*sys.argv[2:])))
