# The first case sets how all the meshes march. override.py has the commands.
from typing import Dict

parameters: Dict[str, object] = {
    "equations": "euler",
    "euler": {"order": "second", "limiter": "none", "inviscid flux scheme": "Roe"},
    "time marching": {"scheme": {"name": "implicit euler"}, "cycles": 100, "convergence": {"residual orders": 6}},
    "IC_1": {"pressure": 101325.0, "temperature": 288.15, "V": {"vector": [1, 0, 0], "mach": 0.2}},
    "report": {"forces": {"FR_1": {"name": "body", "zone": ["aerofoil"]}}},
    "write output": {"volume variables": ["V", "cp"], "surface variables": ["cp"]},
}
