// No key is ignored in silence. With ZCFD_SOLVE_KEYS set to a pattern of contexts' names, such as '.', each change is solved too.
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { storedSolution } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { run } from '../helpers/solver.js';
import { resolve, tryKeys, withValue } from './keys/changes.js';
import { contexts, writeFiles } from './keys/contexts.js';
import { entries } from './keys/schemaKeys.js';

const shown = ({ path }) => path.join(' > ');

/** Keys that act though the resolved case is the same. */
const readElsewhere = { 'fsi > user variables': 'hooks read the dictionary itself' };

/** Sets that share a key with others, and take only its default. */
const refusedIn = /^dg(rans|les) > inviscid flow$/;

const tried = contexts.map((context) => ({ ...context, trials: tryKeys(context) }));

t.test('in each context, a key changes the case, is refused, or earns a note', async (t) => {
  for (const { name, parameters, trials } of tried) {
    const silent = trials.filter(({ outcome }) => outcome === 'ignored' || outcome === 'untried').map(shown);
    const found = [...resolve(parameters).problems, ...silent.filter((path) => !readElsewhere[path])];
    t.same(found, [], name);
  }
});

t.test('every key of the schema changes some case, unless it is declared to have no effect', async (t) => {
  const trials = tried.flatMap(({ trials }) => trials);
  const isShown = ({ block, key, path, rules, inner }) => {
    const wanted = rules.unused ? 'idle' : rules.help && !refusedIn.test(path.join(' > ')) ? 'changes' : 'refused';
    const own = trials.filter(({ entry }) => entry.block === block && entry.key === key);
    if (rules.choices?.length === 1) return own.length > 0;
    // Another value of these asks for other keys, so whole contexts differ by them.
    if (new Set(own.map(({ given }) => given)).size > 1 && own.every(({ outcome }) => outcome === 'refused'))
      return true;
    return inner || own.some(({ outcome }) => outcome === wanted || outcome === 'noted');
  };
  t.same(entries.filter((entry) => !isShown(entry) && !readElsewhere[shown(entry)]).map(shown), []);
});

/** Keys whose effect a few cycles on this box do not reach, or that leave no trace in the files that are compared. */
const outOfReach = [
  /^(safe|mapping > .*|write output > frequency( > checkpoint.*)?)$|restart file output frequency$/,
  /curved zones$|^(nodal locations|report > page >)|(cdes_keps|max error|separation correction|blade pitch tol|verbose|vortex sources > b.*|to display)$/,
  /^IC_3 > (turbulence intensity|eddy viscosity ratio)$/,
];

const isInReach = (trial) => !outOfReach.some((keys) => keys.test(shown(trial)));

const pattern = RegExp(process.env.ZCFD_SOLVE_KEYS ?? '^inviscid multigrid$');

for (const { name, parameters, trials, unsolved } of tried.filter(({ name }) => pattern.test(name))) {
  if (unsolved) continue;
  t.test(`${name}: the results follow the keys that change the case, and no idle one`, async (t) => {
    const [inputs, directory] = [scratch(t), scratch(t)];
    await writeFiles(inputs);
    const solve = async (parameters) => {
      rmSync(directory, { recursive: true });
      cpSync(inputs, directory, { recursive: true });
      await run({ mesh: 'box', parameters, directory, threads: 1 });
      const hash = createHash('md5').update(await storedSolution(directory));
      for (const file of readdirSync(directory, { recursive: true }).sort()) {
        const path = join(directory, file);
        hash.update(file);
        if (statSync(path).isFile() && !/\.(log|txt|json|html|h5)$/.test(file)) hash.update(readFileSync(path));
      }
      return hash.digest('hex');
    };
    const usual = await solve(parameters);
    const idle = trials.filter(({ outcome }) => outcome === 'idle');
    const allIdle = idle.reduce((changed, { path, value }) => {
      const next = withValue(changed, path, value);
      return resolve(next).problems.length > 0 ? changed : next;
    }, parameters);
    t.equal(await solve(allIdle), usual, `${idle.length} idle keys`);
    const ignored = [];
    for (const trial of trials.filter((trial) => trial.outcome === 'changes' && isInReach(trial))) {
      const results = await solve(withValue(parameters, trial.path, trial.value)).catch((error) => {
        if (!error.problems) throw error;
        t.comment(`${shown(trial)} is refused at set-up: ${error.message}`);
      });
      if (results === usual) ignored.push(shown(trial));
    }
    t.same(ignored, []);
  });
}
