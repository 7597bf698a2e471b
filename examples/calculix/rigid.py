# The flow that coupled.py and modal.py share: laminar, at a Reynolds number of 20 on the plate's height.
from typing import Dict

parameters: Dict[str, object] = {
    "equations": "viscous",
    "viscous": {"order": "second", "limiter": "none", "inviscid flux scheme": "Roe"},
    "time marching": {"scheme": {"name": "implicit euler"}, "cycles": 400, "convergence": {"residual orders": 6}},
    "IC_1": {
        "pressure": 101325.0,
        "temperature": 288.15,
        "V": {"vector": [1, 0, 0], "mach": 0.2},
        "reynolds no": 20,
        "reference length": 0.2,
    },
    "BC_1": {"zone": ["plate"], "type": "wall", "kind": "noslip"},
    "BC_2": {"zone": ["floor"], "type": "wall", "kind": "slip"},
    "BC_3": {"zone": ["farfield"], "type": "farfield", "condition": "IC_1", "kind": "riemann"},
    "report": {"frequency": 10, "forces": {"FR_1": {"name": "plate", "zone": ["plate"], "reference area": 0.002}}},
    "write output": {"volume variables": ["V", "p"], "surface variables": ["p", "frictionforce"]},
}

# How the mesh follows the plate.
deformation: Dict[str, object] = {
    "zone": ["plate"],
    "fixed zones": ["floor"],
    "transform type": "rbf multiscale",
    "alpha": 0.5,
}
