/** Plot3D grids. Nothing in one says which variant it is, so that is the one whose sizes add up to the file's. */
import { Block, sideNames } from '../mesh/blocks.js';
import { ElementCollector, type ElementMesh } from '../mesh/elementMesh.js';
import { InputError, type Problem, unlessRefused } from '../support/errors.js';
import { beginningOf, type Bytes, isText, recordContents, startsWithRecord } from './bytes.js';
import { mappedBoundaries, type NeutralMap } from './neutralMap.js';
import { binaryNumbers, freeFormat, type Numbers } from './numbers.js';
import { Scanner } from './scanner.js';

interface Encoding {
  readonly open: () => Numbers;
  /** The file's length, and that of an integer and of a real: in bytes, or for text in values. */
  readonly length: number;
  readonly widths: readonly [number, number];
}

interface Variant {
  /** Left after the sizes. */
  readonly numbers: Numbers;
  readonly blocks: readonly Block[];
  readonly axes: number;
  readonly isBlanked: boolean;
  /** The file's length less what the variant needs. */
  readonly excess: number;
}

export function isPlot3d(bytes: Bytes): boolean {
  return variantsOf(bytes)[0]?.excess === 0;
}

export function readPlot3d(bytes: Bytes, map?: NeutralMap): ElementMesh {
  const { file } = bytes;
  const variant = variantsOf(bytes).at(0);
  if (variant?.excess !== 0) {
    const unit = isText(beginningOf(bytes)) ? 'values' : 'bytes';
    const misfit =
      variant &&
      `for ${variant.blocks.length} blocks from ${variant.blocks[0].sizes.join(' by ')} it has ${Math.abs(variant.excess)} ${unit} too ${variant.excess < 0 ? 'few' : 'many'}`;
    const remedy = 'It is truncated, or is a solution and not a grid.';
    throw new InputError({
      file,
      where: unit === 'bytes' ? 'offset 0' : 'line 1',
      message: misfit ?? 'it does not start with the sizes of Plot3D blocks',
      remedy,
    });
  }
  const { numbers, blocks, axes, isBlanked } = variant;
  const dimensions = blocks[0].dimensions as 2 | 3;
  const [nodes, cells] = [
    new Float64Array(3 * blocks.reduce((sum, block) => sum + block.nodeCount, 0)),
    new ElementCollector(),
  ];
  let blanked = 0;
  for (const block of blocks) {
    const { firstNode, nodeCount } = block;
    for (let axis = 0; axis < axes; axis++)
      for (let node = firstNode; node < firstNode + nodeCount; node++)
        nodes[3 * node + axis] = numbers.real('a coordinate');
    for (let left = isBlanked ? nodeCount : 0; left > 0; left--)
      blanked += Number(numbers.integer('an IBLANK value') === 0);
    block.addCells(cells);
  }
  const prefix = (k: number): string => (blocks.length > 1 ? `block${k + 1}_` : '');
  const sides = blocks.flatMap((block, k) =>
    sideNames.map((side, place) => ({ name: prefix(k) + side, provisional: true, faces: block.side(place) })),
  );
  const warnings: Problem[] =
    blanked > 0
      ? [{ file, message: `IBLANK hides ${blanked} nodes`, remedy: 'Their cells are kept, since holes are not cut.' }]
      : [];
  return {
    dimensions,
    nodes,
    cells: cells.finish(),
    boundaries: [...(map ? mappedBoundaries(map, blocks) : []), ...sides],
    inBlocks: true,
    warnings,
  };
}

/** The best fit first. */
function variantsOf(bytes: Bytes): Variant[] {
  const variants = encodingsOf(bytes).flatMap((encoding) =>
    [true, false].flatMap((hasCount) => [3, 2].flatMap((axes) => variantsIn(encoding, hasCount, axes))),
  );
  return variants.sort((a, b) => Math.abs(a.excess) - Math.abs(b.excess));
}

function encodingsOf(bytes: Bytes): Encoding[] {
  if (isText(beginningOf(bytes))) {
    let length = 0;
    for (const numbers = freeFormat(bytes); numbers.hasMore(); length += 1 + numbers.skipRepeats())
      numbers.real('a number');
    return [{ open: () => freeFormat(bytes), length, widths: [1, 1] }];
  }
  return [true, false].flatMap((littleEndian) => {
    // A plain file of four blocks may start as a record does.
    const contents = [
      ...(startsWithRecord(bytes, littleEndian)
        ? (unlessRefused(() => [recordContents(bytes, littleEndian)]) ?? [])
        : []),
      bytes,
    ];
    return contents.flatMap((content) =>
      (['float64', 'float32'] as const).map((real): Encoding => ({
        open: () => binaryNumbers(new Scanner(content, { isBinary: true }), { littleEndian, real }),
        length: content.size,
        widths: [4, real === 'float64' ? 8 : 4],
      })),
    );
  });
}

/** Without and with IBLANK, if the file starts with such sizes at all. */
function variantsIn({ open, length, widths: [integer, real] }: Encoding, hasCount: boolean, axes: number): Variant[] {
  const [numbers, blocks] = [open(), [] as Block[]];
  let nodeCount = 0;
  const fits = unlessRefused(() => {
    for (let left = hasCount ? numbers.integer('a count') : 1; left > 0; left--) {
      const block = new Block(
        Array.from({ length: axes }, () => numbers.integer('a size')),
        nodeCount,
      );
      nodeCount += block.nodeCount;
      if (
        block.sizes.some((size) => size < 1) ||
        block.dimensions < 2 ||
        block.dimensions !== (blocks[0] ?? block).dimensions ||
        nodeCount >= 2 ** 31
      )
        return false;
      blocks.push(block);
    }
    return blocks.length > 0;
  });
  if (!fits) return [];
  const excess = length - integer * (Number(hasCount) + axes * blocks.length) - real * axes * nodeCount;
  return [false, true].map((isBlanked) => ({
    numbers,
    blocks,
    axes,
    isBlanked,
    excess: excess - (isBlanked ? integer * nodeCount : 0),
  }));
}
