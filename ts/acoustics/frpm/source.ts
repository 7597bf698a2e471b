/** Takes an FRPM domain's source to the nodes of this rank, and its turbulence to the monitors. */
import type { Device, Field, Indices } from '../../device/device.js';
import { type Vector, vectorAt } from '../../support/vector.js';
import { Samples, waveWidth } from '../samples.js';
import type { VolumeSource } from '../wavePasses.js';
import type { SyntheticTurbulence } from './turbulence.js';

export interface Targets {
  readonly rows: Int32Array;
  /** Places on the grid. */
  readonly nodes: Float64Array;
  readonly monitors: Float64Array;
  /** As `SyntheticTurbulence.map` takes it. */
  readonly radius: number;
}

export class FrpmSource implements VolumeSource {
  readonly rows: Indices;
  readonly region: Int32Array;
  readonly samples: Samples;
  readonly #monitorCount: number;

  constructor(
    device: Device,
    readonly turbulence: SyntheticTurbulence,
    /** The time steps between updates. */
    readonly period: number,
    targets: Targets,
  ) {
    const [nodes, monitors] = [targets.nodes, targets.monitors].map((places): Field<3> => {
      const field = device.allocate(places.length / 3, 3);
      device.upload(field, places);
      return field;
    });
    this.rows = device.uploadIndices((this.region = targets.rows));
    this.#monitorCount = monitors.rows;
    this.samples = new Samples(device, nodes.rows + 2 * monitors.rows, waveWidth, period, (level, ring, firstRow) => {
      turbulence.show(level);
      turbulence.map('source', nodes, targets.radius, ring, firstRow);
      turbulence.map('velocity', monitors, 0, ring, firstRow + nodes.rows);
      turbulence.map('source', monitors, 0, ring, firstRow + nodes.rows + monitors.rows);
    });
  }

  /** At the end of the step in hand. */
  readMonitors(): { velocity: Vector; source: Vector }[] {
    const values = this.samples.readLast(this.rows.count);
    const vectorOf = (item: number): Vector => vectorAt(values.subarray(waveWidth * item), 0);
    return Array.from({ length: this.#monitorCount }, (_, k) => ({
      velocity: vectorOf(k),
      source: vectorOf(this.#monitorCount + k),
    }));
  }
}
