/** Says what diverged, where, and what to try. */
import type { Units } from '../config/units.js';
import { upTo } from '../device/device.js';
import type { Fault } from '../discretisation/discretisation.js';
import type { FlowState } from '../fv/finiteVolume.js';
import type { FlowStates } from '../fv/joinedMeshes.js';
import type { StepOutcome } from '../marching/integrator.js';
import { describePatch, facesOf } from '../mesh/localMesh.js';
import { distancesToTriangles, triangulateFaces } from '../mesh/wallDistance.js';
import { writeFailure } from '../output/failure.js';
import { allGatherData, allReduce } from '../parallel/communicator.js';
import { brief, describePoint, type Vector, vectorAt } from '../support/vector.js';
import type { Member } from './member.js';
import type { Step } from './prepareCycle.js';
import type { Simulation } from './simulation.js';

type Failure = Extract<StepOutcome<FlowStates>, { accepted: false }>;

/** Collective. */
export function describeDivergence(simulation: Simulation, step: Step, failure: Failure): string {
  const [{ members, context, checkpointer }, { fault }] = [simulation, failure];
  const suspects = fault
    ? [{ ...fault, weight: Number.MAX_VALUE, reading: describeReading(fault, members[0].scene.units) }]
    : members.map((member, mesh) => ({
        ...largestImbalance(member),
        mesh,
        reading: 'no step would lower the residual, which is largest',
      }));
  const own = suspects.map(({ mesh, cell, weight, reading }) => {
    const { scene } = members[mesh];
    const position = vectorAt(scene.flow.selectCells(Int32Array.of(cell)).read('centre'), 0);
    return { mesh, weight, reading, id: scene.mesh.cellIds[cell], position };
  });
  const worst = allGatherData(context.communicator, own)
    .flat()
    .reduce((a, b) => (b.weight > a.weight ? b : a));
  const { id, position, mesh } = worst;
  const member = members[mesh];
  const { units, settings } = member.scene;
  const faultyCell = fault?.mesh === mesh ? fault.cell : undefined;
  const evidence = settings.safe
    ? ` The failed state is in ${keepEvidence(member, failure.failed[mesh], faultyCell)}.`
    : '';
  const kept =
    checkpointer.lastCycle === undefined
      ? 'This run wrote no checkpoint.'
      : `The checkpoint of cycle ${checkpointer.lastCycle} is kept.`;
  return (
    `the solution diverged in cycle ${step.cycle}: ${worst.reading} in cell ${id}${members.length > 1 ? ` of ${settings.name}` : ''} at ` +
    `${describePoint(units.worldPosition(position))}${nearestZone(member, position)}.\n` +
    `    ${advice(simulation, step)} Check the mesh there (mesh_info) and that zone's condition. ${kept}${evidence}`
  );
}

/** Of mass, for the cell's volume. */
function largestImbalance({ scene: { flow } }: Member): { cell: number; weight: number } {
  let largest = { cell: 0, weight: 0 };
  for (const batch of flow.cellBatches()) {
    const residual = batch.read('residual');
    batch.read('volume').forEach((volume, k) => {
      const weight = Math.abs(residual[k * flow.residualNames.length]) / volume;
      if (weight > largest.weight && weight < Number.MAX_VALUE) largest = { cell: batch.cells[k], weight };
    });
  }
  return largest;
}

function describeReading({ variable, value }: Fault, units: Units): string {
  const [unit, symbol] = {
    density: [units.density, 'kg/m³'] as const,
    pressure: [units.pressure, 'Pa'] as const,
    nuTilde: [units.speed, 'm²/s'] as const,
    k: [units.speed ** 2, 'J/kg'] as const,
    omega: [1 / units.time, '1/s'] as const,
    gamma: [1, ''] as const,
    ReTheta: [1, ''] as const,
  }[variable];
  return `${variable} became ${brief(value * unit)} ${symbol}`;
}

function keepEvidence({ scene, scheme, files }: Member, failed: FlowState, faultyCell?: number): string {
  const { device, mesh } = scheme.place;
  const [rows, { width }] = [device.download(failed, upTo(mesh.cellCount)), failed];
  const solution = scheme.toCells(rows, width);
  const isFailed = new Uint8Array(scene.mesh.cellCount);
  if (faultyCell !== undefined) isFailed[faultyCell] = 1;
  for (let row = 0; row < mesh.cellCount; row++) {
    if (!scheme.findFault(failed, row, row + 1)) continue;
    isFailed[scheme.cellOf(row)] = 1;
    // An element's mean would hide the node that failed.
    solution.set(rows.subarray(width * row, width * (row + 1)), width * scheme.cellOf(row));
  }
  return writeFailure(scene, files.failure, solution, (cell) => isFailed[cell] === 1);
}

/** The planes of a 2D case touch every cell, and so say nothing. */
function nearestZone({ scene: { mesh, communicator }, scheme }: Member, position: Vector): string {
  const own = mesh.patches.map((patch, k) =>
    scheme.problem.plane?.patches[k]
      ? Infinity
      : distancesToTriangles(triangulateFaces(mesh, facesOf([patch])), Float64Array.from(position))[0],
  );
  const distances = allReduce(communicator, 'minimum', own);
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return least < Infinity ? `, ${brief(least)} m from ${describePatch(mesh.patches[distances.indexOf(least)])}` : '';
}

function advice({ joined, integrator, members: [{ scene }] }: Simulation, { time, size, cfl }: Step): string {
  if (!size || scene.settings.marching.implicit) return 'Ever shorter steps did not help.';
  if (cfl) return `Lower 'cfl' from ${brief(cfl.flow)}, ramp it, or set 'first order cycles'.`;
  integrator.evaluate(time);
  const reached = size.kind === 'global' ? size.timeStep / joined.leastUnitStep() : size.cfl.flow;
  return `Shorten 'time step', which made the largest CFL number ${brief(reached)}; about 1 is stable.`;
}
