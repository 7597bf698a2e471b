// Puts words to a command's own parser, in this process, and stops the command before it acts on them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import yargs from 'yargs';
import { InputError } from '../../dist/support/errors.js';
import { root } from './environment.js';

export const commandNames = readdirSync(join(root, 'bin')).filter((name) => name !== 'activate');

/** They have no parser: all but `--help` and `--version` would start someone else's program. */
export const viewers = ['pvserver', 'start_lab', 'start_notebook'];

const parserPrototype = Object.getPrototypeOf(yargs([]));
const { parse } = parserPrototype;

/** With no problem in it, the command prints nothing. */
function leave() {
  throw new InputError([]);
}

// The middleware comes after validation, and before the handler of a subcommand.
parserPrototype.parse = async function () {
  await parse.call(this.exitProcess(false).middleware(leave));
  leave();
};

let calls = 0;

/** Gives `{ stdout, stderr }`, of which the second is empty if the words are accepted. */
export async function parsed(name, words) {
  // The bundles hold their own copy of yargs. A new URL runs a module again.
  const script = readFileSync(join(root, 'bin', name), 'utf8').replace(
    /\.\.\/dist\/bundles\/(\w+\.js)/,
    (_, file) => `${pathToFileURL(join(root, 'dist/cli', file))}?${calls++}`,
  );
  const [{ argv, exitCode }, { log, error }, printed] = [process, console, { stdout: '', stderr: '' }];
  const listeners = process.stdout.listeners('error');
  process.argv = [argv[0], name, ...words];
  console.log = (text) => (printed.stdout += `${text}\n`);
  console.error = (text) => (printed.stderr += `${text}\n`);
  try {
    await import(`data:text/javascript,${encodeURIComponent(script)}`);
  } finally {
    Object.assign(process, { argv, exitCode });
    Object.assign(console, { log, error });
    for (const added of process.stdout.listeners('error').filter((each) => !listeners.includes(each)))
      process.stdout.off('error', added);
  }
  return printed;
}

export const helpOf = async (name, ...kind) => (await parsed(name, [...kind, '--help'])).stdout;

/** Those that a help text lists, such as -p and --mesh. */
export const flagsIn = (help) =>
  (help.split(/^Examples:/m)[0].match(/(?<=^ {2,6})(--?[a-z\d][\w-]*(, )?)+/gm) ?? []).flatMap((list) =>
    list.split(', '),
  );

export const meshKinds = ['aerofoil', 'box', 'cylinder', 'plate', 'terrain'];

/** The flags among `words` that the command does not have. Those that take negative numbers would let some pass. */
export async function unknownFlags(name, words) {
  const known = flagsIn(
    await helpOf(name, ...(name === 'make_mesh' && meshKinds.includes(words[0]) ? [words[0]] : [])),
  );
  return words.flatMap((word) => /^--?[a-z][\w-]*|^--\w+/i.exec(word) ?? []).filter((flag) => !known.includes(flag));
}
