/** The builder that every converter and generator shares: from elements to a face mesh. */
import { type Problem, throwIfAny } from '../support/errors.js';
import { connectCells } from './connectCells.js';
import { elementCount, type ElementMesh } from './elementMesh.js';
import { extrude, type Extrusion } from './extrude.js';
import type { FaceMesh } from './faceMesh.js';
import { tagBoundaries } from './tagBoundaries.js';

export interface BuildOptions extends Partial<Extrusion> {
  /** Multiplies the given coordinates, but not `depth`. */
  readonly scale?: number;
  /** The source, for messages. */
  readonly file?: string;
}

export interface BuiltMesh {
  readonly mesh: FaceMesh;
  /** Zones that are walls only because nothing said what they are. */
  readonly guessedZones: Set<number>;
  /** What the user should know, such as boundary faces that had no zone. */
  readonly warnings?: readonly Problem[];
  readonly file?: string;
}

export function buildFaceMesh(elements: ElementMesh, options: BuildOptions = {}): BuiltMesh {
  const { plane = 'xy', depth = 1, layers = 1, scale = 1, file } = options;
  throwIfAny(checkOptions(elements, { plane, depth, layers }, scale, file));

  const table = connectCells(elements, file);
  const { guessedZones, warnings, ...tags } = tagBoundaries(elements, table, file);
  const mesh: FaceMesh = {
    cellCount: elementCount(elements.cells),
    faceCount: table.count,
    nodes: scale === 1 ? elements.nodes : elements.nodes.map((coordinate) => scale * coordinate),
    faceStart: table.start.subarray(0, table.count + 1),
    faceNodes: table.nodes.subarray(0, table.start[table.count]),
    faceCells: table.cells.subarray(0, 2 * table.count),
    ...(elements.cellZone ? { cellZone: elements.cellZone } : {}),
    ...tags,
  };
  const solid = elements.dimensions === 3 ? mesh : extrude(mesh, elements, { plane, depth, layers });
  return { mesh: solid, guessedZones, warnings, file };
}

function checkOptions(elements: ElementMesh, extrusion: Extrusion, scale: number, file?: string): Problem[] {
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
  } else if (elements.dimensions === 2 && 5 * layers * elements.cells.nodes.length >= 2 ** 31) {
    const message = `${layers} layers make more faces than a mesh file can number`;
    problems.push({ where: '--layers', message, remedy: 'Give fewer.' });
  }
  if (elements.dimensions === 3) {
    const changed = { plane: plane !== 'xy', depth: depth !== 1, layers: layers !== 1 };
    for (const [name] of Object.entries(changed).filter(([, isChanged]) => isChanged)) {
      problems.push({ file, message: `--${name} is for 2D meshes, and this one is 3D`, remedy: 'Leave it out.' });
    }
  }
  return problems;
}
