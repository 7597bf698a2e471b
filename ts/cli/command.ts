/** What all commands share: argument parsing, and turning errors into messages and exit statuses. */
import yargs, { type Argv } from 'yargs';
import { hideBin } from 'yargs/helpers';
import { describeProblem, InputError, SystemError } from '../support/errors.js';
import { version } from '../support/installation.js';

export const exitStatus = { finished: 0, failed: 1, badInput: 2, diverged: 3 } as const;

/** Runs a command's body, which declares its options on `parser` and may return an exit status. */
export async function runCommand(name: string, body: (parser: Argv) => Promise<number | void>): Promise<void> {
  // A reader that leaves early, as `head` does, is no reason to stop.
  process.stdout.on('error', () => undefined);
  const parser = yargs(hideBin(process.argv))
    .scriptName(name)
    .locale('en')
    .version(version)
    .alias('h', 'help')
    .strict()
    .wrap(Math.min(120, process.stdout.columns || 120))
    .fail((message: string | null, error: Error | undefined) => {
      if (error && error.name !== 'YError') throw error;
      throw new InputError({ message: message ?? String(error), remedy: `Run '${name} --help' for the options.` });
    });
  try {
    process.exitCode = (await body(parser)) ?? exitStatus.finished;
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}

function reportFailure(error: unknown): number {
  if (error instanceof InputError) {
    for (const problem of error.problems) console.error(`Error: ${describeProblem(problem)}`);
    return exitStatus.badInput;
  }
  // Anything else is our own fault, and its stack helps whoever mends it.
  console.error(error instanceof SystemError ? `Error: ${error.message}` : error);
  return exitStatus.failed;
}
