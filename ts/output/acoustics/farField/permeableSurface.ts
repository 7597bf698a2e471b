/** A closed surface within the flow, which is interpolated to its points. */
import { clipped, type Panel, panelsOn, type Polygon, sidesOf, twiceAreaOf } from '../../../acoustics/panels.js';
import type { Box, FileReference, SoundSurface } from '../../../config/case.js';
import type { CellSelection } from '../../../fv/flowReader.js';
import { describePatch } from '../../../mesh/localMesh.js';
import { topologyOf } from '../../../mesh/surface.js';
import { triangulateFaces } from '../../../mesh/triangles.js';
import { allGather, allReduce } from '../../../parallel/communicator.js';
import { locateAcross } from '../../../parallel/locateAcross.js';
import { countingFrom } from '../../../support/arrays.js';
import {
  add,
  brief,
  describePoint,
  isDepth,
  isInBox,
  norm,
  scale,
  subtract,
  type Vector,
  vectorAt,
} from '../../../support/vector.js';
import { Interpolator } from '../../interpolator.js';
import { CellSample, FaceSample } from '../../sample.js';
import type { Bounds, Surroundings } from './bounds.js';
import { type Air, meansOf, type SampledSurface, sourcesOf, type State } from './sources.js';

interface Shell {
  readonly polygons: readonly Polygon[];
  readonly contains: (point: Vector) => boolean;
}

/** This rank's panels, and their cells. */
interface Placed {
  readonly panels: readonly Panel[];
  readonly cells: Int32Array;
  readonly selection?: CellSelection;
}

const mostPoints = 1e6;
/** Enough to learn how large the cells are. */
const trialPoints = 400;
/** A polynomial through the sponge's first nodes is not quite zero short of them. */
const mostSponge = 0.02;
/** Of the mean flow's velocity and sound speed from the stream's, over that sound speed. */
const mostDeparture = 0.05;

/** Collective. */
export function permeableSurface(
  around: Surroundings,
  shape: Exclude<SoundSurface['shape'], { zones: unknown }>,
  spacing: number | undefined,
  bounds: Bounds,
  air: Air,
): SampledSurface {
  const [{ scene, refuse }, { mirrors, ends, flat, size }] = [around, bounds];
  const shell = 'box' in shape ? boxShell(around, shape.box, bounds) : fileShell(around, shape);
  const polygons = clipped(shell.polygons, [...mirrors, ...ends], 1e-7 * size);
  const dimensions = flat ? 1 : 2;
  const measure = panelsOn(polygons, Infinity, flat).reduce((sum, { area }) => sum + area, 0);
  if (!(measure > 0))
    refuse(
      `the surface does not ${flat ? 'cross the middle of' : 'enter'} the mesh`,
      "Give it in metres, after 'scale'.",
    );
  const spacingFor = (points: number): number => (measure / points) ** (1 / dimensions);
  if (spacing && spacing < spacingFor(mostPoints))
    refuse("its 'spacing' would give over a million points", `Give ${brief(1.01 * spacingFor(mostPoints))} m or more.`);

  const resolution = (): number => {
    const { cells } = place(around, panelsOn(polygons, spacingFor(trialPoints), flat));
    const own = scene.flow.inPassing(() => scene.flow.selectCells(cells)).read('volume');
    const volumes = allGather(scene.communicator, own).sort();
    const side = (volumes[volumes.length >> 2] / (flat?.depth ?? 1)) ** (1 / (dimensions + 1));
    return Math.max(side / ((scene.settings.equations.highOrder?.order ?? 0) + 1), spacingFor(mostPoints / 10));
  };
  const { panels, cells, selection } = place(around, panelsOn(polygons, spacing ?? resolution(), flat));
  warnOfWalls(around, shell);
  const { contains } = shell;

  if (!selection) {
    const positions = Float64Array.from(panels.flatMap(({ position }) => scene.units.solverPosition(position)));
    const interpolator = new Interpolator(scene, cells, positions);
    const sources = (): Float64Array => {
      const [pressures, velocities] = interpolator.at(['pressure', 'velocity']);
      return sourcesOf(panels, air, (k) => ({ pressure: pressures[k], velocity: vectorAt(velocities, k) }));
    };
    return { panels, contains, sources };
  }
  const means = scene.flow.isPerturbation ? checkedMeans(around, panels, selection, air) : undefined;
  const sources = (): Float64Array => {
    const sample = new CellSample(scene, selection);
    const stateAt = (index: number): State => {
      sample.index = index;
      return { pressure: sample.pressure, velocity: sample.velocity };
    };
    return sourcesOf(panels, air, stateAt, means);
  };
  return { panels, contains, sources };
}

function boxShell({ refuse }: Surroundings, given: Box, { flat, size }: Bounds): Shell {
  const through = (corner: Vector, side: number): Vector =>
    vectorAt(
      corner.map((part, axis) =>
        isDepth(axis, flat?.normal) ? flat!.offset * flat!.normal[axis] + side * size : part,
      ),
      0,
    );
  const box = [through(given[0], -1), through(given[1], 1)] as const;
  if (subtract(box[1], box[0]).includes(0)) refuse("its 'box' holds no volume", 'Put it round the sources.');
  return { polygons: sidesOf(box), contains: (point) => isInBox(point, box) };
}

/** Whichever way the file's faces turn. */
function fileShell({ site: { files } }: Surroundings, reference: FileReference): Shell {
  const [enclosure, faces] = [files.enclosure(reference), topologyOf(files.surface(reference))];
  const contains = (point: Vector): boolean => enclosure.contains(...point);
  const corners = triangulateFaces(faces, countingFrom(0, faces.faceCount));
  const polygons = Array.from({ length: corners.length / 9 }, (_, k) => {
    const triangle = [0, 1, 2].map((corner) => vectorAt(corners, 3 * k + corner));
    const twice = twiceAreaOf(triangle);
    const above = add(scale(triangle.reduce(add), 1 / 3), scale(twice, 1e-4 / Math.sqrt(norm(twice) || 1)));
    return contains(above) ? triangle.reverse() : triangle;
  });
  return { polygons, contains };
}

function place({ scene, refuse }: Surroundings, panels: readonly Panel[]): Placed {
  const positions = panels.map(({ position }) => scene.units.solverPosition(position));
  const spots = scene.polynomials?.at(positions);
  const { cells, inside } = spots ?? locateAcross(scene.communicator, scene.mesh, positions);
  if (inside.includes(0))
    refuse(
      `the surface leaves the mesh, as at ${describePoint(panels[inside.indexOf(0)].position)}`,
      "It may cross only symmetric and periodic planes. Put it round the whole body, in metres after 'scale'.",
    );
  return {
    panels: panels.filter((_, k) => cells[k] >= 0),
    cells: cells.filter((cell) => cell >= 0),
    selection: spots?.selection,
  };
}

function warnOfWalls({ scene, site, note }: Surroundings, { contains }: Shell): void {
  const { mesh, flow, communicator } = scene;
  const walls = mesh.patches.filter((patch, k) => site.conditions[k].type === 'wall' && !flow.isPlane(patch));
  const strays = walls.map((wall) => {
    const sample = new FaceSample(
      scene,
      flow.inPassing(() => flow.selectFaces([wall])),
    );
    while (sample.index < sample.count && contains(sample.faceCentre)) sample.index++;
    return Number(sample.index < sample.count);
  });
  const stray = walls[allReduce(communicator, 'maximum', strays).indexOf(1)];
  if (stray)
    note('warning', `the wall ${describePatch(stray)} is not all within it, and what is outside is not heard.`);
}

function checkedMeans(
  { scene, refuse, note }: Surroundings,
  panels: readonly Panel[],
  selection: CellSelection,
  air: Air,
): Air[] {
  const means = meansOf(new CellSample(scene, selection));
  const sponge = scene.settings.equations.acoustics?.sponge ? selection.read('sponge') : [];
  const sums = [0, 0, 0];
  panels.forEach(({ area }, k) => {
    const { velocity, soundSpeed } = means[k];
    sums[0] += Number(sponge[k] > mostSponge);
    sums[1] += area;
    sums[2] +=
      (area * (norm(subtract(velocity, air.velocity)) + Math.abs(soundSpeed - air.soundSpeed))) / air.soundSpeed;
  });
  const [damped, area, departure] = allReduce(scene.communicator, 'sum', sums);
  if (damped > 0)
    refuse(
      'the surface enters the sponge, where it would hear too little',
      "Make it smaller, or shorten the sponge's 'distance'.",
    );
  if (departure > mostDeparture * area)
    note(
      'warning',
      `the mean flow on it differs from the stream by ${(departure / area).toFixed(2)} of the speed of sound, and the air outside it is taken to be uniform.`,
    );
  return means;
}
