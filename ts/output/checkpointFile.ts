/**
 * `<case>_results.h5`. The group /run has zCFD's layout; /zcfd_ts adds the format version, the scales, the mesh's
 * identity and a group for each part that has state. Rows follow the mesh file, so any number of ranks can read it.
 */
import { existsSync } from 'node:fs';
import type { Scales } from '../config/units.js';
import type { PartReader, PartWriter, Stateful, Support } from '../discretisation/stateful.js';
import { type Hdf5Group, readHdf5, writeHdf5 } from '../formats/hdf5.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import type { Communicator } from '../parallel/communicator.js';
import { gatherInFileOrder, type Numbering, pickFromFileOrder, sliceRows } from '../parallel/fileOrder.js';
import { countingFrom } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { vectorAt } from '../support/vector.js';
import type { Clock } from './observer.js';

const formatVersion = 1;
const ownGroup = 'zcfd_ts';
const modelFlags = { sst: 'TurbModelSST', sa: 'TurbModelSANEG' } as const;
const otherFlags = ['TurbModelSSTTrans', 'TurbSSTModelLnOmega'];

export interface CheckpointHeader {
  readonly clock: Clock;
  readonly scales: Scales;
  readonly cells: number;
  /** Whose variables follow the flow's. */
  readonly model?: keyof typeof modelFlags;
  /** Of how the mesh's faces join its cells. */
  readonly meshSignature: number;
  /** Of the equations and conditions. */
  readonly problemSignature?: number;
}

export interface CheckpointContents {
  readonly header: CheckpointHeader;
  /** The conserved variables of this rank's cells. */
  readonly solution: Float64Array;
  readonly parts: readonly Stateful[];
}

function numbering(mesh: LocalMesh, over: Support): Numbering {
  return over === 'cells'
    ? { ids: mesh.cellIds, total: mesh.totalCells }
    : { ids: mesh.faceIds, total: mesh.totalFaces };
}

/** Collective. Rank 0 alone opens the file; the others go through the same steps to send their rows. */
export function writeCheckpoint(
  path: string,
  communicator: Communicator,
  mesh: LocalMesh,
  { header, solution, parts }: CheckpointContents,
): void {
  const writerFor = (group: Hdf5Group | undefined): PartWriter => ({
    number: (name, value) => group?.setNumber(name, value),
    array(name, over, width, values) {
      const rows = numbering(mesh, over);
      const dataset = group?.createDataset(name, 'float64', [rows.total, width], { checksum: true });
      gatherInFileOrder(communicator, rows, values, width, (first, slice) => dataset?.writeRows(first, slice));
    },
  });
  const fill = (file?: Hdf5Group): void => {
    const run = file?.createGroup('run');
    const own = file?.createGroup(ownGroup);
    if (run && own) writeHeader(run, own, header, communicator.size);
    writerFor(run).array('solution', 'cells', solution.length / mesh.cellCount, solution);
    for (const part of parts) part.save(writerFor(own?.createGroup(part.partName)));
  };
  if (communicator.rank === 0) writeHdf5(path, fill);
  else fill();
}

function writeHeader(run: Hdf5Group, own: Hdf5Group, header: CheckpointHeader, ranks: number): void {
  const { clock, scales, cells } = header;
  const counters = { Cycle: clock.cycle, TimeCycle: clock.realTimeStep, NumProcessors: ranks, OpenFoamExport: 0 };
  for (const [name, value] of Object.entries(counters)) run.setNumber(name, [value], 'int32');
  for (const [model, flag] of Object.entries(modelFlags))
    run.setNumber(flag, [Number(model === header.model)], 'int32');
  for (const flag of otherFlags) run.setNumber(flag, [0], 'int32');
  const index = run.createDataset('globalToLocalIndex', 'int32', [cells]);
  for (let first = 0; first < cells; first += sliceRows)
    index.writeRows(first, countingFrom(first, Math.min(sliceRows, cells - first)));
  own.setNumber('formatVersion', formatVersion, 'int32');
  own.setNumber('time', clock.time);
  own.setNumber('densityScale', scales.density);
  own.setNumber('pressureScale', scales.pressure);
  own.setNumber('origin', scales.origin);
  own.setNumber('meshSignature', header.meshSignature);
  if (header.problemSignature !== undefined) own.setNumber('problemSignature', header.problemSignature);
}

export function readCheckpointHeader(path: string): CheckpointHeader {
  const refusal = (message: string, remedy: string): InputError => new InputError({ file: path, message, remedy });
  if (!existsSync(path)) {
    throw refusal(
      "'restart' is set, but there is no such checkpoint",
      "Set 'restart' to False for a first run, or name the case to start from in 'restart casename'.",
    );
  }
  return readHdf5(path, (file) => {
    if (!file.has(ownGroup)) {
      throw refusal(
        "restarting from another program's checkpoint is not supported in this release",
        "Set 'restart' to False.",
      );
    }
    const own = file.group(ownGroup);
    const run = file.group('run');
    const version = own.number('formatVersion');
    if (version > formatVersion) {
      throw refusal(`the checkpoint has format ${version}, from a later release`, 'Upgrade zcfd-ts to read it.');
    }
    return {
      clock: { cycle: run.number('Cycle'), realTimeStep: run.number('TimeCycle'), time: own.number('time') },
      scales: {
        density: own.number('densityScale'),
        pressure: own.number('pressureScale'),
        origin: vectorAt(own.numbers('origin'), 0),
      },
      cells: run.dataset('solution').rowCount,
      model: (['sa', 'sst'] as const).find((model) => run.number(modelFlags[model]) === 1),
      meshSignature: own.number('meshSignature'),
      problemSignature: own.hasAttribute('problemSignature') ? own.number('problemSignature') : undefined,
    };
  });
}

/** Collective. Gives this rank's rows of the solution, and restores the parts. */
export function readCheckpoint(
  path: string,
  communicator: Communicator,
  mesh: LocalMesh,
  width: number,
  parts: readonly Stateful[],
): Float64Array {
  const readerFor = (group: Hdf5Group): PartReader => ({
    has: (name) => group.hasAttribute(name) || group.has(name),
    number: (name) => group.number(name),
    array(name, over, width) {
      const dataset = group.dataset(name);
      if (dataset.rowLength !== width) throw dataset.fault(`it has ${dataset.rowLength} columns and not ${width}`);
      return pickFromFileOrder(communicator, numbering(mesh, over), width, (first, count) =>
        dataset.readFloat64(first, count),
      );
    },
  });
  return readHdf5(path, (file) => {
    const own = file.group(ownGroup);
    const run = file.group('run');
    for (const part of parts) {
      if (own.has(part.partName)) part.restore(readerFor(own.group(part.partName)), run.number('Cycle'));
    }
    return readerFor(run).array('solution', 'cells', width);
  });
}
