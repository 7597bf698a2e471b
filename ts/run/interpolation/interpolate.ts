/** `interpolate restart`: each cell asks the rank that holds its place in the donor mesh for the flow there. */
import { holdsFluid } from '../../conditions/wallSurvey.js';
import { facesOf, type Patch } from '../../mesh/localMesh.js';
import { triangulateFaces } from '../../mesh/triangles.js';
import type { StoredSolution } from '../../output/checkpointFile.js';
import type { Scene } from '../../output/observer.js';
import { columnsOf } from '../../output/solutionColumns.js';
import { allReduce, type Communicator } from '../../parallel/communicator.js';
import { Route } from '../../parallel/route.js';
import { distancesToWalls } from '../../parallel/wallDistance.js';
import { countingFrom, pickRows } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { bulk } from '../../support/memory.js';
import { dot, scale, subtract, vectorAt } from '../../support/vector.js';
import type { LoadedMesh } from '../loadMesh.js';
import type { RankContext } from '../rankContext.js';
import { toConserved } from '../storedFlow.js';
import { CellProfile, probeWidth, standing } from './cellProfile.js';
import { type Donor, loadDonor, type Source } from './donor.js';
import { smooth } from './smooth.js';

export interface Mapping {
  /** Of the donor. */
  readonly meshPath: string;
  readonly smoothCycles: number;
  /** This mesh's patches that hold the fluid still. */
  readonly walls: readonly Patch[];
}

/** Of all ranks together, since one may be asked about every probe. */
const probesAtOnce = 2 ** 18;
/** Each search leaves a small share of the last one's error in height. */
const mostSearches = 4;
/** With more of the cells than this outside the donor, the meshes are likely not of one domain. */
const usualShareOutside = 0.1;

export function mappingOnto({ mesh, conditions }: LoadedMesh, meshPath: string, smoothCycles: number): Mapping {
  return { meshPath, smoothCycles, walls: mesh.patches.filter((_, k) => holdsFluid(conditions[k])) };
}

/** Collective. The conserved variables at `centres`, in this run's units. */
export async function interpolateSolution(
  context: RankContext,
  scene: Scene,
  centres: Float64Array,
  source: Source & Mapping,
): Promise<StoredSolution> {
  const { communicator } = context;
  const { mesh } = scene;
  const donor = await loadDonor(context, scene, source);
  const wallDistance =
    donor.wallDistance && scene.wallDistance.length === 0
      ? distancesToWalls(communicator, triangulateFaces(mesh, facesOf(source.walls)), centres, [])
      : scene.wallDistance;
  const width = columnsOf(donor.model);
  const { values, isOutside } = sampleFlow(communicator, donor, centres, wallDistance);
  const solution = { model: donor.model, values };
  reportOutside(context, scene, source, allReduce(communicator, 'sum', [isOutside.reduce((a, b) => a + b, 0)])[0]);
  smooth(communicator, mesh, solution.values, width, source.smoothCycles);
  toConserved(solution);
  return solution;
}

/** Collective. The donor's primitive form at each of this rank's points. One that is outside it takes the nearest cell's. */
export function sampleFlow(
  communicator: Communicator,
  donor: Donor,
  points: Float64Array,
  wallDistance: Float64Array = new Float64Array(),
): { values: Float64Array; isOutside: Uint8Array } {
  const [width, count] = [columnsOf(donor.model), points.length / 3];
  const [values, isOutside] = [bulk(Float64Array, width * count), new Uint8Array(count)];
  const batch = Math.max(1024, Math.floor(probesAtOnce / communicator.size));
  const [mostPoints] = allReduce(communicator, 'maximum', [count]);
  for (let first = 0; first < mostPoints; first += batch) {
    const rows = (all: Float64Array, each: number): Float64Array => all.subarray(each * first, each * (first + batch));
    const probes = makeProbes(donor, rows(points, 3), rows(wallDistance, 1));
    sampleDonor(communicator, donor, probes, rows(values, width), isOutside.subarray(first));
  }
  return { values, isOutside };
}

/** A 2D donor serves at any depth. */
function makeProbes({ sheets }: Donor, centres: Float64Array, wallDistance: Float64Array): Float64Array {
  const probes = new Float64Array((probeWidth * centres.length) / 3);
  for (let cell = 0; 3 * cell < centres.length; cell++) {
    let place = vectorAt(centres, cell);
    for (const { point, normal } of sheets) place = subtract(place, scale(normal, dot(subtract(place, point), normal)));
    for (let axis = 0; axis < 3; axis++) probes[probeWidth * cell + axis] = place[axis];
    probes[probeWidth * cell + 3] = wallDistance[cell] ?? Infinity;
  }
  return probes;
}

/** Collective. Fills a row of `values` for each probe, and marks those that are outside the donor. */
function sampleDonor(
  communicator: Communicator,
  donor: Donor,
  given: Float64Array,
  values: Float64Array,
  isOutside: Uint8Array,
): void {
  const profile = new CellProfile(donor);
  const width = columnsOf(donor.model);
  let [probes, rows] = [given, countingFrom(0, given.length / probeWidth)];
  for (let search = 0; search < mostSearches && allReduce(communicator, 'sum', [rows.length])[0] > 0; search++) {
    const homes = donor.finder.find(probes, probeWidth);
    const route = new Route(communicator, homes.ranks);
    const [cells, arrived] = [route.forward(homes.cells), route.forward(probes, probeWidth)];
    const flows = new Float64Array(width * cells.length);
    const standings = route.back(
      cells.map((cell, k) => profile.sample(cell, arrived, probeWidth * k, flows, width * k)),
    );
    const answers = route.back(flows, width);
    rows.forEach((row, k) => {
      for (let place = 0; place < width; place++) values[width * row + place] = answers[width * k + place];
      isOutside[row] = Number(standings[k] === standing.outside);
    });
    const displaced = countingFrom(0, rows.length).filter((k) => standings[k] === standing.displaced);
    probes = pickRows(route.back(arrived, probeWidth), displaced, probeWidth);
    rows = pickRows(rows, displaced);
  }
}

function reportOutside({ link }: RankContext, { settings, mesh }: Scene, { meshPath }: Source, outside: number): void {
  const remedy = "Check that the two meshes have the same axes and units: 'scale' applies to both.";
  if (outside === mesh.totalCells) {
    const message = `no cell of this run's mesh lies inside ${meshPath}`;
    throw new InputError({ file: settings.source, where: 'restart meshname', message, remedy });
  }
  const text = `${outside} of the ${mesh.totalCells} cells lie outside that mesh, and take their flow from its nearest cells`;
  if (outside > usualShareOutside * mesh.totalCells) link.note('warning', `${text}. ${remedy}`);
  else if (outside > 0) link.note('info', text);
}
