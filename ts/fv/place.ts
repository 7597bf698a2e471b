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

/** Collective. A length for each owned cell, as a field with its ghosts. */
export function withGhosts({ device, halo, mesh }: Place, lengths: Float64Array | undefined): Field<1> | undefined {
  if (!lengths) return undefined;
  const field = device.allocate(mesh.cellCount + mesh.ghostCount, 1);
  device.upload(
    field,
    lengths.map((length) => Math.min(length, farAway)),
  );
  halo.fill(field, scalars);
  return field;
}
