/** Writes the checkpoints of a run's meshes together, whenever one of them is due. */
import { existsSync, renameSync } from 'node:fs';
import { problemSignature } from '../config/problemSignature.js';
import type { Stateful } from '../discretisation/stateful.js';
import { putBack } from '../mesh/shelf.js';
import { unlessRefused } from '../support/errors.js';
import { releaseGarbage } from '../support/memory.js';
import {
  type CheckpointContents,
  type CheckpointHeader,
  readCheckpointHeader,
  writeCheckpoint,
} from './checkpointFile.js';
import { type Clock, isDue, type Moment, type Observer, type Scene } from './observer.js';

export interface Saved {
  readonly scene: Scene;
  readonly path: string;
  readonly identity: Pick<CheckpointHeader, 'meshSignature' | 'nodeSignature' | 'deformed' | 'moves'>;
  readonly parts: readonly Stateful[];
}

const waitingEnding = '.next';

/** A kill may have come between the renamings. The first mesh's file is written first and renamed first. */
export function completeCheckpoints([first, ...others]: readonly string[]): void {
  if (existsSync(first + waitingEnding) || !existsSync(first)) return;
  const cycleIn = (path: string): number | undefined => unlessRefused(() => readCheckpointHeader(path).clock.cycle);
  for (const path of others.filter((path) => existsSync(path + waitingEnding)))
    if (cycleIn(path + waitingEnding) === cycleIn(first)) renameSync(path + waitingEnding, path);
}

export class Checkpointer implements Observer {
  readonly stage = 'output';
  /** The cycle of the newest checkpoint that this case has. */
  lastCycle?: number;

  constructor(private readonly meshes: readonly Saved[]) {}

  /** An earlier run's checkpoint stays until this one has its own. */
  begin(): void {
    this.lastCycle = this.meshes[0].scene.continues?.cycle;
  }

  isDue(moment: Moment): boolean {
    return this.meshes.some(({ scene }) => isDue(scene.settings.output.checkpoint, moment));
  }

  observe(moment: Moment): void {
    if (this.isDue(moment)) this.write(moment);
  }

  write(clock: Clock): void {
    // A restart needs them all of one cycle, so none replaces its last until all are whole.
    const waiting = this.meshes.length > 1 ? waitingEnding : '';
    for (const { scene, path, identity, parts } of this.meshes) {
      const { settings, communicator, mesh, flow, units } = scene;
      putBack(mesh);
      writeCheckpoint(path + waiting, communicator, mesh, {
        header: {
          ...identity,
          clock,
          scales: units,
          gas: settings.material,
          cells: mesh.totalCells,
          model: flow.model,
          problemSignature: problemSignature(settings),
        },
        solution: solutionOf(scene),
        parts,
      });
      releaseGarbage(mesh);
    }
    for (const { scene, path } of this.meshes)
      if (waiting && scene.communicator.rank === 0) renameSync(path + waiting, path);
    this.lastCycle = clock.cycle;
  }
}

/** Where the state's rows are the cells, it leaves the device a batch at a time. */
function solutionOf({ flow, mesh, polynomials }: Scene): CheckpointContents['solution'] {
  if (polynomials) {
    const values = flow.solution();
    return { width: values.length / mesh.cellCount, batches: () => [values] };
  }
  return {
    width: flow.residualNames.length,
    *batches() {
      for (const batch of flow.cellBatches()) yield batch.read('state');
    },
  };
}
