import fc from 'fast-check';
import t from 'tap';
import { orderSweeps } from '../../dist/linalg/sweepOrder.js';
import { agglomerate } from '../../dist/mesh/agglomerate.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { findLines } from '../../dist/mesh/lines.js';
import { areaGraph, contract } from '../../dist/mesh/weightedGraph.js';

function graphOf(options, squash = 1) {
  const elements = boxMesh(options);
  for (let k = 2; k < elements.nodes.length; k += 3) elements.nodes[k] *= squash;
  const { mesh } = buildFaceMesh(elements);
  const geometry = computeGeometry(mesh);
  return { graph: areaGraph(mesh, geometry), centres: geometry.cellCentre };
}

t.test('lines and agglomerates run across thin cells, and cubes have no lines', async (t) => {
  const { graph, centres } = graphOf({ cells: [4, 4, 8] }, 0.01);
  const lines = findLines(graph);
  t.equal(lines.count, 16);
  const steps = [...lines.order]
    .slice(1)
    .flatMap((cell, k) => (k % 8 < 7 ? [centres[3 * cell + 2] - centres[3 * lines.order[k] + 2]] : []));
  t.ok(
    steps.every((step) => Math.abs(Math.abs(step) - 0.01 / 8) < 1e-12),
    'each from end to end',
  );
  const { groupOf, count } = agglomerate(graph, 2);
  t.equal(count, 32);
  t.equal(
    new Set([...groupOf].map((group, cell) => `${group} ${lines.groupOf[cell]}`)).size,
    count,
    'each within a line',
  );
  const cubes = graphOf({ cells: [4, 4, 4] }).graph;
  t.same([findLines(cubes).count, agglomerate(cubes, 3).count], [64, 8]);
  t.equal(contract(cubes, agglomerate(cubes, 3)).neighbours.length, 24);
});

t.test('chains of one colour never touch, and hold every row once', async (t) => {
  const side = fc.integer({ min: 3, max: 6 });
  const property = fc.property(
    fc.tuple(side, side, side),
    fc.constantFrom(1, 0.01),
    fc.constantFrom(1, 4, 9, Infinity),
    (cells, squash, chains) => {
      const { graph } = graphOf({ cells, shape: 'mixed', jitter: 0.2 }, squash);
      const { rowOf, firstInChain, firstOfColour } = orderSweeps(graph, chains);
      const chainOf = (vertex) => firstInChain.findLastIndex((first) => first <= rowOf[vertex]);
      const colourOf = (vertex) => firstOfColour.findLastIndex((first) => first <= chainOf(vertex));
      const apart = (vertex) =>
        graph.neighbours
          .subarray(graph.start[vertex], graph.start[vertex + 1])
          .every((other) => chainOf(other) === chainOf(vertex) || colourOf(other) !== colourOf(vertex));
      return rowOf.toSorted().every((row, k) => row === k) && rowOf.every((_, vertex) => apart(vertex));
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 40 }));
});
