// No key is ignored in silence. With ZCFD_SOLVE_KEYS set to a pattern of contexts' names, such as '.', each change is solved too.
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { scratch } from '../helpers/environment.js';
import { run } from '../helpers/solver.js';
import { resolve, tryKeys, withValue } from './keys/changes.js';
import { contexts, writeFiles } from './keys/contexts.js';
import { entries } from './keys/schemaKeys.js';

const shown = ({ path }) => path.join(' > ');

/** Keys that act though the resolved case is the same. */
const readElsewhere = { 'fsi > user variables': 'hooks read the dictionary itself' };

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
  const isShown = ({ block, key, rules, inner }) => {
    const wanted = rules.unused ? 'idle' : rules.help ? 'changes' : 'refused';
    const own = trials.filter(({ entry }) => entry.block === block && entry.key === key);
    if (rules.choices?.length === 1) return own.length > 0;
    return inner || own.some(({ outcome }) => outcome === wanted || outcome === 'noted');
  };
  t.same(entries.filter((entry) => !isShown(entry) && !readElsewhere[shown(entry)]).map(shown), []);
});

/** Keys whose effect a few cycles on this box do not reach, or that leave no trace in the files that are compared. */
const outOfReach = /^$/;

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
      const hash = createHash('md5');
      for (const file of readdirSync(directory, { recursive: true }).sort()) {
        const path = join(directory, file);
        hash.update(file);
        if (statSync(path).isFile() && !/\.(log|txt|json|html)$/.test(file)) hash.update(readFileSync(path));
      }
      return hash.digest('hex');
    };
    const usual = await solve(parameters);
    const idle = trials.filter(({ outcome }) => outcome === 'idle');
    const allIdle = idle.reduce((changed, { path, value }) => withValue(changed, path, value), parameters);
    t.equal(await solve(allIdle), usual, `${idle.length} idle keys`);
    const ignored = [];
    for (const trial of trials.filter((trial) => trial.outcome === 'changes' && !outOfReach.test(shown(trial)))) {
      const results = await solve(withValue(parameters, trial.path, trial.value)).catch((error) => {
        if (!error.problems) throw error;
        t.comment(`${shown(trial)} is refused at set-up: ${error.message}`);
      });
      if (results === usual) ignored.push(shown(trial));
    }
    t.same(ignored, []);
  });
}
