"""Couples a steady flow to CalculiX: the fluid's forces go to a static step, whose displacements move the mesh."""
import math
from typing import Any, List, Sequence

import calculix
from zcfd.solvers.utils.RuntimeLoader import create_generic_fsi
from zcfd.utils import config

settings = config.parameters["fsi"]["user variables"]


def rows(flat: Sequence[float]) -> List[Sequence[float]]:
    return [flat[k:k + 3] for k in range(0, len(flat), 3)]


def post_init(solver: Any) -> None:
    """Pairs each wetted node with the deck's node at the same place."""
    calculix.find_program(settings["program"])
    parameters = solver.parameters
    solver.fsi = create_generic_fsi(solver.solverlib, parameters["case name"], parameters["mesh name"], parameters)
    nodes = calculix.read_nodes(settings["deck"])
    solver.labels = []
    # A restart finds the surface already deformed.
    for point, shift in zip(rows(solver.fsi.get_fsi_nodes()), rows(solver.fsi.get_displacements())):
        place = [now - moved for now, moved in zip(point, shift)]
        label = min(nodes, key=lambda each: math.dist(nodes[each], place))
        if math.dist(nodes[label], place) > 1e-6:
            raise ValueError(f"{settings['deck']} has no node at {place}")
        solver.labels.append(label)


def post_advance(solver: Any) -> None:
    """The run ends when the flow has converged and the shape that it then gives is the one that it has."""
    if not solver.flow_converged and solver.total_cycles % settings["cycles between solves"] != 0:
        return
    step = ["*STATIC", "*CLOAD"]
    for label, force in zip(solver.labels, rows(solver.fsi.get_node_forces())):
        step += [f"{label}, {axis}, {part:.10e}" for axis, part in enumerate(force, 1)]
    results = calculix.run_step(settings["program"], settings["deck"], "bending", step)
    moved = calculix.read_displacements(results)[-1]
    shifts = [moved[label] for label in solver.labels]
    solver.fsi.deform_mesh(solver.mesh[0], shifts)
    config.logger.info("CalculiX: the largest deflection is %.6g m", max(math.hypot(*shift) for shift in shifts))


generic_fsi_coupling = {"post init hook": post_init, "post advance hook": post_advance}
