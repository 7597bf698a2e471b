# An aerofoil and its flap, each on a mesh of its own. The aerofoil's reaches the far field, so it is the background.
#   make_mesh aerofoil wing.h5 --surface-cells 160 --wall-spacing 0.003 --farfield 50
#   make_mesh aerofoil flap.h5 --surface-cells 96 --wall-spacing 0.006 --farfield 1
#   run_zcfd -d cpu -f override.py
override = {"problem_case_pair": [("wing.h5", "wing.py"), ("flap.h5", "flap.py")]}
