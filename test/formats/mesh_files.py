"""Other people's view of our mesh files: h5py and Python itself."""
import json
import runpy
import sys

import h5py
import numpy


def describe(stem):
    zones = runpy.run_path(stem + "_zone.py")
    names = list(zones["zone_name_to_id"])
    with h5py.File(stem + ".h5") as file:
        mesh = file["mesh"]
        return {
            "attributes": {k: v.tolist() for k, v in mesh.attrs.items()},
            "layout": {k: [str(v.dtype), *v.shape] for k, v in mesh.items()},
            "faceCell": mesh["faceCell"][:].tolist(),
            "storedNames": list(file["zoneNames/name"].asstr()),
            "names": [zones["from_id"](i) for i in zones["to_id"](names)],
            "wall": zones["wall"],
        }


def rewrite(source, *targets):
    """Copies a mesh with other shapes, widths and byte orders."""
    variants = [("<i8", "<f8", -1), (">i4", ">f8", None), ("<u2", "<f4", -1)]
    for target, (integer, real, shape) in zip(targets, variants):
        with h5py.File(source) as old, h5py.File(target, "w") as new:
            mesh = new.create_group("mesh")
            for name, value in old["mesh"].attrs.items():
                mesh.attrs[name] = numpy.array([value], integer)
            for name, values in old["mesh"].items():
                kind = real if name == "nodeVertex" else integer
                data = values[:].astype(kind).reshape(shape or values.shape)
                packing = None if shape else "gzip"
                mesh.create_dataset(name, data=data, compression=packing)


action = {"describe": describe, "rewrite": rewrite}[sys.argv[1]]
print(json.dumps(action(*sys.argv[2:])))
