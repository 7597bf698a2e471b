/** Points, the polygons among them if any, and values at either. */
import { countingFrom } from '../support/arrays.js';
import { pickElements } from './elementMesh.js';
import { type FaceMesh, type FaceTopology, noCell } from './faceMesh.js';
import { keepUsedNodes } from './spareNodes.js';

export interface NamedValues {
  readonly components: number;
  readonly values: Float64Array;
  /** Whether files hold them as integers. By default, if all are. */
  readonly whole?: boolean;
}

/** In VTK's types and node orders. */
export interface TypedCells {
  readonly types: Int32Array;
  readonly start: Uint32Array;
  readonly nodes: Int32Array;
}

export interface Surface {
  /** x, y and z of each. */
  readonly points: Float64Array;
  /** Face f has the points from `faceNodes[faceStart[f]]` up to `faceNodes[faceStart[f + 1]]`. */
  readonly faceStart: Uint32Array;
  readonly faceNodes: Int32Array;
  readonly pointArrays: ReadonlyMap<string, NamedValues>;
  readonly faceArrays: ReadonlyMap<string, NamedValues>;
  /** Of the ids in the face array `zone`, where the file has names. */
  readonly zoneNames?: ReadonlyMap<number, string>;
  /** Of a VTK file, with those that are no faces. */
  readonly cellCount?: number;
  /** Its vertices, lines and solids, other than polyhedra. */
  readonly otherCells?: TypedCells;
}

export const zoneArray = 'zone';

export function topologyOf({ points: nodes, faceStart, faceNodes }: Surface): FaceTopology {
  return {
    nodes,
    faceStart,
    faceNodes,
    faceCount: Math.max(faceStart.length - 1, 0),
    cellCount: 0,
    faceCells: new Int32Array(0),
  };
}

/** The boundary faces of some zones, or of all. They point out of the fluid. */
export function boundaryOf(mesh: FaceMesh, zones?: readonly number[]): Surface {
  const { faceCells, faceZone, zoneNames } = mesh;
  const faces = countingFrom(0, mesh.faceCount).filter(
    (face) => faceCells[2 * face + 1] === noCell && (zones?.includes(faceZone[face]) ?? true),
  );
  const present = new Set(faces.map((face) => faceZone[face]));
  const { start, nodes } = pickElements({ start: mesh.faceStart, nodes: mesh.faceNodes }, faces);
  return {
    points: keepUsedNodes(mesh.nodes, [nodes]),
    faceStart: start,
    faceNodes: nodes,
    pointArrays: new Map(),
    faceArrays: new Map([[zoneArray, { components: 1, values: Float64Array.from(faces, (face) => faceZone[face]) }]]),
    zoneNames: new Map([...zoneNames].filter(([zone]) => present.has(zone))),
  };
}

export function isWhole({ values, whole }: NamedValues): boolean {
  return whole ?? values.every((value) => Object.is(value, value | 0));
}
