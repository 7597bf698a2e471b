// Bends a mesh's walls as a run would, on one rank or with each of several in a thread, and measures the result.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { bendWalls } from '../../dist/dg/curving/bendWalls.js';
import { cornerShares, cornersOf, mostCorners, shapes } from '../../dist/dg/shapes.js';
import { arrangePart } from '../../dist/mesh/arrangePart.js';
import { CellShapeReader } from '../../dist/mesh/cellShapes.js';
import { facesOfShape } from '../../dist/mesh/elementShapes.js';
import { boundaryCode } from '../../dist/mesh/faceMesh.js';
import { summariseZones } from '../../dist/mesh/zones.js';
import { singleRank } from '../../dist/parallel/communicator.js';
import { distributeMesh } from '../../dist/parallel/distribute.js';
import { createLocalNetwork, LocalRank } from '../../dist/parallel/localRanks.js';
import { pairPeriodicFaces } from '../../dist/parallel/periodicPairs.js';
import { Slabs } from '../../dist/parallel/slabs.js';
import { add, cross, dot, scale, subtract, unitAxes, vectorAt } from '../../dist/support/vector.js';

function sliceOf(communicator, whole) {
  const totalNodes = whole.nodes.length / 3;
  const [faces, nodes] = [whole.faceCount, totalNodes].map((total) => new Slabs(communicator, total));
  const rows = (values, { begin, end }, width = 1) => values.slice(width * begin, width * end);
  const starts = whole.faceStart.slice(faces.begin, faces.end + 1);
  return {
    cellCount: whole.cellCount,
    zoneNames: whole.zoneNames,
    faceCount: faces.count,
    firstFace: faces.begin,
    totalFaces: whole.faceCount,
    totalNodes,
    nodes: rows(whole.nodes, nodes, 3),
    faceStart: starts.map((start) => start - starts[0]),
    faceNodes: whole.faceNodes.slice(starts[0], starts.at(-1)),
    faceCells: rows(whole.faceCells, faces, 2),
    faceZone: rows(whole.faceZone, faces),
    faceCode: rows(whole.faceCode, faces),
  };
}

/** Walls, mirrors and periodic faces are known by their codes. `motions` has the periodic zones' motions. */
export function bend(whole, { planeNormal, motions } = {}, communicator = singleRank) {
  const slice = sliceOf(communicator, whole);
  const zones = summariseZones(whole).filter(({ boundary }) => boundary);
  const periods = zones.map(({ zone }) => motions?.[zone]);
  const pairing = motions && pairPeriodicFaces(communicator, slice, zones, periods);
  const mesh = arrangePart(
    distributeMesh(communicator, slice, pairing),
    zones.map(({ zone, code }, k) => ({ zone, code, joined: periods[k] && 'periodic' })),
  );
  const cells = { kinds: new Uint8Array(mesh.cellCount), corners: new Int32Array(mostCorners * mesh.cellCount) };
  const reader = new CellShapeReader(mesh);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    cells.kinds[cell] = shapes.indexOf(reader.read(cell));
    cells.corners.set(reader.nodes.slice(0, reader.nodeCount), mostCorners * cell);
  }
  const coded = (wanted) => mesh.patches.filter(({ code }) => code === wanted);
  const around = { mirrors: coded(boundaryCode.symmetry), planeNormal };
  return { mesh, cells, ...bendWalls(communicator, mesh, cells, coded(boundaryCode.wall), around) };
}

function blend(shares, points) {
  const sum = [0, 0, 0];
  for (let k = 0; k < shares.length; k++) for (let axis = 0; axis < 3; axis++) sum[axis] += shares[k] * points[k][axis];
  return sum;
}

/** Where straight edges put some points of a cell, and how far they are moved. */
function place({ mesh, cells, bending }, cell, points) {
  const shape = shapes[cells.kinds[cell]];
  const corners = cornersOf[shape].map((_, k) => vectorAt(mesh.nodes, cells.corners[mostCorners * cell + k]));
  const moves = bending(cell, points);
  return points.map((point, k) => ({
    straight: blend(cornerShares(shape, point), corners),
    move: moves?.[k] ?? [0, 0, 0],
  }));
}

// prettier-ignore
const onFace = {
  3: [[1, 0, 0], [0.5, 0.5, 0], [0.25, 0, 0.75], [0, 0.3, 0.7], [1 / 3, 1 / 3, 1 / 3], [0.2, 0.5, 0.3]],
  4: [[0, 0], [0.5, 0], [0, 0.25], [1, 0.3], [0.8, 1], [0.5, 0.5], [0.2, 0.7]].map(([x, y]) =>
    cornerShares('hexahedron', [x, y, 0]).slice(0, 4)),
};

/** The same points of each face, from each of its cells on this rank. */
export function faceSamples(bent) {
  const { mesh, cells } = bent;
  return Array.from(mesh.faceIds).flatMap((id, face) => {
    const nodes = [...mesh.faceNodes.subarray(mesh.faceStart[face], mesh.faceStart[face + 1])];
    const zone = mesh.patches.find(({ begin, end }) => face >= begin && face < end)?.zone;
    const owned = [0, 1].filter((side) => mesh.faceCells[2 * face + side] < mesh.cellCount);
    return owned.map((side) => {
      const cell = mesh.faceCells[2 * face + side];
      const own = cells.corners.subarray(mostCorners * cell, mostCorners * (cell + 1));
      const corners = nodes.map((node) => cornersOf[shapes[cells.kinds[cell]]][own.indexOf(node)]);
      const points = onFace[nodes.length].map((shares) => blend(shares, corners));
      return { id, side, zone, points: place(bent, cell, points) };
    });
  });
}

/** The least ratio of a bent cell's Jacobian to the straight one's, at points near its corners, edges and middle. */
export function leastJacobian(bent) {
  const samples = shapes.map((shape) => {
    const corners = cornersOf[shape];
    const centre = scale(corners.reduce(add), 1 / corners.length);
    const rim = facesOfShape(3, corners.length).flatMap((face) =>
      face.map((from, k) => [corners[from], corners[face[(k + 1) % face.length]]]),
    );
    return [centre, ...corners, ...rim.filter(([a, b]) => String(a) < String(b)).map((ends) => blend([0.6, 0.4], ends))]
      .map((point) => blend([0.97, 0.03], [point, centre]))
      .flatMap((point) => [point, ...unitAxes.map((axis) => add(point, scale(axis, 1e-3)))]);
  });
  const volume = ([origin, ...ends]) => {
    const [a, b, c] = ends.map((end) => subtract(end, origin));
    return dot(a, cross(b, c));
  };
  let least = 1;
  for (let cell = 0; cell < bent.mesh.cellCount; cell++) {
    if (!bent.bending(cell, [])) continue;
    const placed = place(bent, cell, samples[bent.cells.kinds[cell]]);
    for (let at = 0; at < placed.length; at += 4) {
      const four = placed.slice(at, at + 4);
      const moved = four.map(({ straight, move }) => add(straight, move));
      least = Math.min(least, volume(moved) / volume(four.map(({ straight }) => straight)));
    }
  }
  return least;
}

/** For each of `cases`, which are the arguments of `bend`: every rank's summary, and all their samples. */
export async function bendOnRanks(size, cases) {
  const network = createLocalNetwork(size, false);
  const start = (_, rank) =>
    once(new Worker(import.meta.filename, { workerData: { network, rank, cases } }), 'message');
  const ranks = (await Promise.all(Array.from({ length: size }, start))).map(([results]) => results);
  return cases.map((_, k) => ({
    summaries: ranks.map((results) => results[k].summary),
    samples: ranks.flatMap((results) => results[k].samples),
  }));
}

if (!isMainThread) {
  const communicator = new LocalRank(workerData.network, workerData.rank);
  const results = workerData.cases.map(([whole, options]) => bend(whole, options, communicator));
  parentPort.postMessage(results.map((bent) => ({ summary: bent.summary, samples: faceSamples(bent) })));
}
