/** Pairs the faces of a case's periodic boundaries, or says why they do not pair. */
import type { BoundaryCondition, Case } from '../config/case.js';
import type { MeshSlice } from '../mesh/faceMesh.js';
import { describePatch } from '../mesh/localMesh.js';
import type { ZoneSummary } from '../mesh/zones.js';
import { type Pairing, pairingTolerance, pairPeriodicFaces } from '../parallel/periodicPairs.js';
import { InputError } from '../support/errors.js';
import { brief, describePoint } from '../support/vector.js';
import type { RankStart } from './rankContext.js';

/** Partners that differ by more than this share may show in the balance of mass. */
const notable = 1e-5;

/** Collective. `conditions` has one for each of `boundaries`. */
export function joinPeriodicBoundaries(
  { communicator, link }: RankStart,
  settings: Case,
  slice: MeshSlice,
  boundaries: readonly ZoneSummary[],
  conditions: readonly BoundaryCondition[],
): Pairing | undefined {
  const motions = conditions.map((condition) => (condition.type === 'periodic' ? condition.motion : undefined));
  if (motions.every((motion) => !motion)) return undefined;
  const pairing = pairPeriodicFaces(communicator, slice, boundaries, motions);
  const { patch, position, gap, size, share, count } = pairing.worst;
  const where = settings.boundaries.find(({ boundary }) => boundary === conditions[patch])?.key;
  const unlike = share > gap / size ? `, which differs from it in area or direction by ${brief(100 * share)} %` : '';
  const worst =
    `the worst gap is ${brief(gap)} m, from the image of the face of ${describePatch(boundaries[patch])} at ` +
    `${describePoint(position)}, of size ${brief(size)} m, to the nearest periodic face${unlike}`;
  if (count > 0) {
    throw new InputError({
      file: settings.source,
      where,
      message: `${count} periodic ${count === 1 ? 'face has' : 'faces have'} no partner; ${worst}`,
      remedy:
        `Faces must match one to one, within ${100 * pairingTolerance} % of their size. Check that both zones are ` +
        "periodic, that 'theta' is in radians and that lengths are in metres after 'scale'.",
    });
  }
  if (share > notable) link.note('warning', `${where}: periodic faces match only roughly: ${worst}.`);
  return pairing;
}
