/** The tables of `zcfd_extract`. Each is collective, and whole on rank 0. Positions are given and shown in metres. */
import type { VariableRequest, ZoneReference } from '../config/case.js';
import type { Dictionary } from '../config/data.js';
import { isAtRest, isViscous } from '../config/schema/context.js';
import type { FaceSelection } from '../fv/flowReader.js';
import { axesOf, type CutPlane, measurePolygons } from '../mesh/planeCut.js';
import { gather } from '../parallel/communicator.js';
import { countingFrom, pickRows } from '../support/arrays.js';
import { componentNames } from '../support/columns.js';
import { dot, norm, subtract, type Vector, vectorAt } from '../support/vector.js';
import { Interpolator } from './interpolator.js';
import type { Scene } from './observer.js';
import { Probes } from './probes.js';
import { CellSample } from './sample.js';
import { Section, sliceCells } from './slices.js';
import { describeValues, evaluateEach } from './variableValues.js';

export type Extraction = {
  readonly path: string;
  /** In an overset run, the place of the case to extract from. */
  readonly member?: number;
  /** By default the case's own for the volume, and none beside Cp and Cf for a section. */
  readonly variables?: readonly string[];
  /** By default, the walls. */
  readonly zones?: readonly ZoneReference[];
} & (
  | { readonly kind: 'section' | 'plane'; readonly planes: readonly Partial<CutPlane>[] }
  | { readonly kind: 'loads'; readonly span?: Vector; readonly strips: number }
  | { readonly kind: 'line'; readonly from: Vector; readonly to: Vector; readonly points: number }
);

/** Columns, by name. */
export type Table = [string, ArrayLike<number>][];

/** What an extraction's case has in `write output`, so that the solver works out its variables. */
export function outputFor({ kind, variables }: Extraction): Dictionary {
  const onSurface = kind === 'section' || kind === 'loads';
  return {
    format: 'none',
    scripts: [],
    'variable name alias': {},
    'volume interpolate': [],
    'surface variables': (onSurface && variables) || [],
    ...((onSurface || variables) && { 'volume variables': onSurface ? [] : variables }),
  };
}

function spread(names: readonly string[], values: Float64Array): Table {
  return names.map((name, part) => [name, values.filter((_, k) => k % names.length === part)]);
}

const positions = (points: Float64Array): Table => spread(['x', 'y', 'z'], points);

function variableColumns(variables: readonly VariableRequest[], values: readonly Float64Array[]): Table {
  return variables.flatMap(({ name, label }, k) =>
    spread(componentNames(label, describeValues(name).components), values[k]),
  );
}

export function sectionTable(scene: Scene, faces: FaceSelection, plane: CutPlane): Table {
  const { settings } = scene;
  const section = new Section(scene, faces, plane);
  const { points, curves, chord } = section;
  const [along] = axesOf(plane);
  const coefficients: Table =
    isAtRest(settings) || settings.equations.acoustics ? [['p', section.at('pressure')]] : [['cp', section.at('cp')]];
  if (!isAtRest(settings) && isViscous(settings)) coefficients.push(['cf', section.signedFriction()]);
  const asked = settings.output.surfaceVariables;
  return [
    ['curve', curves.map((curve) => curve + 1)],
    ...positions(points),
    ['x/c', Float64Array.from(curves, (_, k) => (dot(vectorAt(points, k), along) - chord[0]) / (chord[1] - chord[0]))],
    ...coefficients,
    ...variableColumns(
      asked,
      asked.map(({ name }) => section.at(name)),
    ).filter(([name]) => name !== coefficients[0][0]),
  ];
}

/** The scene is the `finest`. */
export function planeTable(scene: Scene, plane: CutPlane): Table {
  const { communicator, mesh, settings, units } = scene;
  const polygons = sliceCells(scene, plane);
  const { areas, centres } = measurePolygons(polygons);
  const variables = settings.output.volumeVariables;
  const names = variables.map(({ name }) => name);
  const spots = scene.polynomials?.pieces().selectWithin(polygons.cells, centres);
  const values = spots
    ? evaluateEach(names, new CellSample(scene, spots))
    : new Interpolator(scene, polygons.cells, centres).at(names);
  const ids = gather(communicator, pickRows(mesh.cellIds, polygons.cells));
  const order = countingFrom(0, ids.length).sort((a, b) => ids[a] - ids[b]);
  const own: Table = [
    ...positions(units.worldPositions(spots?.read('centre') ?? centres)),
    ['area', areas],
    ...(scene.roles && !variables.some(({ label }) => label === 'overset')
      ? spread(['overset'], pickRows(scene.roles, polygons.cells))
      : []),
    ...variableColumns(variables, values),
  ];
  return [
    ['cell', pickRows(ids, order)],
    ...own.map(([name, column]): Table[number] => [
      name,
      pickRows(gather(communicator, Float64Array.from(column)), order),
    ]),
  ];
}

export function lineTable(scene: Scene, from: Vector, to: Vector, count: number): { table: Table; outside: number } {
  const variables = scene.settings.output.volumeVariables;
  const step = subtract(to, from);
  const points = new Float64Array(3 * count).map(
    (_, k) => from[k % 3] + (Math.floor(k / 3) / (count - 1)) * step[k % 3],
  );
  const probes = new Probes(scene, points);
  const table: Table = [
    ['distance', Float64Array.from(probes.inside, (_, k) => (k / (count - 1)) * norm(step))],
    ...positions(points),
    ['inside', probes.inside],
    ...variableColumns(variables, probes.at(variables.map(({ name }) => name))),
  ];
  return { table, outside: probes.outside };
}
