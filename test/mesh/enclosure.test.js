import t from 'tap';
import { Enclosure } from '../../dist/mesh/enclosure.js';
import { move, rotationAbout } from '../../dist/support/motion.js';
import { add } from '../../dist/support/vector.js';

/** No two faces share a point, as in an STL file, and every third is turned over. */
function enclosureOf(polygons, place = (point) => point) {
  const points = polygons.flatMap((corners, k) => (k % 3 ? corners : corners.toReversed())).map(place);
  const faceStart = new Uint32Array(polygons.length + 1);
  polygons.forEach((corners, face) => (faceStart[face + 1] = faceStart[face] + corners.length));
  return new Enclosure({
    points: Float64Array.from(points.flat()),
    faceStart,
    faceNodes: Int32Array.from(points.keys()),
  });
}

function prism(outline, bottom, top) {
  const [lower, upper] = [bottom, top].map((z) => outline.map(([x, y]) => [x, y, z]));
  return [lower, upper, ...outline.map((_, k) => [lower.at(k - 1), lower[k], upper[k], upper.at(k - 1)])];
}

// prettier-ignore
const cube = (low, high) => prism([[low, low], [high, low], [high, high], [low, high]], low, high);
const steps = Array.from({ length: 17 }, (_, k) => k / 2 - 4);
const lattice = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])));
const signs = [-3, 3];

/** Each with a function that is negative inside, zero on the surface and positive outside. */
const solids = {
  octahedron: {
    // prettier-ignore
    polygons: signs.flatMap((x) => signs.flatMap((y) => signs.map((z) => [[x, 0, 0], [0, y, 0], [0, 0, z]]))),
    level: (point) => point.reduce((sum, value) => sum + Math.abs(value), -3),
  },
  'hollow cube': {
    polygons: [...cube(-3, 3), ...cube(-1, 1)],
    level: (point) => Math.abs(Math.max(...point.map(Math.abs)) - 2) - 1,
  },
  'notched prism': {
    // prettier-ignore
    polygons: prism([[-3, -3], [3, -3], [3, -1], [-1, -1], [-1, 3], [-3, 3]], -2, 2),
    level: ([x, y, z]) => Math.max(Math.abs(x) - 3, Math.abs(y) - 3, Math.abs(z) - 2, Math.min(x, y) + 1),
  },
};

const turned = (axis, angle) => (point) => move(rotationAbout(axis, [0, 0, 0], angle), point);
const onMap = (point) => add(point, [512345.1, 6123456.7, 80.3]);
const placements = {
  'along the axes': (point) => point,
  'on a map': onMap,
  'turned about the vertical': turned([0, 0, 1], Math.PI / 4),
  'on its side': turned([1, 0, 0], Math.PI / 2),
  'tilted on a map': (point) => onMap(turned([0.6, 0, 0.8], 1)(point)),
  tiny: (point) => point.map((value) => 1e-9 * value),
};

t.test('rays through edges and corners, and along faces, are counted rightly', async (t) => {
  for (const [solid, { polygons, level }] of Object.entries(solids)) {
    for (const [placement, place] of Object.entries(placements)) {
      const enclosure = enclosureOf(polygons, place);
      const wrong = lattice.filter((p) => level(p) !== 0 && enclosure.contains(...place(p)) !== level(p) < 0);
      t.same([enclosure.openEdges, wrong], [0, []], `${solid}, ${placement}`);
    }
  }
});

t.test('a box holds its lower sides, so that boxes side by side share no point', async (t) => {
  const box = enclosureOf(cube(-1, 2));
  t.ok(lattice.every((point) => box.contains(...point) === point.every((value) => value >= -1 && value < 2)));
});

t.test('a finely cut cylinder of long thin faces', async (t) => {
  const angles = Array.from({ length: 500 }, (_, k) => (2 * Math.PI * k) / 500);
  const outline = angles.map((angle) => [2.9 * Math.cos(angle), 2.9 * Math.sin(angle)]);
  const place = placements['tilted on a map'];
  const cylinder = enclosureOf(prism(outline, -3.2, 3.2), place);
  const inside = ([x, y, z]) => Math.hypot(x, y) < 2.9 && Math.abs(z) < 3.2;
  t.ok(lattice.every((point) => cylinder.contains(...place(point)) === inside(point)));
});

t.test('open edges are counted after welding', async (t) => {
  let count = 0;
  const shaken = (amount) => (point) => onMap(point.map((value) => value + amount * Math.sin(count++)));
  t.equal(enclosureOf(cube(0, 1), shaken(1e-7)).openEdges, 0);
  t.equal(enclosureOf(cube(0, 1), shaken(1e-2)).openEdges, 24);
  t.equal(enclosureOf(cube(0, 1).slice(1)).openEdges, 4);
  t.equal(enclosureOf([...cube(0, 1), cube(0, 1)[0]]).openEdges, 4);
  t.equal(enclosureOf([]).contains(0, 0, 0), false);
});
