/** Poses a high-order case again on its subcells, once it has been posed on the mesh's own cells. All of it is collective. */
import { Boundaries } from '../conditions/boundaries.js';
import type { Site } from '../conditions/site.js';
import type { HighOrder } from '../config/case.js';
import { zoneIds } from '../config/zones.js';
import { termsOnNodes } from '../dg/bodyTerms.js';
import { bendWalls } from '../dg/curving/bendWalls.js';
import { Layout } from '../dg/layout.js';
import { Mapping, placesOn, placeWidth } from '../dg/mapping.js';
import { type RecoveredCells, recoverCells } from '../dg/recoverCells.js';
import type { Bending } from '../dg/shapes.js';
import { cutIntoSubcells, type Subcells, type SubcellShapes } from '../dg/subcells.js';
import { sweepSubcells } from '../dg/sweeps.js';
import type { Plane } from '../fv/problem.js';
import { allGatherData } from '../parallel/communicator.js';
import { Halo } from '../parallel/halo.js';
import { indicesWhere } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { describePoint, scale, type Vector, vectorAt } from '../support/vector.js';
import { velocityAt } from '../zones/frames.js';
import type { ZoneMembers } from '../zones/members.js';
import { gatherTerms } from '../zones/terms.js';
import { settlePlane } from './flowProblem.js';
import type { PosedMesh } from './meshSolver.js';

/** What a high-order scheme has beside the mesh. */
export interface Nodal {
  readonly subcells: Subcells;
  readonly shapes: SubcellShapes;
  /** Its mesh has the subcells' cells, faces and patches, and the nodes of the mesh itself. */
  readonly site: Site;
  /** For each row; empty if nothing needs it. */
  readonly wallDistance: Float64Array;
}

/** At order 0 an element of the flow is a finite volume, and the mesh stays as it is. */
export function raiseOrder(posed: PosedMesh, members: readonly ZoneMembers[], settings: HighOrder): PosedMesh {
  const [{ site, frames, spread }, { order }] = [posed, settings];
  const [{ mesh, units }, { device, communicator }] = [site, posed.place];
  const plane = posed.plane && settlePlane(site, posed.plane, posed.boundaries) && posed.plane;
  const cells = recoverCells(
    mesh,
    mesh.patches.filter((_, k) => plane?.patches[k]),
  );
  refuseCells(posed, cells.others, (count) => ({
    message: `the high-order solver takes hexahedra, prisms, pyramids and tetrahedra, and ${count} none of these`,
    remedy: 'Mesh it without polyhedra or hanging nodes, or choose finite-volume equations.',
  }));
  if (order === 0 && !site.settings.equations.acoustics) return { ...posed, plane };

  const layout = new Layout(cells.kinds, { order, flat: plane !== undefined }, device.tileRows);
  const mapping = new Mapping(mesh, cells, order, bend(posed, cells, settings, plane));
  const [subcells, measured] = cutIntoSubcells(communicator, { mesh, cells, layout, mapping });
  refuseCells(posed, measured.folded, (count) => ({
    message: `${count} too warped for the high-order solver: part of the volume is inside out`,
    remedy: `Improve the mesh there${settings.curvedZones.length > 0 ? ", or take that wall out of 'curved zones'" : ''}.`,
  }));

  const { graph, cellOfRow, idleRows } = subcells;
  const cellOf = cellsWithGhosts(subcells);
  const nodeFrames = frames && { of: (row: number) => frames.of(cellOf[row]) };
  const frameVelocity = (row: number, position: Vector): Vector =>
    scale(velocityAt(nodeFrames!.of(row), units.worldPosition(position)), 1 / units.speed);
  const { cellSweep, ...moving } = frames ? sweepSubcells(subcells, measured, frameVelocity) : { cellSweep: undefined };
  const geometry = { ...measured.geometry, ...moving };
  const nodeSite = { ...site, mesh: { ...mesh, ...graph } };
  const wallDistance = posed.wallDistance.length > 0 ? nodeDistances(site, subcells, settings) : posed.wallDistance;
  const nodeMembers = members.map((zone) => {
    const [inZone, isIdle] = [new Uint8Array(mesh.cellCount), new Set(idleRows)];
    for (const cell of zone.cells) inZone[cell] = 1;
    return { ...zone, cells: indicesWhere(graph.cellCount, (row) => inZone[cellOfRow[row]] === 1 && !isIdle.has(row)) };
  });
  const nodeCells = { cellCentre: subcells.positions, cellVolume: geometry.cellVolume, wallDistance, cellSweep };
  return {
    ...posed,
    plane,
    geometry,
    place: { device, communicator, mesh: graph, halo: new Halo(device, communicator, graph) },
    // The mesh's own faces have had the same notes.
    boundaries: new Boundaries({ ...nodeSite, note: () => undefined }, geometry, nodeFrames),
    // A zone ends at elements' faces, where polynomials may change their slope without help.
    zones:
      members.length > 0 ? { ...gatherTerms(nodeSite, nodeMembers, nodeCells, nodeFrames), resists: false } : undefined,
    spread: spread && { ...spread, ...termsOnNodes(subcells, geometry.cellVolume, spread) },
    nodal: { subcells, shapes: { ...measured, geometry }, site: nodeSite, wallDistance },
  };
}

/** `describe` takes such words as "3 cells are". */
function refuseCells(
  { loaded, site, geometry }: PosedMesh,
  cells: readonly number[],
  describe: (count: string) => { message: string; remedy: string },
): void {
  const { mesh, units, communicator } = site;
  const first = cells.reduce((a, b) => (mesh.cellIds[b] < mesh.cellIds[a] ? b : a), cells[0]);
  const own = { count: cells.length, id: mesh.cellIds[first], centre: vectorAt(geometry.cellCentre, first) };
  const found = allGatherData(communicator, cells.length > 0 ? [own] : []).flat();
  if (found.length === 0) return;
  const count = found.reduce((sum, each) => sum + each.count, 0);
  const { id, centre } = found.reduce((a, b) => (b.id < a.id ? b : a));
  const { message, remedy } = describe(count === 1 ? '1 cell is' : `${count} cells are`);
  const where = `cell ${id} at ${describePoint(units.worldPosition(centre))}`;
  throw new InputError({ file: loaded.context.meshPath, message: `${message}. The first is ${where}`, remedy });
}

function bend(
  { loaded, site }: PosedMesh,
  cells: RecoveredCells,
  { curvedZones }: HighOrder,
  plane?: Plane,
): Bending | undefined {
  if (curvedZones.length === 0) return undefined;
  const [{ mesh, conditions, communicator }, zones] = [site, zoneIds(curvedZones, loaded.zones)];
  const walls = mesh.patches.filter(({ zone }, k) => zones.includes(zone) && !plane?.patches[k]);
  const mirrors = mesh.patches.filter((_, k) => conditions[k].type === 'symmetry' || plane?.patches[k]);
  const { bending, summary } = bendWalls(communicator, mesh, cells, walls, { mirrors, planeNormal: plane?.normal });
  site.note('info', `curved zones: ${summary.bentCells} cells are bent, and ${summary.sharpEdges} sharp edges kept`);
  if (summary.straightened > 0)
    site.note(
      'warning',
      `curved zones: ${summary.straightened} edges are bent less than the wall is, since their cells would turn inside out. Refine the mesh along the wall there.`,
    );
  return bending;
}

/** The mesh's cell or ghost for each row and ghost of the subcells. */
function cellsWithGhosts({ mesh, graph, cellOfRow, firstPoint }: Subcells): Int32Array {
  const cells = new Int32Array(graph.cellCount + graph.ghostCount);
  cells.set(cellOfRow);
  for (let face = mesh.innerFaceCount; face < mesh.interiorFaceCount; face++)
    for (let side = 2 * firstPoint[face]; side < 2 * firstPoint[face + 1]; side++)
      cells[graph.faceCells[side]] = mesh.faceCells[2 * face + (side % 2)];
  return cells;
}

/** Walls are searched as flat facets. A bend moves a thin cell with its wall, so distances are those before it. */
function nodeDistances({ walls }: Site, subcells: Subcells, settings: HighOrder): Float64Array {
  const { mesh, layout, mapping } = subcells;
  const positions = subcells.positions.slice();
  for (let cell = 0; settings.curvedZones.length > 0 && cell < mesh.cellCount; cell++) {
    const [{ nodes }, first] = [layout.groupOf(cell).element.basis, layout.firstRow('nodes', cell)];
    const places = placesOn(mapping.straightOutline(cell), nodes);
    nodes.forEach((_, node) =>
      positions.set(vectorAt(places.subarray(placeWidth * node), 0), 3 * (first + node * layout.tileRows)),
    );
  }
  return walls.distances(positions);
}
