"""Writes a TAU grid of all four cell shapes with the netCDF library, in each container, and prints the files' names.

Usage: write_tau.py <folder> <JSON of points, cells, faces and markers>
"""
import json
import sys
from pathlib import Path

import netCDF4

CELLS = {4: "tetraeders", 5: "pyramids", 6: "prisms", 8: "hexaeders"}
FACES = {3: "surfacetriangles", 4: "surfacequadrilaterals"}
FORMS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]

grid = json.loads(sys.argv[2])
for form in FORMS:
    with netCDF4.Dataset(Path(sys.argv[1], form + ".grid"), "w", format=form) as file:
        file.type = "Primary Grid: Tau Format"
        file.marker_2 = "outlet"
        file.createDimension("no_of_points", len(grid["points"]))
        for axis, values in zip("xyz", zip(*grid["points"])):
            file.createVariable(f"points_{axis}c", "f8", ["no_of_points"])[:] = values
        for names, elements in (CELLS, grid["cells"]), (FACES, grid["faces"]):
            for size, name in names.items():
                rows = [nodes for nodes in elements if len(nodes) == size]
                shape = [file.createDimension("no_of_" + name, len(rows)), file.createDimension("per_" + name, size)]
                file.createVariable("points_of_" + name, "i4", shape)[:] = rows
        shape = [file.createDimension("no_of_surfaceelements", len(grid["markers"]))]
        file.createVariable("boundarymarker_of_surfaces", "i4", shape)[:] = grid["markers"]
print(json.dumps([form + ".grid" for form in FORMS]))
