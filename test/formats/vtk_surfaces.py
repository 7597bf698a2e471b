"""Writes one small data set with VTK, in every encoding, and prints the files' names in JSON.

Usage: vtk_surfaces.py <folder>
"""
import itertools
import json
import sys
from pathlib import Path

from vtkmodules import vtkCommonCore as core, vtkCommonDataModel as model, vtkIOXML
from vtkmodules.vtkFiltersSources import vtkSphereSource

POINTS = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0), (0, 2, 0), (1, 2, 0.5), (1e6 + 0.1, 0, 1)]
CELLS = [
    (model.VTK_VERTEX, [6]),
    (model.VTK_LINE, [0, 6]),
    (model.VTK_QUAD, [0, 1, 3, 2]),
    (model.VTK_POLYGON, [0, 1, 3, 5, 4]),
    (model.VTK_TRIANGLE_STRIP, [2, 3, 4, 5]),
]
GRID_CELLS = [(model.VTK_TETRA, [0, 1, 2, 6]), (model.VTK_PIXEL, [0, 1, 2, 3])]
EXTREMES = {
    "Bit": 1, "SignedChar": -128, "UnsignedChar": 255, "Short": -2**15, "UnsignedShort": 2**16 - 1, "Int": -2**31,
    "UnsignedInt": 2**32 - 1, "LongLong": -2**52, "UnsignedLongLong": 2**63, "Float": -0.375, "Double": 0.1,
}


def array(kind, name, values, components=1):
    made = getattr(core, f"vtk{kind}Array")()
    made.SetName(name)
    made.SetNumberOfComponents(components)
    for value in values:
        made.InsertNextValue(value)
    return made


def fill(data, cells):
    points = core.vtkPoints()
    points.SetData(array("Double", "Points", itertools.chain(*POINTS), 3))
    data.SetPoints(points)
    data.Allocate(len(cells))
    for kind, nodes in cells:
        data.InsertNextCell(kind, len(nodes), nodes)
    for kind, extreme in EXTREMES.items():
        data.GetPointData().AddArray(array(kind, kind, [0, 1, extreme, 0, 0, 1, 1]))
    data.GetPointData().AddArray(array("String", "words", "abcdefg"))
    data.GetCellData().AddArray(array("Double", "ρ u", range(2 * len(cells)), 2))
    return data


def write(writer, name, **settings):
    for setting, value in settings.items():
        getattr(writer, "Set" + setting)(value)
    writer.SetFileName(str(Path(sys.argv[1], name)))
    assert writer.Write()
    return name


def encodings():
    kinds = {
        "vtp": (vtkIOXML.vtkXMLPolyDataWriter, fill(model.vtkPolyData(), CELLS)),
        "vtu": (vtkIOXML.vtkXMLUnstructuredGridWriter, fill(model.vtkUnstructuredGrid(), CELLS + GRID_CELLS)),
    }
    modes = {"ascii": (0, 0), "inline": (1, 0), "raw": (2, 0), "base64": (2, 1)}
    for ending, mode, zlib, header, order in itertools.product(kinds, modes, (0, 1), (32, 64), (0, 1)):
        writer, data = kinds[ending]
        yield write(writer(), f"{mode}-{zlib}-{header}-{order}.{ending}", InputData=data, DataMode=modes[mode][0],
                    EncodeAppendedData=modes[mode][1], CompressorType=zlib, HeaderType=header, ByteOrder=order,
                    BlockSize=56)


def sphere(name, **settings):
    source = vtkSphereSource()
    write(vtkIOXML.vtkXMLPolyDataWriter(), name, InputConnection=source.GetOutputPort(), **settings)


sphere("whole.vtp")
sphere("pieces.vtp", NumberOfPieces=3)
sphere("lz4.vtp", CompressorType=2)
sphere("lzma.vtp", CompressorType=3)
print(json.dumps(list(encodings())))
