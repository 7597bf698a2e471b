/** Says what diverged, where, and what to try. */
import type { Fault } from '../discretisation/discretisation.js';
import { describePatch, facesOf } from '../mesh/localMesh.js';
import { distancesToTriangles, triangulateFaces } from '../mesh/wallDistance.js';
import { allGather, allReduce } from '../parallel/communicator.js';
import { brief, describePoint, type Vector, vectorAt } from '../support/vector.js';
import type { Step } from './march.js';
import type { Simulation } from './simulation.js';

/** Collective. `fault` is present on the ranks that hold one. */
export function describeDivergence(simulation: Simulation, cycle: number, step: Step, fault?: Fault): string {
  const { scene, checkpointer } = simulation;
  const { communicator, mesh, flow, units } = scene;
  const centre = fault ? flow.selectCells(Int32Array.of(fault.cell)).read('centre') : [];
  const own = fault ? [...centre, mesh.cellIds[fault.cell], fault.value, Number(fault.variable === 'density')] : [];
  const found = allGather(communicator, Float64Array.from(own)).find((part) => part.length > 0)!;
  const position = vectorAt(found, 0);
  const [id, value, isDensity] = found.subarray(3);

  const reading = isDensity
    ? `density became ${brief(value * units.density)} kg/m³`
    : `pressure became ${brief(value * units.pressure)} Pa`;
  const kept =
    checkpointer.lastCycle === undefined
      ? 'This run wrote no checkpoint.'
      : `The checkpoint of cycle ${checkpointer.lastCycle} is kept.`;
  return (
    `the solution diverged in cycle ${cycle}: ${reading} in cell ${id} at ` +
    `${describePoint(units.worldPosition(position))}${nearestZone(simulation, position)}.\n` +
    `    ${advice(simulation, step)} Check the mesh there (mesh_info) and that zone's condition. ${kept}`
  );
}

/** The planes of a 2D case touch every cell, and so say nothing. */
function nearestZone({ scene: { mesh, communicator }, scheme }: Simulation, position: Vector): string {
  const own = mesh.patches.map((patch, k) =>
    scheme.problem.plane?.patches[k]
      ? Infinity
      : distancesToTriangles(triangulateFaces(mesh, facesOf([patch])), Float64Array.from(position))[0],
  );
  const distances = allReduce(communicator, 'minimum', own);
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return least < Infinity ? `, ${brief(least)} m from ${describePatch(mesh.patches[distances.indexOf(least)])}` : '';
}

function advice({ scheme, integrator }: Simulation, { time, size, cfl }: Step): string {
  if (cfl) return `Lower 'cfl' from ${brief(cfl.flow)}, ramp it, or set 'first order cycles'.`;
  integrator.evaluate(time);
  const reached = size.kind === 'global' ? size.timeStep / scheme.leastUnitStep() : size.cfl;
  return `Shorten 'time step', which made the largest CFL number ${brief(reached)}; about 1 is stable.`;
}
