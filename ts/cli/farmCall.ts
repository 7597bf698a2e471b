/** Answers one call of `zutil.farm`: JSON in on standard input, and out on standard output. */
import { text } from 'node:stream/consumers';
import type { Dictionary } from '../config/data.js';
import { createFarmInput, type FarmInput } from '../farm/farmInput.js';
import { createProfile, type WindProfile } from '../farm/profile.js';
import { writeWindFarmerData } from '../farm/windFarmer.js';
import { noteLine } from '../run/journal.js';
import { runCommand } from './command.js';

interface Request {
  readonly action: 'input' | 'profile' | 'windfarmer';
  readonly arguments: Dictionary;
  readonly folder: string;
}

await runCommand('zutil.farm', async () => {
  const request = JSON.parse(await text(process.stdin)) as Request;
  const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  const given: unknown = Object.fromEntries(
    Object.entries(request.arguments).map(([name, value]) => [camelCase(name), value ?? undefined]),
  );
  const { files, notes } = await {
    input: () => createFarmInput({ ...(given as FarmInput), inputFolder: request.folder }),
    profile: () => createProfile(given as WindProfile),
    windfarmer: () => writeWindFarmerData(given as { caseName: string }),
  }[request.action]();
  console.log(JSON.stringify({ files, lines: notes.map(noteLine) }));
});
