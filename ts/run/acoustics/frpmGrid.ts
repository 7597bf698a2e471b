/** Lays an FRPM domain's grid over the mesh, and finds the mean flow in its cells. */
import { type MeanTurbulence, stretchesOf } from '../../acoustics/frpm/eddyField.js';
import { axes, FrpmGrid, type GridPlan } from '../../acoustics/frpm/grid.js';
import { kinematicViscosityOf, statesAt } from '../../conditions/localStates.js';
import type { Site } from '../../conditions/site.js';
import type { FrpmDomain, Triple } from '../../config/case.js';
import { flatten } from '../../mesh/midPlane.js';
import { column, columnsOf } from '../../output/solutionColumns.js';
import { allGather } from '../../parallel/communicator.js';
import { Slabs } from '../../parallel/slabs.js';
import { InputError } from '../../support/errors.js';
import { followedBy, inverse, rotationAbout, turn } from '../../support/motion.js';
import {
  brief,
  byAxis,
  describePoint,
  isDepth,
  norm,
  scale,
  unitAxes,
  type Vector,
  vectorAt,
} from '../../support/vector.js';
import type { Donor } from '../interpolation/donor.js';
import { sampleFlow } from '../interpolation/interpolate.js';
import type { SoundMesh } from './soundMesh.js';

/** In integral lengths, where the filter has fallen to 0.2 %; and in cells, for two derivatives. */
const margin = { lengths: 2, least: 4 };
const mostCells = 2 ** 27;

export function refusal({ site }: SoundMesh, { where }: FrpmDomain, message: string, remedy: string): InputError {
  return new InputError({ file: site.settings.source, where, message, remedy });
}

/** Collective. Anisotropic eddies are long on the axis along which their flow mostly runs, and the margins follow them. */
export function surveyDomain(
  mesh: SoundMesh,
  domain: FrpmDomain,
  rans?: Donor,
): { grid: FrpmGrid; stretches: Vector; mean: MeanTurbulence } {
  const survey = (stretches: Vector, note: Site['note']): ReturnType<typeof surveyDomain> => {
    const grid = layGrid({ ...mesh, site: { ...mesh.site, note } }, domain, stretches);
    return { grid, stretches, mean: findMeanTurbulence(mesh, domain, grid, rans) };
  };
  if (domain.anisotropy === 1) return survey([1, 1, 1], mesh.site.note);
  const { velocity, energy } = survey([1, 1, 1], () => undefined).mean;
  const flows = axes.map((axis) =>
    energy.reduce((sum, own, cell) => sum + own * Math.abs(velocity[3 * cell + axis]), 0),
  );
  const streamAxis = flows.indexOf(Math.max(...flows));
  mesh.site.note('info', `${domain.key}: the stream runs along its ${'xyz'[streamAxis]}`);
  return survey(stretchesOf(domain, streamAxis), mesh.site.note);
}

function layGrid(mesh: SoundMesh, domain: FrpmDomain, stretches: Vector): FrpmGrid {
  const [{ units, functions }, { spacing, length }] = [mesh.site, domain];
  const valueOf = (given: Triple): Vector =>
    'id' in given ? vectorAt(functions.call(given, 'triple', undefined), 0) : given;
  const [given, angles] = [valueOf(domain.cells), valueOf(domain.rotation)];
  if (!given.every((count) => Number.isInteger(count) && count > 0))
    throw refusal(mesh, domain, `its cells are ${describePoint(given)}`, 'Give three whole numbers from 1.');
  const { rotation } = unitAxes
    .map((axis, k) => rotationAbout(axis, [0, 0, 0], (angles[k] * Math.PI) / 180))
    .reduce(followedBy);
  const placement = { rotation, shift: units.solverPosition(valueOf(domain.translation)) };
  const seen = (vector: Vector): Vector => turn(inverse(placement), vector);

  const normal = mesh.scheme.problem.plane?.normal;
  const flatAxis = normal && axes.find((axis) => isDepth(axis, seen(normal)));
  if (normal && flatAxis === undefined)
    throw refusal(
      mesh,
      domain,
      'its rotation tilts it out of the plane of this 2D mesh',
      "Turn it only about the plane's normal.",
    );
  const cells = byAxis((axis) => (axis === flatAxis ? 1 : given[axis]));
  const thin = axes.find((axis) => axis !== flatAxis && given[axis] === 1);
  if (flatAxis !== undefined && thin !== undefined && given[flatAxis] > 1)
    throw refusal(
      mesh,
      domain,
      `its one cell is along ${'xyz'[thin]}, and the depth of this 2D mesh is along its ${'xyz'[flatAxis]}`,
      "Swap those counts in 'frpm cart num mesh cells'.",
    );
  const longest = byAxis((axis) => (stretches[axis] * (typeof length === 'number' ? length : length.most)) / spacing);
  const wraps = findWraps(mesh, domain, { cells, flatAxis }, seen, longest);
  const margins = byAxis((axis) =>
    axis === flatAxis || wraps[axis] ? 0 : Math.max(Math.ceil(margin.lengths * longest[axis]), margin.least),
  );
  const grid = new FrpmGrid({ cells, margins, wraps, flatAxis, spacing, placement });
  if (grid.cellCount > mostCells)
    throw refusal(
      mesh,
      domain,
      `with a margin of two lengths, its grid has ${grid.counts.join(' × ')} cells`,
      "Check 'frpm spacing' against the length scale, or split the domain.",
    );
  return grid;
}

function findWraps(
  { site: { walls, note } }: SoundMesh,
  { where, spacing }: FrpmDomain,
  { cells, flatAxis }: Pick<GridPlan, 'cells' | 'flatAxis'>,
  seen: (vector: Vector) => Vector,
  lengths: Vector,
): boolean[] {
  const shifts = walls.periods.flatMap(({ rotation, shift }) => (rotation ? [] : [seen(shift)]));
  return axes.map((axis) => {
    const shift = shifts.find((each) => isDepth(axis, scale(each, 1 / norm(each))));
    if (!shift || axis === flatAxis) return false;
    const [period, name] = [norm(shift) / spacing, 'xyz'[axis]];
    const fits = Math.abs(cells[axis] - period) < 0.01;
    if (fits && cells[axis] < 4 * lengths[axis])
      note(
        'warning',
        `${where}: the period along its ${name} is under four integral lengths, which distorts the eddies.`,
      );
    if (!fits && cells[axis] > period - 1)
      note(
        'warning',
        `${where}: the mesh repeats every ${brief(period)} cells along its ${name}, and the eddies do not. Give it just that many.`,
      );
    return fits;
  });
}

/** Collective. Each rank looks up a share of the cells. */
function findMeanTurbulence(mesh: SoundMesh, domain: FrpmDomain, grid: FrpmGrid, rans?: Donor): MeanTurbulence {
  const { communicator, walls } = mesh.site;
  const { begin, end } = new Slabs(communicator, grid.cellCount);
  const points = new Float64Array(3 * (end - begin));
  for (let cell = begin; cell < end; cell++) points.set(grid.positionOf(grid.placeOf(cell)), 3 * (cell - begin));
  if (mesh.scheme.problem.plane) flatten(points, mesh.plane!);

  const rows = allGather(communicator, rans ? mapTurbulence(mesh, rans, points) : conditionTurbulence(mesh, points));
  const mean = {
    velocity: new Float64Array(3 * grid.cellCount),
    energy: new Float64Array(grid.cellCount),
    frequency: new Float64Array(grid.cellCount),
    isFluid: new Uint8Array(grid.cellCount),
    wallDistance: rans || domain.wallBlend ? allGather(communicator, walls.distances(points)) : undefined,
  };
  for (let cell = 0; cell < grid.cellCount; cell++) {
    // The margin may reach out of the RANS mesh, where particles must still come in.
    const at = rowWidth * (Number.isNaN(rows[rowWidth * cell]) ? grid.nearestOwn(cell) : cell);
    if (Number.isNaN(rows[at])) continue;
    mean.velocity.set(grid.toGridAxes([rows[at], rows[at + 1], rows[at + 2]]), 3 * cell);
    mean.energy[cell] = rows[at + 3];
    mean.frequency[cell] = rows[at + 4];
    mean.isFluid[cell] = 1;
  }
  return mean;
}

/** Velocity, k and ω; or NaN outside the fluid. */
const rowWidth = 5;

function mapTurbulence({ site }: SoundMesh, rans: Donor, points: Float64Array): Float64Array {
  const [{ values, isOutside }, width] = [sampleFlow(site.communicator, rans, points), columnsOf(rans.model)];
  const rows = new Float64Array(rowWidth * isOutside.length).fill(NaN);
  isOutside.forEach((outside, k) => {
    const own = values.subarray(width * k);
    if (!outside)
      rows.set(
        [...own.subarray(column.momentum, column.energy), own[column.k], Math.exp(own[column.omega])],
        rowWidth * k,
      );
  });
  return rows;
}

function conditionTurbulence({ site }: SoundMesh, points: Float64Array): Float64Array {
  const [{ settings, units, walls }, rows] = [site, new Float64Array((rowWidth * points.length) / 3)];
  const places = { points, wallDistances: () => walls.distances(points) };
  statesAt(site, settings.initial.condition, places).forEach((state, k) => {
    const { velocity, turbulence, speed = norm(velocity), energy = 1.5 * (turbulence.intensity * speed) ** 2 } = state;
    const frequency = energy / (turbulence.viscosityRatio * kinematicViscosityOf(state, settings)) || 0;
    rows.set([...scale(velocity, 1 / units.speed), energy / units.speed ** 2, frequency * units.time], rowWidth * k);
  });
  return rows;
}
