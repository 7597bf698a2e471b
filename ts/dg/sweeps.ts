/** What the frames that move add to the subcells' geometry. */
import type { Geometry } from '../mesh/geometry.js';
import { bulk } from '../support/memory.js';
import { dot, type Vector, vectorAt } from '../support/vector.js';
import { Divergence } from './metrics.js';
import { latticeOf } from './reference/lattice.js';
import type { Subcells, SubcellShapes } from './subcells.js';

/** As `Frames.sweep`, with the velocities of the nodes. `velocityAt` takes a row or a ghost, and a position. */
export function sweepSubcells(
  { graph, layout, positions }: Subcells,
  { geometry: { faceArea, faceCentre }, areas, facePoints }: SubcellShapes,
  velocityAt: (row: number, position: Vector) => Vector,
): Required<Pick<Geometry, 'faceSweep' | 'cellVelocity'>> & { cellSweep: Float64Array } {
  const faceSweep = bulk(Float64Array, graph.faceCount).map((_, face) => {
    const sweepOf = (side: number): number =>
      dot(velocityAt(graph.faceCells[2 * face + side], vectorAt(faceCentre, face)), vectorAt(faceArea, face));
    return (sweepOf(0) + sweepOf(Number(face < graph.interiorFaceCount))) / 2;
  });
  const [cellVelocity, cellSweep] = [bulk(Float64Array, 3 * graph.cellCount), bulk(Float64Array, graph.cellCount)];
  for (let row = 0; row < graph.cellCount; row++) cellVelocity.set(velocityAt(row, vectorAt(positions, row)), 3 * row);

  for (const { element, cells } of layout.groups) {
    const [divergence, { volumes }] = [new Divergence(element), latticeOf(element.space)];
    for (const cell of cells) {
      const [firstNode, firstSide] = [layout.firstRow('nodes', cell), layout.firstRow('sides', cell)];
      const rowOf = (node: number): number => firstNode + node * layout.tileRows;
      const swelling = divergence.of(
        (node, axis) =>
          dot(vectorAt(cellVelocity, rowOf(node)), vectorAt(areas, element.dimensions * rowOf(node) + axis)),
        (point) => {
          const place = facePoints[firstSide + point * layout.tileRows];
          return (place % 2 === 1 ? -1 : 1) * faceSweep[place >> 1];
        },
      );
      swelling.forEach((rate, node) => (cellSweep[rowOf(node)] = volumes[node] * rate));
    }
  }
  return { faceSweep, cellVelocity, cellSweep };
}
