"""Opens files in ParaView, and describes each block. Takes a JSON object of the reader's properties, by name.

A further argument is the port of a local pvserver to work through.
"""
import json
import sys

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkIdList

#: Larger blocks give only their totals.
MOST_LISTED = 2000


def face_moments(points, face):
    """The area vector, and the volume of the cone from the origin."""
    corners = points[face]
    area = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0) / 2
    return np.linalg.norm(area), corners.mean(axis=0) @ area / 3


def size(data, points, cell):
    """A face's area; or a cell's volume by Gauss's theorem, which needs every face to point outwards."""
    ids = vtkIdList()
    is_surface = data.IsA("vtkPolyData")
    (data.GetCellPoints if is_surface else data.GetFaceStream)(cell, ids)
    stream = [ids.GetId(k) for k in range(ids.GetNumberOfIds())]
    if is_surface:
        return face_moments(points, stream)[0]
    volume, at = 0, 1
    for _ in range(stream[0]):
        volume += face_moments(points, stream[at + 1:at + 1 + stream[at]])[1]
        at += 1 + stream[at]
    return volume


def arrays(attributes):
    found = (attributes.GetArray(k) for k in range(attributes.GetNumberOfArrays()))
    return {array.GetName(): np.nan_to_num(vtk_to_numpy(array)).ravel().tolist() for array in found}


def describe(data):
    if data.IsA("vtkMultiBlockDataSet"):
        places = range(data.GetNumberOfBlocks())
        return {data.GetMetaData(k).Get(data.NAME()): describe(data.GetBlock(k)) for k in places}
    count = data.GetNumberOfCells()
    if count > MOST_LISTED:
        return {"cells": count, "bounds": data.GetBounds()}
    points = vtk_to_numpy(data.GetPoints().GetData())
    sizes = [size(data, points, cell) for cell in range(count)]
    return {"cells": count, "sizes": sizes, **arrays(data.GetCellData()), "atPoints": arrays(data.GetPointData())}


def open_file(FileName, time=None, **properties):
    reader = simple.OpenDataFile(FileName, **properties)
    reader.UpdatePipeline(time)
    if reader.GetDataInformation().GetNumberOfCells() == 0:
        return None
    times = np.ravel(reader.TimestepValues).tolist()
    return {"times": times, **describe(servermanager.Fetch(reader))}


if len(sys.argv) > 2:
    simple.Connect("localhost", int(sys.argv[2]))
print(json.dumps({name: open_file(**request) for name, request in json.loads(sys.argv[1]).items()}))
