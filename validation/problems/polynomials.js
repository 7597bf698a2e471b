// Runs of the high-order solver, and the polynomials that their checkpoints hold.
import { join } from 'node:path';
import { usualNodes } from '../../dist/config/case.js';
import { Mapping, placesOn, placeWidth } from '../../dist/dg/mapping.js';
import { crossingsAt, crossingWidth } from '../../dist/dg/metrics.js';
import { recoverCells } from '../../dist/dg/recoverCells.js';
import { exactRule } from '../../dist/dg/reference/basis.js';
import { interpolationOn } from '../../dist/dg/reference/nodes.js';
import { loadHdf5, readHdf5 } from '../../dist/formats/hdf5.js';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { countingFrom } from '../../dist/support/arrays.js';
import { innerProduct } from '../../dist/support/dense.js';
import { air, density, dictionary } from '../../test/helpers/cases.js';
import { run } from '../../test/helpers/solver.js';

/** The same case for the high-order solver. Diffusion is found at every stage unless its scheme says otherwise. */
export function asHighOrder(order, { equations, ...rest }, more) {
  const [set, scheme] = [
    equations === 'euler' ? 'dgviscous' : `dg${equations}`,
    { ...rest[equations], order, ...more },
  ];
  for (const key of ['limiter', 'linear gradients', 'leastsq gradients']) delete scheme[key];
  delete rest[equations];
  const own = { 'freeze diffusion during rk stages': false, 'inviscid flow': equations === 'euler', ...scheme };
  return { ...rest, equations: set, [set]: own };
}

export const highOrder = (order, options) => asHighOrder(order, dictionary(options));

/** The library's result, with the report's `last` row. */
export async function solveHighOrder(mesh, directory, parameters, options) {
  const result = await run({ mesh, parameters, directory, threads: 1, ...options });
  if (result.divergence) throw new Error(result.divergence);
  return { ...result, last: result.report.at(-1) };
}

/** The checkpoint's conserved variables at the nodes, as it stores them. */
export async function storedNodes(folder, name = 'case') {
  await loadHdf5();
  return readHdf5(join(folder, `${name}_results.h5`), (file) => {
    const part = file.group('zcfd_ts').group('polynomials');
    const [order, flat, mostNodes] = part.dataset('solution basis').readFloat64();
    return { order, flat: flat === 1, mostNodes, values: part.dataset('solution nodes').readFloat64() };
  });
}

/**
 * The solution in SI units at the points of a finer rule than its own, each with the `volume` that it stands for. Cells are
 * taken to be straight, and a 2D case's planes to be normal to z.
 */
export async function finalPoints(path, folder, { name, nodes = usualNodes, reference } = {}) {
  const { order, flat, mostNodes, values } = await storedNodes(folder, name);
  const whole = await readZcfdMesh(path);
  const { faceArea } = computeGeometry(whole);
  const faceIds = countingFrom(0, whole.faceCount);
  const planes = [...faceIds]
    .filter((face) => flat && Math.abs(faceArea[3 * face + 2]) > Math.hypot(faceArea[3 * face], faceArea[3 * face + 1]))
    .map((begin) => ({ begin, end: begin + 1 }));
  const mesh = { ...whole, faceIds, nodeIds: countingFrom(0, whole.nodes.length / 3), totalFaces: whole.faceCount };
  const mapping = new Mapping(mesh, recoverCells(mesh, planes), order);
  const width = values.length / mostNodes / mesh.cellCount;
  const scales = reference ?? { density, pressure: air.pressure };
  const speed = Math.sqrt(scales.pressure / scales.density);
  const rules = {};
  return Array.from({ length: mesh.cellCount }, (_, cell) => {
    const shape = mapping.shapeOf(cell);
    const rule = (rules[shape] ??= exactRule({ shape, order: order + 1, flat }));
    rule.shares ??= interpolationOn({ shape, order, flat }, nodes).values(rule.points);
    const places = placesOn(mapping.outline(cell), rule.points);
    const crossings = crossingsAt(places);
    const columns = [0, 1, 2, 3, 4].map((k) =>
      rule.shares[0].map((_, node) => values[width * (mostNodes * cell + node) + k]),
    );
    return rule.shares.map((shares, point) => {
      const [mass, x, y, z, energy] = columns.map((column) => innerProduct(shares, column));
      return {
        centre: [...places.subarray(placeWidth * point, placeWidth * point + 3)],
        volume: rule.weights[point] * crossings[crossingWidth * point + 9],
        density: mass * scales.density,
        velocity: [x, y, z].map((momentum) => (momentum / mass) * speed),
        pressure: (air.gamma - 1) * (energy - (0.5 * (x * x + y * y + z * z)) / mass) * scales.pressure,
        energy: energy * scales.pressure,
      };
    });
  }).flat();
}

/** The root of the mean of `square` over the points' volumes. */
export function rootMean(points, square) {
  const sum = (term) => points.reduce((total, point) => total + point.volume * term(point), 0);
  return Math.sqrt(sum(square) / sum(() => 1));
}

export const repeatsAlong = (axes, size = [1, 1, 1]) =>
  Object.fromEntries(
    [...axes].map((axis, k) => {
      const vector = [...'xyz'].map((each, place) => (each === axis ? size[place] : 0));
      return [`BC_${k + 1}`, { zone: [`${axis}min`, `${axis}max`], type: 'periodic', kind: { linear: { vector } } }];
    }),
  );
