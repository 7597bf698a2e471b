/** Deforms a mesh by a case's `TR_n` blocks, before the run starts. */
import type { Case, Deformation, Transform } from '../../config/case.js';
import type { FunctionCaller } from '../../config/userFunctions.js';
import { computeGeometry, type Geometry } from '../../mesh/geometry.js';
import { allGatherData, allReduce, onFirstRank } from '../../parallel/communicator.js';
import { InputError } from '../../support/errors.js';
import { brief, type Vector, vectorAt } from '../../support/vector.js';
import { Deformer, type DeformerContext, type Fit } from './deformer.js';
import { describeInversion } from './inversion.js';
import { differences, longest } from './points.js';

/** Collective. Moves the mesh's nodes, by one block after another. An unsteady run applies those that take a time itself. */
export function applyTransforms(
  context: DeformerContext,
  { transforms, marching, restart }: Pick<Case, 'transforms' | 'marching' | 'restart'>,
  functions: FunctionCaller,
): void {
  const { communicator, mesh, note } = context;
  if (restart?.interpolation && transforms.length > 0)
    note(
      'warning',
      "TR_n does not deform the mesh of 'restart meshname': its flow is mapped from the shape in its file.",
    );
  for (const transform of transforms) {
    if (transform.takesTime && marching.stepping.kind !== 'steady') continue;
    const deformer = new Deformer(context, transform);
    const { points } = deformer.surface;
    const moved = onFirstRank(communicator, () => functions.call(transform.func, 'motion', { points, time: 0 }));
    const asked = differences(moved, points);
    const before = computeGeometry(mesh);
    deformer.spread(asked).forEach((shift, k) => (mesh.nodes[k] += shift));
    const shrinkage = checkCells(context, transform, before);
    note(
      'info',
      `${transform.key} moves ${points.length / 3} surface nodes by up to ${short(longest(asked))} m` +
        `${transform.takesTime ? ', as at time 0' : ''}, by ${describeFit(transform, deformer.fit)}. ` +
        `Every cell keeps at least ${short(100 * shrinkage)} % of its volume`,
    );
  }
}

const short = (value: number): string => brief(Number(value.toPrecision(3)));

function describeFit({ method }: Transform, { base }: Fit): string {
  if (!base) return method.type;
  return `${method.type} with ${base.points} base ${base.points === 1 ? 'point' : 'points'} (error before refinement ${short(base.error)} m)`;
}

/** Collective. Refuses inverted cells, and gives the least ratio of new volume to old. The mesh's own faults are left. */
export function checkCells(
  { communicator, mesh, source }: DeformerContext,
  transform: Deformation,
  before: Geometry,
): number {
  const { cellVolume } = computeGeometry(mesh);
  const own = { count: 0, id: Infinity, position: [0, 0, 0] as Vector };
  let least = Infinity;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (before.cellVolume[cell] <= 0) continue;
    least = Math.min(least, cellVolume[cell] / before.cellVolume[cell]);
    if (cellVolume[cell] > 0) continue;
    own.count++;
    if (mesh.cellIds[cell] < own.id) [own.id, own.position] = [mesh.cellIds[cell], vectorAt(before.cellCentre, cell)];
  }
  const all = allGatherData(communicator, own);
  const count = all.reduce((sum, each) => sum + each.count, 0);
  const { position } = all.reduce((a, b) => (b.id < a.id ? b : a));
  if (count > 0) throw new InputError(describeInversion(transform, source, count, position));
  return allReduce(communicator, 'minimum', [least])[0];
}
