// Flows whose periodic boundaries must be invisible.
import { join } from 'node:path';
import { writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { run } from '../../test/helpers/solver.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import {
  air,
  density,
  dictionary,
  finalCells,
  largest,
  soundSpeed,
  unsteady,
  writeBox,
} from '../../test/helpers/cases.js';

/** The blocks for a unit box that repeats along these axes, in pairs as the guide writes them. */
export function shifted(...axes) {
  const blocks = axes.flatMap((axis) =>
    [
      ['min', 1],
      ['max', -1],
    ].map(([side, sign]) => ({
      zone: [axis + side],
      type: 'periodic',
      kind: { linear: { vector: ['x', 'y', 'z'].map((each) => (each === axis ? sign : 0)) } },
    })),
  );
  return Object.fromEntries(blocks.map((block, k) => [`BC_${k + 1}`, block]));
}

/** An isentropic vortex goes once along the diagonal of a periodic square. `error` is over the vortex's own size. */
export async function returningVortex(directory, side, { from = 0.5, ...options } = {}) {
  const [radius, swirl, mach] = [0.1, 0.3 * soundSpeed, 0.5];
  const start = ({ location }) => {
    const [x, y] = location.map((place) => (place - from - Math.round(place - from)) / radius);
    const speed = swirl * Math.exp(0.5 * (1 - x * x - y * y));
    const cooling = 1 - (0.5 * (air.gamma - 1) * speed ** 2) / soundSpeed ** 2;
    const stream = (mach * soundSpeed) / Math.SQRT2;
    return {
      temperature: air.temperature * cooling,
      pressure: air.pressure * cooling ** 3.5,
      velocity: [stream - y * speed, stream + x * speed, 0],
    };
  };
  const mesh = await writeBox(join(directory, 'square.h5'), { cells: [side, side, 1], sides: 'ffffss' });
  const marching = unsteady(Math.SQRT2 / (mach * soundSpeed), 12 * side);
  const parameters = dictionary({
    mach,
    direction: [1, 1, 0],
    initial: { func: start },
    'time marching': marching,
    ...shifted('x', 'y'),
  });
  await run({ mesh, parameters, directory, threads: 1, ...options });

  const cells = await finalCells(mesh, directory);
  const exact = cells
    .map(({ centre }) => start({ location: centre }))
    .map(({ pressure, temperature }) => pressure / (air.gasConstant * temperature));
  const found = cells.map((cell) => cell.density);
  const sum = (values) => values.reduce((a, b) => a + b);
  const error = Math.sqrt(
    sum(found.map((value, k) => (value - exact[k]) ** 2)) / sum(exact.map((value) => (value - density) ** 2)),
  );
  return { cells, exact, density: found, error, massDrift: Math.abs(sum(found) / sum(exact) - 1) };
}

/**
 * One of `sectors` equal parts of an annular duct along x, whose hub and casing are walls; with `whole`, all of them.
 * A stream enters along the axis, and the flow starts with a swirl and a pattern that repeats in each sector.
 */
export async function sector(directory, { around = 5, sectors = 6, whole = false, centre = [0, 0, 0] }) {
  const angle = (2 * Math.PI) / sectors;
  const [along, radial, columns] = [8, 6, whole ? around * sectors : around];
  const elements = boxMesh({ cells: [along, radial, columns], codes: { ymin: 3, ymax: 3 } });
  const { nodes } = elements;
  for (let k = 0; k < nodes.length; k += 3) {
    const [x, r] = [nodes[k], 0.5 + 0.5 * nodes[k + 1] + 0.1 * nodes[k] ** 2];
    const turn = (nodes[k + 2] * columns * angle) / around + 0.2 * x;
    nodes.set(
      [x, r * Math.cos(turn), r * Math.sin(turn)].map((value, axis) => value + centre[axis]),
      k,
    );
  }
  const { mesh } = buildFaceMesh(elements);
  const path = join(directory, whole ? 'annulus.h5' : 'sector.h5');
  await writeZcfdMesh(path, whole ? closeSeam(mesh) : mesh);

  const start = ({ location }) => {
    const [x, y, z] = location.map((value, axis) => value - centre[axis]);
    const ripple = around > 1 ? 0.05 * Math.sin(sectors * Math.atan2(z, y) + 3 * x) : 0;
    return { pressure: air.pressure * (1 + ripple), velocity: [100, -80 * z, 80 * y] };
  };
  const turned = (zone, theta) => ({
    zone: [zone],
    type: 'periodic',
    kind: { rotated: { theta, axis: [2, 0, 0], origin: centre } },
  });
  const solve = ({ marching, scheme, equations }, options) => {
    const stream = { viscosity: 1, 'turbulence intensity': 3, 'eddy viscosity ratio': 2 };
    const parameters = dictionary({
      mach: 0.3,
      equations,
      scheme: { limiter: 'none', ...scheme },
      stream,
      initial: { func: start },
      'time marching': marching,
    });
    if (!whole) Object.assign(parameters, { BC_1: turned('zmin', angle), BC_2: turned('zmax', -angle) });
    return run({ mesh: path, parameters, directory, threads: 1, ...options });
  };
  return { directory, mesh: path, solve };
}

/** Makes the faces of zone 6 interior, and drops those of zone 5, which lie on them. */
function closeSeam(mesh) {
  const faces = [...mesh.faceZone.keys()];
  const cornersOf = (face) => [...mesh.faceNodes.subarray(mesh.faceStart[face], mesh.faceStart[face + 1])];
  const placeOf = (face) =>
    [0, 1, 2]
      .map((axis) =>
        cornersOf(face)
          .reduce((sum, node) => sum + mesh.nodes[3 * node + axis], 0)
          .toFixed(5),
      )
      .join();
  const beyond = new Map(
    faces.filter((face) => mesh.faceZone[face] === 5).map((face) => [placeOf(face), mesh.faceCells[2 * face]]),
  );
  const kept = faces.filter((face) => mesh.faceZone[face] !== 5);
  const unlessSeam = (values) => Int32Array.from(kept, (face) => (mesh.faceZone[face] === 6 ? 0 : values[face]));
  const sidesOf = (face) => [
    mesh.faceCells[2 * face],
    mesh.faceZone[face] === 6 ? beyond.get(placeOf(face)) : mesh.faceCells[2 * face + 1],
  ];
  return {
    ...mesh,
    faceCount: kept.length,
    faceStart: Uint32Array.from({ length: kept.length + 1 }, (_, face) => 4 * face),
    faceNodes: Int32Array.from(kept.flatMap(cornersOf)),
    faceCells: Int32Array.from(kept.flatMap(sidesOf)),
    faceZone: unlessSeam(mesh.faceZone),
    faceCode: unlessSeam(mesh.faceCode),
  };
}

/** `gap` is the largest difference in the sector's cells, over the free stream's density, speed of sound or pressure. */
export async function annulusAgainstSector(directory, { centre, ...settings }, options) {
  const [part, all] = await Promise.all(
    [false, true].map(async (whole) => {
      const { mesh, solve } = await sector(directory, { whole, centre });
      await solve(settings, { name: `whole_${whole}`, ...(!whole && options) });
      return finalCells(mesh, directory, `whole_${whole}`);
    }),
  );
  const scaled = (cell) => [
    cell.density / density,
    cell.pressure / air.pressure,
    ...cell.velocity.map((speed) => speed / soundSpeed),
  ];
  const twinOf = (cell) =>
    all.find((other) => other.centre.every((value, axis) => Math.abs(value - cell.centre[axis]) < 1e-6));
  return {
    part,
    all,
    gap: largest(part.flatMap((cell) => scaled(twinOf(cell)).map((value, k) => value - scaled(cell)[k]))),
  };
}
