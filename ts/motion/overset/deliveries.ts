/** Turns lists of donors into what the device reads. */
import { records } from '../../device/generated/kernels.js';
import type { Deliveries } from '../../fv/donations.js';
import { linkedGhosts } from '../../mesh/localMesh.js';
import { concatenated, pickRows } from '../../support/arrays.js';
import { columnsOf, move, standstill } from '../../support/motion.js';
import { vectorAt } from '../../support/vector.js';
import type { Component } from './component.js';
import type { DonorList } from './donorList.js';

/** As `Transfer` in native/core/fv/overset.hpp. */
export const transfers = { donorCell: 0, inverseDistance: 1, linear: 2 } as const;

export interface Supply {
  readonly list: DonorList;
  readonly transfer: keyof typeof transfers;
}

const { Donation, Receipt } = records;
const unturned = columnsOf(standstill);

function placesOf({ points, imageOf }: DonorList, all: Float64Array): Float64Array {
  const places = pickRows(all, points, 3);
  if (imageOf) points.forEach((point, k) => places.set(move(imageOf(point), vectorAt(places, k)), 3 * k));
  return places;
}

/** Collective. */
export function planDeliveries(components: readonly Component[], supplies: readonly Supply[]): Deliveries {
  const { rank: self, size } = components[0].communicator;
  const [sent, arriving] = [new Float64Array(size), new Float64Array(size)];
  for (const { list } of supplies) {
    list.route.arrivals.forEach((count, rank) => (sent[rank] += count));
    for (const rank of list.ranks) arriving[rank]++;
  }
  const kept = sent[self];
  sent[self] = arriving[self] = 0;
  let rows = 0;
  const [nextSent, nextArriving] = [sent, arriving].map((counts) => counts.map((count) => (rows += count) - count));
  nextSent[self] = nextArriving[self] = rows;

  const [donations, receipts] = [0, 1].map(() => components.map(() => [new Float64Array()]));
  for (const { list, transfer } of supplies) {
    const { points, earlierPoints, cellCount, given } = components[list.receiver];
    const [starts, ends] = [earlierPoints, points].map((all) => list.route.forward(placesOf(list, all), 3));
    const asked = new Float64Array(Donation.width * list.askedCells.length);
    let item = 0;
    list.route.arrivals.forEach((count, rank) => {
      for (const end = item + count; item < end; item++) {
        const at = Donation.width * item;
        asked[at + Donation.cell] = list.askedCells[item];
        asked[at + Donation.transfer] = transfers[transfer];
        asked[at + Donation.place] = nextSent[rank]++;
        for (let axis = 0; axis < 3; axis++) {
          asked[at + Donation.start + axis] = starts[3 * item + axis];
          asked[at + Donation.end + axis] = ends[3 * item + axis];
        }
      }
    });
    donations[list.donor].push(asked);

    const [taken, skipped] = [new Float64Array(Receipt.width * list.points.length), linkedGhosts(given.mesh)];
    list.points.forEach((point, k) => {
      taken[Receipt.width * k + Receipt.row] = point < cellCount ? point : point + skipped;
      taken[Receipt.width * k + Receipt.place] = nextArriving[list.ranks[k]]++;
      taken.set(list.imageOf ? columnsOf(list.imageOf(point)) : unturned, Receipt.width * k + Receipt.turn);
    });
    receipts[list.receiver].push(taken);
  }
  return { donations: donations.map(concatenated), receipts: receipts.map(concatenated), sent, arriving, kept };
}
