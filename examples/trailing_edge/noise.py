# The noise of a NACA 0012's trailing edge at 70 m/s, in 2D. Give both runs --define speed=35 for another speed.
#   make_mesh aerofoil flow.h5 --scale 0.3048 --surface-cells 192 --yplus 1 --reynolds 1.5e6 --farfield 30
#   run_zcfd -d cpu -p flow.h5 -c flow.py
#   zmesh flow.h5 noise.h5 --frequency 4000 --order 3 --mach 0.25 --distance 0.26 --sponge 0.2 \
#         --refine 0.245 -0.02 0.365 0.02 0.005
#   run_zcfd -d cpu -p noise.h5 -c noise.py
#   zcfd_spectrum noise_P1_OUTPUT/ACOUSTIC_DATA/noise_MP1_mic.dat --start 0.002 --bin-width 100
# For a real wing, add: --2d --microphone-distance 0.25 --distance 1.22 --span 0.457 --correlation-length 0.0035
from typing import Dict, List

from zutil import define

speed = define("speed", 70.0)
edge = 0.3048
step = 5e-7
# The stream goes this many metres: some thirty periods of the loudest sound.
travel = define("travel", 1.5)


def eddies(low: float, blends: List[float]) -> Dict[str, object]:
    """The boundary layer and the wake of one side, for 60 mm either way from the edge."""
    return {
        "frpm spacing": 0.001,
        "frpm cart num mesh cells": [120, 20, 1],
        "frpm domain translate": [edge - 0.06, low, 0],
        "frpm blend sources from side": [0.05, 0.05, *blends, 0, 0],
        # About sqrt(k)/(0.09 omega), in the middle of the layer at the edge.
        "frpm turbulence integral length scale": 0.0035,
        "frpm inverse distance source mapping": False,
    }


parameters = {
    "equations": "dgcaa",
    "dgcaa": {
        "order": 3,
        "rans case name": "flow.py",
        "microphone output frequency": 40,
        # The two sides have eddies of their own.
        "FRPM_1": eddies(0, [0, 0.003]),
        "FRPM_2": eddies(-0.02, [0.003, 0]),
    },
    "sponge layer damping": {"distance": 0.2},
    "time marching": {
        "scheme": {"name": "runge kutta", "stage": "rk third order tvd", "kind": "global timestepping"},
        "unsteady": {"total time": round(travel / speed / step) * step, "time step": step},
    },
    "IC_1": {"pressure": 101325.0, "temperature": 288.15, "V": {"vector": [speed, 0, 0]}},
    "BC_1": {"ref": 3, "type": "wall", "kind": "slip"},
    "BC_2": {"ref": 7, "type": "symmetry"},
    "BC_3": {"ref": 9, "type": "farfield", "condition": "IC_1"},
    "report": {
        "frequency": 1000,
        "monitor": {
            "MR_1": {"name": "above", "point": [edge, 0.25, 0.5], "variables": ["p"]},
            "MR_2": {"name": "below", "point": [edge, -0.25, 0.5], "variables": ["p"]},
        },
    },
    "write output": {"volume variables": ["p", "acousticsource", "meanvelocity", "sponge"]},
}
