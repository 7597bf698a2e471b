/** What an acoustic mesh is built round: the boundary of a flow's mesh, or a surface. */
import { isHdf5, loadHdf5, readHdf5 } from '../formats/hdf5.js';
import { beginningOf } from '../formats/bytes.js';
import { readForeignMesh } from '../formats/meshFormats.js';
import { surfaceFormatOf, surfaceIn } from '../formats/surfaceFile.js';
import { withInput } from '../formats/unpacked.js';
import { readZcfdMesh } from '../formats/zcfdMesh.js';
import { buildFaceMesh } from '../mesh/buildFaces.js';
import { boundaryCode, type FaceMesh, noCell } from '../mesh/faceMesh.js';
import { type Surface, zoneArray } from '../mesh/surface.js';
import { codeFromName, nextZone, unusedName } from '../mesh/zoneNaming.js';
import { type Box, boxRound } from '../support/box.js';
import { countingFrom, indicesWhere } from '../support/arrays.js';
import { codeName } from '../support/boundaryCodes.js';
import { InputError } from '../support/errors.js';
import { isFile, isFolder } from '../support/paths.js';
import { scale, type Vector, vectorAt } from '../support/vector.js';
import { type Zone } from './brief.js';
import { nearness } from './outline.js';

export interface Facet {
  /** In a mesh, their right-hand normal points out of the fluid. */
  readonly corners: readonly Vector[];
  readonly zone: Zone;
}

export interface Model {
  readonly file: string;
  readonly facets: readonly Facet[];
  readonly bounds: Box;
  /** The zones to mesh round. They have a wall's code, whatever the file gave them. */
  readonly walls: ReadonlySet<Zone>;
  readonly isSurface: boolean;
  /** The axis across a mesh that is one cell thick. */
  readonly depthAxis?: number;
  /** The model's own zone of that code, if it has just one, or else a new one. */
  zoneFor(code: number): Zone;
}

type Faces = Pick<FaceMesh, 'nodes' | 'faceStart' | 'faceNodes' | 'faceZone' | 'faceCode' | 'zoneNames'>;

/** `chosen` are ids or names of zones; by default the walls. */
export async function readModel(given: string, factor: number, chosen?: readonly string[]): Promise<Model> {
  const file = !isFile(given) && isFile(`${given}.h5`) ? `${given}.h5` : given;
  const found = await readFile(file);
  const isSurface = 'points' in found;
  const mesh = isSurface ? facesOf(found) : found;
  const faces = isSurface
    ? countingFrom(0, mesh.faceZone.length)
    : indicesWhere(found.faceCount, (face) => found.faceCells[2 * face + 1] === noCell);
  if (faces.length === 0 || !mesh.nodes.every(Number.isFinite))
    throw new InputError({
      file,
      message: faces.length === 0 ? 'it has no faces' : 'some coordinates are not numbers',
      remedy: 'Export it again, as a mesh or a surface of polygons.',
    });

  const zones = new Map<string, Zone>();
  const isNamed = ({ zone, name }: Zone, word: string): boolean => word === name || word === String(zone);
  const walls = new Set<Zone>();
  const zoneOf = (face: number): Zone => {
    const [zone, code] = [mesh.faceZone[face], mesh.faceCode[face]];
    const key = `${zone} ${code}`;
    if (!zones.has(key)) {
      const own = { zone, code, name: mesh.zoneNames.get(zone) ?? `${codeName(code).replace(' ', '_')}_${zone}` };
      const isWall = chosen?.some((word) => isNamed(own, word)) ?? codeName(code).startsWith('wall');
      if (isWall) walls.add(Object.assign(own, { code: boundaryCode.wall }));
      zones.set(key, own);
    }
    return zones.get(key)!;
  };
  const points: Vector[] = [];
  const facets = Array.from(faces, (face) => ({
    corners: Array.from(
      mesh.faceNodes.subarray(mesh.faceStart[face], mesh.faceStart[face + 1]),
      (node) => (points[node] ??= scale(vectorAt(mesh.nodes, node), factor)),
    ),
    zone: zoneOf(face),
  }));
  const known = [...zones.values()].sort((a, b) => a.zone - b.zone);
  const unknown = chosen?.find((word) => !known.some((zone) => isNamed(zone, word)));
  if (unknown !== undefined || walls.size === 0)
    throw new InputError({
      file,
      message: unknown === undefined ? 'it has no wall (code 3)' : `it has no boundary zone '${unknown}'`,
      remedy: `Give --zones some of ${known.map(({ zone, name }) => `${zone} (${name})`).join(', ')}.`,
    });

  const bounds = boxRound(points);
  const made = new Map<number, Zone>();
  const zoneFor = (code: number): Zone => {
    const own = known.filter((zone) => zone.code === code);
    if (own.length === 1) return own[0];
    const all = [...known, ...made.values()];
    const name = unusedName(
      codeName(code),
      all.map((each) => each.name),
    );
    return made.get(code) ?? made.set(code, { zone: nextZone(all.map(({ zone }) => zone)), code, name }).get(code)!;
  };
  const depthAxis = isSurface ? undefined : findDepthAxis(facets, bounds, found.cellCount);
  return { file, facets, bounds, walls, isSurface, depthAxis, zoneFor };
}

/** Whether all the points lie in that side of the box: its low one along `axis`, or its high one. */
export function liesInSide(points: readonly Vector[], box: Box, axis: number, end: number): boolean {
  const tolerance = nearness * (box[1][axis] - box[0][axis]);
  return points.every((point) => Math.abs(point[axis] - box[end][axis]) <= tolerance);
}

function findDepthAxis(facets: readonly Facet[], bounds: Box, cellCount: number): number | undefined {
  const countIn = (axis: number, end: number): number =>
    facets.filter(({ corners }) => liesInSide(corners, bounds, axis, end)).length;
  return [2, 1].find((axis) => countIn(axis, 0) === cellCount && countIn(axis, 1) === cellCount);
}

async function readFile(file: string): Promise<FaceMesh | Surface> {
  const own = isFolder(file)
    ? undefined
    : await withInput(file, async (input) => {
        if (surfaceFormatOf(input)) return surfaceIn(input);
        if (!isHdf5(beginningOf(input))) return undefined;
        await loadHdf5();
        return readHdf5(input.path, (root) => root.has('mesh'), file) ? readZcfdMesh(input.path) : undefined;
      });
  return own ?? buildFaceMesh((await readForeignMesh(file)).source, { file }).mesh;
}

/** A surface has no codes, so its zones are walls unless their names say otherwise. */
function facesOf({ points, faceStart, faceNodes, faceArrays, zoneNames = new Map() }: Surface): Faces {
  const given = faceArrays.get(zoneArray)?.values;
  const faceZone = new Int32Array(Math.max(faceStart.length - 1, 0)).map((_, face) => given?.[face] ?? 1);
  const codes = new Map([...zoneNames].map(([zone, name]) => [zone, codeFromName(name)]));
  const faceCode = faceZone.map((zone) => codes.get(zone) ?? boundaryCode.wall);
  return { nodes: points, faceStart, faceNodes, faceZone, faceCode, zoneNames };
}
