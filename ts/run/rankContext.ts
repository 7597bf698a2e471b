import type { Device } from '../device/device.js';
import type { Communicator } from '../parallel/communicator.js';
import type { SupervisorLink } from './supervisorLink.js';

/** What a rank has before it reads anything. */
export interface RankContext {
  readonly meshPath: string;
  readonly directory: string;
  readonly link: SupervisorLink;
  readonly communicator: Communicator;
  readonly device: Device;
}
