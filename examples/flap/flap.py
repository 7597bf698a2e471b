# The wing's case, on a mesh that is shrunk, turned down and put under the trailing edge.
import math
from typing import Dict

import wing

chord, angle = 0.3, math.radians(12)
cos, sin = chord * math.cos(angle), chord * math.sin(angle)

parameters: Dict[str, object] = {
    **wing.parameters,
    "mesh transform matrix": [[cos, sin, 0, 0.96], [-sin, cos, 0, -0.06], [0, 0, 1, 0], [0, 0, 0, 1]],
    "BC_1": {"zone": ["farfield"], "type": "overset"},
}
