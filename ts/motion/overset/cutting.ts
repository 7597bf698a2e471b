/** Decides which mesh solves the flow where several overlap, and from which cell each of the rest takes its values. */
import { allReduce } from '../../parallel/communicator.js';
import { indicesWhere } from '../../support/arrays.js';
import { role } from '../../support/roles.js';
import type { Component } from './component.js';
import type { DonorList } from './donorList.js';
import { findOverlap, inBody, type Overlap } from './overlap.js';

/** Each mesh is solved this far into the next, so that donors have active cells all round them. */
const usualOverlap = 2;

export interface Cut {
  /** For each mesh: its cells' roles, and the points that active cells read but no active cell holds. */
  readonly roles: readonly Float64Array[];
  readonly unserved: readonly Int32Array[];
  /** And 1 for each cell that leaves its place to another mesh, though it may be solved for the sake of overlap. */
  readonly yielded: readonly Float64Array[];
  /** No point is in two of them. */
  readonly lists: readonly DonorList[];
}

/** Collective. The result does not depend on how the meshes are split among ranks. */
export function cutHoles(components: readonly Component[], extraLayers: number): Cut {
  const clearance = components.map(({ cellCount }) => new Float64Array(cellCount).fill(Infinity));
  // The latest mesh is the donor of choice, and a mesh's own cells the last.
  const overlaps = components.flatMap((_, receiver) =>
    [...[...components.keys()].filter((donor) => donor !== receiver).reverse(), receiver].map((donor) =>
      findOverlap(components, receiver, donor, clearance[receiver]),
    ),
  );
  const eligible = components.map((component, k) =>
    component.spread(clearance[k], component.given.depth).map((level) => Number(level > component.given.depth)),
  );
  const [yielded, layers] = [findYielded(overlaps, eligible), usualOverlap + extraLayers];
  const active = components.map((component, k) => {
    const uncovered = eligible[k].map((isEligible, cell) => isEligible * (1 - yielded[k][cell]));
    return component
      .spread(levelsOf(uncovered), layers)
      .map((level, cell) => (level <= layers ? eligible[k][cell] : 0));
  });
  const lists = overlaps.map(({ list }) => list);

  for (;;) {
    const levels = components.map((component, k) => component.spread(levelsOf(active[k]), component.given.depth));
    const taken = components.map(({ points }) => new Uint8Array(points.length / 3));
    const claim = (usable: readonly Float64Array[], wants: (mesh: number, point: number) => boolean): DonorList[] =>
      lists.map((list) => {
        const [isUsable, own] = [list.read(usable[list.donor]), taken[list.receiver]];
        return list.where((item, point) => {
          if (!isUsable[item] || own[point] || !wants(list.receiver, point)) return false;
          return Boolean((own[point] = 1));
        });
      });
    const isRead = (mesh: number, point: number): boolean => {
      const component = components[mesh];
      const level = levels[mesh][component.cellOf(point)] + Number(point >= component.cellCount);
      return level > 0 && level <= component.given.depth;
    };
    const served = claim(
      active,
      (mesh, point) => point >= active[mesh].length || (!active[mesh][point] && clearance[mesh][point] > inBody),
    );

    // Where a donor is itself a receiver, the overlap is widened.
    let revived = 0;
    for (const { donor, askedCells } of claim(eligible, isRead)) {
      for (const cell of askedCells) active[donor][cell] = 1;
      revived += askedCells.length;
    }
    if (allReduce(components[0].communicator, 'sum', [revived])[0] > 0) continue;
    return {
      lists: served,
      yielded,
      unserved: taken.map((own, mesh) => indicesWhere(own.length, (point) => !own[point] && isRead(mesh, point))),
      roles: active.map((own, mesh) =>
        own.map((isActive, cell) =>
          isActive ? role.active : isRead(mesh, cell) ? role.fringe : taken[mesh][cell] ? role.covered : role.hole,
        ),
      ),
    };
  }
}

const levelsOf = (flags: Float64Array): Float64Array => flags.map((flag) => (flag ? 0 : Infinity));

function findYielded(overlaps: readonly Overlap[], eligible: readonly Float64Array[]): Float64Array[] {
  const yielded = eligible.map(({ length }) => new Float64Array(length));
  for (const { list, yields } of overlaps) {
    const isEligible = list.read(eligible[list.donor]);
    list.points.forEach((point, item) => {
      if (yields[item] && isEligible[item]) yielded[list.receiver][point] = 1;
    });
  }
  return yielded;
}
