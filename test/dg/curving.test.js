import t from 'tap';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boundaryCode } from '../../dist/mesh/faceMesh.js';
import { aerofoilMesh } from '../../dist/mesh/generate/aerofoil.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import { cylinderMesh } from '../../dist/mesh/generate/cylinder.js';
import { nacaSection } from '../../dist/mesh/generate/naca.js';
import { spacingForYPlus } from '../../dist/mesh/generate/spacing.js';
import { move as moveBy, rotationAbout } from '../../dist/support/motion.js';
import { add, norm, scale, subtract, vectorAt } from '../../dist/support/vector.js';
import { bend, bendOnRanks, faceSamples, leastJacobian } from '../helpers/curving.js';

const { wall, symmetry, periodic } = boundaryCode;
const [xmin, xmax, ymin, ymax, zmin, zmax] = [1, 2, 3, 4, 5, 6];
const flat = { planeNormal: [0, 0, 1] };

/** The unit box, with each node moved. */
function mapped(options, place) {
  const box = boxMesh(options);
  for (let node = 0; node < box.nodes.length / 3; node++) box.nodes.set(place(vectorAt(box.nodes, node)), 3 * node);
  return buildFaceMesh(box).mesh;
}

const polar = (radius, angle, z) => [radius * Math.cos(angle), radius * Math.sin(angle), z];
const uneven = (x) => x + 0.25 * x * (1 - x);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const pointsOn = (samples, ...zones) =>
  samples.filter(({ zone }) => zones.includes(zone)).flatMap(({ points }) => points);
const placesOn = (samples, ...zones) => pointsOn(samples, ...zones).map(({ straight, move }) => add(straight, move));
const offRadius = (places, radius = 1) => largest(places.map(([x, y]) => Math.hypot(x, y) - radius));

/** The largest difference between any two samples of one point of a face. */
function mismatch(samples) {
  const first = new Map(samples.map(({ id, points }) => [id, points]));
  return largest(
    samples.flatMap(({ id, points }) => points.map(({ move }, k) => norm(subtract(move, first.get(id)[k].move)))),
  );
}

/** Part of a shell round the unit sphere, between two mirrors and two open sides. */
const shell = (side, options, layers = 2) =>
  mapped(
    { cells: [side, side, layers], codes: { zmin: wall, xmin: symmetry, ymin: symmetry }, ...options },
    ([x, y, z]) => {
      const ray = [uneven(x), y, 1];
      return scale(ray, (1 + z) / norm(ray));
    },
  );

/** A sixth of an annulus, whose periodic sides twist, with a hub that swells. */
const period = rotationAbout([0, 0, 1], [0, 0, 0], Math.PI / 3);
const sector = (options) => [
  mapped({ cells: [8, 4, 3], codes: { xmin: wall, ymin: periodic, ymax: periodic }, ...options }, ([x, y, z]) =>
    polar(1 + x + 0.2 * z * z, (Math.PI / 3) * uneven(y) + 0.3 * z, z),
  ),
  { motions: { [ymin]: period, [ymax]: period } },
];

const aerofoil = () =>
  buildFaceMesh(
    aerofoilMesh(nacaSection('4412'), {
      surfaceCells: 40,
      normalCells: 36,
      wakeCells: 6,
      farfield: 5,
      wallSpacing: spacingForYPlus(1, 6e6, 1),
    }),
  ).mesh;

t.test('the distance from a circle, an ellipse and a sphere falls at third order or better', async (t) => {
  const arc = (stretch) => (side) => {
    const codes = { xmin: wall, ymin: symmetry, zmin: symmetry, zmax: symmetry };
    const mesh = mapped({ cells: [2, 2 * side, 1], codes }, ([x, y, z]) =>
      polar(1 + x, 2 * uneven(y), z).map((value, axis) => (axis ? value : stretch * value)),
    );
    return offRadius(placesOn(faceSamples(bend(mesh, flat)), xmin).map(([x, y]) => [x / stretch, y]));
  };
  const sphere = (options) => (side) =>
    largest(placesOn(faceSamples(bend(shell(side, options, 1))), zmin).map((place) => norm(place) - 1));
  const cases = {
    circle: [arc(1), 5.5],
    ellipse: [arc(1.5), 2.8],
    'sphere of quadrilaterals': [sphere({}), 3],
    'sphere of triangles': [sphere({ shape: 'prism', jitter: 0.1 }), 3],
  };
  for (const [name, [errorOf, least]] of Object.entries(cases)) {
    const [coarse, fine] = [errorOf(5), errorOf(10)];
    t.ok(Math.log2(coarse / fine) > least, `${name}: ${coarse}, ${fine}, order ${Math.log2(coarse / fine)}`);
  }
});

t.test('a box, a ramp and a cone keep their edges, and a rim is round', async (t) => {
  const walls = { xmin: wall, xmax: wall, ymin: wall, ymax: wall, zmin: wall, zmax: wall };
  const tilt = rotationAbout([1, 2, 3], [0, 0, 0], 1);
  const box = mapped({ cells: [3, 3, 3], shape: 'mixed', jitter: 0.2, codes: walls }, (point) => moveBy(tilt, point));
  t.same(bend(box).summary, { bentCells: 0, sharpEdges: 36, straightened: 0 });
  const ramp = mapped({ cells: [6, 2, 2], codes: { ymin: wall } }, ([x, y, z]) => [
    x,
    y + 0.2 * Math.max(0, x - 0.5),
    z,
  ]);
  t.equal(bend(ramp).summary.bentCells, 0, 'a gentle corner between planes');

  const codes = { xmin: wall, zmin: wall, zmax: wall, ymin: symmetry, ymax: symmetry };
  const drum = bend(
    mapped({ cells: [3, 3, 1], shape: 'tet', codes }, ([x, y, z]) => polar(1 + 2 * x, (Math.PI / 2) * y, z)),
  );
  const samples = faceSamples(drum);
  t.equal(drum.summary.sharpEdges, 6);
  t.ok(
    offRadius(placesOn(samples, xmin)) < 2e-3,
    `twelve sides are 0.034 out, and now ${offRadius(placesOn(samples, xmin))}`,
  );
  t.ok(largest(pointsOn(samples, zmin, zmax).map(({ move }) => move[2])) < 1e-15, 'its ends are flat');

  const height = ([x, y]) => -Math.hypot(x, y);
  const cone = mapped({ cells: [8, 8, 1], origin: [-0.5, -0.5, 0], codes: { zmin: wall } }, (point) =>
    add(point, [0, 0, height(point)]),
  );
  const spokes = pointsOn(faceSamples(bend(cone)), zmin).filter(({ straight: [x, y] }) => Math.abs(x * y) < 1e-12);
  t.ok(largest(spokes.map(({ move }) => norm(move))) < 1e-12, 'lines from the tip are straight');
});

t.test('cells of all shapes agree on their faces, and other boundaries keep their planes', async (t) => {
  for (const options of [
    { shape: 'mixed', jitter: 0.2 },
    { shape: 'pyramid' },
    { shape: 'mixed', wallSpacing: 0.04, cells: [6, 6, 4] },
  ]) {
    const bent = bend(shell(3, options, 4));
    const samples = faceSamples(bent);
    t.ok(bent.summary.bentCells > 0 && mismatch(samples) < 1e-15, JSON.stringify(bent.summary));
    t.equal(largest(samples.map(({ points }) => norm(points[0].move))), 0, 'nodes stay');
    const planes = {
      [xmin]: ([x]) => x,
      [ymin]: ([, y]) => y,
      [xmax]: ([x, , z]) => x - z,
      [ymax]: ([, y, z]) => y - z,
    };
    t.ok(largest(Object.entries(planes).flatMap(([zone, off]) => placesOn(samples, +zone).map(off))) < 1e-13);
    t.ok(leastJacobian(bent) > 0.15, `${leastJacobian(bent)}`);
  }
});

t.test('thin layers follow the wall', async (t) => {
  const cylinder = buildFaceMesh(
    cylinderMesh({ diameter: 2, surfaceCells: 12, normalCells: 40, wallSpacing: 5e-6 }),
  ).mesh;
  const corner = mapped({ cells: [16, 3, 16], wallSpacing: 1e-5, codes: { xmin: wall, zmin: wall } }, ([x, y, z]) =>
    polar(1 + x + 0.3 * z, y, z + 0.1 * Math.sin(2 * y)),
  );
  const cases = {
    cylinder: [cylinder, flat],
    aerofoil: [aerofoil(), flat],
    prisms: [shell(3, { shape: 'prism', wallSpacing: 3e-6 }, 24)],
    'a corner between two curved walls': [corner],
  };
  for (const [name, [mesh, options]] of Object.entries(cases)) {
    const bent = bend(mesh, options);
    const [least, { bentCells, straightened, sharpEdges }] = [leastJacobian(bent), bent.summary];
    t.ok(
      least > 0.5 && straightened === 0 && bentCells < mesh.cellCount,
      `${name}: ${least}, ${JSON.stringify(bent.summary)}`,
    );
    if (name === 'aerofoil') t.equal(sharpEdges, 1);
    if (name !== 'cylinder') continue;
    const samples = faceSamples(bent);
    t.ok(offRadius(placesOn(samples, 1)) < 1e-6);
    const columns = samples.flatMap(({ points }) =>
      points.map((point) => ({ id: String(point.straight.slice(0, 2).map((x) => x.toFixed(10))), points: [point] })),
    );
    t.ok(mismatch(columns) < 1e-15, 'the same at every depth');
    const moves = Array.from(
      { length: mesh.cellCount },
      (_, cell) => bent.bending(cell, [[0.3, 0.3, 0.3]]) ?? [],
    ).flat();
    t.equal(largest(moves.map((move) => move[2])), 0, 'in the plane');
  }
});

t.test('thin tetrahedra are straightened as far as they must be', async (t) => {
  const bent = bend(shell(3, { shape: 'tet', wallSpacing: 1e-3 }, 8));
  t.ok(bent.summary.straightened > 0 && leastJacobian(bent) > 0.15, `${leastJacobian(bent)}`);
});

t.test('periodic partners bend alike, and as the whole ring does', async (t) => {
  for (const options of [{ wallSpacing: 1e-3 }, { shape: 'tet' }, { shape: 'tet', wallSpacing: 1e-3 }]) {
    const samples = faceSamples(bend(...sector(options)));
    // Partners start from different corners, but share their middles.
    const middles = (zone) => samples.filter((each) => each.zone === zone).map(({ points }) => points.at(-2));
    const theirs = middles(ymax);
    const misfits = middles(ymin).map(({ straight, move }) => {
      const partner = theirs.find((each) => norm(subtract(each.straight, moveBy(period, straight))) < 1e-9);
      return norm(subtract(partner.move, moveBy(period, move)));
    });
    t.ok(largest(misfits) < 1e-14 && largest(theirs.map(({ move }) => norm(move))) > 1e-6, `${largest(misfits)}`);
  }
  const angle = Math.PI / 6;
  const step = rotationAbout([0, 0, 1], [0, 0, 0], angle);
  const codes = { xmin: wall, ymin: periodic, ymax: periodic };
  const slice = mapped({ cells: [12, 1, 2], wallSpacing: 1e-4, codes }, ([x, y, z]) => polar(1 + x, angle * y, z));
  const bent = bend(slice, { motions: { [ymin]: step, [ymax]: step } });
  t.ok(offRadius(placesOn(faceSamples(bent), xmin)) < 1e-6 && leastJacobian(bent) > 0.5, 'one cell round');
});

t.test('a nose on a periodic axis is as round as one between mirrors', async (t) => {
  const quarter = rotationAbout([0, 0, 1], [0, 0, 0], Math.PI / 2);
  const nose = (code) =>
    mapped({ cells: [3, 3, 10], wallSpacing: 1e-3, codes: { zmin: wall, xmin: code, ymin: code } }, ([x, y, z]) =>
      scale([x, y, 2], (1 + z) / Math.hypot(x, y, 2)),
    );
  const turned = bend(nose(periodic), { motions: { [xmin]: quarter, [ymin]: quarter } });
  const mirrored = bend(nose(symmetry));
  const onWall = [turned, mirrored].flatMap(faceSamples).filter(({ zone }) => zone === zmin);
  t.ok(turned.summary.bentCells > 0 && mismatch(onWall) < 1e-12, `${mismatch(onWall)}`);
});

t.test('three ranks find what one does', async (t) => {
  const cases = [
    [shell(6, { shape: 'mixed', wallSpacing: 0.04 }, 4)],
    [shell(1, { wallSpacing: 1e-5 }, 30)],
    sector({ cells: [20, 2, 2], wallSpacing: 1e-5 }),
    sector({ cells: [6, 3, 2], shape: 'tet', wallSpacing: 1e-2 }),
  ];
  (await bendOnRanks(3, cases)).forEach(({ summaries, samples }, k) => {
    const alone = bend(...cases[k]);
    t.same(summaries, Array(3).fill(alone.summary), JSON.stringify(alone.summary));
    t.ok(mismatch(samples) < 1e-15, 'they agree with each other');
    const difference = mismatch([...samples, ...faceSamples(alone)]);
    t.ok(difference < 1e-10, `and with one, within ${difference}`);
  });
});
