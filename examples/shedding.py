# A cylinder at Reynolds number 150 sheds vortices. Open shedding_report.html while it runs, to watch them.
#   make_mesh cylinder cylinder.h5 --surface-cells 72 --wall-spacing 0.03 --farfield 25
#   run_zcfd -d cpu -p cylinder.h5 -c shedding.py --define diameters=30
import math
from typing import Dict, List, Sequence

import zutil

speed = 70.0
crossing = 1 / speed  # The time in which the stream travels one diameter.


def nudged(location: Sequence[float], **others: object) -> Dict[str, List[float]]:
    """A puff across the wake. A symmetric start would take far longer to shed."""
    x, y, _ = location
    return {"velocity": [speed, 0.5 * speed * math.exp(-((x - 1.5) ** 2) - y**2), 0]}


parameters = {
    "equations": "viscous",
    "viscous": {"order": "second", "limiter": "none", "inviscid flux scheme": "Roe"},
    # Dual time stepping: each step is solved by at most 'cycles' implicit cycles.
    "time marching": {
        "scheme": {"name": "implicit euler"},
        "cycles": 10,
        "convergence": {"residual orders": 2},
        "unsteady": {"total time": zutil.define("diameters", 30) * crossing, "time step": 0.15 * crossing},
    },
    "IC_1": {"pressure": 101325.0, "temperature": 288.15, "V": {"vector": [speed, 0, 0]}, "reynolds no": 150},
    "initial": {"func": nudged},
    "BC_1": {"ref": 3, "type": "wall", "kind": "noslip"},
    "BC_2": {"ref": 7, "type": "symmetry"},
    "BC_3": {"ref": 9, "type": "farfield", "condition": "IC_1", "kind": "riemann"},
    "report": {
        "frequency": 1000,  # The end of each step has a row in any case.
        "forces": {"FR_1": {"name": "cylinder", "zone": ["cylinder"]}},
        "monitor": {"MR_1": {"name": "wake", "point": [3, 0, 0.5], "variables": ["V"]}},
    },
    "write output": {"frequency": 25, "volume variables": ["V", "p", "vorticity"], "compute average and rms": True},
}
