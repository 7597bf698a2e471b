# The first four turbines of a row at Horns Rev, in a west wind of 8 m/s.
#   make_mesh terrain sea.h5 --layout layout.txt --diameter 80 --hub-height 70
#   run_zcfd -p sea -c row
#   python3 -c "import zutil.farm; zutil.farm.write_windfarmer_data('row')"
import zutil
from zutil import ABL, farm

direction, speed = 270.0, 8.0
# It gives the measured turbulence intensity, 5.6 % at the hubs.
roughness = 1.3e-3

farm.create_trbx_zcfd_input(
    "row",
    wind_direction=direction,
    reference_wind_speed=speed,
    model="simple",
    # Nearer than this, a rotor slows the wind at which its curves are read.
    reference_point_offset=2.0,
    update_frequency=1,
    report_frequency=1,
    turbine_files=[["layout.txt", "v80.trbx"]],
)

parameters = {
    "equations": "rans",
    # SST's limit on the eddy viscosity is meant for wall layers. In the atmosphere it keeps wakes from mixing.
    "rans": {"order": "second", "precondition": True, "turbulence": {"model": "sst", "limit mut": False}},
    "time marching": {
        "scheme": {"name": "implicit euler"},
        "cycles": 200,
        "convergence": {"report": [f"T{n}_power" for n in range(1, 5)], "tolerance": 0.005, "window": 8},
    },
    "IC_1": {
        "pressure": 101325.0,
        "temperature": 288.15,
        "V": {"vector": zutil.vector_from_wind_dir(direction, speed)},
        "viscosity": 1.79e-5,
        "profile": {
            "abl": {"roughness length": roughness, "friction velocity": ABL.friction_velocity(speed, 70.0, roughness)}
        },
    },
    "BC_1": {"ref": 3, "type": "wall", "kind": "wallfunction", "roughness": {"type": "length", "scalar": roughness}},
    "BC_2": {"ref": 9, "type": "farfield", "kind": "riemann", "condition": "IC_1"},
    "write output": {"volume variables": ["V", "ti"]},
}

zones, probes = zutil.get_zone_info("row_zones"), zutil.get_zone_info("row_probes")
assert zones and probes
parameters.update(zones.turb_zone)
parameters.update(probes.turb_probe)
