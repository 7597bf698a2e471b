/** Ghosts of arrays that set-up keeps on the host. */
import type { Border, Span } from '../mesh/localMesh.js';
import { pickRows } from '../support/arrays.js';
import { bulk } from '../support/memory.js';
import { turn } from '../support/motion.js';
import { vectorAt } from '../support/vector.js';
import { type Communicator, exchange } from './communicator.js';

/** Collective. The owned rows and then the ghosts'. Periodic boundaries turn the vector at `vectorColumn`. */
export function withGhosts(
  communicator: Communicator,
  { links, sentCells, ghostCount }: Border,
  owned: Float64Array,
  width: number,
  vectorColumn?: number,
): Float64Array {
  if (links.length === 0) return owned;
  const all = bulk(Float64Array, owned.length + width * ghostCount);
  all.set(owned);
  const [outgoing, incoming] = [pickRows(owned, sentCells, width), all.subarray(owned.length)];
  const rows = (values: Float64Array, { begin, end }: Span): Float64Array =>
    values.subarray(width * begin, width * end);
  exchange(
    communicator,
    links.map(({ rank, sent }) => ({ rank, data: rows(outgoing, sent) })),
    links.map(({ rank, ghosts }) => ({ rank, data: rows(incoming, ghosts) })),
  );
  for (const { motion, ghosts } of links) {
    if (!motion?.rotation || vectorColumn === undefined) continue;
    for (let at = width * ghosts.begin + vectorColumn; at < width * ghosts.end; at += width)
      incoming.set(turn(motion, vectorAt(incoming.subarray(at), 0)), at);
  }
  return all;
}
