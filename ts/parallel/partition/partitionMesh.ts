/** Chooses the rank that owns each cell, from the slices of the mesh that the ranks have read. */
import { type MeshSlice, noCell } from '../../mesh/faceMesh.js';
import { computeGeometry, lengthAt } from '../../mesh/geometry.js';
import { strongNeighbours } from '../../mesh/lines.js';
import { pickRows } from '../../support/arrays.js';
import { GrowingArray } from '../../support/growingArray.js';
import { bulk, releaseGarbage } from '../../support/memory.js';
import { allReduce } from '../communicator.js';
import type { Slabs } from '../slabs.js';
import { withOwnNodes } from '../sliceNodes.js';
import { collectEdges, partitionSpread, type SpreadGraph } from './spreadGraph.js';

/** A cell is stretched if its two largest faces outweigh the rest by this much. */
const stretched = 4;

/** Cells for each part. With fewer, unequal sizes could leave a part empty. */
const leastForCosts = 50;
const largestSize = 12;

/** The work and memory of a cell with this many faces, which must not fall as they grow. */
export type CellCost = (faces: number) => number;

/** Collective. The owner of each cell in this rank's slab. `faceImage` marks periodic faces. */
export function partitionMesh(slabs: Slabs, slice: MeshSlice, faceImage?: Int32Array, costOf?: CellCost): Int32Array {
  const parts = slabs.communicator.size;
  if (parts === 1) return bulk(Int32Array, slabs.count);
  const graph = cellsGraph(slabs, slice, faceImage);
  const sizes =
    costOf && slabs.total >= leastForCosts * parts ? findSizes(slabs, slice, costOf, faceImage) : graph.sizes;
  releaseGarbage({ cellCount: slabs.count });
  return partitionSpread(slabs, { ...graph, sizes }, parts);
}

/** Collective. Whole numbers in proportion to the costs, which are all 1 if those are equal. */
function findSizes(slabs: Slabs, { faceCells }: MeshSlice, costOf: CellCost, faceImage?: Int32Array): Int32Array {
  const { places } = slabs.routeTo(
    faceCells.filter((cell, side) => cell !== noCell && !(side % 2 === 1 && faceImage?.[side >> 1])),
  );
  const faces = bulk(Int32Array, slabs.count);
  for (const place of places) faces[place]++;
  const own = faces.reduce(([a, b], count) => [Math.max(a, -count), Math.max(b, count)], [-Infinity, 0]);
  const [fewest, most] = allReduce(slabs.communicator, 'maximum', own).map(Math.abs);
  const unit = costOf(most) / (fewest === most ? 1 : largestSize);
  return faces.map((count) => Math.max(1, Math.round(costOf(count) / unit)));
}

/** Collective. */
export function cellsGraph(slabs: Slabs, slice: MeshSlice, faceImage?: Int32Array): SpreadGraph {
  return bondLines(slabs, areaGraph(slabs, slice, faceImage));
}

/** A periodic face gives one direction of an edge, and its partner the other. */
function areaGraph(slabs: Slabs, slice: MeshSlice, faceImage?: Int32Array): SpreadGraph {
  const { faceCells, faceCount } = slice;
  const { faceArea } = computeGeometry({ ...slice, ...withOwnNodes(slabs.communicator, slice, slice), cellCount: 0 });
  const found = new GrowingArray(Int32Array, 2 * faceCount);
  for (let face = 0; face < faceCount; face++) {
    const right = faceCells[2 * face + 1];
    if (right === noCell || right === faceCells[2 * face]) continue;
    found.push(2 * face);
    if (!faceImage?.[face]) found.push(2 * face + 1);
  }
  const sides = found.finish();
  const weights = bulk(Float32Array, sides.length);
  sides.forEach((side, edge) => (weights[edge] = lengthAt(faceArea, side >> 1)));
  const from = pickRows(faceCells, sides);
  const to = sides.map((side) => faceCells[side ^ 1]);
  const bonds = bulk(Uint8Array, sides.length);
  return { ...collectEdges(slabs, { from, to, weights, bonds }), sizes: bulk(Int32Array, slabs.count).fill(1) };
}

/** Gives every edge the weight 1, and those along lines a bond that is stronger where the cells are thinner. */
function bondLines(slabs: Slabs, graph: SpreadGraph): SpreadGraph {
  const { start, neighbours, weights, bonds } = graph;
  const partners = strongNeighbours(graph, stretched);
  const thinness = bulk(Uint8Array, slabs.count);
  const candidates = new GrowingArray(Int32Array);
  const askers = new GrowingArray(Int32Array);
  for (let cell = 0; cell < slabs.count; cell++) {
    let least = Infinity;
    let most = 0;
    for (let edge = start[cell]; edge < start[cell + 1]; edge++) {
      least = Math.min(least, weights[edge]);
      most = Math.max(most, weights[edge]);
      if (neighbours[edge] !== partners[2 * cell] && neighbours[edge] !== partners[2 * cell + 1]) continue;
      candidates.push(edge);
      askers.push(cell);
    }
    thinness[cell] = Math.max(1, Math.min(30, Math.log2(most / least) || 0));
  }
  const read = slabs.reader(pickRows(neighbours, candidates.finish()));
  const [theirPartners, theirThinness] = [read(partners, 2), read(thinness)];
  askers.finish().forEach((cell, k) => {
    const mutual = theirPartners[2 * k] === slabs.begin + cell || theirPartners[2 * k + 1] === slabs.begin + cell;
    if (mutual) bonds[candidates.values[k]] = Math.min(thinness[cell], theirThinness[k]);
  });
  weights.fill(1);
  return graph;
}
