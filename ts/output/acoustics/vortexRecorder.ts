/** Records an unsteady flow's sources of sound, for an acoustic run to read. */
import { rmSync } from 'node:fs';
import { cosineRise } from '../../acoustics/frpm/eddyField.js';
import type { VortexRecording } from '../../config/case.js';
import {
  readPlaces,
  recordedSteps,
  recordIn,
  type VortexPlaces,
  writePlaces,
  writeRecord,
} from '../../formats/vortexRecords.js';
import type { CellSelection } from '../../fv/flowReader.js';
import { allGather, gather, onFirstRank } from '../../parallel/communicator.js';
import { extent } from '../../parallel/extent.js';
import { countingFrom, pickRows } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { makeFolder } from '../../support/files.js';
import { cross, isDepth, isInBox, unitAxes, type Vector, vectorAt } from '../../support/vector.js';
import { finest } from '../finest.js';
import type { Moment, Observer, Scene } from '../observer.js';
import { CellSample } from '../sample.js';

export class VortexRecorder implements Observer {
  readonly stage = 'output';
  readonly #scene: Scene;
  readonly #cells: CellSelection;
  /** From the ranks' order to the mesh's, so that a restart may have other ranks. */
  readonly #order: Int32Array;
  readonly #places: VortexPlaces;

  /** Collective. */
  constructor(
    scene: Scene,
    private readonly folder: string,
    private readonly settings: VortexRecording,
  ) {
    const { flow, units, mesh, communicator } = (this.#scene = finest(scene));
    const refuse = (message: string, remedy: string): InputError =>
      new InputError({ file: scene.settings.source, where: settings.where, message, remedy });
    if (scene.moves || scene.roles || flow.hasMeshVelocity)
      throw refuse('they are not recorded on a mesh that moves, is overset or has a moving frame', 'Remove it.');
    const chosen: number[] = [];
    for (const batch of flow.cellBatches()) {
      const centres = units.worldPositions(batch.read('centre'));
      chosen.push(...batch.cells.filter((_, k) => isInBox(vectorAt(centres, k), settings.box, flow.planeNormal)));
    }
    this.#cells = flow.selectCells(Int32Array.from(chosen));
    const ids = allGather(communicator, pickRows(mesh.cellIds, chosen));
    if (ids.length === 0) throw refuse("its 'box' holds no cell", "Give its corners in metres, after 'scale'.");
    this.#order = countingFrom(0, ids.length).sort((a, b) => ids[a] - ids[b]);

    const centres = units.worldPositions(this.#cells.read('centre'));
    const depth = flow.planeNormal ? extent(communicator, mesh.nodes, flow.planeNormal).reduce((a, b) => b - a) : 1;
    const fade = this.#fading();
    const volumes = this.#cells.read('volume').map((volume, k) => (volume * fade(vectorAt(centres, k))) / depth);
    this.#places = {
      centres: this.#gather(centres, 3),
      volumes: this.#gather(volumes, 1),
      isFlat: Boolean(flow.planeNormal),
    };
    const continuesOthers = (): boolean =>
      recordedSteps(folder).length > 0 && !areAlike(readPlaces(folder), this.#places);
    if (scene.continues && onFirstRank(communicator, continuesOthers))
      throw refuse(`the records in ${folder} are of other cells`, 'Undo the edit, or move that folder away.');
  }

  /** A restart keeps the records up to its checkpoint. */
  begin(): void {
    const [{ communicator, continues }, { folder }] = [this.#scene, this];
    if (communicator.rank > 0) return;
    for (const step of recordedSteps(folder)) if (step > (continues?.realTimeStep ?? 0)) rmSync(recordIn(folder, step));
    makeFolder(folder);
    writePlaces(folder, this.#places);
  }

  observe({ settled, realTimeStep, time }: Moment): void {
    const { every, start } = this.settings;
    if (!settled || realTimeStep < start || realTimeStep % every !== 0) return;
    const sample = new CellSample(this.#scene, this.#cells);
    const own = new Float64Array(3 * sample.count);
    for (; sample.index < sample.count; sample.index++)
      own.set(cross(sample.vorticity, sample.velocity), 3 * sample.index);
    const lamb = this.#gather(own, 3);
    if (this.#scene.communicator.rank === 0) writeRecord(this.folder, realTimeStep, time, lamb);
  }

  #gather(values: Float64Array, width: number): Float64Array {
    const all = gather(this.#scene.communicator, values);
    return this.#scene.communicator.rank === 0 ? pickRows(all, this.#order, width) : all;
  }

  /** Collective. An eddy that vanished at a side of the box would be heard. */
  #fading(): (position: Vector) => number {
    const [{ communicator, mesh, units, flow }, { box, blend }] = [this.#scene, this.settings];
    const sides = unitAxes.flatMap((direction, axis) => {
      const [low, high] = extent(communicator, mesh.nodes, direction).map((end) => end + units.origin[axis]);
      const [from, to] = [box[0][axis], box[1][axis]];
      const [reach, slack] = [blend * (Math.min(to, high) - Math.max(from, low)), 1e-9 * (high - low)];
      if (blend === 0 || isDepth(axis, flow.planeNormal)) return [];
      return [
        ...(from > low + slack ? [{ axis, at: from, reach }] : []),
        ...(to < high - slack ? [{ axis, at: to, reach: -reach }] : []),
      ];
    });
    return (position) =>
      sides.reduce((kept, { axis, at, reach }) => kept * cosineRise((position[axis] - at) / reach), 1);
  }
}

function areAlike(earlier: VortexPlaces | undefined, own: VortexPlaces): boolean {
  return (['centres', 'volumes'] as const).every((name) => {
    const size = own[name].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return (
      earlier?.[name].length === own[name].length &&
      own[name].every((value, k) => Math.abs(value - earlier[name][k]) <= 1e-9 * size)
    );
  });
}
