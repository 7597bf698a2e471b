"""Copies a mesh to behind 4.5 GB of nothing, which takes no room on the disk."""

import json
import sys

import h5py

with h5py.File(sys.argv[1]) as source, h5py.File(sys.argv[2], "w") as padded:
    padded.create_dataset("padding", (4_500_000_000,), "u1")[-1] = 1
    mesh = padded.create_group("mesh")
    mesh.attrs.update(source["mesh"].attrs)
    for name, dataset in source["mesh"].items():
        # Flat, and in 64 bits, as some converters write them.
        mesh[name] = dataset[...].ravel().astype("f8" if name == "nodeVertex" else "i8")
    print(json.dumps(mesh["faceNodes"].id.get_offset()))
