/** Refuses a global time step that explicit stages cannot take. */
import type { Case } from '../config/case.js';
import { shockWeight } from '../dg/stability.js';
import { stableCfl } from '../marching/stability.js';
import { type Clock, timeOrigin } from '../output/observer.js';
import { allGatherData } from '../parallel/communicator.js';
import { InputError } from '../support/errors.js';
import { brief, describePoint, vectorAt } from '../support/vector.js';
import { frozenCfl } from './flowProblem.js';
import type { Member } from './member.js';
import type { Simulation } from './simulation.js';

/** Above `safe` a run may fail, and above `most` it must. One stage is never safe at second order, of which the case warns. */
function limitsOf(settings: Case): Record<'safe' | 'most', number> {
  const [{ stages }, { order, limiter, lowDissipation, highOrder }] = [settings.marching, settings.equations];
  if (highOrder?.order) {
    // A shock may yet come to any cell. The steps of other shapes than hexahedra are judged with a wide margin.
    const smeared = 1 + shockWeight(highOrder) * (frozenCfl(settings) ?? 1);
    return { safe: Number((stableCfl(stages) / smeared).toFixed(2)), most: 2.5 * stableCfl(stages) };
  }
  const kappa = order === 1 || highOrder || stages === 1 ? undefined : limiter === 'barthJespersen' ? 0 : 1 / 3;
  const upwind = stableCfl(stages, kappa);
  if (!lowDissipation || kappa === undefined) return { safe: upwind, most: upwind };
  // The CFL number adds up three directions, which undamped sound adds as a vector.
  const central = stableCfl(stages, kappa, lowDissipation.least);
  return { safe: Math.min(upwind, central), most: Math.sqrt(3) * central };
}

/** Collective, after a residual. `timeStep` is in seconds. Steady cycles will move the limit, so a check that `isEarly` only warns. */
export function checkStableStep({ members, start }: Simulation, timeStep: number, isEarly: boolean): void {
  for (const member of members) checkMesh(member, start, timeStep, isEarly);
}

function checkMesh({ scene, scheme, context }: Member, start: Clock, timeStep: number, isEarly: boolean): void {
  const { settings, units, mesh, flow, communicator } = scene;
  const [unitStep, { safe, most }] = [scheme.leastUnitStep() * units.time, limitsOf(settings)];
  if (isEarly && timeStep <= most * unitStep) return;
  if (timeStep <= safe * unitStep)
    return context.link.note(
      'info',
      `The time step makes the largest CFL number ${brief(timeStep / unitStep)} at the start`,
    );
  const own = scheme.slowestCell();
  const centre = units.worldPosition(vectorAt(flow.selectCells(Int32Array.of(own.cell)).read('centre'), 0));
  const worst = allGatherData(communicator, { ...own, id: mesh.cellIds[own.cell], centre }).reduce((a, b) =>
    b.unitStep < a.unitStep ? b : a,
  );
  const problem = {
    file: settings.source,
    where: 'time marching > unsteady > time step',
    message: `${brief(timeStep)} s is above the stable limit of ${brief(safe * unitStep)} s (a CFL number of ${safe}), which cell ${worst.id} at ${describePoint(worst.centre)} sets`,
    remedy: settings.equations.acoustics
      ? 'Take a little less than the limit, or enlarge the smallest cells.'
      : "Take about half of the limit, or leave out 'kind' and give 'cycles', for dual time stepping.",
  };
  if (isEarly)
    return context.link.note(
      'warning',
      `${problem.where}: ${problem.message}, so it may be refused after the steady cycles.`,
    );
  // A run that has come so far with this step would not have been stopped either.
  const goesOn = start.realTimeStep > 0 && timeOrigin(start, timeStep) === 0;
  if (timeStep > most * unitStep && !goesOn) throw new InputError(problem);
  context.link.note('warning', `${problem.where}: ${problem.message}, so the run may diverge.`);
}
