// Two 3D meshes for turbulent flow. `scale` multiplies the cells along each direction.
import { writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boundaryCode } from '../../dist/mesh/faceMesh.js';
import { aerofoilMesh } from '../../dist/mesh/generate/aerofoil.js';
import { nacaSection } from '../../dist/mesh/generate/naca.js';
import { geometric } from '../../dist/mesh/generate/spacing.js';

const upTo = (count) => Array.from({ length: count }, (_, k) => k);

function listOf(elements) {
  const start = new Uint32Array(elements.length + 1);
  elements.forEach(({ length }, k) => (start[k + 1] = start[k] + length));
  return { start, nodes: Int32Array.from(elements.flat()) };
}

async function write(path, points, cells, boundaries) {
  const { mesh } = buildFaceMesh({
    dimensions: 3,
    nodes: Float64Array.from(points.flat()),
    cells: listOf(cells),
    boundaries: Object.entries(boundaries).map(([name, faces]) => ({
      name,
      code: boundaryCode[name],
      faces: listOf(faces),
    })),
  });
  await writeZcfdMesh(path, mesh);
  return { path, cells: mesh.cellCount };
}

/**
 * Hexahedra round half a NACA 0012 wing of root chord 1, span 1.5, taper 0.6 and 30° sweep, along y. It is a stack of
 * C-grids; towards the tip the section thins to a slit, and beyond it the slit is closed.
 */
export function writeSweptWing(path, scale = 1) {
  const [half, wakeCells, rows, inboard, outboard] = [48, 16, 48, 24, 10].map((count) => Math.round(count * scale));
  const [span, columns] = [1.5, 2 * (half + wakeCells)];
  const options = { farfield: 20, surfaceCells: 2 * half, wakeCells, normalCells: rows, wallSpacing: 8e-6 / scale };
  const plane = aerofoilMesh(nacaSection('0012', 'closed'), options);
  const planeNode = (column, row) => {
    const [across, up] = [Number(column === columns), Number(row === rows)];
    return plane.cells.nodes[4 * ((row - up) * columns + column - across) + (up ? 3 - across : across)];
  };
  const planePoint = (column, row) => plane.nodes.subarray(3 * planeNode(column, row));

  const tipSpacing = 0.01 / scale;
  const stations = [
    ...[...geometric(span, inboard, tipSpacing)].reverse().map((distance) => span - distance),
    ...[...geometric(10, outboard, tipSpacing)].slice(1).map((distance) => span + distance),
  ];
  const points = [];
  const numbers = new Map();
  const node = (column, row, station) => {
    const key = `${planeNode(row === 0 && station >= inboard ? Math.min(column, columns - column) : column, row)} ${station}`;
    if (!numbers.has(key)) {
      const [[x, z], [footX, footZ]] = [planePoint(column, row), planePoint(column, 0)];
      const y = stations[station];
      const thinning = 1 - Math.sqrt(1 - Math.min(1, Math.max(0, 1 - (span - y) / 0.15)) ** 2);
      const thinned = z - thinning * footZ * Math.exp(-2 * Math.hypot(x - footX, z - footZ));
      const chord = 1 - (0.4 * Math.min(y, span)) / span;
      numbers.set(key, points.push([Math.min(y, span) * Math.tan(Math.PI / 6) + chord * x, y, chord * thinned]) - 1);
    }
    return numbers.get(key);
  };

  const spans = stations.length - 1;
  const grid = (first, second, element) => upTo(first).flatMap((a) => upTo(second).map((b) => element(a, b)));
  const quad = (corner) => (a, b) => [corner(a, b), corner(a + 1, b), corner(a + 1, b + 1), corner(a, b + 1)];
  const inPlane = (station) => quad((column, row) => node(column, row, station));
  const cells = upTo(spans).flatMap((s) =>
    grid(columns, rows, (a, b) => [...inPlane(s)(a, b), ...inPlane(s + 1)(a, b)]),
  );
  return write(path, points, cells, {
    wall: grid(
      2 * half,
      inboard,
      quad((column, station) => node(wakeCells + column, 0, station)),
    ),
    symmetry: grid(columns, rows, inPlane(0)),
    farfield: [
      ...grid(columns, rows, inPlane(spans)),
      ...grid(
        columns,
        spans,
        quad((column, station) => node(column, rows, station)),
      ),
      ...[0, columns].flatMap((column) =>
        grid(
          rows,
          spans,
          quad((row, station) => node(column, row, station)),
        ),
      ),
    ],
  });
}

/** Triangles on the unit sphere: each face of an octahedron in `divisions` squared, slightly shaken. */
function sphereTriangles(divisions) {
  const points = [];
  const numbers = new Map();
  const vertex = (lattice) => {
    const key = lattice.join();
    if (!numbers.has(key)) {
      const shaken = lattice.map((part, axis) =>
        Math.sin(((Math.PI / 2) * (part + 0.15 * Math.sin(1e3 * (3 * points.length + axis)))) / divisions),
      );
      numbers.set(key, points.push(shaken.map((part) => part / Math.hypot(...shaken))) - 1);
    }
    return numbers.get(key);
  };
  const triangles = upTo(8).flatMap((octant) => {
    const at = (i, j) =>
      vertex([i, j, divisions - i - j].map((part, axis) => (octant & (1 << axis) ? 0 - part : part)));
    return upTo(divisions).flatMap((i) =>
      upTo(divisions - i).flatMap((j) => [
        [at(i, j), at(i + 1, j), at(i, j + 1)],
        ...(i + j + 1 < divisions ? [[at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]] : []),
      ]),
    );
  });
  return { points, triangles };
}

/** Layers of prisms under tetrahedra, round a 6:1 spheroid of length 1 along x. */
export function writeSpheroid(path, scale = 1) {
  const [divisions, prismLayers, outerLayers] = [19, 26, 16].map((count) => Math.round(count * scale));
  const axes = [0.5, 0.5 / 6, 0.5 / 6];
  const heights = [
    ...geometric(0.025, prismLayers, 1e-5 / scale),
    ...[...geometric(10, outerLayers, 0.007 / scale)].slice(1).map((height) => 0.025 + height),
  ];
  const { points: directions, triangles } = sphereTriangles(divisions);
  const points = heights.flatMap((height) =>
    directions.map((direction) => {
      // Along the normal near the wall, and along the radius far from it.
      const normal = direction.map((part, axis) => part / axes[axis]);
      const turned = height / (height + 0.3);
      const way = normal.map((part, axis) => ((1 - turned) * part) / Math.hypot(...normal) + turned * direction[axis]);
      return direction.map((part, axis) => axes[axis] * part + height * way[axis]);
    }),
  );
  const inLayer = (layer) => (triangle) => triangle.map((vertex) => vertex + layer * directions.length);
  const cells = upTo(heights.length - 1).flatMap((layer) =>
    triangles.flatMap((triangle) => {
      // Neighbours cut their shared side alike when each takes its corners in rising order.
      const rising = triangle.toSorted((a, b) => a - b);
      const prism = [...inLayer(layer)(rising), ...inLayer(layer + 1)(rising)];
      return layer < prismLayers ? [prism] : upTo(3).map((first) => prism.slice(first, first + 4));
    }),
  );
  return write(path, points, cells, { wall: triangles, farfield: triangles.map(inLayer(heights.length - 1)) });
}
