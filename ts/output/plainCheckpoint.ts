/** Checkpoints in zCFD's plain layout, whose rows may be in any order and whose columns may be more than are used. */
import type { ModelKind } from '../config/eddyVariables.js';
import type { Hdf5Group } from '../formats/hdf5.js';
import { allReduce, type Communicator } from '../parallel/communicator.js';
import type { Numbering } from '../parallel/fileOrder.js';
import { Slabs } from '../parallel/slabs.js';
import { firstColumns } from '../support/columns.js';
import { column, columnsOf, logOmegaFlag, modelFlags } from './solutionColumns.js';

/** Our SST needs a positive k, where others hold it at zero. This is far below any free stream's. */
const leastK = 1e-20;

const isSet = (run: Hdf5Group, flag: string): boolean => run.hasAttribute(flag) && run.number(flag) !== 0;

/** Without any flag, the number of columns tells. The order of transition's own columns is not known, so they are left. */
export function plainModel(run: Hdf5Group): ModelKind | undefined {
  const solution = run.dataset('solution');
  const flags = { sst: [modelFlags.sst, modelFlags.transition], sa: [modelFlags.sa] };
  const flagged = [...flags.sst, ...flags.sa].some((flag) => run.hasAttribute(flag));
  const model = (['sst', 'sa'] as const).find((each) =>
    flagged ? flags[each].some((flag) => isSet(run, flag)) : solution.rowLength >= columnsOf(each),
  );
  if (solution.rowLength >= columnsOf(model)) return model;
  const needs = `${model ? `a solution of ${model.toUpperCase()}` : 'the flow'} needs ${columnsOf(model)} columns`;
  throw solution.fault(`the shape is (${solution.shape.join(', ')}), but ${needs}`);
}

/** Collective. The rows of the solution that hold `cells`. */
export function findPlainRows(communicator: Communicator, run: Hdf5Group, cells: Numbering): Numbering {
  if (!run.has('globalToLocalIndex')) return cells;
  const { total } = cells;
  const index = run.dataset('globalToLocalIndex');
  if (index.length !== total || index.rowCount !== total)
    throw index.fault(`the shape is (${index.shape.join(', ')}), but the solution has ${total} rows`);
  const slabs = new Slabs(communicator, total);
  const rows = index.readInt32(slabs.begin, slabs.count);
  const stray = rows.findIndex((row) => row < 0 || row >= total);
  if (stray >= 0)
    throw index.fault(`cell ${slabs.begin + stray} has row ${rows[stray]}, but rows run from 0 to ${total - 1}`);
  const taken = new Uint8Array(slabs.count);
  for (const place of slabs.routeTo(rows).places)
    if (taken[place]++) throw index.fault(`two cells have row ${slabs.begin + place}`);
  return { ids: slabs.reader(cells.ids)(rows), total };
}

/** Collective. Columns for k and ω that were left empty count as no model's. */
export function toOwnColumns(
  communicator: Communicator,
  run: Hdf5Group,
  rows: Float64Array,
  stored?: ModelKind,
): { model?: ModelKind; values: Float64Array } {
  const width = run.dataset('solution').rowLength;
  const logarithmic = isSet(run, logOmegaFlag);
  let filled = false;
  for (let at = 0; stored === 'sst' && at < rows.length; at += width) {
    const density = rows[at + column.density];
    filled ||= rows[at + column.omega] !== 0;
    rows[at + column.k] = Math.max(rows[at + column.k], density * leastK);
    if (logarithmic) rows[at + column.omega] = density * Math.exp(rows[at + column.omega] / density);
  }
  const model = stored === 'sst' && !allReduce(communicator, 'maximum', [Number(filled)])[0] ? undefined : stored;
  return { model, values: firstColumns(rows, width, columnsOf(model)) };
}
