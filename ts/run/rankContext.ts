import type { Device } from '../device/device.js';
import type { Meter } from '../parallel/meter.js';
import type { DeviceChoice } from './deviceChoice.js';
import type { Orders } from './protocol.js';
import type { CaseLink } from './supervisorLink.js';

/** What a rank has for each of the run's cases, before it reads anything. */
export interface RankStart extends Orders {
  readonly meshPath: string;
  readonly link: CaseLink;
  readonly communicator: Meter;
  readonly devices: DeviceChoice;
}

/** The device is settled once the size of the run is known. */
export interface RankContext extends RankStart {
  readonly device: Device;
}
