/** Pairs the face points of neighbouring elements, on this rank and beyond its ghosts. */
import type { Border, Link } from '../mesh/localMesh.js';
import { type Communicator, exchange } from '../parallel/communicator.js';
import { GrowingArray } from '../support/growingArray.js';
import { bulk } from '../support/memory.js';
import { inverse, move } from '../support/motion.js';
import { norm, subtract, vectorAt } from '../support/vector.js';
import type { Elements } from './elements.js';
import { matchPoints, type Side } from './reference/sides.js';
import { mostCorners } from './shapes.js';

/**
 * Faces have their points one after another, in the order of the side that is this rank's, or else of the left. A point
 * of an element is known by its cell and its number there. Beyond a ghost the cell is -1, and the number is its place
 * among the ghosts of `border`.
 */
export interface JoinedSides {
  /** For each face, and then the count. A plane of a 2D case has a point for each node of its cell. */
  readonly firstPoint: Uint32Array;
  /** For the left and the right of each point. A boundary's right is as its left. */
  readonly cells: Int32Array;
  readonly numbers: Int32Array;
  readonly border: Omit<Border, 'sentCells'> & Record<'sentCells' | 'sentNumbers', Int32Array>;
}

/** A ghost's place in its link, the number of the face's corners, and their positions. */
const requestWidth = 14;

/** Collective. */
export function joinSides(communicator: Communicator, elements: Elements): JoinedSides {
  const { mesh, cells: recovered, layout } = elements;
  const { cellCount, faceCount, faceCells, innerFaceCount, interiorFaceCount } = mesh;
  const ownPlace = (face: number): number => 2 * face + Number(faceCells[2 * face] >= cellCount);
  const sideAt = (place: number): Side => layout.groupOf(faceCells[place]).element.sides[recovered.sideNumbers[place]];
  const firstPoint = bulk(Uint32Array, faceCount + 1);
  for (let face = 0; face < faceCount; face++) {
    const count = sideAt(ownPlace(face)).points.length || layout.groupOf(faceCells[2 * face]).element.nodeCount;
    firstPoint[face + 1] = firstPoint[face] + count;
  }

  const [cells, numbers] = [0, 1].map(() => bulk(Int32Array, 2 * firstPoint[faceCount]));
  const matcher = new Matcher();
  for (let face = 0; face < faceCount; face++) {
    const [own, other] = [ownPlace(face), face < innerFaceCount ? 2 * face + 1 : ownPlace(face)];
    const [side, beyond] = [sideAt(own), sideAt(other)];
    const nodeAt = (place: number, corner: number): number =>
      recovered.corners[mostCorners * faceCells[place] + corner];
    const meeting = side.corners.map((corner) =>
      beyond.corners.findIndex((theirs) => nodeAt(other, theirs) === nodeAt(own, corner)),
    );
    const matches = matcher.match(side, beyond, meeting);
    const first = side.points.length > 0 ? side.first : 0;
    for (let point = firstPoint[face], k = 0; point < firstPoint[face + 1]; point++, k++) {
      const at = 2 * point + (own & 1);
      cells[at] = faceCells[own];
      numbers[at] = first + k;
      cells[at ^ 1] = face < innerFaceCount || face >= interiorFaceCount ? faceCells[other] : -1;
      numbers[at ^ 1] = face < innerFaceCount ? beyond.first + matches[k] : first + k;
    }
  }

  const linkOf = new Int32Array(mesh.ghostCount);
  mesh.links.forEach(({ ghosts }, link) => linkOf.fill(link, ghosts.begin, ghosts.end));
  const facesBeyond = mesh.links.map((): number[] => []);
  for (let face = innerFaceCount; face < interiorFaceCount; face++)
    facesBeyond[linkOf[faceCells[ownPlace(face) ^ 1] - cellCount]].push(face);
  let ghostCount = 0;
  const requests = mesh.links.map(({ ghosts, motion }, link) => {
    const [begin, rows] = [ghostCount, new Float64Array(requestWidth * facesBeyond[link].length)];
    facesBeyond[link].forEach((face, item) => {
      const own = ownPlace(face);
      const corners = sideAt(own).corners.map((corner) => elements.mapping.cornerOf(faceCells[own], corner));
      const there = motion ? corners.map((corner) => move(inverse(motion), corner)) : corners;
      rows.set([faceCells[own ^ 1] - cellCount - ghosts.begin, corners.length, ...there.flat()], requestWidth * item);
      for (let point = firstPoint[face]; point < firstPoint[face + 1]; point++)
        numbers[(2 * point + (own & 1)) ^ 1] = ghostCount++;
    });
    return { rows, ghosts: { begin, end: ghostCount } };
  });
  const asked = trade(
    communicator,
    mesh.links,
    requests.map(({ rows }) => rows),
  );
  const { spans, ...sent } = answer(elements, matcher, asked);
  const links = mesh.links.map((link, k) => ({ ...link, sent: spans[k], ghosts: requests[k].ghosts }));
  return { firstPoint, cells, numbers, border: { ...sent, links, ghostCount } };
}

/** Collective. Sends some numbers along each link. */
function trade(communicator: Communicator, links: readonly Link[], sent: readonly Float64Array[]): Float64Array[] {
  const along = (lists: readonly Float64Array[]): { rank: number; data: Float64Array }[] =>
    links.map(({ rank }, k) => ({ rank, data: lists[k] }));
  const lengths = links.map(() => new Float64Array(1));
  exchange(communicator, along(sent.map(({ length }) => Float64Array.of(length))), along(lengths));
  const received = lengths.map(([length]) => new Float64Array(length));
  exchange(communicator, along(sent), along(received));
  return received;
}

/** A periodic partner shares no node, so each face that is asked for is found by the positions of its corners. */
function answer(
  { mesh, layout, mapping }: Elements,
  matcher: Matcher,
  asked: readonly Float64Array[],
): { spans: Link['sent'][] } & Record<'sentCells' | 'sentNumbers', Int32Array> {
  const [cells, numbers] = [0, 1].map(() => new GrowingArray<Int32Array>(Int32Array));
  const spans = asked.map((rows, link) => {
    const begin = cells.length;
    for (let at = 0; at < rows.length; at += requestWidth) {
      const [cell, count] = [mesh.sentCells[mesh.links[link].sent.begin + rows[at]], rows[at + 1]];
      const given = rows.subarray(at + 2, at + requestWidth);
      const { sides } = layout.groupOf(cell).element;
      let best = { gap: Infinity, side: sides[0], meeting: [0] };
      for (const side of sides.filter(({ corners, points }) => corners.length === count && points.length > 0)) {
        const corners = side.corners.map((corner) => mapping.cornerOf(cell, corner));
        for (let shift = 0; shift < count; shift++) {
          // The two cells go round their face in opposite ways.
          const meeting = corners.map((_, k) => (shift + count - k) % count);
          const gap = meeting.reduce((sum, own, k) => sum + norm(subtract(corners[own], vectorAt(given, k))), 0);
          if (gap < best.gap) best = { gap, side, meeting };
        }
      }
      for (const point of matcher.match(best.side, best.side, best.meeting)) {
        cells.push(cell);
        numbers.push(best.side.first + point);
      }
    }
    return { begin, end: cells.length };
  });
  return { spans, sentCells: cells.finish(), sentNumbers: numbers.finish() };
}

/** All sides with as many corners have the same points, so a few tables serve a whole mesh. */
class Matcher {
  readonly #known: number[][] = [];

  match(side: Side, other: Side, meeting: readonly number[]): readonly number[] {
    if (side.points.length === 0) return [];
    return (this.#known[meeting.reduce((key, corner) => 4 * key + corner, 1)] ??= matchPoints(side, other, meeting));
  }
}
