"""Writes the plate's lowest modes to modes.json. CalculiX scales them to unit modal mass."""
import json

import calculix

results = calculix.run_step("ccx", "plate.inp", "modes", ["*FREQUENCY", "4"])
nodes = calculix.read_nodes("plate.inp")
modes = [
    {"frequency": frequency, "shape": [shape[label] for label in nodes]}
    for frequency, shape in zip(calculix.read_frequencies(results), calculix.read_displacements(results))
]
with open("modes.json", "w") as file:
    json.dump({"points": list(nodes.values()), "modes": modes}, file)
