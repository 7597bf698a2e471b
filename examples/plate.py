# A laminar boundary layer on a flat plate, with its skin friction and a velocity profile as tables:
#   make_mesh plate plate.h5 --surface-cells 48 --wall-spacing 2e-4
#   run_zcfd -d cpu -p plate.h5 -c plate.py
#   zcfd_extract section -c plate
#   zcfd_extract line -c plate --from=0.8,0,0.5 --to=0.8,0.02,0.5 --variables V
# Blasius's solution has Cf = 0.664 / sqrt(Re x).

parameters = {
    "equations": "viscous",
    "viscous": {"order": "second", "inviscid flux scheme": "Roe"},
    # With no CFL number, the solver chooses its own.
    "time marching": {"scheme": {"name": "implicit euler"}, "cycles": 200, "convergence": {"residual orders": 6}},
    "IC_1": {
        "pressure": 101325.0,
        "temperature": 288.15,
        "V": {"vector": [1, 0, 0], "mach": 0.2},
        "reynolds no": 1e5,
    },
    "IC_2": {"reference": "IC_1", "static pressure ratio": 1.0},
    # 'ref' picks the mesh's zones by their boundary code, and 'zone' by name or id.
    "BC_1": {"ref": 3, "type": "wall", "kind": "noslip"},
    "BC_2": {"ref": 7, "type": "symmetry"},
    "BC_3": {"ref": 9, "type": "farfield", "condition": "IC_1", "kind": "riemann"},
    "BC_4": {"zone": ["outlet"], "type": "outflow", "kind": "pressure", "condition": "IC_2"},
    "report": {"forces": {"FR_1": {"name": "plate", "zone": ["plate"], "reference pressure": 101325.0}}},
    "write output": {"surface variables": ["cp", "cf"], "volume variables": ["V", "p", "T"]},
}
