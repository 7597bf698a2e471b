import t from 'tap';
import { aerofoilMesh } from '../../dist/mesh/generate/aerofoil.js';
import { nacaSection } from '../../dist/mesh/generate/naca.js';
import { closeTrailingEdge, surfaceNodes } from '../../dist/mesh/generate/section.js';
import { sectionFromPoints } from '../../dist/mesh/generate/tabulatedSection.js';
import { boundaryPoints, firstHeights, soundMesh, within } from '../helpers/generatedMeshes.js';

/** In degrees from a right angle, between the lines that join the middles of opposite edges. */
function worstSkew({ nodes, cells }) {
  let worst = 0;
  for (let first = 0; first < cells.nodes.length; first += 4) {
    const sum = (signs, axis) =>
      signs.reduce((total, sign, k) => total + sign * nodes[3 * cells.nodes[first + k] + axis], 0);
    const [ux, uy, vx, vy] = [
      [-1, 1, 1, -1],
      [-1, -1, 1, 1],
    ].flatMap((signs) => [sum(signs, 0), sum(signs, 1)]);
    worst = Math.max(worst, Math.abs(Math.atan2(ux * vx + uy * vy, ux * vy - uy * vx)));
  }
  return (worst * 180) / Math.PI;
}

/** A symmetric section from its half thickness at 21 even stations. */
function tabulate(half) {
  const upper = Array.from({ length: 21 }, (_, k) => [k / 20, half(k / 20)]);
  return sectionFromPoints([...upper.toReversed(), ...upper.map(([x, y]) => [x, -y])]).section;
}

t.test('NACA sections have their thickness, camber and trailing edge', async (t) => {
  const highest = (points) => points.reduce((a, b) => (b[1] > a[1] ? b : a));
  const meanLine = (section) =>
    section.map(([x, y], k) => [(x + section.at(-1 - k)[0]) / 2, (y + section.at(-1 - k)[1]) / 2]);
  const [x, y] = highest(nacaSection('0012'));
  t.ok(within(x, 0.3, 0.01) && within(y, 0.06, 0.001));
  t.ok(within(nacaSection('NACA 0012', 'open').at(-1)[1], 0.00126, 1e-6));
  t.ok(within(highest(meanLine(nacaSection('4412')))[1], 0.04, 1e-4));
  for (const digits of ['4412', '21012', '22012', '23012', '24012', '25012', '22112', '23112', '24112', '25112']) {
    const line = meanLine(nacaSection(digits));
    t.ok(within(highest(line)[0], digits[1] / (digits.length === 4 ? 10 : 20), 0.02), `crest of ${digits}`);
    t.ok(Math.abs(line[0][1]) < 1e-15);
  }
  for (const digits of ['012', '0000', '2012', '26012', '21112']) t.throws(() => nacaSection(digits), /--naca/);
});

t.test('grids are unfolded and near square for thin, thick, cambered and sharp sections', async (t) => {
  const sections = {
    thin: nacaSection('0002'),
    thick: nacaSection('0040', 'open'),
    cambered: nacaSection('9412'),
    blunt: nacaSection('23012', 'open'),
    biconvex: tabulate((x) => 0.1 * x * (1 - x)),
  };
  for (const [name, section] of Object.entries(sections)) {
    for (const options of [
      { wallSpacing: 1e-2, farfield: 20 },
      { wallSpacing: 1e-6, farfield: 500, wakeAngle: 10 },
    ]) {
      const skew = worstSkew(aerofoilMesh(section, options));
      t.ok(skew < (name === 'biconvex' ? 45 : 30), `${name} at ${options.wallSpacing}: ${skew.toFixed(1)} degrees`);
    }
  }
});

t.test('the grid closes round the section, at the wall spacing and far field asked for', async (t) => {
  for (const edge of ['closed', 'open']) {
    const elements = aerofoilMesh(nacaSection('2412', edge), { wallSpacing: 1e-6, farfield: 30, surfaceCells: 97 });
    const built = soundMesh(elements);
    t.equal(firstHeights(built, 1).filter((height) => within(height, 1e-6, 0.03)).length, 97);
    const nearest = Math.min(...boundaryPoints(elements, 'farfield').map(([x, y]) => Math.hypot(x - 0.5, y)));
    t.ok(within(nearest, 30, 0.1), `far field at ${nearest}`);
  }
});

t.test('a symmetric section has a symmetric grid', async (t) => {
  const { nodes } = aerofoilMesh(nacaSection('0012'));
  const heights = nodes.filter((_, k) => k % 3 === 1).sort();
  t.ok(heights.every((y, k) => Math.abs(y + heights.at(-1 - k)) < 1e-9));
});

t.test('a coarse table gives back its curve, and a diamond keeps its corners', async (t) => {
  const exact = nacaSection('0012');
  const half = (x) => 0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4);
  const coarse = surfaceNodes(
    exact.filter((_, k) => k % 10 === 0),
    200,
  );
  t.ok(coarse.every(([x, y]) => x < 0.01 || Math.abs(Math.abs(y) - half(x)) < 1e-5));

  const wedge = (x) => 0.1 * Math.min(x, 1 - x);
  const diamond = surfaceNodes(tabulate(wedge), 64);
  t.ok(diamond.every(([x, y]) => Math.abs(Math.abs(y) - wedge(x)) < 1e-12));
  t.equal(diamond.filter(([x]) => Math.abs(x - 0.5) < 1e-12).length, 2);
});

t.test("closing a NACA section's trailing edge gives the closed formula", async (t) => {
  const closed = nacaSection('0012');
  t.ok(closeTrailingEdge(nacaSection('0012', 'open')).every(([, y], k) => Math.abs(y - closed[k][1]) < 1e-12));
});
