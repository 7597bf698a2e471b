/** Turns the slices that ranks read of a mesh file into the parts that they solve. All of it is collective. */
import { type MeshPart, pickFaceNodes } from '../mesh/arrangePart.js';
import { type MeshSlice, noCell } from '../mesh/faceMesh.js';
import type { Border, Link } from '../mesh/localMesh.js';
import { countingFrom, pickRows } from '../support/arrays.js';
import { GrowingArray } from '../support/growingArray.js';
import { IdTable } from '../support/idTable.js';
import { bulk, releaseGarbage } from '../support/memory.js';
import type { Motion } from '../support/motion.js';
import type { Communicator } from './communicator.js';
import { type CellCost, partitionMesh } from './partition/partitionMesh.js';
import type { Pairing } from './periodicPairs.js';
import { Route } from './route.js';
import { Slabs } from './slabs.js';
import { withOwnNodes } from './sliceNodes.js';

export function distributeMesh(
  communicator: Communicator,
  given: MeshSlice,
  pairing?: Pairing,
  costOf?: CellCost,
): MeshPart {
  const totalCells = given.cellCount;
  if (communicator.size === 1 && !pairing) {
    return { ...given, totalCells, ghostCount: 0, links: [], sentCells: new Int32Array() };
  }
  const slice = { ...given, faceCells: pairing?.faceCells ?? given.faceCells };
  const slabs = new Slabs(communicator, totalCells);
  const owners = partitionMesh(slabs, slice, pairing?.faceImage, costOf);
  releaseGarbage({ cellCount: slabs.count });

  const toOwners = new Route(communicator, owners);
  const cellIds = toOwners.forward(countingFrom(slabs.begin, slabs.count));
  const { sideOwners, ...faces } = dealFaces(slabs, slice, owners, pairing?.faceImage);
  releaseGarbage({ cellCount: slabs.count });
  return {
    ...faces,
    ...withOwnNodes(communicator, slice, faces),
    ...numberCells(communicator, cellIds, { ...faces, sideOwners }, pairing?.images ?? []),
    cellCount: cellIds.length,
    cellIds,
    cellZone: slice.cellZone && toOwners.forward(slice.cellZone),
    zoneNames: slice.zoneNames,
    totalCells,
    totalFaces: slice.totalFaces,
  };
}

/** Cells and nodes still have the file's numbers. */
interface DealtFaces extends Pick<
  MeshPart,
  'faceCount' | 'faceIds' | 'faceCells' | 'faceZone' | 'faceCode' | 'faceImage' | 'faceStart' | 'faceNodes'
> {
  readonly sideOwners: Int32Array;
}

/** A face goes to the owner of each side, but a periodic one to its left's alone. */
function dealFaces(slabs: Slabs, slice: MeshSlice, owners: Int32Array, faceImage?: Int32Array): DealtFaces {
  const { faceCells } = slice;
  const sideOwners = slabs.reader(faceCells.map((cell, side) => (cell === noCell ? faceCells[side - 1] : cell)))(
    owners,
  );
  const sides = new GrowingArray(Int32Array, 1.1 * slice.faceCount);
  for (let face = 0; face < slice.faceCount; face++) {
    sides.push(2 * face);
    if (sideOwners[2 * face] !== sideOwners[2 * face + 1] && !faceImage?.[face]) sides.push(2 * face + 1);
  }
  const destinations = pickRows(sideOwners, sides.finish());
  const faces = sides.finish().map((side) => side >> 1);
  const route = new Route(slabs.communicator, destinations);
  const send = (values: Int32Array, width = 1): Int32Array => route.forward(pickRows(values, faces, width), width);

  const lists = pickFaceNodes(slice, faces);
  const nodeDestinations = bulk(Int32Array, lists.faceNodes.length);
  destinations.forEach((rank, k) => nodeDestinations.fill(rank, lists.faceStart[k], lists.faceStart[k + 1]));
  const sizes = route.forward(faces.map((_, k) => lists.faceStart[k + 1] - lists.faceStart[k]));
  const faceStart = bulk(Uint32Array, sizes.length + 1);
  sizes.forEach((size, face) => (faceStart[face + 1] = faceStart[face] + size));
  return {
    faceCount: sizes.length,
    faceIds: route.forward(new Uint32Array(faces).map((face) => slice.firstFace + face)),
    faceCells: send(faceCells, 2),
    sideOwners: send(sideOwners, 2),
    faceZone: send(slice.faceZone),
    faceCode: send(slice.faceCode),
    faceImage: faceImage && send(faceImage),
    faceStart,
    faceNodes: new Route(slabs.communicator, nodeDestinations).forward(lists.faceNodes),
  };
}

/** Ghosts are grouped by owner and then by image, and each rank tells the owners which cells it wants. */
function numberCells(
  communicator: Communicator,
  cellIds: Int32Array,
  { faceCells: ids, sideOwners, faceImage }: DealtFaces,
  images: readonly Motion[],
): Border & Pick<MeshPart, 'faceCells'> {
  const owned = new IdTable();
  owned.placesOf(cellIds);
  const kinds = images.length + 1;
  /** Which link a side's ghost belongs to, or -1 if it is no ghost. */
  const linkKey = (side: number): number => {
    const image = side % 2 === 1 ? (faceImage?.[side >> 1] ?? 0) : 0;
    return image === 0 && sideOwners[side] === communicator.rank ? -1 : sideOwners[side] * kinds + image;
  };
  const wanted = new Map<number, IdTable>();
  const faceCells = bulk(Int32Array, ids.length);
  ids.forEach((id, side) => {
    const key = linkKey(side);
    if (key >= 0 && !wanted.has(key)) wanted.set(key, new IdTable());
    faceCells[side] = id === noCell ? noCell : (key < 0 ? owned : wanted.get(key)!).placeOf(id);
  });

  const keys = [...wanted.keys()].sort((a, b) => a - b);
  const requests = new GrowingArray(Int32Array);
  const destinations = new GrowingArray(Int32Array);
  const firstGhost = new Map<number, number>();
  for (const key of keys) {
    firstGhost.set(key, destinations.length);
    for (const id of wanted.get(key)!.ids) {
      destinations.push(Math.floor(key / kinds));
      requests.push(communicator.rank * kinds + (key % kinds));
      requests.push(id);
    }
  }
  for (let side = 0; side < ids.length; side++) {
    if (linkKey(side) >= 0) faceCells[side] += cellIds.length + firstGhost.get(linkKey(side))!;
  }

  const asked = new Route(communicator, destinations.finish()).forward(requests.finish(), 2);
  const sentCells = new Int32Array(asked.length / 2).map((_, k) => owned.placeOf(asked[2 * k + 1]));
  const sentCounts = new Map<number, number>();
  for (let k = 0; k < asked.length; k += 2) sentCounts.set(asked[k], (sentCounts.get(asked[k]) ?? 0) + 1);
  let [sent, ghosts] = [0, 0];
  const links = [...new Set([...keys, ...sentCounts.keys()])]
    .sort((a, b) => a - b)
    .map((key): Link => ({
      rank: Math.floor(key / kinds),
      sent: { begin: sent, end: (sent += sentCounts.get(key) ?? 0) },
      ghosts: { begin: ghosts, end: (ghosts += wanted.get(key)?.ids.length ?? 0) },
      motion: images[(key % kinds) - 1],
    }));
  return { faceCells, links, sentCells, ghostCount: ghosts };
}
