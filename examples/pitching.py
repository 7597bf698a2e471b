# A NACA 0012 pitches about its quarter chord at Mach 0.755, and a shock passes from side to side (AGARD's case CT5).
#   make_mesh aerofoil naca0012.h5 --surface-cells 96 --wall-spacing 0.01 --farfield 30
#   run_zcfd -d cpu -p naca0012.h5 -c pitching.py
import math
from typing import List

mach = 0.755
omega = 2 * 0.0814 * mach * math.sqrt(1.4 * 287.0 * 288.15)
period = 2 * math.pi / omega


def pitch(x: float, y: float, z: float, time: float) -> List[float]:
    """Because it takes 'time', it is called at every step."""
    nose_up = math.radians(0.016 + 2.51 * math.sin(omega * time))
    cos, sin = math.cos(nose_up), math.sin(nose_up)
    return [0.25 + cos * (x - 0.25) + sin * y, cos * y - sin * (x - 0.25), z]


parameters = {
    "equations": "euler",
    "euler": {"order": "second"},
    "time marching": {
        "scheme": {"name": "implicit euler"},
        "cycles": 30,
        "convergence": {"residual orders": 2},
        # 'start' gives steady cycles before the motion begins.
        "unsteady": {"total time": 1.5 * period, "time step": period / 32, "start": 50},
    },
    "IC_1": {"pressure": 101325.0, "temperature": 288.15, "V": {"vector": [1, 0, 0], "mach": mach}},
    "BC_1": {"ref": 3, "type": "wall", "kind": "slip"},
    "BC_2": {"ref": 7, "type": "symmetry"},
    "BC_3": {"ref": 9, "type": "farfield", "condition": "IC_1", "kind": "riemann"},
    "TR_1": {"type": "rbf multiscale", "zone": ["aerofoil"], "func": pitch, "alpha": 10.0},
    "report": {
        "frequency": 1000,
        "forces": {"FR_1": {"name": "aerofoil", "zone": ["aerofoil"], "reference point": [0.25, 0, 0]}},
    },
    "write output": {"frequency": 4, "volume variables": ["V", "p", "mach"]},
}
