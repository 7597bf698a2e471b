import type { Device } from '../device/device.js';
import type { Meter } from '../parallel/meter.js';
import type { Orders } from './protocol.js';
import type { SupervisorLink } from './supervisorLink.js';

/** What a rank has before it reads anything. */
export interface RankContext extends Orders {
  readonly meshPath: string;
  readonly link: SupervisorLink;
  readonly communicator: Meter;
  readonly device: Device;
}
