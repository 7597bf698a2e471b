"""The fields of `<case>_results.h5`, in the order of the mesh file's cells."""
import json
import os
from typing import Any, Dict

import numpy as np

from .face_mesh import FaceMesh, integers, join_signature, number

_ENDING = "_results.h5"


def find_mesh(path: str) -> str:
    """From the status file of the run that wrote the checkpoint."""
    status_path = path[: -len(_ENDING)] + "_status.txt"
    if path.endswith(_ENDING) and os.path.isfile(status_path):
        with open(status_path, encoding="utf-8") as file:
            status = json.load(file)
        for name in (status.get("recipe", {}).get("mesh"), status.get("mesh"), status.get("problem")):
            for ending in (".h5", ""):
                if name and os.path.isfile(mesh := os.path.join(os.path.dirname(path), name + ending)):
                    return str(mesh)
    raise ValueError("no status file beside it leads to its mesh. Open the mesh, and choose this as its Results File.")


def read_fields(file: Any, mesh: FaceMesh) -> Dict[str, Any]:
    """In SI units. A file without its scales, as zCFD's own, gives only its columns: `var_1`, `var_2` and so on."""
    if "run" not in file:
        raise ValueError(f"{file.filename} is not a checkpoint: it has no group '/run'")
    run, own = file["run"], file.get("zcfd_ts")
    rows = run["solution"][()]
    if len(rows) != mesh.cell_count or (own and number(own, "meshSignature") != join_signature(mesh)):
        raise ValueError(f"{file.filename} is of another mesh, with {len(rows)} cells to this one's {mesh.cell_count}")
    if "globalToLocalIndex" in run:
        rows = rows[integers(run, "globalToLocalIndex")]
    if not own or "gamma" not in own.attrs:
        return {f"var_{place + 1}": values for place, values in enumerate(rows.T)}
    density_scale, pressure_scale, gamma = (number(own, name) for name in ("densityScale", "pressureScale", "gamma"))
    speed = np.sqrt(pressure_scale / density_scale)
    per_mass = rows / rows[:, :1]
    density, velocity = rows[:, 0] * density_scale, per_mass[:, 1:4] * speed
    speed_squared = (velocity**2).sum(axis=1)
    pressure = (gamma - 1) * (rows[:, 4] * pressure_scale - 0.5 * density * speed_squared)
    fields = {
        "rho": density,
        "V": velocity,
        "p": pressure,
        "T": pressure / (density * number(own, "gasConstant")),
        "mach": np.sqrt(speed_squared * density / (gamma * pressure)),
    }
    sst = {"turbulencekineticenergy": speed**2, "turbulenceeddyfrequency": speed}
    units = {"nuTilde": speed} if number(run, "TurbModelSANEG") else {**sst, "intermittency": 1, "onsetreynolds": 1}
    fields.update({name: values * unit for (name, unit), values in zip(units.items(), per_mass[:, 5:].T)})
    return fields
