// Every two features run together, or validation refuses them by name.
// ZCFD_PAIRS_SEED=<whole number> runs the whole plan of that seed, where the default runs the first rows of one.
import t from 'tap';
import { loadCase } from '../../dist/config/loadCase.js';
import { rehearseSetUp } from '../../dist/run/rehearsal.js';
import { solveTogether } from '../../validation/problems/oversetRuns.js';
import { storedWaves } from '../acoustics/support.js';
import { difference, largest, storedSolution } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { casesOf, factors, writeInputs } from './features.js';
import { allPairs, crossed, pairsIn, planRows } from './pairwise.js';
import { isAllowed, refusals } from './refusals.js';

const seed = process.env.ZCFD_PAIRS_SEED;
const rows = planRows(factors, isAllowed, Number(seed ?? 1));
const usualRows = 4;
const length = 3;

const plain = {
  ...Object.fromEntries(Object.entries(factors).map(([name, [first]]) => [name, first])),
  marching: 'global',
};
/** Rows that have shown a fault. */
const kept = [{ ...plain, equations: 'dgeuler', boundaries: 'mass flow duct', device: 'emulated-gpu' }];

const nameOf = (row) =>
  Object.keys(factors)
    .map((factor) => `${factor} ${row[factor]}`)
    .join(', ');

/** As `validate_input` does with meshes. */
async function validate(directory, row) {
  const pairs = [];
  for (const [name, parameters] of Object.entries(casesOf(directory, row, length)).reverse())
    pairs.unshift({ mesh: name, loaded: await loadCase(parameters, { directory, name, onPrint() {} }) });
  return rehearseSetUp(pairs, directory);
}

/** Runs to each of `lengths` in turn, and gives the last state and row of the report. */
async function solve(directory, row, lengths) {
  const { ranks, device } = row;
  let result;
  for (const [k, until] of lengths.entries())
    result = await solveTogether(directory, casesOf(directory, row, until), { ranks, device, resume: k > 0 });
  const read = row.equations === 'dgcaa' ? storedWaves : storedSolution;
  const states = await Promise.all(Object.keys(result.meshes).map((name) => read(directory, name)));
  return { state: states.flatMap((values) => [...values]), last: result.meshes.outer.last };
}

/** The preconditioner and the coarse meshes depend on the parts, and the first on the device too. */
function plainTwin(row) {
  const [isImplicit, isMultigrid] = [/implicit/, /multigrid/].map((method) => method.test(row.marching));
  return {
    ...row,
    restart: false,
    ranks: isImplicit || isMultigrid ? row.ranks : 1,
    device: isImplicit ? row.device : 'cpu',
  };
}

t.test('the plan has every pair that is not refused', async (t) => {
  const met = new Set(rows.flatMap(pairsIn));
  t.same(
    allPairs(factors).filter((pair) => isAllowed(pair) !== met.has(pairsIn(pair)[0])),
    [],
  );
  t.ok(rows.every(isAllowed));
});

t.test('refusals name both features', async (t) => {
  const directory = scratch(t);
  for (const [levels, message] of refusals)
    for (const row of crossed(levels)) {
      await writeInputs(directory, { ...plain, ...row });
      await t.rejects(validate(directory, { ...plain, ...row }), { name: 'InputError', message }, pairsIn(row)[0]);
    }
});

for (const row of [...kept, ...(seed === undefined ? rows.slice(0, usualRows) : rows)]) {
  t.test(nameOf(row), async (t) => {
    const directory = scratch(t);
    await writeInputs(directory, row);
    if (seed !== undefined) await validate(directory, row);
    const { state, last } = await solve(directory, row, row.restart ? [length - 1, length] : [length]);
    t.ok(state.length > 0 && [...state, ...Object.values(last)].every(Number.isFinite), 'finite');
    const twin = plainTwin(row);
    if (nameOf(twin) === nameOf(row)) return;
    const reference = await solve(directory, twin, [length]);
    const gap = difference(state, reference.state) / largest(reference.state);
    t.ok(gap <= (twin.ranks === row.ranks ? 0 : 1e-10), `the state is that of the plain run: ${gap}`);
    const unlike = Object.keys(last).filter(
      (key) => !(Math.abs(last[key] - reference.last[key]) <= 1e-8 * (1 + Math.abs(last[key]))),
    );
    t.same(unlike, [], 'and so is the report');
  });
}
