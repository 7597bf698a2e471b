# A plate clamped to the floor is bent by the flow. The hooks in genericfsi.py have CalculiX find its shape.
#   python3 make_plate.py
#   su2convert plate.su2 plate.h5 --depth 0.01
#   run_zcfd -d cpu -p plate.h5 -c coupled.py
from typing import Dict

import rigid

fsi: Dict[str, object] = {
    "type": "generic",
    **rigid.deformation,
    "user variables": {"program": "ccx", "deck": "plate.inp", "cycles between solves": 10},
}

parameters: Dict[str, object] = {**rigid.parameters, "fsi": fsi}
