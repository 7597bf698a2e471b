# The mean flow round a NACA 0012 at no incidence, for the noise of its trailing edge. noise.py has the commands.
from zutil import define

chord = 0.3048

parameters = {
    "equations": "rans",
    # The synthetic eddies need k and omega.
    "rans": {"order": "euler_second", "inviscid flux scheme": "Roe", "turbulence": {"model": "sst"}},
    "time marching": {"scheme": {"name": "implicit euler"}, "cycles": 400, "convergence": {"residual orders": 6}},
    "IC_1": {
        "pressure": 101325.0,
        "temperature": 288.15,
        "V": {"vector": [define("speed", 70.0), 0, 0]},
        "viscosity": 1.79e-5,
        "turbulence intensity": 0.1,
        "eddy viscosity ratio": 1,
    },
    "BC_1": {"ref": 3, "type": "wall", "kind": "noslip"},
    "BC_2": {"ref": 7, "type": "symmetry"},
    "BC_3": {"ref": 9, "type": "farfield", "condition": "IC_1", "kind": "riemann"},
    "report": {"forces": {"FR_1": {"name": "aerofoil", "zone": ["aerofoil"], "reference area": chord}}},
    "write output": {"volume variables": ["V", "p", "turbulencekineticenergy", "turbulenceeddyfrequency"]},
}
