/** What rank 0 writes of an FRPM domain: its monitors' histories, and its grid whenever the volume is written. */
import { join } from 'node:path';
import type { FrpmSource } from '../../acoustics/frpm/source.js';
import type { FrpmDomain } from '../../config/case.js';
import type { Device } from '../../device/device.js';
import { generated, type StreamedArray, writePiece } from '../../formats/vtk/appendedFile.js';
import { readPvd, type SeriesEntry, writePvd } from '../../formats/vtk/collections.js';
import { makeFolder } from '../../support/files.js';
import { turn } from '../../support/motion.js';
import { add, dot, scale, type Vector, vectorAt } from '../../support/vector.js';
import type { CaseFiles } from '../caseFiles.js';
import { isDue, type Moment, type Observer, type Scene } from '../observer.js';
import { SignalFile } from './signalFile.js';

const monitorColumns = ['u', 'v', 'w', 'source_x', 'source_y', 'source_z'];

export class FrpmFiles implements Observer {
  readonly stage = 'output';
  readonly #stem: string;
  readonly #seriesPath: string;
  #signals: SignalFile[] = [];
  #series: SeriesEntry[] = [];

  constructor(
    private readonly scene: Scene,
    private readonly files: CaseFiles,
    private readonly device: Device,
    private readonly domain: FrpmDomain,
    private readonly source: FrpmSource,
    /** After so many steps. */
    private readonly timeAt: (steps: number) => number,
  ) {
    this.#stem = `${scene.settings.name}_${domain.key.replace('_', '')}`;
    this.#seriesPath = join(files.acousticFolder, `${this.#stem}.pvd`);
  }

  begin(): void {
    const { continues } = this.scene;
    this.#signals = this.domain.monitors.map(
      (_, k) => new SignalFile(this.files, `${this.#stem}_MP${k + 1}.dat`, monitorColumns, continues),
    );
    if (continues) this.#series = readPvd(this.#seriesPath).filter(({ time }) => time <= continues.time);
  }

  observe(moment: Moment): void {
    const [{ realTimeStep, time, last }, { settings, units }] = [moment, this.scene];
    if (this.#signals.length > 0 && realTimeStep % settings.equations.acoustics!.microphonePeriod === 0) {
      this.source.readMonitors().forEach(({ velocity, source }, k) => {
        this.#signals[k].append(time, [...scale(velocity, units.speed), ...scale(source, units.speed ** 2)]);
      });
    }
    if (last) for (const signal of this.#signals) signal.close();
    const { format, writeVolume, volume } = settings.output;
    if (format !== 'none' && writeVolume && isDue(volume, moment))
      this.#writeGrid(Math.floor(realTimeStep / this.source.period));
  }

  /** The user's cells, as points, at the latest update. */
  #writeGrid(level: number): void {
    const [{ turbulence, period }, { units }, folder] = [this.source, this.scene, this.files.acousticFolder];
    const [{ grid, fields }, time] = [turbulence, this.timeAt(level * period)];
    const { cells, margins, placement } = grid.plan;
    turbulence.show(level);
    const overCells = (name: string, vectorOf: (place: Vector) => Vector): StreamedArray =>
      generated(
        name,
        'Float64',
        (push) => {
          for (let k = 0; k < cells[2]; k++)
            for (let j = 0; j < cells[1]; j++)
              for (let i = 0; i < cells[0]; i++) vectorOf(add([i, j, k], margins)).forEach((part) => push(part));
        },
        3,
      );
    const shown = (name: string, quantity: 'velocity' | 'source', unit: number): StreamedArray => {
      const values = this.device.download(fields[quantity]);
      return overCells(name, (place) => scale(turn(placement, vectorAt(values, dot(place, grid.strides))), unit));
    };
    const file = `${this.#stem}_${level * period}.vts`;
    const extent = cells.map((count) => `0 ${count - 1}`).join(' ');
    makeFolder(folder);
    writePiece(join(folder, file), {
      type: 'StructuredGrid',
      whole: { WholeExtent: extent },
      counts: { Extent: extent },
      sections: {
        Points: [overCells('Points', (place) => units.worldPosition(grid.positionOf(place)))],
        PointData: [shown('V', 'velocity', units.speed), shown('acousticsource', 'source', units.speed ** 2)],
      },
    });
    this.#series = [...this.#series.filter((entry) => entry.time < time), { time, file }];
    writePvd(this.#seriesPath, this.#series);
  }
}
