"""Lists a checkpoint's attributes and datasets in JSON, as h5py sees them."""
import json
import sys

import h5py


def describe(value):
    return [str(value.dtype), value.shape, value[()].ravel()[:5].tolist()]


with h5py.File(sys.argv[1], "r") as file:
    run = file["run"]
    found = {name: describe(v) for name, v in {**run.attrs, **run}.items()}
    found["formatVersion"] = int(file["zcfd_ts"].attrs["formatVersion"])
print(json.dumps(found))
