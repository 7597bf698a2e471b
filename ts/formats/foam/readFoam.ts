/** OpenFOAM's `polyMesh`, text or binary. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ElementCollector, elementCount, type ElementList } from '../../mesh/elementMesh.js';
import { boundaryCode, noCell } from '../../mesh/faceMesh.js';
import { type FacedMesh, type Label, noLabel } from '../../mesh/sourceMesh.js';
import { InputError, type Problem } from '../../support/errors.js';
import { GrowingArray } from '../../support/growingArray.js';
import { placeOf } from '../numbers.js';
import { withInput } from '../unpacked.js';
import { FoamFile } from './foamFile.js';

const { wall, symmetry, periodic, overset, farfield } = boundaryCode;
const codeOfType: readonly (readonly [RegExp, number])[] = [
  [/wall$/i, wall],
  [/^(symmetry|symmetryPlane|empty|wedge)$/, symmetry],
  [/AMI|ACMI|ggi|^nonConformal/i, boundaryCode.interface],
  [/^cyclic/, periodic],
  [/^overset$/, overset],
];

const pathIn = (folder: string, name: string): string | undefined =>
  [name, `${name}.gz`].map((file) => join(folder, file)).find(existsSync);

/** `folder` is a case, or that folder itself, or the one that holds it. */
function findPolyMesh(folder: string): string | undefined {
  return ['constant/polyMesh', 'polyMesh', '.']
    .map((part) => join(folder, part))
    .find((path) => pathIn(path, 'faces') ?? pathIn(path, 'points'));
}

export async function readFoam(given: string): Promise<FacedMesh> {
  const folder = findPolyMesh(given);
  if (!folder) {
    const remedy = 'Name the folder of an OpenFOAM case that has been meshed. Reconstruct a decomposed one first.';
    throw new InputError({ file: given, message: 'there is no constant/polyMesh here', remedy });
  }
  const read = <Result>(name: string, use: (file: FoamFile) => Result): Promise<Result> =>
    withInput(pathIn(folder, name) ?? join(folder, name), (input) => use(new FoamFile(input)));

  const nodes = await read('points', readPoints);
  const faces = await read('faces', (file) => readFaces(file, nodes.length / 3));
  const faceCount = elementCount(faces);
  const faceCells = new Int32Array(2 * faceCount).fill(noCell);
  let cellCount = 0;
  for (const [side, name] of ['owner', 'neighbour'].entries()) {
    await read(name, (file) => {
      // Old meshes give each boundary face the neighbour -1.
      const check = (cell: number): number =>
        side === 1 && cell === noCell ? cell : placeOf(file.scanner, cell, 0, faceCount, 'cell');
      const cells = file.labels('cells', check, faceCount);
      if (side === 0 ? cells.length !== faceCount : cells.length > faceCount)
        throw file.scanner.fault(
          `it has ${cells.length} labels, and there are ${faceCount} faces`,
          'Take all the files from one mesh.',
        );
      cells.forEach((cell, face) => (cellCount = Math.max(cellCount, (faceCells[2 * face + side] = cell) + 1)));
    });
  }
  const warnings = findOtherMeshes(given);
  const patches = await read('boundary', (file) => readPatches(file, faceCells, warnings));
  const zones =
    pathIn(folder, 'cellZones') && (await read('cellZones', (file) => readCellZones(file, cellCount, warnings)));
  return {
    dimensions: 3,
    nodes,
    cellCount,
    faceCount,
    faceStart: faces.start,
    faceNodes: faces.nodes,
    faceCells,
    ...patches,
    ...zones,
    warnings,
  };
}

/** Meshers and refiners write to a time's folder unless told to overwrite, and in parallel to the processors' folders. */
function findOtherMeshes(folder: string): Problem[] {
  const hasMesh = (name: string): boolean => findPolyMesh(join(folder, name)) !== undefined;
  const [latest] = readdirSync(folder)
    .filter((name) => /^\d/.test(name) && Number(name) >= 0 && hasMesh(name))
    .sort((a, b) => Number(b) - Number(a));
  const other = latest ?? ['processor0'].find(hasMesh);
  const remedy = latest
    ? `If that one is meant, convert ${join(folder, latest)}.`
    : 'If it was meshed in parallel, run reconstructParMesh -constant first.';
  return other
    ? [{ file: folder, message: `constant/polyMesh is converted, but ${other} holds a mesh too`, remedy }]
    : [];
}

function readPoints(file: FoamFile): Float64Array {
  const { scanner, numbers, isBinary } = file;
  const points = new GrowingArray(Float64Array);
  file.list('points', () => {
    if (!isBinary) scanner.expect('(');
    for (let axis = 0; axis < 3; axis++) points.push(numbers.real('a coordinate'));
    if (!isBinary) scanner.expect(')');
  });
  return points.finish();
}

function readFaces(file: FoamFile, nodeCount: number): ElementList {
  const { scanner, numbers } = file;
  const nodeOf = (label: number): number => placeOf(scanner, label, 0, nodeCount, 'point');
  if (file.header.get('class') !== 'faceCompactList') {
    const faces = new ElementCollector();
    const addNode = (): void => faces.nodes.push(nodeOf(numbers.integer('a point number')));
    file.list('faces', () => {
      file.list("a face's points", addNode);
      faces.close();
    });
    return faces.finish();
  }
  let before = 0;
  const start = Uint32Array.from(
    file.labels('offsets', (offset) => {
      if (offset < before) throw scanner.fault(`the offset ${offset} cannot follow ${before}`);
      return (before = offset);
    }),
  );
  const nodes = file.labels('point numbers', nodeOf);
  if (start[0] !== 0 || before !== nodes.length)
    throw scanner.fault(`the offsets end at ${before}, and there are ${nodes.length} point numbers`);
  return { start, nodes };
}

function readPatches(
  file: FoamFile,
  faceCells: Int32Array,
  warnings: Problem[],
): Pick<FacedMesh, 'labels' | 'faceLabel'> {
  const { scanner } = file;
  const [labels, faceLabel] = [[] as Label[], new Int32Array(faceCells.length / 2).fill(noLabel)];
  file.list('patches', () => {
    const [name, entries] = [scanner.word("a patch's name", '"'), file.dictionary()];
    const [type, first, count] = [
      entries.get('type') ?? 'patch',
      Number(entries.get('startFace')),
      Number(entries.get('nFaces')),
    ];
    if (type.startsWith('processor'))
      throw scanner.fault(
        'this is one part of a decomposed mesh',
        'Run reconstructParMesh, and convert the whole case.',
      );
    const isRange =
      Number.isInteger(first) &&
      Number.isInteger(count) &&
      first >= 0 &&
      count >= 0 &&
      first + count <= faceLabel.length;
    if (
      !isRange ||
      faceLabel
        .subarray(first, first + count)
        .some((label, k) => label !== noLabel || faceCells[2 * (first + k) + 1] !== noCell)
    )
      throw scanner.fault(
        `the ${count} faces from ${first} of '${name}' are not boundary faces of its own`,
        'Take all the files from one mesh.',
      );
    if (type === 'wedge')
      warnings.push({
        file: scanner.bytes.file,
        where: `boundary '${name}'`,
        message: 'this wedge becomes a symmetry plane',
        remedy: 'For swirl, make the two sides a rotated periodic pair.',
      });
    faceLabel.fill(labels.length, first, first + count);
    // A plain patch is no wall, and zCFD's own converter makes it a far field.
    labels.push({
      name,
      zone: labels.length + 1,
      code: codeOfType.find(([pattern]) => pattern.test(type))?.[1],
      guess: farfield,
    });
  });
  return { labels, faceLabel };
}

function readCellZones(
  file: FoamFile,
  cellCount: number,
  warnings: Problem[],
): Pick<FacedMesh, 'cellZone' | 'cellZoneNames'> {
  const { scanner } = file;
  const [cellZone, cellZoneNames] = [new Int32Array(cellCount), new Map<number, string>()];
  file.list('cell zones', () => {
    const [zone, name] = [cellZoneNames.size + 1, scanner.word("a zone's name", '"')];
    cellZoneNames.set(zone, name);
    let shared = 0;
    file.dictionary((key) => {
      if (key !== 'cellLabels') return false;
      scanner.match(/^List<label>/);
      for (const cell of file.labels('cells', (label) => placeOf(scanner, label, 0, cellCount, 'cell'), 1))
        if ((cellZone[cell] ||= zone) !== zone) shared++;
      return true;
    });
    if (shared > 0)
      warnings.push({
        file: scanner.bytes.file,
        where: `zone '${name}'`,
        message: `${shared} of its cells are in an earlier zone too`,
        remedy: 'The earlier one keeps them.',
      });
  });
  return cellZoneNames.size > 0 ? { cellZone, cellZoneNames } : {};
}
