# Inviscid flow round a cylinder, with cubic polynomials on only 16 by 10 cells. It should have no drag.
# No sharp edge fixes the circulation, so the start leaves a little, and with it a lift of about 0.04.
#   make_mesh cylinder cylinder.h5 --surface-cells 16 --normal-cells 10 --wall-spacing 0.15 --farfield 30
#   run_zcfd -d cpu -p cylinder.h5 -c high_order.py
parameters = {
    "equations": "dgviscous",
    # Without 'curved zones' the cylinder is a polygon, and the flow would see each corner.
    "dgviscous": {"order": 3, "inviscid flow": True, "inviscid flux scheme": "Roe", "curved zones": ["cylinder"]},
    "time marching": {"scheme": {"name": "implicit euler"}, "cycles": 200, "convergence": {"residual orders": 5}},
    "IC_1": {"pressure": 101325.0, "temperature": 288.15, "V": {"vector": [1, 0, 0], "mach": 0.1}},
    "BC_1": {"ref": 3, "type": "wall", "kind": "slip"},
    "BC_2": {"ref": 7, "type": "symmetry"},
    "BC_3": {"ref": 9, "type": "farfield", "condition": "IC_1", "kind": "riemann"},
    "report": {
        "forces": {"FR_1": {"name": "cylinder", "zone": ["cylinder"]}},
        "monitor": {
            "MR_1": {"name": "top", "point": [0, 0.5, 0.5], "variables": ["cp"]},
            "MR_2": {"name": "bottom", "point": [0, -0.5, 0.5], "variables": ["cp"]},
        },
    },
    "write output": {"volume variables": ["V", "p", "mach", "cellorder"], "surface variables": ["cp"]},
}
