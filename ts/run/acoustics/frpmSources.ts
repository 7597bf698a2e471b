/** Sets up an FRPM domain, and says what it will do. Every rank that needs one computes it whole, and alike. */
import type { MeanTurbulence } from '../../acoustics/frpm/eddyField.js';
import type { FrpmGrid } from '../../acoustics/frpm/grid.js';
import { FrpmSource } from '../../acoustics/frpm/source.js';
import { SyntheticTurbulence } from '../../acoustics/frpm/turbulence.js';
import type { FrpmDomain } from '../../config/case.js';
import { allReduce } from '../../parallel/communicator.js';
import { brief, byAxis, describePoint, norm, type Vector, vectorAt } from '../../support/vector.js';
import type { Donor } from '../interpolation/donor.js';
import { refusal, surveyDomain } from './frpmGrid.js';
import { nodesWhere, type SoundMesh } from './soundMesh.js';

/** In cells, for each update. */
const usualMove = 0.5;

/** Collective. Rank 0 always has it, for its files and the checkpoint. */
export function buildFrpm(mesh: SoundMesh, domain: FrpmDomain, number: number, rans?: Donor): FrpmSource | undefined {
  const [{ scheme, timeStep }, { units, communicator, note }] = [mesh, mesh.site];
  const { grid, stretches, mean } = surveyDomain(mesh, domain, domain.isMapped ? rans : undefined);
  const { speed, energy } = findPeaks(mesh, domain, grid, mean);
  const stepsPerCell = domain.spacing / (speed * units.speed * timeStep);
  const period = domain.period ?? Math.max(Math.floor(speed > 0 ? usualMove * stepsPerCell : 1), 1);
  const peaks = `up to ${brief(speed * units.speed)} m/s and k ${brief(energy * units.speed ** 2)} J/kg`;
  const cells = grid.liveAxes.map((axis) => grid.plan.cells[axis] + (grid.plan.wraps[axis] ? ' (periodic)' : ''));
  note('info', `${domain.key}: ${cells.join(' × ')} cells, ${peaks}, updated every ${period} steps`);
  if (speed === 0 || energy === 0)
    note('warning', `${domain.where}: it has no ${speed ? 'turbulence' : 'flow'}, and so makes no sound.`);
  if (period > 1.01 * stepsPerCell)
    note(
      'warning',
      `${domain.where}: particles cross ${brief(period / stepsPerCell)} cells in an update, which makes false noise. Lower 'frpm march frequency'.`,
    );

  const rows = nodesWhere(mesh, (position) => grid.locate(position) !== undefined);
  if (mesh.acoustics.propagates) checkNodes(mesh, domain, grid, rows);
  const monitors = domain.monitors.flatMap((point) => locateMonitor(mesh, domain, grid, point));
  if (communicator.rank > 0 && rows.length === 0) return undefined;

  const pacing = {
    interval: (period * timeStep) / units.time,
    leastSpeed: domain.leastSpeed / units.speed,
    stretches,
    number,
  };
  const turbulence = new SyntheticTurbulence(scheme.place.device, grid, domain, mean, pacing);
  const { barredShare } = turbulence.particles.inlets;
  if (barredShare > 0.5)
    note(
      'warning',
      `${domain.where}: ${(100 * barredShare).toFixed(0)} % of the flow comes in through sides that 'frpm inflow boundaries' closes to particles.`,
    );
  const nodes = new Float64Array(3 * rows.length);
  rows.forEach((row, k) => nodes.set(grid.locate(vectorAt(scheme.centres(), row))!, 3 * k));
  const radius = (domain.mappingRadius ?? 0) / domain.spacing;
  return new FrpmSource(scheme.place.device, turbulence, period, {
    rows,
    nodes,
    monitors: Float64Array.from(monitors),
    radius,
  });
}

function findPeaks(
  mesh: SoundMesh,
  domain: FrpmDomain,
  grid: FrpmGrid,
  mean: MeanTurbulence,
): Record<'speed' | 'energy', number> {
  if (!mean.isFluid.includes(1))
    throw refusal(mesh, domain, `it lies outside the RANS mesh: ${describeCorners(mesh, grid)}`, placeRemedy);
  const outside = 1 - mean.isFluid.reduce((a, b) => a + b, 0) / grid.cellCount;
  if (outside > 0)
    mesh.site.note(
      outside > 0.5 ? 'warning' : 'info',
      `${domain.where}: ${(100 * outside).toFixed(0)} % of it is in a body or beyond the RANS mesh, and is silent.`,
    );
  return {
    speed: mean.energy.reduce((most, _, cell) => Math.max(most, norm(vectorAt(mean.velocity, cell))), 0),
    energy: mean.energy.reduce((a, b) => Math.max(a, b)),
  };
}

const placeRemedy = "Check 'frpm domain translate', which is where its first corner goes, in metres after 'scale'.";

function describeCorners({ site: { units } }: SoundMesh, grid: FrpmGrid): string {
  const { cells, margins } = grid.plan;
  const cornerAt = (share: number): string =>
    describePoint(units.worldPosition(grid.positionOf(byAxis((axis) => margins[axis] - 0.5 + share * cells[axis]))));
  return `its corners are ${cornerAt(0)} and ${cornerAt(1)}`;
}

/** Collective. A source that the nodes undersample is aliased to long waves, which radiate far better than it should. */
function checkNodes(mesh: SoundMesh, domain: FrpmDomain, grid: FrpmGrid, rows: Int32Array): void {
  const [{ communicator, note }, { length, spacing }] = [mesh.site, domain];
  const [count] = allReduce(communicator, 'sum', [rows.length]);
  if (count === 0)
    throw refusal(mesh, domain, `it holds no node of the mesh: ${describeCorners(mesh, grid)}`, placeRemedy);
  const cells = grid.liveAxes.reduce((product, axis) => product * grid.plan.cells[axis], 1);
  const gap = spacing * (cells / count) ** (1 / grid.liveAxes.length);
  const shortest = typeof length === 'number' ? length : Math.max(length.least, spacing);
  if (gap > 0.75 * shortest)
    note(
      'warning',
      `${domain.where}: the mesh's nodes are ${brief(gap)} m apart in it, too far for eddies of ${brief(shortest)} m, and will make false noise. Refine it there.`,
    );
}

function locateMonitor(mesh: SoundMesh, domain: FrpmDomain, grid: FrpmGrid, point: Vector): Vector {
  const place = grid.locate(mesh.site.units.solverPosition(point));
  if (place) return place;
  const message = `the monitor point ${describePoint(point)} is outside it: ${describeCorners(mesh, grid)}`;
  throw refusal(
    mesh,
    domain,
    message,
    "Give 'frpm monitor points' in the mesh's coordinates, in metres after 'scale'.",
  );
}
