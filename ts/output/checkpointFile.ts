/**
 * `<case>_results.h5`. The group /run has zCFD's layout; /zcfd_ts adds the format version, the scales, the mesh's
 * identity and a group for each part that has state. Rows follow the mesh file, so any number of ranks can read it.
 */
import type { Material } from '../config/case.js';
import type { ModelKind } from '../config/eddyVariables.js';
import type { Scales } from '../config/units.js';
import type { PartReader, PartWriter, Stateful, Support } from '../discretisation/stateful.js';
import { type Hdf5Dataset, type Hdf5Group, readHdf5, writeHdf5 } from '../formats/hdf5.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import type { Communicator } from '../parallel/communicator.js';
import {
  gatherInFileOrder,
  type Numbering,
  pickFromFileOrder,
  type RowBatches,
  sliceRows,
} from '../parallel/fileOrder.js';
import { countingFrom } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { vectorAt } from '../support/vector.js';
import type { Clock } from './observer.js';
import { findPlainRows, plainModel, toOwnColumns } from './plainCheckpoint.js';
import { columnsOf, logOmegaFlag, modelFlags } from './solutionColumns.js';

const formatVersion = 1;
const ownGroup = 'zcfd_ts';

export interface CheckpointHeader {
  readonly clock: Clock;
  readonly scales: Scales;
  /** For other programs to work out pressure and temperature. */
  readonly gas?: Pick<Material, 'gamma' | 'gasConstant'>;
  readonly cells: number;
  /** Whose variables follow the flow's. */
  readonly model?: ModelKind;
  /** Of how the mesh's faces join its cells. */
  readonly meshSignature: number;
  /** Of where its nodes are, before any motion in time. */
  readonly nodeSignature: number;
  /** Whether they have been deformed from where the mesh file and `scale` put them, and whether they move in time. */
  readonly deformed: boolean;
  readonly moves: boolean;
  /** Of the equations and conditions. */
  readonly problemSignature?: number;
}

/** What a file says. One in zCFD's plain layout has no more than counters and a solution. */
export interface StoredHeader extends Partial<Omit<CheckpointHeader, 'clock' | 'cells'>> {
  readonly clock: Omit<Clock, 'time'> & Partial<Clock>;
  readonly cells: number;
}

export interface StoredSolution {
  readonly model?: ModelKind;
  /** A row of `columnsOf(model)` conserved variables for each cell. */
  readonly values: Float64Array;
}

export interface CheckpointContents {
  readonly header: CheckpointHeader;
  /** The conserved variables of this rank's cells. */
  readonly solution: { readonly width: number; readonly batches: RowBatches };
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
  const writeRows = (
    group: Hdf5Group | undefined,
    name: string,
    over: Support,
    width: number,
    batches: RowBatches,
  ): void => {
    const rows = numbering(mesh, over);
    const dataset = group?.createDataset(name, 'float64', [rows.total, width], { checksum: true });
    const send = (): void =>
      gatherInFileOrder(communicator, rows, batches, width, (first, slice) => dataset?.writeRows(first, slice));
    if (dataset) dataset.withSums(send);
    else send();
  };
  const writerFor = (group: Hdf5Group | undefined): PartWriter => ({
    number: (name, value) => group?.setNumber(name, value),
    list: (name, values): void => {
      const dataset = group?.createDataset(name, 'float64', [values.length], { checksum: true });
      dataset?.withSums(() => dataset.writeRows(0, values));
    },
    array: (name, over, width, values) => writeRows(group, name, over, width, () => [values]),
  });
  const fill = (file?: Hdf5Group): void => {
    const run = file?.createGroup('run');
    const own = file?.createGroup(ownGroup);
    if (run && own) writeHeader(run, own, header, communicator.size);
    writeRows(run, 'solution', 'cells', solution.width, solution.batches);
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
  run.setNumber(logOmegaFlag, [0], 'int32');
  const index = run.createDataset('globalToLocalIndex', 'int32', [cells]);
  for (let first = 0; first < cells; first += sliceRows)
    index.writeRows(first, countingFrom(first, Math.min(sliceRows, cells - first)));
  own.setNumber('formatVersion', formatVersion, 'int32');
  own.setNumber('time', clock.time);
  own.setNumber('densityScale', scales.density);
  own.setNumber('pressureScale', scales.pressure);
  for (const name of header.gas ? (['gamma', 'gasConstant'] as const) : []) own.setNumber(name, header.gas![name]);
  own.setNumber('origin', scales.origin);
  own.setNumber('meshSignature', header.meshSignature);
  own.setNumber('nodeSignature', header.nodeSignature);
  for (const name of ['deformed', 'moves'] as const) if (header[name]) own.setNumber(name, 1, 'int32');
  if (header.problemSignature !== undefined) own.setNumber('problemSignature', header.problemSignature);
}

export function readCheckpointHeader(path: string): StoredHeader {
  return readHdf5(path, (file) => {
    if (!file.has('run')) {
      const remedy = 'Restart from the _results.h5 file that a run wrote.';
      throw new InputError({ file: path, message: "this is not a checkpoint: it has no group '/run'", remedy });
    }
    const run = file.group('run');
    const own = file.has(ownGroup) ? file.group(ownGroup) : undefined;
    const version = own?.number('formatVersion') ?? formatVersion;
    if (version > formatVersion) {
      const message = `the checkpoint has format ${version}, from a later release`;
      throw new InputError({ file: path, message, remedy: 'Upgrade zcfd-ts to read it.' });
    }
    const optional = (name: string): number | undefined => (own?.hasAttribute(name) ? own.number(name) : undefined);
    return {
      clock: {
        cycle: readCounter(run, 'Cycle'),
        realTimeStep: readCounter(run, 'TimeCycle'),
        time: own?.number('time'),
      },
      scales: own && {
        density: own.number('densityScale'),
        pressure: own.number('pressureScale'),
        origin: vectorAt(own.numbers('origin'), 0),
      },
      gas: own?.hasAttribute('gamma')
        ? { gamma: own.number('gamma'), gasConstant: own.number('gasConstant') }
        : undefined,
      cells: run.dataset('solution').rowCount,
      model: own
        ? (Object.keys(modelFlags) as ModelKind[]).find((model) => run.number(modelFlags[model]) === 1)
        : plainModel(run),
      meshSignature: own?.number('meshSignature'),
      nodeSignature: optional('nodeSignature'),
      deformed: optional('deformed') === 1,
      moves: optional('moves') === 1,
      problemSignature: optional('problemSignature'),
    };
  });
}

function readCounter(run: Hdf5Group, name: string): number {
  const count = run.hasAttribute(name) ? run.number(name) : 0;
  if (!Number.isInteger(count) || count < 0) throw run.fault(`the attribute '${name}' is ${count}, which is no count`);
  return count;
}

function readRows(communicator: Communicator, dataset: Hdf5Dataset, rows: Numbering, width: number): Float64Array {
  if (dataset.rowLength !== width) throw dataset.fault(`it has ${dataset.rowLength} columns and not ${width}`);
  return pickFromFileOrder(communicator, rows, width, (first, count) => dataset.readFloat64(first, count));
}

/** Collective. The solution in `cells`, whose `ids` are the mesh file's. `model` is the header's. */
export function readSolution(
  path: string,
  communicator: Communicator,
  cells: Numbering,
  model?: ModelKind,
): StoredSolution {
  return readHdf5(path, (file) => {
    const run = file.group('run');
    const solution = run.dataset('solution');
    if (file.has(ownGroup)) return { model, values: readRows(communicator, solution, cells, columnsOf(model)) };
    const rows = readRows(communicator, solution, findPlainRows(communicator, run, cells), solution.rowLength);
    return toOwnColumns(communicator, run, rows, model);
  });
}

export function hasPart(path: string, partName: string): boolean {
  return readHdf5(path, (file) => file.has(ownGroup) && file.group(ownGroup).has(partName));
}

/** Collective. */
export function restoreParts(
  path: string,
  communicator: Communicator,
  mesh: LocalMesh,
  parts: readonly Stateful[],
): void {
  const readerFor = (group: Hdf5Group): PartReader => ({
    has: (name) => group.hasAttribute(name) || group.has(name),
    number: (name) => group.number(name),
    list: (name) => group.dataset(name).readFloat64(),
    array: (name, over, width) => readRows(communicator, group.dataset(name), numbering(mesh, over), width),
  });
  readHdf5(path, (file) => {
    if (!file.has(ownGroup)) return;
    const own = file.group(ownGroup);
    const cycle = file.group('run').number('Cycle');
    for (const part of parts) if (own.has(part.partName)) part.restore(readerFor(own.group(part.partName)), cycle);
  });
}
