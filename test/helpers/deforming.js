// A `Deformer` on a mesh file as a run would load it, on one rank or with each rank in a thread.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { loadCase } from '../../dist/config/loadCase.js';
import { WasmTeam } from '../../dist/device/wasm/team.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { Deformer } from '../../dist/motion/deformation/deformer.js';
import { singleRank } from '../../dist/parallel/communicator.js';
import { createLocalNetwork, LocalRank } from '../../dist/parallel/localRanks.js';
import { loadMeshes } from '../../dist/run/loadMesh.js';
import { dictionary, steady } from './cases.js';

/** The guide's three examples, without their zones and function. */
export const guideBlocks = {
  rbf: { type: 'rbf', alpha: 200, basis: 'c2', tol: 0.01 },
  'rbf multiscale': { type: 'rbf multiscale', 'base point fraction': 0.1, alpha: 200, basis: 'c2' },
  idw: { type: 'idw', power: [4, 8, 10], 'n nearest': 500, 'deformation distance': 100, 'blending stiffness': 0.5 },
};

/** Nose up about the y axis, as `zutil.rotate_vector` turns. */
export function pitch(degrees) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  return (x, y, z) => [cos * x + sin * z, y, cos * z - sin * x];
}

export const ripple = (x, y, z) => [x + 0.02 * Math.sin(3 * z), y + 0.05 * Math.sin(2 * x + z), z + 0.03 * x];

export const pointsOf = (values) =>
  Array.from({ length: values.length / 3 }, (_, k) => [...values.subarray(3 * k, 3 * k + 3)]);

export const shiftsOf = (points, f) =>
  Float64Array.from(pointsOf(points).flatMap((point) => f(...point).map((value, axis) => value - point[axis])));

/** What a `Deformer` is made from, for the `TR_n` block. `more` adds to the control dictionary. */
export async function loadForDeforming(meshPath, block, { more, communicator = singleRank } = {}) {
  const parameters = dictionary({ 'time marching': steady(1), TR_1: { func: ripple, ...block }, ...more });
  const { settings } = await loadCase(parameters, { directory: '.', onPrint: () => undefined });
  const notes = [];
  const note = (level, text) => notes.push(`${level} ${text}`);
  const link = { ask: () => ({ ...settings, transforms: [] }), note };
  const [loaded] = await loadMeshes([{ meshPath, link, communicator, devices: { fit: () => new WasmTeam(1) } }]);
  return {
    context: { ...loaded, device: loaded.context.device, communicator, source: 'case', note },
    deformation: settings.transforms[0],
    notes,
  };
}

/** Moves the block's zones by `f`. `kept` is the least ratio of a cell's new volume to its old. */
export async function deform(meshPath, block, f, options) {
  const { context, deformation, notes } = await loadForDeforming(meshPath, block, options);
  const { mesh, device } = context;
  const deformer = new Deformer(context, deformation);
  const shifts = deformer.spread(shiftsOf(deformer.surface.points, f));
  const nodes = mesh.nodes.map((value, k) => value + shifts[k]);
  const [before, after] = [mesh, { ...mesh, nodes }].map((each) => computeGeometry(each).cellVolume);
  const kept = after.reduce((least, volume, cell) => Math.min(least, volume / before[cell]), Infinity);
  const nodesOf = (name) => {
    const { begin, end } = mesh.patches.find((patch) => patch.name === name);
    return [...new Set(mesh.faceNodes.subarray(mesh.faceStart[begin], mesh.faceStart[end]))];
  };
  return { deformer, device, mesh, shifts, nodes, kept, notes, nodesOf };
}

/** Each rank's `surface`, `nodeIds` and `shifts` under `ripple`. */
export async function rippleOnRanks(ranks, meshPath, block, more) {
  const network = createLocalNetwork(ranks, false);
  const start = (_, rank) => new Worker(import.meta.filename, { workerData: { network, rank, meshPath, block, more } });
  const replies = Array.from({ length: ranks }, start).map((worker) => once(worker, 'message'));
  return (await Promise.all(replies)).flat();
}

if (!isMainThread) {
  const { network, rank, meshPath, block, more } = workerData;
  const communicator = new LocalRank(network, rank);
  const { deformer, mesh, shifts } = await deform(meshPath, block, ripple, { more, communicator });
  parentPort.postMessage({ surface: deformer.surface, nodeIds: mesh.nodeIds, shifts });
}
