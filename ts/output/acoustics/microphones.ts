/** Writes the acoustic pressure at each monitor. */
import type { Vector } from '../../support/vector.js';
import type { CaseFiles } from '../caseFiles.js';
import type { Moment, Observer, Scene } from '../observer.js';
import { type ColumnGroup, monitorColumns } from '../reportColumns.js';
import { SignalFile } from './signalFile.js';

/** Of the monitor at that place in the case's list. */
export const microphoneFileName = (caseName: string, index: number): string => `${caseName}_MP${index + 1}_mic.dat`;

export class Microphones implements Observer {
  readonly stage = 'reporting';
  readonly #pressures: ColumnGroup;
  #signals: SignalFile[] = [];

  /** Collective. `positions` are the monitors', in the solver's coordinates. */
  constructor(
    private readonly scene: Scene,
    private readonly files: CaseFiles,
    positions: readonly Vector[],
  ) {
    const { cells, selection } = scene.polynomials!.at(positions);
    const variables = [{ name: 'pressure', label: 'p' } as const];
    const monitors = scene.settings.report.monitors.map((monitor) => ({ ...monitor, variables }));
    this.#pressures = monitorColumns(scene, monitors, cells, selection);
  }

  begin(): void {
    const { communicator, settings, continues } = this.scene;
    if (communicator.rank > 0) return;
    this.#signals = settings.report.monitors.map(
      (_, k) => new SignalFile(this.files, microphoneFileName(settings.name, k), ['p'], continues),
    );
  }

  observe({ realTimeStep, time, last }: Moment): void {
    if (realTimeStep % this.scene.settings.equations.acoustics!.microphonePeriod === 0) {
      const pressures = this.#pressures.values();
      this.#signals.forEach((signal, k) => signal.append(time, [pressures[k]]));
    }
    if (last) for (const signal of this.#signals) signal.close();
  }
}
