import type { Device } from '../device/device.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import type { Communicator } from '../parallel/communicator.js';
import type { Halo } from '../parallel/halo.js';

/** Where a rank's work is done, and how it reaches the others. */
export interface Place {
  readonly device: Device;
  readonly communicator: Communicator;
  readonly halo: Halo;
  readonly mesh: MeshGraph;
}
