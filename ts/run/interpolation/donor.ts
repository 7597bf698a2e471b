/** This rank's part of the mesh and solution that a restart is interpolated from. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { holdsFluid } from '../../conditions/wallSurvey.js';
import type { Case } from '../../config/case.js';
import type { ModelKind } from '../../config/eddyVariables.js';
import { assignBoundaries } from '../../config/zones.js';
import { findMeshFile } from '../../formats/meshPath.js';
import type { MeshPart } from '../../mesh/arrangePart.js';
import { faceOf, listCellSides } from '../../mesh/cellSides.js';
import type { Cells } from '../../mesh/cellTree.js';
import { boundaryCode, noCell } from '../../mesh/faceMesh.js';
import { computeGeometry, lengthAt } from '../../mesh/geometry.js';
import { triangulateFaces } from '../../mesh/triangles.js';
import { patchFinder, type ZoneSummary } from '../../mesh/zones.js';
import { readSolution, type StoredHeader } from '../../output/checkpointFile.js';
import type { Scene } from '../../output/observer.js';
import { column, columnsOf } from '../../output/solutionColumns.js';
import { CellFinder } from '../../parallel/cellFinder.js';
import { allGatherData, allReduce, type Communicator } from '../../parallel/communicator.js';
import { distributeMesh } from '../../parallel/distribute.js';
import { withGhosts } from '../../parallel/hostGhosts.js';
import { joinSignature } from '../../parallel/meshSignatures.js';
import { distancesToWalls } from '../../parallel/wallDistance.js';
import { countingFrom } from '../../support/arrays.js';
import { InputError, type Problem, problemsOf, throwIfAny } from '../../support/errors.js';
import { GrowingArray } from '../../support/growingArray.js';
import { releaseGarbage } from '../../support/memory.js';
import { dot, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { describeMismatch } from '../checkpointMesh.js';
import { moveOrigin, readSlice, scaleNodes } from '../loadMesh.js';
import type { RankContext } from '../rankContext.js';
import { changeScales, findUnphysical, toPrimitive } from '../storedFlow.js';

export interface Source {
  /** Of the checkpoint. */
  readonly path: string;
  readonly header: StoredHeader;
  readonly meshPath: string;
  /** How its mesh was put in place, where that is known to differ from this one's. */
  readonly placing?: Pick<Case, 'placement' | 'scale'>;
  /** What to do if the checkpoint is not for that mesh. */
  readonly remedy?: string;
}

/** A plane in which all the cells' centres lie, as those of a 2D mesh do. */
export interface Sheet {
  readonly point: Vector;
  readonly normal: Vector;
}

/** Arrays over cells have the ghosts' rows too. */
export interface Donor extends Cells {
  readonly finder: CellFinder;
  readonly faceCells: Int32Array;
  /** 1 for each face that holds the fluid still. */
  readonly isWall: Uint8Array;
  readonly centres: Float64Array;
  /** Absent without such faces. */
  readonly wallDistance?: Float64Array;
  readonly sheets: readonly Sheet[];
  readonly model?: ModelKind;
  /** In primitive form, and this run's units. */
  readonly values: Float64Array;
}

/** The share of a 2D mesh's depth by which a centre may miss its middle. */
const flatness = 1e-4;

/** It is looked for with the results, and then beside this run's mesh. */
export function findDonorMesh(
  { directory, meshPath }: RankContext,
  meshName: string,
  place: Pick<Problem, 'file' | 'where'>,
): string {
  const has = (folder: string): boolean => ['', '.h5'].some((suffix) => existsSync(resolve(folder, meshName + suffix)));
  let path = '';
  const problems = problemsOf(
    () => (path = findMeshFile(meshName, [directory, dirname(meshPath)].find(has) ?? directory)),
  );
  throwIfAny(problems.map((problem) => ({ ...problem, ...place })));
  return path;
}

/** Collective. */
export async function loadDonor(context: RankContext, scene: Scene, source: Source): Promise<Donor> {
  const { communicator } = context;
  const { path, header } = source;
  const { part, zones } = await loadPart(context, scene, source);
  releaseGarbage(part);
  const ids = part.cellIds ?? countingFrom(0, part.cellCount);
  const solution = readSolution(path, communicator, { ids, total: part.totalCells }, header.model);
  changeScales(solution, header.scales ?? scene.units, scene.units);
  toPrimitive(solution);
  const fault = findUnphysical(solution);
  if (fault) {
    const message = `the ${fault.variable} stored for cell ${ids[fault.row]} is not physical`;
    throw new InputError({ file: path, message, remedy: 'Interpolate from another checkpoint.' });
  }

  const cells = { geometry: computeGeometry(part), sides: listCellSides(part), ids };
  const { cellCentre } = cells.geometry;
  const walls = findWalls(part, zones, scene.settings);
  const isWall = new Uint8Array(part.faceCount);
  for (const face of walls) isWall[face] = 1;
  const wallDistance =
    allReduce(communicator, 'sum', [walls.length])[0] > 0
      ? withGhosts(communicator, part, distancesToWalls(communicator, triangulateFaces(part, walls), cellCentre, []), 1)
      : undefined;
  return {
    ...cells,
    finder: new CellFinder(communicator, part, cells),
    faceCells: part.faceCells,
    isWall,
    centres: withGhosts(communicator, part, cellCentre, 3),
    wallDistance,
    sheets: findSheets(communicator, part, cells),
    model: solution.model,
    values: withGhosts(communicator, part, solution.values, columnsOf(solution.model), column.momentum),
  };
}

/** Its faces keep the file's order, so that a cell's geometry has the same bits on any number of ranks. */
async function loadPart(
  { communicator, link }: RankContext,
  { settings, units }: Scene,
  { path, header, meshPath, placing = settings, remedy }: Source,
): Promise<{ part: MeshPart; zones: ZoneSummary[] }> {
  const { slice, zones } = await readSlice(communicator, meshPath);
  const mismatch = describeMismatch(header, slice.cellCount, joinSignature(communicator, slice));
  if (mismatch) {
    throw new InputError({
      file: path,
      message: `this checkpoint is not for ${meshPath} but for another mesh, ${mismatch}`,
      remedy:
        remedy ?? "Name the mesh that it was made on in 'restart meshname', or another case in 'restart casename'.",
    });
  }
  scaleNodes(slice, placing, link);
  moveOrigin({ nodes: slice.nodes, links: [] }, units.origin);
  return { part: distributeMesh(communicator, slice), zones };
}

/** By this case's boundary conditions if they suit the donor's zones, and otherwise by its codes. */
function findWalls(part: MeshPart, zones: readonly ZoneSummary[], settings: Case): Int32Array {
  if (settings.equations.set === 'euler') return new Int32Array();
  const boundaries = zones.filter(({ boundary }) => boundary);
  const { conditions, problems } = assignBoundaries(settings, boundaries);
  const holds = boundaries.map(({ code }, k) =>
    problems.length === 0 && conditions[k] ? holdsFluid(conditions[k]) : code === boundaryCode.wall,
  );
  const patchOf = patchFinder(part, boundaries);
  const walls = new GrowingArray(Int32Array);
  for (let face = 0; face < part.faceCount; face++)
    if (part.faceCells[2 * face + 1] === noCell && holds[patchOf(face)]) walls.push(face);
  return walls.finish();
}

/** Any cell of a 2D mesh has a face on each of its planes, so the first cell's boundary faces are the ones to try. */
function findSheets(
  communicator: Communicator,
  { faceCells, cellCount }: MeshPart,
  { geometry, sides, ids }: Cells,
): Sheet[] {
  const { faceArea, faceCentre, cellCentre } = geometry;
  const first = ids.indexOf(0);
  const faces = first < 0 ? [] : Array.from(sides.sides.subarray(sides.start[first], sides.start[first + 1]), faceOf);
  const own = faces
    .filter((face) => faceCells[2 * face + 1] === noCell && lengthAt(faceArea, face) > 0)
    .map((face) => {
      const [point, normal] = [
        vectorAt(cellCentre, first),
        scale(vectorAt(faceArea, face), 1 / lengthAt(faceArea, face)),
      ];
      return { point, normal, depth: 2 * dot(subtract(vectorAt(faceCentre, face), point), normal) };
    });
  const sheets: Sheet[] = [];
  for (const { point, normal, depth } of allGatherData(communicator, own).flat()) {
    if (sheets.some((sheet) => Math.abs(dot(sheet.normal, normal)) > flatness)) continue;
    let cell = 0;
    while (cell < cellCount && Math.abs(dot(subtract(vectorAt(cellCentre, cell), point), normal)) <= flatness * depth)
      cell++;
    if (allReduce(communicator, 'minimum', [Number(cell === cellCount)])[0]) sheets.push({ point, normal });
  }
  return sheets;
}
