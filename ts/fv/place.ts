import type { Device, Field } from '../device/device.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import type { Communicator } from '../parallel/communicator.js';
import { type Halo, scalars } from '../parallel/halo.js';

/** Where a rank's work is done, and how it reaches the others. */
export interface Place {
  readonly device: Device;
  readonly communicator: Communicator;
  readonly halo: Halo;
  readonly mesh: MeshGraph;
}

/** Stands for the distance where there is no wall. */
const farAway = 1e12;

/** Collective. Fills a field, with its ghosts, from a length for each owned cell. */
export function uploadLengths({ device, halo }: Place, field: Field<1>, lengths: Float64Array): void {
  device.upload(
    field,
    lengths.map((length) => Math.min(length, farAway)),
  );
  halo.fill(field, scalars);
}

/** Collective. The same, as a new field. */
export function withGhosts(place: Place, lengths: Float64Array | undefined): Field<1> | undefined {
  if (!lengths) return undefined;
  const field = place.device.allocate(place.mesh.cellCount + place.mesh.ghostCount, 1);
  uploadLengths(place, field, lengths);
  return field;
}
