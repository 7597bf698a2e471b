/** The builder that every converter and generator shares: from what a file holds to a face mesh. */
import { InputError, type Problem, throwIfAny } from '../support/errors.js';
import { brief } from '../support/vector.js';
import { connectCells } from './connectCells.js';
import { elementCount, type ElementMesh } from './elementMesh.js';
import { extrude, type Extrusion } from './extrude.js';
import { joinBlocks } from './joinBlocks.js';
import { withoutLooseFaces } from './looseFaces.js';
import { chainEdges, orientSolids, turnOutward } from './orientFaces.js';
import type { FacedMesh } from './sourceMesh.js';
import { tagBoundaries } from './tagBoundaries.js';
import { type LabelledMesh, labelZones } from './zoneLabels.js';

export interface BuildOptions extends Partial<Extrusion> {
  /** Multiplies the given coordinates, but not `depth`. */
  readonly scale?: number;
  /** The source, for messages. */
  readonly file?: string;
}

export interface BuiltMesh extends Omit<LabelledMesh, 'warnings'> {
  /** What the user should know, such as boundary faces that had no zone. */
  readonly warnings?: readonly Problem[];
  /** Whether its cells are known to be sound. */
  readonly checked?: boolean;
  readonly file?: string;
}

/** A 2D mesh is flat if it leaves its plane by less than this share of its size. */
const flatness = 1e-6;

/** It may change the faces of a source that lists them. */
export function buildFaceMesh(given: ElementMesh | FacedMesh, options: BuildOptions = {}): BuiltMesh {
  const { plane = 'xy', depth = 1, layers = 1, scale = 1, file } = options;
  throwIfAny(checkOptions(given, { plane, depth, layers }, scale, file));
  const stray = given.nodes.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (stray >= 0) {
    const message = `node ${Math.floor(stray / 3)} has the coordinate ${given.nodes[stray]}`;
    throw new InputError({ file, message, remedy: 'Export the mesh again.' });
  }
  const isUpright = given.dimensions === 2 && liesInXz(given.nodes, file);
  const placed = (_: number, k: number): number => scale * given.nodes[isUpright && k % 3 === 1 ? k + 1 : k];
  const source = scale === 1 && !isUpright ? given : { ...given, nodes: given.nodes.map(placed) };

  const listsCells = 'cells' in source;
  let faced = listsCells ? findFaces(source, file) : withoutLooseFaces(source, file);
  if (!listsCells) turnOutward(faced, file);
  if (!listsCells && source.dimensions === 3) faced = orientSolids(faced, file);
  if (source.inBlocks) faced = joinBlocks(faced);
  const polygons =
    source.dimensions === 3 ? undefined : listsCells && !source.inBlocks ? source.cells : chainEdges(faced, file);
  const { mesh, guessedZones, warnings } = labelZones(faced, file);
  const built = { guessedZones, warnings: [...(faced.warnings ?? []), ...warnings], file };
  if (!polygons) return { ...built, mesh, checked: !listsCells && !source.inBlocks };
  const flat = { dimensions: 2 as const, nodes: mesh.nodes, cells: polygons, boundaries: [] };
  return { ...built, mesh: extrude(mesh, flat, { plane: isUpright ? 'xz' : plane, depth, layers }, source.planeZone) };
}

function findFaces(elements: ElementMesh, file?: string): FacedMesh {
  const table = connectCells(elements, file);
  const { faceLabel, warnings } = tagBoundaries(elements, table, file);
  const { cells, boundaries, ...rest } = elements;
  return {
    ...rest,
    cellCount: elementCount(cells),
    faceCount: table.count,
    faceStart: table.start.subarray(0, table.count + 1),
    faceNodes: table.nodes.subarray(0, table.start[table.count]),
    faceCells: table.cells.subarray(0, 2 * table.count),
    faceLabel,
    labels: boundaries,
    warnings: [...(elements.warnings ?? []), ...warnings],
  };
}

function liesInXz(nodes: Float64Array, file?: string): boolean {
  const spans = [0, 0, 0];
  for (let k = 0; k < nodes.length; k++) spans[k % 3] = Math.max(spans[k % 3], Math.abs(nodes[k] - nodes[k % 3]));
  const [, flatInY, flatInZ] = spans.map((span) => span <= flatness * Math.max(...spans));
  if (flatInY || flatInZ) return !flatInZ;
  throw new InputError({
    file,
    message: `this is a surface and no volume mesh: its cells are 2D, but they span ${spans.map(brief).join(' by ')}`,
    remedy: 'Mesh the volume and export that, or put a 2D mesh in the xy or the xz plane.',
  });
}

function checkOptions(source: ElementMesh | FacedMesh, extrusion: Extrusion, scale: number, file?: string): Problem[] {
  const { plane, depth, layers } = extrusion;
  const problems: Problem[] = [];
  for (const [name, value] of Object.entries({ depth, scale })) {
    if (Number.isFinite(value) && value > 0) continue;
    problems.push({ where: `--${name}`, message: `${value} is not a positive number`, remedy: 'Give one above 0.' });
  }
  if (!['xy', 'xz'].includes(plane)) {
    problems.push({ where: '--plane', message: `${plane} is not a plane`, remedy: 'Give xy or xz, once.' });
  }
  if (!Number.isInteger(layers) || layers < 1) {
    problems.push({ where: '--layers', message: `${layers} is not a count`, remedy: 'Give a whole number from 1.' });
  } else if (
    source.dimensions === 2 &&
    5 * layers * ('cells' in source ? source.cells.nodes : source.faceNodes).length >= 2 ** 31
  ) {
    const message = `${layers} layers make more faces than a mesh file can number`;
    problems.push({ where: '--layers', message, remedy: 'Give fewer.' });
  }
  if (source.dimensions === 3) {
    const changed = { plane: plane !== 'xy', depth: depth !== 1, layers: layers !== 1 };
    for (const [name] of Object.entries(changed).filter(([, isChanged]) => isChanged)) {
      problems.push({ file, message: `--${name} is for 2D meshes, and this one is 3D`, remedy: 'Leave it out.' });
    }
  }
  return problems;
}
