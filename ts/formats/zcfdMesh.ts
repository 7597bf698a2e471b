/** zCFD's HDF5 mesh file. docs/meshes.md gives the layout. */
import { statSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { type FaceMesh, noCell } from '../mesh/faceMesh.js';
import { InputError } from '../support/errors.js';
import { bulk } from '../support/memory.js';
import { type Hdf5Dataset, type Hdf5Group, loadHdf5, readHdf5, writeHdf5 } from './hdf5.js';

const remake = 'Convert the mesh again from its source.';
const facesPerBlock = 2 ** 17;

/** The path of the mesh that the user named, with or without its `.h5`. */
export function findMeshFile(name: string, directory: string): string {
  const path = isAbsolute(name) ? name : join(directory, name);
  if (isFile(`${path}.h5`) && !path.endsWith('.h5')) return `${path}.h5`;
  if (isFile(path)) {
    const remedy = preparation(path);
    if (remedy) throw new InputError({ file: name, message: 'this is not a zCFD .h5 mesh', remedy });
    return path;
  }
  const stem = path.replace(/\.h5$/, '');
  const source = ['.h5.gz', '.su2', '.su2.gz'].map((ending) => stem + ending).find(isFile);
  throw new InputError({
    file: name,
    message: `there is no such mesh (looked for ${/\.(h5|su2|gz)$/i.test(path) ? path : `${path}.h5`})`,
    remedy: (source && preparation(source)) ?? 'Check the name and the folder.',
  });
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The command that makes a `.h5` mesh of a file, if its name tells. */
function preparation(path: string): string | undefined {
  const near = relative('.', path);
  const shown = near.startsWith('..') ? path : near;
  const su2 = /\.su2(\.gz)?$/i;
  if (su2.test(path)) return `Convert it first: su2convert ${quoted(shown)} ${quoted(shown.replace(su2, '.h5'))}`;
  return /\.gz$/i.test(path) ? `Unpack it first: gunzip -k ${quoted(shown)}` : undefined;
}

function quoted(word: string): string {
  return /^[\w./+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export async function readZcfdMesh(path: string): Promise<FaceMesh> {
  await loadHdf5();
  return readHdf5(path, (file) => {
    if (!file.has('mesh')) {
      const remedy = 'Name a mesh that a converter, such as su2convert, or make_mesh wrote.';
      throw new InputError({ file: path, message: "this is not a zCFD mesh: it has no group '/mesh'", remedy });
    }
    const group = file.group('mesh');
    const cellCount = readCount(group, 'numCells');
    const faceCount = readCount(group, 'numFaces');
    if (cellCount > faceCount) throw group.fault(`${faceCount} faces cannot enclose ${cellCount} cells`, remake);

    const nodes = readNodes(group);
    const faceStart = readFaceStart(table(group, 'faceType', faceCount, 1));
    return {
      cellCount,
      faceCount,
      nodes,
      faceStart,
      faceNodes: readFaceNodes(table(group, 'faceNodes', faceStart[faceCount], 1), faceStart, nodes.length / 3),
      faceCells: readFaceCells(table(group, 'faceCell', faceCount, 2), cellCount),
      faceZone: readFaceZones(table(group, 'faceInfo', faceCount, 2)),
      faceCode: table(group, 'faceBC', faceCount, 1).readInt32(),
      ...(group.has('cellZone') ? { cellZone: table(group, 'cellZone', cellCount, 1).readInt32() } : {}),
      zoneNames: readZoneNames(file),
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

function readNodes(group: Hdf5Group): Float64Array {
  const found = group.dataset('nodeVertex');
  const dataset = table(group, 'nodeVertex', found.rowLength > 1 ? found.rowCount : Math.ceil(found.length / 3), 3);
  const nodes = dataset.readFloat64();
  for (let i = 0; i < nodes.length; i++) {
    if (!Number.isFinite(nodes[i])) {
      throw dataset.fault(`node ${Math.floor(i / 3)} has the coordinate ${nodes[i]}`, remake);
    }
  }
  return nodes;
}

/** Calls `use` on one block of rows after another, with the flat index of the block's first value. */
function forEachBlock(dataset: Hdf5Dataset, use: (values: Int32Array, offset: number) => void): void {
  for (let row = 0; row < dataset.rowCount; row += facesPerBlock) {
    use(dataset.readInt32(row, Math.min(facesPerBlock, dataset.rowCount - row)), row * dataset.rowLength);
  }
}

function readFaceStart(dataset: Hdf5Dataset): Uint32Array {
  const faceStart = bulk(Uint32Array, dataset.length + 1);
  forEachBlock(dataset, (sizes, first) => {
    for (let i = 0; i < sizes.length; i++) {
      const end = faceStart[first + i] + sizes[i];
      if (sizes[i] < 3 || end >= 2 ** 32) throw dataset.fault(`face ${first + i} has ${sizes[i]} nodes`, remake);
      faceStart[first + i + 1] = end;
    }
  });
  return faceStart;
}

function readFaceNodes(dataset: Hdf5Dataset, faceStart: Uint32Array, nodeCount: number): Int32Array {
  const faceNodes = dataset.readInt32();
  for (let i = 0; i < faceNodes.length; i++) {
    if (faceNodes[i] >= 0 && faceNodes[i] < nodeCount) continue;
    const face = faceStart.findIndex((start) => start > i) - 1;
    throw dataset.fault(`face ${face} names node ${faceNodes[i]}, but nodes run from 0 to ${nodeCount - 1}`, remake);
  }
  return faceNodes;
}

function readFaceCells(dataset: Hdf5Dataset, cellCount: number): Int32Array {
  const faceCells = dataset.readInt32();
  const faceCount = faceCells.length / 2;
  for (let face = 0; face < faceCount; face++) {
    const left = faceCells[2 * face];
    const right = faceCells[2 * face + 1];
    if (left < 0 || left >= cellCount) {
      throw dataset.fault(`face ${face} has the left cell ${left}, but cells run from 0 to ${cellCount - 1}`, remake);
    }
    if (right < 0 || right >= cellCount + faceCount) {
      throw dataset.fault(`face ${face} has the right cell ${right}, which is neither a cell nor a halo`, remake);
    }
    if (left === right) throw dataset.fault(`face ${face} has cell ${left} on both sides`, remake);
    if (right >= cellCount) faceCells[2 * face + 1] = noCell;
  }
  return faceCells;
}

function readFaceZones(dataset: Hdf5Dataset): Int32Array {
  const faceZone = bulk(Int32Array, dataset.length / 2);
  forEachBlock(dataset, (pairs, offset) => {
    for (let i = 0; i < pairs.length; i += 2) faceZone[(offset + i) / 2] = pairs[i];
  });
  return faceZone;
}

function readZoneNames(file: Hdf5Group): Map<number, string> {
  if (!file.has('zoneNames')) return new Map();
  const group = file.group('zoneNames');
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

    if (mesh.zoneNames.size === 0) return;
    const names = file.createGroup('zoneNames');
    names.writeDataset('zone', Int32Array.from(mesh.zoneNames.keys()));
    names.writeStrings('name', [...mesh.zoneNames.values()]);
  });
}
