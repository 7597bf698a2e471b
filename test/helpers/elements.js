// Small element meshes, and sums over the face meshes built from them.
import { computeGeometry } from '../../dist/mesh/geometry.js';

export function elementList(elements) {
  const start = new Uint32Array(elements.length + 1);
  elements.forEach((nodes, i) => (start[i + 1] = start[i] + nodes.length));
  return { start, nodes: Int32Array.from(elements.flat()) };
}

/** Points with two coordinates make a 2D mesh. `boundaries` maps names to lists of faces. */
export function elementMesh(points, cells, boundaries = {}) {
  return {
    dimensions: points[0].length,
    nodes: Float64Array.from(points.flatMap(([x, y, z = 0]) => [x, y, z])),
    cells: elementList(cells),
    boundaries: Object.entries(boundaries).map(([name, faces]) => ({ name, faces: elementList(faces) })),
  };
}

/** The points and hexahedra of an n by n by n block. `place` maps a node's indices to its position. */
export function block(n, place = (...indices) => indices) {
  const [points, cells] = [[], []];
  const node = (i, j, k) => i + (n + 1) * (j + (n + 1) * k);
  for (let k = 0; k <= n; k++) {
    for (let j = 0; j <= n; j++) {
      for (let i = 0; i <= n; i++) {
        points.push(place(i, j, k));
        const square = (level) => [
          node(i, j, level),
          node(i + 1, j, level),
          node(i + 1, j + 1, level),
          node(i, j + 1, level),
        ];
        if (i < n && j < n && k < n) cells.push([...square(k), ...square(k + 1)]);
      }
    }
  }
  return { points, cells };
}

export const totalVolume = (mesh) => computeGeometry(mesh).cellVolume.reduce((sum, volume) => sum + volume, 0);

/** The largest sum of a cell's outward area vectors, as a share of its surface. A uniform flow needs zero. */
export function largestGap(mesh) {
  const { faceArea } = computeGeometry(mesh);
  const sums = Array.from({ length: mesh.cellCount }, () => [0, 0, 0, 0]);
  mesh.faceCells.forEach((cell, side) => {
    if (cell < 0) return;
    const area = faceArea.subarray(3 * (side >> 1), 3 * (side >> 1) + 3);
    area.forEach((part, axis) => (sums[cell][axis] += side % 2 ? -part : part));
    sums[cell][3] += Math.hypot(...area);
  });
  return sums.reduce((largest, [x, y, z, surface]) => Math.max(largest, Math.hypot(x, y, z) / surface), 0);
}

export function assertNear(t, found, wanted, tolerance, name) {
  const [values, targets] = [found, wanted].map((value) => (typeof value === 'number' ? [value] : [...value]));
  const near =
    values.length === targets.length && values.every((value, i) => Math.abs(value - targets[i]) <= tolerance);
  t.ok(near, name, { found: values, wanted: targets });
}
