/** Finds the nearest active cell for each point that none holds. */
import { noCell } from '../../mesh/faceMesh.js';
import { pickRows } from '../../support/arrays.js';
import { vectorAt } from '../../support/vector.js';
import type { Component } from './component.js';
import type { Cut } from './cutting.js';
import { DonorList } from './donorList.js';

/** In sizes of cells. Two meshes of one curved surface leave slivers between them, across which values are extrapolated. */
const [sliver, farthest] = [0.25, 3];

export interface Adoption {
  readonly nearMisses: readonly DonorList[];
  /** These take their cells' own values. */
  readonly orphans: readonly DonorList[];
  /** The points that are too far from any active cell. */
  readonly lost: Int32Array;
}

/** Collective. */
export function adoptOrphans(components: readonly Component[], receiver: number, { roles, unserved }: Cut): Adoption {
  const [own, points] = [components[receiver], unserved[receiver]];
  const places = pickRows(own.points, points, 3);
  const searches = components.flatMap((other, donor) => {
    const images = own.images && other.images;
    const imageOf = images && ((point: number) => images.motionOf(vectorAt(own.points, point)));
    return other === own
      ? []
      : {
          donor,
          imageOf,
          ...other.measures.finder.nearest(other.see(images?.nearest(places) ?? places), roles[donor]),
        };
  });
  const nearest = Array.from(points, (_, item) =>
    searches.reduce((a, b) => (b.gaps[item] <= a.gaps[item] ? b : a), searches[0]),
  );
  const gapOf = new Map(nearest.map((search, item) => [points[item], Math.sqrt(search?.gaps[item])]));
  const sizeOf = (point: number): number => own.measures.sizes[own.cellOf(point)];
  const adopted = new Set<number>();
  const lists = searches.map((search) => {
    const cells = search.cells.map((cell, item) => (nearest[item] === search ? cell : noCell));
    const list = new DonorList(own.communicator, receiver, search.donor, points, { ...search, cells }, search.imageOf);
    const sizes = list.read(components[search.donor].measures.sizes);
    const kept = list.where((item, point) => gapOf.get(point)! <= farthest * Math.max(sizeOf(point), sizes[item]));
    for (const point of kept.points) adopted.add(point);
    return kept;
  });
  const isNearMiss = (point: number): boolean => gapOf.get(point)! <= sliver * sizeOf(point);
  return {
    nearMisses: lists.map((list) => list.where((_, point) => isNearMiss(point))),
    orphans: lists.map((list) => list.where((_, point) => !isNearMiss(point))),
    lost: points.filter((point) => !adopted.has(point)),
  };
}
