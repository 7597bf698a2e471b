import fc from 'fast-check';
import t from 'tap';
import { squaredDistanceToTriangle } from '../../dist/mesh/triangles.js';
import { distancesToTriangles, triangulateFaces } from '../../dist/mesh/wallDistance.js';
import { notchedBlock, polyhedralMesh } from '../helpers/polyhedra.js';

const distances = (triangles, points) => [
  ...distancesToTriangles(Float64Array.from(triangles), Float64Array.from(points.flat())),
];
const rounded = (values) => values.map((value) => Number(value.toFixed(12)));

function bruteForce(triangles, points) {
  return points.map((point) => {
    let best = Infinity;
    for (let k = 0; k < triangles.length / 9; k++)
      best = Math.min(best, squaredDistanceToTriangle(triangles, k, ...point));
    return Math.sqrt(best);
  });
}

t.test('the nearest point may be inside, on an edge or at a corner', async (t) => {
  const triangle = [0, 0, 0, 4, 0, 0, 0, 4, 0];
  const points = [
    [1, 1, -2],
    [2, -3, 4],
    [-3, 2, 4],
    [3, 3, 0],
    [-1, -2, 2],
    [7, -4, 0],
    [0, 6, 0],
    [1, 1, 0],
  ];
  t.same(rounded(distances(triangle, points)), rounded([2, 5, 5, Math.SQRT2, 3, 5, 2, 0]));
  t.same(distances([0, 0, 0, 1, 0, 0, 2, 0, 0], [[1.5, 3, 4]]), [5], 'a triangle without area is a segment');
  t.same(distances(Array(9).fill(1), [[1, 4, 5]]), [5], 'or a point');
  t.same(distances([], [[0, 0, 0]]), [Infinity]);
});

t.test('a concave face does not cover its notch', async (t) => {
  const triangles = triangulateFaces(notchedBlock(), Int32Array.of(0));
  t.same(
    rounded(
      distances(triangles, [
        [1.5, 2, 0],
        [1.5, 1.25, 0],
        [0.5, 2.9, 1],
        [2.5, 2.9, 1],
      ]),
    ),
    [0.5, 0.25, 1, 1],
  );
});

t.test('a warped face passes through the mean of its nodes', async (t) => {
  const saddle = polyhedralMesh(
    [
      [0, 0, 0],
      [2, 0, 1],
      [2, 2, 0],
      [0, 2, 1],
    ],
    [[[0, 1, 2, 3]]],
  );
  t.same(rounded(distances(triangulateFaces(saddle, Int32Array.of(0)), [[1, 1, 0.5]])), [0]);
});

t.test('the tree agrees with brute force on any heap of triangles', async (t) => {
  const coordinate = fc.oneof(
    fc.integer({ min: -2, max: 2 }),
    fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 1e5),
  );
  const point = fc.tuple(coordinate, coordinate, coordinate);
  const heap = fc.array(fc.tuple(point, point, point), { minLength: 1, maxLength: 60, size: 'max' });
  const property = fc.property(heap, fc.array(point, { minLength: 10 }), (corners, points) => {
    const triangles = Float64Array.from(corners.flat(2));
    const wanted = bruteForce(triangles, points);
    return distances(triangles, points).every((found, k) => Math.abs(found - wanted[k]) < 1e-13);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('and round a thin swept body, from very near to very far', async (t) => {
  const at = (i, j, out = 0) => [
    100 + (0.5 + out) * Math.cos((Math.PI * i) / 32) + j / 10,
    (0.05 + out) * Math.sin((Math.PI * i) / 32),
    j / 5,
  ];
  const corners = [];
  for (let i = 0; i < 64; i++) {
    for (let j = 0; j < 16; j++)
      corners.push(at(i, j), at(i + 1, j), at(i, j + 1), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
  }
  const triangles = Float64Array.from(corners.flat());
  const points = Array.from({ length: 600 }, (_, k) => at(k * 0.37, (k * 0.61) % 20, 10 ** ((k % 11) - 7)));
  t.same(distances(triangles, points), bruteForce(triangles, points));
});
