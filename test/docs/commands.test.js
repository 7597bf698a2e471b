// Most commands in the manual need a user's files, so they go as far as the parser. tutorial.test.js and
// test/cli/makeMesh.test.js run those of their pages, and test/install those that install.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { root } from '../helpers/environment.js';
import { commandNames, parsed, unknownFlags, viewers } from '../helpers/parsers.js';
import { pageNames, readPage, shellLines } from './pages.js';

const read = (path) => readFileSync(join(root, path), 'utf8');
const { scripts } = JSON.parse(read('package.json'));
const otherPrograms = ['apt', 'cd', 'mkdir', 'module', 'node', 'paraview', 'source', ...viewers];
const casesOf = { bench: 'bench/cases', validate: 'validation/cases' };

/** Without the variables that are set for it, or a launcher before it. */
function wordsOf(line) {
  const words = line
    .replace(/^([A-Z_]+=\S* +)+/, '')
    .split(/ +/)
    .map((word) => word.replace(/^[["']+|[\]"']+$/g, ''));
  const own = words.findIndex((word) => commandNames.includes(word));
  return ['mpirun', 'srun', 'npx'].includes(words[0]) && own > 0 ? words.slice(own) : words;
}

function npmFaults(words) {
  if (['ci', 'install', 'pack'].includes(words[0])) return [];
  const [script, ...rest] = words[0] === 'run' ? words.slice(1) : words;
  if (!scripts[script]) return [`no script ${script}`];
  const isKnown = (word) =>
    script === 'test'
      ? !/^--\w/.test(word) || read('scripts/test.js').includes(`${word.slice(2)}: { type`)
      : word === 'case' || existsSync(join(root, `${casesOf[script]}/${word}.js`));
  return rest.filter((word) => !isKnown(word));
}

/** A mention in the prose need not be a whole command, or one of ours. */
async function faultsOf(line, isWhole) {
  const [program, ...words] = wordsOf(line);
  if (program === 'npm') return words.length > 0 ? npmFaults(words) : [];
  if (otherPrograms.includes(program)) return [];
  if (!commandNames.includes(program)) return isWhole ? [`no command ${program}`] : [];
  const refusal = isWhole ? (await parsed(program, words)).stderr : '';
  return refusal ? [refusal] : unknownFlags(program, words);
}

t.test('the check finds what has gone stale', async (t) => {
  for (const [line, fault] of [
    ['run_zfcd -p wing', /no command/],
    ['srun -n 2 run_zcfd -p wing --fast', /Unknown argument: fast/],
    ['mesh_convert wing.cas', /Not enough/],
    ['make_mesh aerofoil a.h5 --plane yz', /Invalid values/],
    ['make_mesh box a.h5 --cells 1 2 3 --naca 0012', /naca/],
    ['npm run bench absent', /absent/],
    ['npm test -- --card gpu', /--card/],
  ])
    t.match((await faultsOf(line, true)).join(), fault, line);
});

t.test('every command in the manual is one that is taken', async (t) => {
  for (const name of pageNames) {
    const page = readPage(name);
    const mentions = [...page.prose.matchAll(/`([^`\n]+)`/g)]
      .map(([, code]) => code)
      .filter((code) => code.includes(' '));
    const faults = [];
    for (const [lines, isWhole] of [
      [shellLines(page), true],
      [mentions, false],
    ])
      for (const line of lines) faults.push(...(await faultsOf(line, isWhole)).map((fault) => `${line}: ${fault}`));
    t.same(faults, [], name);
  }
});
