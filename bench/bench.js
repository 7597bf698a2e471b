// `npm run bench [case ...]`: measures speed and memory against their targets. A case is a file in cases/.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import yargs from 'yargs';

const known = readdirSync(join(import.meta.dirname, 'cases'))
  .map((file) => file.replace(/\.js$/, ''))
  .sort();

const options = yargs(process.argv.slice(2))
  .usage(`npm run bench -- [case ...] [options]\n\nThe cases are ${known.join(', ')}; by default all run.`)
  .option('scale', { type: 'number', default: 1, describe: 'Shrinks each side of the meshes, for a quick trial' })
  .option('repeats', { type: 'number', default: 3, describe: 'How many times each figure is measured' })
  .check(({ _: names, scale, repeats }) => {
    const unknown = names.find((name) => !known.includes(String(name)));
    if (unknown !== undefined) return `There is no case ${unknown}.`;
    if (!(scale >= 0.1 && scale <= 1)) return '--scale must be from 0.1 to 1.';
    return (Number.isInteger(repeats) && repeats >= 1) || '--repeats must be a whole number from 1.';
  })
  .strictOptions()
  .version(false)
  .parseSync();
const { scale, repeats } = options;

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
if (scale < 1) console.log('A trial on smaller meshes: the targets are meant for full size.');

const counts = { pass: 0, MISS: 0, skip: 0 };
for (const name of options._.length > 0 ? options._ : known) {
  /** @type {import('./checks.js').Case} */
  const { description, measure } = await import(`./cases/${name}.js`);
  console.log(`\n${description}`);
  const directory = mkdtempSync(join(tmpdir(), 'zcfd-bench-'));
  try {
    for (const check of await measure({ directory, scale, repeats })) {
      console.log(`${check.result}  ${name}: ${check.name}: ${check.detail}`);
      counts[check.result]++;
    }
  } catch (error) {
    console.log(`MISS  ${name}: could not be measured: ${error instanceof Error ? error.message : error}`);
    counts.MISS++;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
console.log(`\n${counts.pass} passed, ${counts.MISS} failed, ${counts.skip} skipped`);
process.exitCode = counts.MISS > 0 ? 1 : 0;
