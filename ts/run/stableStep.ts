/** Refuses a global time step that explicit stages cannot take. */
import { allGatherData } from '../parallel/communicator.js';
import { InputError } from '../support/errors.js';
import { brief, describePoint, vectorAt } from '../support/vector.js';
import type { Simulation } from './simulation.js';

/** The largest stable CFL number of each scheme at either order in space, by Fourier analysis on a line of cells. */
const stableCfl = { 1: 1, 4: 1.5, 5: 3.1, tvd: 1.65 };

/** Collective, after a residual. `timeStep` is in seconds. */
export function checkStableStep({ scene, scheme, context }: Simulation, timeStep: number): void {
  const { settings, units, mesh, flow, communicator } = scene;
  const [unitStep, stable] = [scheme.leastUnitStep() * units.time, stableCfl[settings.marching.stages]];
  if (timeStep <= stable * unitStep)
    return context.link.note(
      'info',
      `The time step makes the largest CFL number ${brief(timeStep / unitStep)} at the start`,
    );
  const own = scheme.slowestCell();
  const centre = units.worldPosition(vectorAt(flow.selectCells(Int32Array.of(own.cell)).read('centre'), 0));
  const worst = allGatherData(communicator, { ...own, id: mesh.cellIds[own.cell], centre }).reduce((a, b) =>
    b.unitStep < a.unitStep ? b : a,
  );
  throw new InputError({
    file: settings.source,
    where: 'time marching > unsteady > time step',
    message: `${brief(timeStep)} s is above the stable limit of ${brief(stable * unitStep)} s (a CFL number of ${stable}), which cell ${worst.id} at ${describePoint(worst.centre)} sets`,
    remedy: "Take about half of the limit, or leave out 'kind' and give 'cycles', for dual time stepping.",
  });
}
