/** Finds each periodic face's partner, wherever in the file that lies. */
import { pickFaceNodes } from '../mesh/arrangePart.js';
import { type MeshSlice, noCell } from '../mesh/faceMesh.js';
import { computeGeometry } from '../mesh/geometry.js';
import { PointTree } from '../mesh/pointTree.js';
import { patchFinder, type ZoneSummary } from '../mesh/zones.js';
import { countingFrom, pickRows } from '../support/arrays.js';
import { bulk } from '../support/memory.js';
import { inverse, type Motion, move, turn } from '../support/motion.js';
import { add, norm, type Vector, vectorAt } from '../support/vector.js';
import { allGather, allGatherData, type Communicator, runningTotal } from './communicator.js';
import { withOwnNodes } from './sliceNodes.js';

/** How far two faces may be apart, or differ in area and direction, as a share of their size. */
export const pairingTolerance = 0.01;

/** The face that fits its partner worst. */
export interface Misfit {
  readonly patch: number;
  readonly position: Vector;
  /** From its image to the nearest periodic face. */
  readonly gap: number;
  /** The root of its area. */
  readonly size: number;
  /** The gap over the size, or the difference of the area vectors over the area if that is more. */
  readonly share: number;
  /** How many faces are beyond the tolerance, or have a partner that prefers another. */
  readonly count: number;
}

export interface Pairing {
  /** The slice's, with each periodic face's partner's cell on its right. */
  readonly faceCells: Int32Array;
  /** For each face, one more than the place in `images` of what brings that cell beside it; else 0. */
  readonly faceImage: Int32Array;
  readonly images: readonly Motion[];
  readonly worst: Misfit;
}

/**
 * Collective. `motions` has one for each periodic patch. The guide does not say which way it maps, so both are tried.
 * Every rank holds all the periodic faces' centres meanwhile.
 */
export function pairPeriodicFaces(
  communicator: Communicator,
  slice: MeshSlice,
  boundaries: readonly ZoneSummary[],
  motions: readonly (Motion | undefined)[],
): Pairing {
  const patchOf = patchFinder(slice, boundaries);
  const faces = countingFrom(0, slice.faceCount).filter(
    (face) => slice.faceCells[2 * face + 1] === noCell && motions[patchOf(face)],
  );
  const own = { cellCount: 0, faceCount: faces.length, faceCells: pickRows(slice.faceCells, faces, 2) };
  const { faceCentre, faceArea } = computeGeometry({
    ...own,
    ...withOwnNodes(communicator, slice, pickFaceNodes(slice, faces)),
  });
  const [centres, areas] = [allGather(communicator, faceCentre), allGather(communicator, faceArea)];
  const cells = allGather(communicator, own.faceCells);
  const tree = new PointTree(centres);
  const distinct = [...new Set(motions)].filter((motion) => motion !== undefined);
  const images = distinct.flatMap((motion) => [motion, inverse(motion)]);

  const fitOf = (k: number, image: number): Omit<Misfit, 'count'> & { partner: number; image: number } => {
    // What takes a face to its partner undoes what brings the partner's cell here.
    const there = images[image ^ 1];
    const [position, area] = [vectorAt(faceCentre, k), vectorAt(faceArea, k)];
    const nearest = { point: 0, distance: Infinity };
    tree.nearest(move(there, position), nearest);
    const size = Math.sqrt(norm(area));
    const unlike = norm(add(turn(there, area), vectorAt(areas, nearest.point)));
    // A collapsed face carries nothing, and needs no partner.
    const share = size > 0 ? Math.max(nearest.distance / size, unlike / size ** 2) : 0;
    return { patch: patchOf(faces[k]), position, gap: nearest.distance, size, share, partner: nearest.point, image };
  };

  const faceCells = slice.faceCells.slice();
  const faceImage = bulk(Int32Array, slice.faceCount);
  const partners = faces.map((face, k) => {
    const first = 2 * distinct.indexOf(motions[patchOf(face)]!);
    const [one, other] = [fitOf(k, first), fitOf(k, first + 1)];
    const { partner, image, size } = other.share < one.share ? other : one;
    faceCells[2 * face + 1] = size > 0 ? cells[2 * partner] : faceCells[2 * face];
    faceImage[face] = image + 1;
    return size > 0 ? partner : -1;
  });

  const allPartners = allGather(communicator, partners);
  const { before } = runningTotal(communicator, faces.length);
  let worst: Misfit = { patch: 0, position: [0, 0, 0], gap: 0, size: 0, share: 0, count: 0 };
  let count = 0;
  faces.forEach((face, k) => {
    const fit = fitOf(k, faceImage[face] - 1);
    const spurned = partners[k] >= 0 && allPartners[partners[k]] !== before + k;
    if (spurned || fit.share > pairingTolerance) count++;
    if (fit.share > worst.share || (spurned && count === 1)) worst = { ...fit, count };
  });
  const all = allGatherData(communicator, { ...worst, count });
  worst = all.reduce((a, b) => (b.share > a.share || (b.count > 0 && a.count === 0) ? b : a));
  return { faceCells, faceImage, images, worst: { ...worst, count: all.reduce((sum, each) => sum + each.count, 0) } };
}
