# Sod's shock tube: air at two pressures, let go at time zero. ParaView plays the steps in shock_tube.pvd.
#   make_mesh box tube.h5 --cells 200 1 1 --size 1 0.1 0.1
#   run_zcfd -d cpu -p tube.h5 -c shock_tube.py
#   zcfd_extract line -c shock_tube --from=0,0.05,0.05 --to=1,0.05,0.05 --variables p rho V
from typing import Dict, Sequence


def two_chambers(location: Sequence[float], **others: object) -> Dict[str, float]:
    """Is asked about each cell. What it leaves out comes from IC_1."""
    return {} if location[0] < 0.5 else {"pressure": 1e4, "temperature": 240.0}


parameters = {
    "equations": "euler",
    "euler": {"order": "second", "inviscid flux scheme": "HLLC"},
    "time marching": {
        "scheme": {"name": "runge kutta", "stage": "rk third order tvd", "kind": "global timestepping"},
        "unsteady": {"total time": 6e-4, "time step": 2e-6},
    },
    "IC_1": {"pressure": 1e5, "temperature": 300.0, "V": {"vector": [0, 0, 0]}},
    "initial": {"func": two_chambers},
    "BC_1": {"ref": 9, "type": "wall", "kind": "slip"},
    "report": {"frequency": 5, "monitor": {"MR_1": {"name": "gauge", "point": [0.7, 0.05, 0.05], "variables": ["p"]}}},
    "write output": {"frequency": 30, "volume variables": ["V", "p", "rho"]},
}
