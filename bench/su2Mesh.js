// Meshes that both solvers read, in SU2's text format.

/**
 * @typedef {object} SharedMesh
 * @property {number[][]} points Each has two or three coordinates.
 * @property {number[][]} cells Their nodes, in VTK's order.
 * @property {Record<string, number[][]>} markers The faces of each boundary.
 */

/**
 * VTK's numbers for the shapes, by their count of nodes. There are no tetrahedra, so four make a quadrilateral.
 * @type {Record<number, number>}
 */
const shapes = { 2: 3, 3: 5, 4: 9, 6: 13, 8: 12 };

/** @type {(elements: number[][]) => string} */
const listed = (elements) => elements.map((nodes) => `${shapes[nodes.length]} ${nodes.join(' ')}`).join('\n');

/** @type {(mesh: SharedMesh) => string} */
export const su2MeshText = ({ points, cells, markers }) =>
  [
    `NDIME= ${points[0].length}`,
    `NELEM= ${cells.length}`,
    listed(cells),
    `NPOIN= ${points.length}`,
    points.map((point) => point.join(' ')).join('\n'),
    `NMARK= ${Object.keys(markers).length}`,
    ...Object.entries(markers).map(
      ([name, faces]) => `MARKER_TAG= ${name}\nMARKER_ELEMS= ${faces.length}\n${listed(faces)}`,
    ),
    '',
  ].join('\n');
