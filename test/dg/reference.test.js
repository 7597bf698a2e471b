import t from 'tap';
import { usualNodes } from '../../dist/config/case.js';
import { modeDegrees, tabulate } from '../../dist/dg/reference/basis.js';
import { elementOf } from '../../dist/dg/reference/element.js';
import { evenNodes, interpolationOn } from '../../dist/dg/reference/nodes.js';
import { cubatureNodes, exactDegrees } from '../../dist/dg/reference/simplexNodes.js';
import { innerProduct } from '../../dist/support/dense.js';
import { largest } from '../helpers/cases.js';

const volumes = { hexahedron: 1, prism: 1 / 2, pyramid: 1 / 3, tetrahedron: 1 / 6 };
const lobatto = { ...usualNodes, line: 'lobatto', pyramid: 'lobatto' };

for (const [shape, volume] of Object.entries(volumes)) {
  t.test(
    `${shape}: every set of nodes holds, and the operators give the divergence of, a polynomial of its order`,
    async (t) => {
      for (const order of [1, 2, 3, 4]) {
        const way = [0.7, -0.4, 0.5];
        const along = (point) => 0.3 + innerProduct(way, point);
        const { space, basis, interior, lift, facePoints, faceAreas } = elementOf({ shape, order, flat: false });
        const values = basis.nodes.map((node) => along(node) ** order);
        const slips = way.flatMap((part, axis) => {
          const leaving = facePoints.map((point, k) => along(point) ** order * faceAreas[k][axis]);
          return basis.nodes.map(
            (node, k) =>
              innerProduct(interior[axis][k], values) +
              innerProduct(lift[k], leaving) -
              order * part * along(node) ** (order - 1),
          );
        });
        const misses = [usualNodes, lobatto, evenNodes].flatMap((sets) => {
          const other = interpolationOn(space, sets);
          const held = other.nodes.map((node) => along(node) ** order);
          const found = other.values(basis.nodes).map((shares, k) => innerProduct(shares, held) - values[k]);
          return [...found, other.integrals.reduce((a, b) => a + b) - volume];
        });
        const errors = [...slips, ...misses];
        t.ok(largest(errors) < 1e-9, `order ${order}: ${largest(errors)}`);
      }
    },
  );
}

t.test("the nodes of triangles and tetrahedra integrate to Shunn and Ham's degrees", async (t) => {
  t.same(exactDegrees, { 2: [1, 2, 4, 5, 7], 3: [1, 2, 3, 5, 6] });
  for (const [dimensions, shape] of Object.entries({ 2: 'prism', 3: 'tetrahedron' })) {
    for (const order of [1, 2, 3, 4]) {
      const space = { shape, order, flat: shape === 'prism' };
      const { integrals } = elementOf(space).basis;
      const finer = { ...space, order: exactDegrees[dimensions][order] };
      const { values } = tabulate(finer, cubatureNodes(Number(dimensions), order));
      // Every mode but the constant has no integral.
      const sums = modeDegrees(finer).map((_, mode) =>
        innerProduct(
          integrals,
          values.map((row) => row[mode]),
        ),
      );
      t.ok(largest(sums.slice(1)) < 1e-9 && Math.min(...integrals) > 0, `${shape}, order ${order}`);
    }
  }
});
