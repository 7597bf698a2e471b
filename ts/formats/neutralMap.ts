/** NASA's neutral map file, `.nmf`, which gives the boundaries of a Plot3D grid. */
import type { Block } from '../mesh/blocks.js';
import type { Boundary } from '../mesh/elementMesh.js';
import { boundaryCode } from '../mesh/faceMesh.js';
import { InputError } from '../support/errors.js';
import type { Bytes } from './bytes.js';
import { placeOf } from './numbers.js';
import { Scanner } from './scanner.js';

/** The rest go by their names. */
const codeOfType: readonly (readonly [RegExp, number])[] = [
  [/solid|tangency/i, boundaryCode.wall],
  [/back.?pressure|extrapolate/i, boundaryCode.outflow],
  [/one.to.one/i, boundaryCode.interface],
];

interface Patch {
  readonly type: string;
  readonly block: number;
  /** Opposite corners, from 0. */
  readonly corners: readonly number[][];
}

export interface NeutralMap {
  readonly file: string;
  readonly sizes: readonly number[][];
  readonly patches: readonly Patch[];
}

export function readNeutralMap(bytes: Bytes): NeutralMap {
  const scanner = new Scanner(bytes, { comments: '#!', blanks: '\\,' });
  scanner.nextLine();
  const sizes = Array.from({ length: scanner.room(scanner.count('the number of blocks'), 8, 'blocks') }, () => {
    scanner.nextLine();
    // The blocks' own numbers are wrong in published files.
    return ["a block's number", 'its i size', 'its j size', 'its k size'].map((what) => scanner.count(what)).slice(1);
  });
  const readPatch = (type: string): Patch => {
    const block = placeOf(scanner, scanner.count('a block'), 1, sizes.length, 'block');
    const face = placeOf(scanner, scanner.count('a face'), 1, 6, 'face');
    // The faces are those of k, i and j, and each counts along the two indices that follow its own.
    const normal = ((face >> 1) + 2) % 3;
    const corners = [0, 1].map(() => [0, 0, 0].fill((face % 2) * (sizes[block][normal] - 1)));
    for (const axis of [(normal + 1) % 3, (normal + 2) % 3])
      for (const corner of corners)
        corner[axis] = placeOf(scanner, scanner.count('an index'), 1, sizes[block][axis], 'index');
    return { type, block, corners };
  };
  const patches = [];
  while (scanner.nextLine()) {
    const type = scanner.word('a boundary type', `'"`).trim();
    patches.push(readPatch(type));
    if (/one.to.one/i.test(type)) patches.push(readPatch(type));
  }
  if (patches.length === 0) throw scanner.fault('the file ends without any boundary');
  return { file: bytes.file, sizes, patches };
}

/** Patches of one type form one zone. The map of a grid one cell thick also serves that grid in 2D. */
export function mappedBoundaries({ file, sizes, patches }: NeutralMap, blocks: readonly Block[]): Boundary[] {
  const remedy = "Name this grid's own map.";
  if (sizes.length !== blocks.length)
    throw new InputError({ file, message: `it has ${sizes.length} blocks, and the grid has ${blocks.length}`, remedy });
  const axesOfBlock = blocks.map((block, k) => {
    const fits = (axes: number[]): boolean =>
      [0, 1, 2].every(
        (axis) => (sizes[k][axes[axis]] ?? 1) === block.sizes[axis] && (axes.includes(axis) || sizes[k][axis] <= 2),
      );
    const axes = [
      [0, 1, 2],
      [1, 2],
      [0, 2],
      [0, 1],
    ].find(fits);
    if (axes) return axes;
    throw new InputError({
      file,
      message: `its block ${k + 1} is ${sizes[k].join(' by ')}, and the grid's is ${block.sizes.join(' by ')}`,
      remedy,
    });
  });
  return patches.flatMap(({ type, block, corners }) => {
    const [from, to] = corners.map((corner) => axesOfBlock[block].map((axis) => corner[axis]));
    const [faces, code] = [blocks[block].patch(from, to), codeOfType.find(([pattern]) => pattern.test(type))?.[1]];
    return faces.nodes.length > 0 ? { name: type, code, faces, provisional: code === boundaryCode.interface } : [];
  });
}
