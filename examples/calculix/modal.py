# The plate of coupled.py, as four modes that CalculiX finds once. Make the mesh as that file says, and then:
#   python3 make_modes.py
#   run_zcfd -d cpu -p plate.h5 -c modal.py
from typing import Dict

import rigid

model: Dict[str, object] = {"file format": "json", "file": "modes.json", **rigid.deformation}

parameters: Dict[str, object] = {**rigid.parameters, "modal model": {"MM_1": model}}
