/** The primary grid of DLR's TAU. */
import { ElementCollector, type ElementMesh, groupElements } from '../mesh/elementMesh.js';
import { type BoundaryMap, mapBoundaries } from './boundaryMaps.js';
import type { Netcdf } from './netcdf.js';

export const tauSignature = 'points_xc';

export function readTau(file: Netcdf, map?: BoundaryMap): ElementMesh {
  const columns = ['x', 'y', 'z'].map((axis) => {
    const values = file.values(`points_${axis}c`);
    if (values) return values;
    const type = file.textAttribute('type');
    const message = `this is not a TAU grid: it has no points_${axis}c${type ? `, and its type is '${type}'` : ''}`;
    throw file.fault('', message, 'Name the primary grid, and not a solution or a dual grid.');
  });
  const nodeCount = columns[0].length;
  if (columns.some(({ length }) => length !== nodeCount))
    throw file.fault(tauSignature, 'the three coordinates differ in length');
  const readElements = (sizes: Readonly<Record<string, number>>): ElementCollector => {
    const elements = new ElementCollector();
    for (const [shape, size] of Object.entries(sizes)) {
      const name = `points_of_${shape}`;
      const nodes = file.values(name) ?? [];
      if (nodes.length % size !== 0)
        throw file.fault(name, `its ${nodes.length} numbers are not ${size} for each element`);
      nodes.forEach((node, at) => {
        if (!(Number.isInteger(node) && node >= 0 && node < nodeCount))
          throw file.fault(name, `there is no node ${node}: they run from 0 to ${nodeCount - 1}`);
        elements.nodes.push(node);
        if (at % size === size - 1) elements.close();
      });
    }
    return elements;
  };
  const cells = readElements({ tetraeders: 4, pyramids: 5, prisms: 6, hexaeders: 8 }).finish();
  const faces = readElements({ surfacetriangles: 3, surfacequadrilaterals: 4 });
  const markers = Int32Array.from(file.values('boundarymarker_of_surfaces') ?? []);
  if (markers.length !== faces.count)
    throw file.fault('boundarymarker_of_surfaces', `there are ${markers.length} markers for ${faces.count} faces`);
  return {
    dimensions: 3,
    nodes: new Float64Array(3 * nodeCount).map((_, at) => columns[at % 3][Math.floor(at / 3)]),
    cells,
    ...mapBoundaries(groupElements(faces.finish(), markers), 'marker', map, (id) => file.textAttribute(`marker_${id}`)),
  };
}
