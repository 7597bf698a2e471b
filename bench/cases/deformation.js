import { availableParallelism } from 'node:os';
import { WasmTeam } from '../../dist/device/wasm/team.js';
import { arrangePart } from '../../dist/mesh/arrangePart.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boundaryCode } from '../../dist/mesh/faceMesh.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import { summariseZones } from '../../dist/mesh/zones.js';
import { Deformer } from '../../dist/motion/deformation/deformer.js';
import { singleRank as communicator } from '../../dist/parallel/communicator.js';
import { distributeMesh } from '../../dist/parallel/distribute.js';
import { shown, under } from '../checks.js';
import { median } from '../timing.js';

export const description = 'A million nodes follow 20,000 points of a curved wall, from set-up to their displacements';

/**
 * Both reach every node, and take the guide's defaults otherwise.
 * @type {import('../../dist/config/case.js').DeformationMethod[]}
 */
const methods = [
  { type: 'rbf multiscale', basis: 'c2', radius: 3, baseFraction: 0.1 },
  { type: 'idw', distance: 3, nearest: 100, stiffness: 0.5, powers: [3, 5, 10] },
];

/** @type {(scale: number) => Pick<import('../../dist/motion/deformation/deformer.js').DeformerContext, 'mesh' | 'zones' | 'conditions'>} */
function humpedBox(scale) {
  const cells = [141, 49, 141].map((count) => Math.round(count * scale));
  const elements = boxMesh({ cells, codes: { ymin: boundaryCode.wall }, wallSpacing: 1e-4 / scale ** 2 });
  const { nodes } = elements;
  for (let k = 0; k < nodes.length; k += 3)
    nodes[k + 1] += 0.2 * Math.sin(Math.PI * nodes[k]) * Math.sin(Math.PI * nodes[k + 2]);
  const { mesh } = buildFaceMesh(elements);
  const zones = summariseZones(mesh).filter(({ boundary }) => boundary);
  const slice = { ...mesh, firstFace: 0, totalFaces: mesh.faceCount, totalNodes: nodes.length / 3 };
  const patches = zones.map((zone) => ({ ...zone, periodic: false }));
  return {
    mesh: arrangePart(distributeMesh(communicator, slice), patches),
    zones,
    conditions: zones.map(() => ({ type: 'wall', kind: 'noslip' })),
  };
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ scale, repeats }) {
  const context = { ...humpedBox(scale), communicator, source: 'bench', note: () => undefined };
  return methods.map((method) => {
    const trials = Array.from({ length: repeats }, () => {
      const device = new WasmTeam(availableParallelism());
      const began = performance.now();
      const deformer = new Deformer({ ...context, device }, { key: 'TR_1', zones: ['ymin'], fixedZones: [], method });
      const built = performance.now();
      const { points } = deformer.surface;
      deformer.spread(
        points.map((_, k) =>
          k % 3 === 1 ? points[k + 1] * (0.1 * points[k + 1] + 0.02 * Math.sin(6 * points[k - 1])) : 0,
        ),
      );
      const ended = performance.now();
      device.close();
      return { points: points.length / 3, whole: (ended - began) / 1000, motion: (ended - built) / 1000 };
    });
    const sizes = `${context.mesh.nodeIds.length} nodes and ${trials[0].points} points`;
    const motion = shown(median(trials.map((trial) => trial.motion)));
    const whole = median(trials.map((trial) => trial.whole));
    return under(`${sizes} by ${method.type}, with ${motion} s for each motion`, whole, 30, 's');
  });
}
