"""Opens a VTK XML file with VTK's own readers and describes it in JSON.

Usage: read_vtk.py <.vtu, .vtp, .vts, .pvtu, .pvtp or .pvd file> [--values]

A .pvd is read at its last step. Sizes are signed volumes, or areas for a
surface. Values that are not finite become null. Any warning is a failure.
"""
import json
import math
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from vtkmodules import vtkIOXML
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import VTK_POLYHEDRON
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

READERS = {
    ".vtu": vtkIOXML.vtkXMLUnstructuredGridReader,
    ".vtp": vtkIOXML.vtkXMLPolyDataReader,
    ".vts": vtkIOXML.vtkXMLStructuredGridReader,
    ".pvtu": vtkIOXML.vtkXMLPUnstructuredGridReader,
    ".pvtp": vtkIOXML.vtkXMLPPolyDataReader,
}


def apply(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def flat(array):
    return [array.GetValue(k) for k in range(array.GetNumberOfValues())]


def finite(values):
    return [value if math.isfinite(value) else None for value in values]


def polyhedron_volume(cell):
    """VTK's own measure is that of the convex hull, and has no sign."""
    origin = cell.GetPoints().GetPoint(0)
    volume = 0
    for index in range(cell.GetNumberOfFaces()):
        points = cell.GetFace(index).GetPoints()
        ring = [
            [p - o for p, o in zip(points.GetPoint(k), origin)]
            for k in range(points.GetNumberOfPoints())
        ]
        c = [sum(values) / len(ring) for values in zip(*ring)]
        for a, b in zip(ring, ring[1:] + ring[:1]):
            volume += sum(
                c[k] * (a[k - 2] * b[k - 1] - a[k - 1] * b[k - 2])
                for k in range(3)
            )
    return volume / 6


def cell_sizes(data, types, measure):
    if not types:
        return []
    sized = apply(vtkCellSizeFilter(), data)
    sizes = flat(sized.GetCellData().GetArray(measure))
    return [
        polyhedron_volume(data.GetCell(k)) if kind == VTK_POLYHEDRON else size
        for k, (kind, size) in enumerate(zip(types, sizes))
    ]


def describe_array(array, with_values):
    values = flat(array)
    known = values and all(map(math.isfinite, values))
    result = {
        "components": array.GetNumberOfComponents(),
        "type": array.GetDataTypeAsString(),
        "range": [min(values), max(values)] if known else None,
    }
    if with_values:
        result["values"] = finite(values)
    return result


def describe(path, with_values):
    if not path.is_file():
        sys.exit(f"{path} is missing")
    if path.suffix == ".pvd":
        steps = list(ElementTree.parse(path).iter("DataSet"))
        files = [path.parent / step.get("file") for step in steps]
        if not files or not all(file.is_file() for file in files):
            sys.exit(f"{path} lists no file, or a missing one")
        times = [float(step.get("timestep")) for step in steps]
        return {**describe(files[-1], with_values), "times": times}

    reader = READERS[path.suffix]()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutput()
    types = [data.GetCellType(k) for k in range(data.GetNumberOfCells())]
    measure = "Area" if path.suffix.endswith("vtp") else "Volume"
    sizes = cell_sizes(data, types, measure)
    fields = data.GetPointData() if path.suffix == ".vts" else data.GetCellData()
    arrays = map(fields.GetArray, range(fields.GetNumberOfArrays()))
    result = {
        "cells": len(types),
        "points": data.GetNumberOfPoints(),
        "bounds": data.GetBounds() if types else None,
        "cellTypes": {
            data.GetCell(types.index(kind)).GetClassName(): count
            for kind, count in Counter(types).items()
        },
        f"min{measure}": min(sizes, default=None),
        f"total{measure}": math.fsum(sizes),
        "arrays": {
            array.GetName(): describe_array(array, with_values)
            for array in arrays
        },
    }
    if with_values:
        centres = apply(vtkCellCenters(), data)
        result["centres"] = [centres.GetPoint(k) for k in range(len(types))]
    return result


def main():
    messages = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(messages)
    (name,) = (word for word in sys.argv[1:] if word != "--values")
    result = describe(Path(name), "--values" in sys.argv)
    if messages.GetOutput():
        sys.exit(messages.GetOutput())
    print(json.dumps(result))


if __name__ == "__main__":
    main()
