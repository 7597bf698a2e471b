/** Writes the checkpoint when it is due. */
import { problemSignature } from '../config/problemSignature.js';
import type { Stateful } from '../discretisation/stateful.js';
import { releaseGarbage } from '../support/memory.js';
import { writeCheckpoint } from './checkpointFile.js';
import { isDue, type Moment, type Observer, type Scene } from './observer.js';

export class Checkpointer implements Observer {
  readonly stage = 'output';
  /** The cycle of the newest checkpoint that this case has. */
  lastCycle?: number;

  constructor(
    private readonly scene: Scene,
    private readonly path: string,
    private readonly meshSignature: number,
    private readonly parts: readonly Stateful[],
  ) {}

  /** An earlier run's checkpoint stays until this one has its own. */
  begin(): void {
    this.lastCycle = this.scene.continues?.cycle;
  }

  observe(moment: Moment): void {
    const { settings, communicator, mesh, flow, units } = this.scene;
    if (!isDue(settings.output.checkpoint, moment)) return;
    writeCheckpoint(this.path, communicator, mesh, {
      header: {
        clock: moment,
        scales: units,
        gas: settings.material,
        cells: mesh.totalCells,
        model: flow.model,
        meshSignature: this.meshSignature,
        problemSignature: problemSignature(settings),
      },
      solution: flow.solution(),
      parts: this.parts,
    });
    this.lastCycle = moment.cycle;
    releaseGarbage(mesh);
  }
}
