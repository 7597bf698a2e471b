/** CBA's structured blocks, `.blk` or `.cba`. */
import { Block, sideNames } from '../mesh/blocks.js';
import { type Boundary, ElementCollector, type ElementMesh } from '../mesh/elementMesh.js';
import { boundaryCode } from '../mesh/faceMesh.js';
import type { Label } from '../mesh/sourceMesh.js';
import { concatenated } from '../support/arrays.js';
import type { Bytes } from './bytes.js';
import { freeFormat, readPoints } from './numbers.js';

const planeZone = 7;
/** By tag. The zones are those that zCFD's tutorials assume. */
const labels = new Map<number, Label>([
  [-2, { name: 'symmetry', zone: planeZone, code: boundaryCode.symmetry }],
  [-1, { name: 'surface', zone: 4, code: boundaryCode.wall }],
  [0, { name: 'wall', zone: 3, code: boundaryCode.wall }],
  [1, { name: 'farfield', zone: 2, code: boundaryCode.farfield }],
  [2, { name: 'unmatched', zone: 1, code: boundaryCode.interface, provisional: true }],
  [3, { name: 'periodic_1', zone: 5, code: boundaryCode.periodic }],
  [4, { name: 'periodic_2', zone: 6, code: boundaryCode.periodic }],
]);

export function readCba(bytes: Bytes): ElementMesh {
  const numbers = freeFormat(bytes);
  const { scanner, integer, real } = numbers;
  const count = scanner.room(integer('the number of blocks'), 48, 'blocks');
  for (const place of ['second', 'third']) real(`the ${place} number of the first line`);
  const [points, cells, boundaries] = [[] as Float64Array[], new ElementCollector(), [] as Boundary[]];
  let [firstNode, dimensions] = [0, 0];
  while (points.length < count) {
    const block = new Block(
      ['i', 'j', 'k'].map((axis) => integer(`a block's ${axis} size`)),
      firstNode,
    );
    if (
      block.sizes.some((size) => size < 1) ||
      block.dimensions < 2 ||
      block.dimensions !== (dimensions ||= block.dimensions)
    )
      throw scanner.fault(`a block of this mesh cannot be ${block.sizes.join(' by ')}`);
    points.push(readPoints(numbers, block.nodeCount));
    block.addCells(cells);
    firstNode += block.nodeCount;
    sideNames.forEach((side, k) => {
      const tag = integer(`the tag of the side ${side}`);
      const [label, faces] = [labels.get(tag), block.side(k)];
      if (!label)
        throw scanner.fault(`the tag ${tag} is unknown`, "The tags run from -2 to 4. Check the block's sizes too.");
      for (const what of ['block', 'side']) integer(`the neighbouring ${what}`);
      if (faces.nodes.length > 0) boundaries.push({ ...label, faces });
    });
  }
  if (count === 0 || numbers.hasMore())
    throw scanner.fault(`the first line announces ${count} blocks`, 'Correct the count.');
  return {
    dimensions: dimensions as 2 | 3,
    nodes: concatenated(points),
    cells: cells.finish(),
    boundaries,
    inBlocks: true,
    planeZone,
  };
}
