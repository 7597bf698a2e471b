/** zCFD's HDF5 mesh file. docs/meshes.md gives the layout. */
import { type FaceMesh, type MeshSlice, noCell } from '../mesh/faceMesh.js';
import { InputError } from '../support/errors.js';
import { bulk, releaseGarbage } from '../support/memory.js';
import { type Hdf5Dataset, type Hdf5Group, loadHdf5, readHdf5, writeHdf5 } from './hdf5.js';
import { conversion } from './meshPath.js';

const remake = 'Convert the mesh again from its source.';
const facesPerBlock = 2 ** 17;

/** Which part of a file a reader takes. */
export interface Share {
  rowsOf(total: number): Rows;
  /** The sum of `count` over the readers before this one, and over all. */
  sum(count: number): { before: number; total: number };
  /** May refuse a mesh of that size, before any of it is read. */
  admit?(cells: number, faces: number): void;
}

interface Rows {
  readonly begin: number;
  readonly end: number;
}

const everything: Share = { rowsOf: (end) => ({ begin: 0, end }), sum: (total) => ({ before: 0, total }) };

export async function readZcfdMesh(path: string, share = everything): Promise<MeshSlice> {
  await loadHdf5();
  return readHdf5(path, (file) => {
    if (!file.has('mesh')) {
      const remedy = file.has('run') ? 'It is a checkpoint. Name its mesh.' : conversion(path);
      throw new InputError({ file: path, message: "this is not a zCFD mesh: it has no group '/mesh'", remedy });
    }
    const group = file.group('mesh');
    const cellCount = readCount(group, 'numCells');
    const totalFaces = readCount(group, 'numFaces');
    if (totalFaces >= 2 ** 32)
      throw group.fault(`${totalFaces} faces are more than 32 bits can count`, 'Coarsen the mesh.');
    if (cellCount > totalFaces) throw group.fault(`${totalFaces} faces cannot enclose ${cellCount} cells`, remake);
    share.admit?.(cellCount, table(group, 'faceType', totalFaces, 1).length);
    releaseGarbage({ cellCount });
    const vertices = group.dataset('nodeVertex');
    const totalNodes = vertices.rowLength > 1 ? vertices.rowCount : Math.ceil(vertices.length / 3);
    const slice = (name: string, total: number, columns: number, rows = share.rowsOf(total)): Slice =>
      new Slice(table(group, name, total, columns), columns, rows);

    const nodes = readNodes(slice('nodeVertex', totalNodes, 3));
    const faces = share.rowsOf(totalFaces);
    const faceStart = readFaceStart(slice('faceType', totalFaces, 1));
    const corners = faceStart[faces.end - faces.begin];
    const { before, total } = share.sum(corners);
    const cornerSlice = slice('faceNodes', total, 1, { begin: before, end: before + corners });
    return {
      cellCount,
      firstFace: faces.begin,
      faceCount: faces.end - faces.begin,
      totalFaces,
      totalNodes,
      nodes,
      faceStart,
      faceNodes: readFaceNodes(cornerSlice, faces.begin, faceStart, totalNodes),
      faceCells: readFaceCells(slice('faceCell', totalFaces, 2), cellCount, totalFaces),
      faceZone: readFaceZones(slice('faceInfo', totalFaces, 2)),
      faceCode: slice('faceBC', totalFaces, 1).integers(),
      ...(group.has('cellZone') ? { cellZone: slice('cellZone', cellCount, 1).integers() } : {}),
      zoneNames: readNames(file, 'zoneNames'),
      ...(file.has('cellZoneNames') ? { cellZoneNames: readNames(file, 'cellZoneNames') } : {}),
    };
  });
}

function readCount(group: Hdf5Group, name: string): number {
  const count = group.number(name);
  if (!Number.isInteger(count) || count < 1) throw group.fault(`${name} is ${count}, not a positive integer`, remake);
  return count;
}

/** A dataset of the given shape, or the same values in one column. */
function table(group: Hdf5Group, name: string, rows: number, columns: number): Hdf5Dataset {
  const dataset = group.dataset(name);
  if (dataset.length === rows * columns && [1, columns].includes(dataset.rowLength)) return dataset;
  throw dataset.fault(`the shape is (${dataset.shape.join(', ')}), where (${rows}, ${columns}) is needed`, remake);
}

/** Some rows of a `table`. */
class Slice {
  readonly first: number;
  readonly count: number;
  readonly #datasetRowsEach: number;

  constructor(
    readonly dataset: Hdf5Dataset,
    columns: number,
    { begin, end }: Rows,
  ) {
    this.first = begin;
    this.count = end - begin;
    this.#datasetRowsEach = columns / dataset.rowLength;
  }

  reals(): Float64Array {
    return this.dataset.readFloat64(this.first * this.#datasetRowsEach, this.count * this.#datasetRowsEach);
  }

  integers(from = 0, count = this.count): Int32Array {
    return this.dataset.readInt32((this.first + from) * this.#datasetRowsEach, count * this.#datasetRowsEach);
  }

  /** Calls `use` on one block of rows after another, with the place of the block's first row. */
  forEachBlock(use: (values: Int32Array, place: number) => void): void {
    for (let row = 0; row < this.count; row += facesPerBlock)
      use(this.integers(row, Math.min(facesPerBlock, this.count - row)), row);
  }

  fault(message: string): InputError {
    return this.dataset.fault(message, remake);
  }
}

function readNodes(slice: Slice): Float64Array {
  const nodes = slice.reals();
  for (let i = 0; i < nodes.length; i++) {
    if (!Number.isFinite(nodes[i]))
      throw slice.fault(`node ${slice.first + Math.floor(i / 3)} has the coordinate ${nodes[i]}`);
  }
  return nodes;
}

function readFaceStart(slice: Slice): Uint32Array {
  const faceStart = bulk(Uint32Array, slice.count + 1);
  slice.forEachBlock((sizes, first) => {
    for (let i = 0; i < sizes.length; i++) {
      const end = faceStart[first + i] + sizes[i];
      if (sizes[i] < 3 || end >= 2 ** 32) throw slice.fault(`face ${slice.first + first + i} has ${sizes[i]} nodes`);
      faceStart[first + i + 1] = end;
    }
  });
  return faceStart;
}

function readFaceNodes(slice: Slice, firstFace: number, faceStart: Uint32Array, nodeCount: number): Int32Array {
  const faceNodes = slice.integers();
  for (let i = 0; i < faceNodes.length; i++) {
    if (faceNodes[i] >= 0 && faceNodes[i] < nodeCount) continue;
    const face = firstFace + faceStart.findIndex((start) => start > i) - 1;
    throw slice.fault(`face ${face} names node ${faceNodes[i]}, but nodes run from 0 to ${nodeCount - 1}`);
  }
  return faceNodes;
}

function readFaceCells(slice: Slice, cellCount: number, totalFaces: number): Int32Array {
  const faceCells = slice.integers();
  for (let place = 0; place < slice.count; place++) {
    const face = slice.first + place;
    const left = faceCells[2 * place];
    const right = faceCells[2 * place + 1];
    if (left < 0 || left >= cellCount) {
      throw slice.fault(`face ${face} has the left cell ${left}, but cells run from 0 to ${cellCount - 1}`);
    }
    if (right < 0 || right >= cellCount + totalFaces) {
      throw slice.fault(`face ${face} has the right cell ${right}, which is neither a cell nor a halo`);
    }
    if (left === right) throw slice.fault(`face ${face} has cell ${left} on both sides`);
    if (right >= cellCount) faceCells[2 * place + 1] = noCell;
  }
  return faceCells;
}

function readFaceZones(slice: Slice): Int32Array {
  const faceZone = bulk(Int32Array, slice.count);
  slice.forEachBlock((pairs, first) => {
    for (let i = 0; i < pairs.length; i += 2) faceZone[first + i / 2] = pairs[i];
  });
  return faceZone;
}

function readNames(file: Hdf5Group, key: string): Map<number, string> {
  if (!file.has(key)) return new Map();
  const group = file.group(key);
  const names = group.dataset('name').readStrings();
  const zones = table(group, 'zone', names.length, 1).readInt32();
  return new Map(names.map((name, i) => [zones[i], name]));
}

export async function writeZcfdMesh(path: string, mesh: FaceMesh): Promise<void> {
  await loadHdf5();
  const { cellCount, faceCount, faceStart, faceCells } = mesh;
  writeHdf5(path, (file) => {
    const group = file.createGroup('mesh');
    const writeFaceTable = (name: string, columns: number, value: (face: number, column: number) => number): void => {
      const dataset = group.createDataset(name, 'int32', [faceCount, columns]);
      for (let first = 0; first < faceCount; first += facesPerBlock) {
        const block = new Int32Array(columns * Math.min(facesPerBlock, faceCount - first));
        for (let i = 0, face = first; i < block.length; face++) {
          for (let column = 0; column < columns; column++) block[i++] = value(face, column);
        }
        dataset.writeRows(first, block);
      }
    };
    group.setNumber('numCells', [cellCount], 'int32');
    group.setNumber('numFaces', [faceCount], 'int32');
    group.writeDataset('nodeVertex', mesh.nodes, [mesh.nodes.length / 3, 3]);
    writeFaceTable('faceType', 1, (face) => faceStart[face + 1] - faceStart[face]);
    group.writeDataset('faceNodes', mesh.faceNodes, [mesh.faceNodes.length, 1]);
    let nextHalo = cellCount;
    writeFaceTable('faceCell', 2, (face, side) => {
      const cell = faceCells[2 * face + side];
      return cell === noCell ? nextHalo++ : cell;
    });
    group.writeDataset('faceBC', mesh.faceCode, [faceCount, 1]);
    writeFaceTable('faceInfo', 2, (face, column) => (column === 0 ? mesh.faceZone[face] : 0));
    if (mesh.cellZone) group.writeDataset('cellZone', mesh.cellZone, [cellCount, 1]);

    for (const key of ['zoneNames', 'cellZoneNames'] as const) {
      if (!mesh[key]?.size) continue;
      const names = file.createGroup(key);
      names.writeDataset('zone', Int32Array.from(mesh[key].keys()));
      names.writeStrings('name', [...mesh[key].values()]);
    }
  });
}
