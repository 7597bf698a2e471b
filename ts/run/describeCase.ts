/** The lines that open the log: what is being solved, so that a slip shows before the first cycle. */
import type { BoundaryCondition, Case, Disc, HighOrder, Stepping, Turbulence } from '../config/case.js';
import { showValue } from '../config/data.js';
import type { Note } from '../config/findings.js';
import { soundSpeed } from '../config/schema/motions.js';
import { densityOf } from '../config/units.js';
import { describePatch } from '../mesh/localMesh.js';
import { brief, describePoint, norm } from '../support/vector.js';
import type { LoadedMesh } from './loadMesh.js';
import type { ReportedMesh } from './member.js';
import { describeRestart } from './restart.js';

const fluxNames = { hllc: 'HLLC', roe: 'Roe', rusanov: 'Rusanov' };
const limiterNames = { vanAlbada: 'van Albada limiter', barthJespersen: 'Barth-Jespersen limiter', none: 'no limiter' };
const gradientNames = { weighted: 'weighted Green-Gauss', linear: 'Green-Gauss', leastSquares: 'least-squares' };
const stageNames = { 1: 'forward Euler', 4: '4-stage Runge-Kutta', 5: '5-stage Runge-Kutta', tvd: 'TVD Runge-Kutta' };

/** `coarseCells` has those of each mesh that multigrid uses, from the second finest. */
export function describeCase(
  { loaded, scheme, zoneCells, restart }: ReportedMesh,
  coarseCells: readonly number[],
): Note[] {
  const { settings, mesh, context, course } = loaded;
  const { meshPath, device, communicator } = context;
  const carries = (key: string): string =>
    key === course?.path.key && settings.marching.stepping.kind !== 'steady' ? ', moving the mesh' : '';
  return [
    info(
      `Mesh: ${meshPath}, ${mesh.totalCells} cells, ${mesh.totalFaces} faces${scheme.problem.plane ? ', solved in 2D' : ''}`,
    ),
    ...describeZones(loaded),
    ...settings.fluidZones.map(({ key, model }, k) =>
      info(
        `  ${key}: ${model.type === 'disc' ? describeDisc(model) : model.type}, ${zoneCells[k]} cells${carries(key)}`,
      ),
    ),
    ...(settings.overset.isGiven && !scheme.problem.isOverset
      ? [info('mapping: not used, since there is no overset mesh')]
      : []),
    info(`Reference: ${describeReference(settings)}`),
    info(`Equations: ${describeEquations(settings)}`),
    info(`Marching: ${describeMarching(settings)}`),
    ...(settings.marching.multigrid ? [info(describeLevels(settings, [mesh.totalCells, ...coarseCells]))] : []),
    info(`Device: ${device.description}${communicator.size > 1 ? ` on each of ${communicator.size} ranks` : ''}`),
    ...(restart ? describeRestart(restart) : []),
  ];
}

function info(text: string): Note {
  return { level: 'info', text };
}

function describeDisc({ name, rotor: { kind }, isOn }: Disc): string {
  const model = kind === 'turbine' || kind === 'propeller' ? `blade-element ${kind}` : kind;
  return `disc '${name}', ${isOn ? model : 'off'}`;
}

function describeLevels({ equations: { highOrder } }: Case, cells: readonly number[]): string {
  return highOrder ? `Multipoly: orders ${highOrder.order} and 0` : `Multigrid: meshes of ${cells.join(', ')} cells`;
}

/** A zone that no block covers has a note of its own. */
function describeZones({ settings, mesh, conditions, notes }: LoadedMesh): Note[] {
  const covered = mesh.patches.flatMap((patch, k) => {
    const block = settings.boundaries.find(({ boundary }) => boundary === conditions[k]);
    return block ? [info(`${describePatch(patch)}: ${block.key}, ${describeCondition(block.boundary)}`)] : [];
  });
  return [...covered, ...notes].map((note) => (note.level === 'info' ? info(`  ${note.text}`) : note));
}

function describeCondition(condition: BoundaryCondition): string {
  if (condition.type === 'periodic') return `periodic, ${condition.motion.rotation ? 'rotated' : 'linear'}`;
  const kind = 'kind' in condition ? `, ${condition.kind}` : '';
  if (condition.type === 'wall') {
    const traits = [
      condition.motion && 'with a velocity of its own',
      condition.temperature && 'at a fixed temperature',
      condition.roughness && 'rough',
      condition.vibration && 'vibrating',
    ];
    return [condition.type, condition.kind, ...traits].filter((trait) => typeof trait === 'string').join(', ');
  }
  return `${condition.type}${kind}${'condition' in condition ? `, ${condition.condition.key}` : ''}`;
}

function describeReference({ reference, material, equations }: Case): string {
  const { key, pressure, temperature, velocity, viscosity } = reference;
  const speed = norm(velocity);
  const mach = speed / soundSpeed(material, temperature);
  const state = `${key}, ${brief(pressure)} Pa, ${brief(temperature)} K, ${describePoint(velocity)} m/s, Mach ${brief(mach)}`;
  if (equations.set === 'euler' || !viscosity) return state;
  return `${state}, Reynolds number ${brief((densityOf(reference, material) * speed) / viscosity)} per metre`;
}

function describeEquations({
  equations: {
    set,
    order,
    flux,
    limiter,
    gradients,
    turbulence,
    lowMach,
    subgrid,
    lowDissipation,
    highOrder,
    acoustics,
  },
}: Case): string {
  if (acoustics)
    return acoustics.propagates ? `acoustic (APE-4), ${describePolynomials(highOrder!, false)}` : 'FRPM only';
  const accuracy = highOrder
    ? describePolynomials(highOrder, set !== 'euler')
    : `${order === 1 ? 'first order' : `second order, ${limiterNames[limiter]}`}, ${gradientNames[gradients]} gradients`;
  const model = turbulence
    ? ` (${describeModel(turbulence)}${highOrder ? '' : `, convected at ${turbulence.order === 1 ? 'first' : 'second'} order`})`
    : set === 'les'
      ? ` (${subgrid ? 'WALE' : 'implicit'})`
      : '';
  const eased = lowDissipation
    ? ` with low dissipation (sensor ${(lowDissipation.sensor ?? 'none').toUpperCase()}, at least ${lowDissipation.least})`
    : '';
  return `${set}${model}, ${lowMach ? 'preconditioned ' : ''}${fluxNames[flux]} flux${eased}, ${accuracy}`;
}

function describePolynomials({ order, bias, penalty, shocks, curvedZones }: HighOrder, isViscous: boolean): string {
  const parts = [
    `discontinuous Galerkin of order ${order}`,
    (isViscous || shocks) && `LDG diffusion (upwind ${bias}, c11 ${penalty})`,
    shocks && `shock sensing on ${shocks.variable} (k ${shocks.width}, viscosity scale ${shocks.viscosityScale})`,
    curvedZones.length > 0 && `curved zones [${curvedZones.map((zone) => showValue(zone)).join(', ')}]`,
  ];
  return parts.filter((part) => typeof part === 'string').join(', ');
}

function describeModel({ model, rotation, quadraticStress, hybrid, transition }: Turbulence): string {
  const correction = { none: '', simple: ' with the rotation correction', full: ' with the full rotation correction' }[
    rotation
  ];
  return `${model}${transition ? '-transition' : ''}${hybrid ? ` ${hybrid.kind.toUpperCase()}` : ''}${correction}${quadraticStress ? ', QCR' : ''}`;
}

function describeMarching({ marching: { stages, stepping, implicit, cfl, convergence } }: Case): string {
  const atMost = convergence ? 'at most ' : '';
  const steps =
    stepping.kind === 'steady'
      ? `${atMost}${stepping.cycles} cycles with ${stepping.uniform ? 'the least' : 'local'} time step${stepping.uniform ? '' : 's'}`
      : `${stepping.steps} steps of ${brief(stepping.timeStep)} s${stepping.kind === 'dual' ? describeDual(stepping, atMost) : ''}${stepping.start > 0 ? `, after ${atMost}${stepping.start} steady cycles` : ''}`;
  return `${implicit ? 'implicit Newton-Krylov' : stageNames[stages]}, ${steps}${cfl.auto ? ', automatic CFL number' : ''}`;
}

function describeDual({ order, cycles }: Extract<Stepping, { kind: 'dual' }>, atMost: string): string {
  return ` by dual time stepping of order ${order}, with ${atMost}${cycles} cycles in each`;
}
