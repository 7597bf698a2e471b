/** `zcfd_extract`: sections, spanwise loads, line profiles and plane cuts of a run, from its checkpoint. */
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { suffixOf } from '../config/sources/controlFile.js';
import { listed } from '../config/spelling.js';
import { parseZone } from '../config/zones.js';
import { caseFiles } from '../output/caseFiles.js';
import type { Extraction } from '../output/extraction.js';
import { readRecipe } from '../output/status.js';
import { supervise } from '../run/supervisor.js';
import { InputError } from '../support/errors.js';
import { norm, subtract } from '../support/vector.js';
import { keepLast } from './caseOptions.js';
import { runCommand } from './command.js';
import { readCount, readDirection, readPlanes, readPoint, readVariables, refuse } from './extractFlags.js';
import { number, text } from './flagKinds.js';
import { sharedOptions } from './runFlags.js';
import { chooseScreen } from './screens.js';
import { storedParameters } from './storedParameters.js';

const list = { ...text, array: true } as const;

/** The flags that each kind takes, beside those of all. */
const kinds = {
  section: ['plane', 'zones', 'variables'],
  loads: ['span', 'strips', 'zones'],
  line: ['from', 'to', 'points', 'variables'],
  plane: ['plane', 'variables'],
} as const;

await runCommand('zcfd_extract', async (parser) => {
  const flags = await parser
    .command('$0 <kind>', "Write a table from a run's checkpoint, as CSV")
    .positional('kind', {
      choices: Object.keys(kinds) as (keyof typeof kinds)[],
      demandOption: true,
      describe: 'Cp and Cf round a section; loads along the span; a profile along a line; the cells of a plane',
    })
    .options({
      case: { ...text, alias: 'c', demandOption: true, describe: 'The stem of the results, which may have a folder' },
      mesh: { ...sharedOptions.mesh, describe: 'The mesh, if it has moved since the run' },
      output: { ...text, describe: 'By default <case>_<kind>.csv' },
      plane: {
        ...list,
        nargs: 1,
        describe: "Such as y=0.5, y=0.2,0.4 or x,y,z,nx,ny,nz; by default the report page's",
      },
      zones: { ...list, describe: 'Boundary zones, by id or name; by default the walls' },
      variables: { ...list, describe: "Any output variables; by default the case's volume variables, or Cp and Cf" },
      span: { ...text, describe: "x, y, z or a direction; by default the normal of the report page's plane" },
      strips: { ...number, describe: 'How many the span is cut into; by default 20' },
      from: { ...text, describe: 'The start of the line, as x,y,z' },
      to: { ...text, describe: 'Its end' },
      points: { ...number, describe: 'How many it has; by default 100' },
      ntask: sharedOptions.ntask,
    })
    .middleware(keepLast('plane', 'zones', 'variables'), true)
    .example('$0 section -c wing --plane y=0.2,0.6', 'Cp and Cf at two stations')
    .example('$0 line -c plate --from=1,0,0 --to=1,0,0.05 --variables V T', 'A boundary layer')
    .parse();
  const { kind } = flags;
  const own: readonly string[] = kinds[kind];
  const stray = Object.values(kinds)
    .flat()
    .find((flag) => flags[flag] !== undefined && !own.includes(flag));
  if (stray)
    refuse(
      `--${stray}`,
      `'${kind}' does not take it`,
      `It takes ${listed(
        own.map((flag) => `--${flag}`),
        'and',
      )}.`,
    );

  const [directory, name] = [resolve(dirname(flags.case)), basename(flags.case, suffixOf(flags.case))];
  const files = caseFiles(directory, name, 1);
  if (!existsSync(files.checkpoint))
    throw new InputError({
      file: files.checkpoint,
      message: 'there is no such checkpoint',
      remedy: 'Run the case first, and give the stem of its results with -c.',
    });
  const common = {
    path: resolve(flags.output ?? resolve(directory, `${name}_${kind}.csv`)),
    variables: flags.variables && readVariables(flags.variables, kind === 'section'),
    zones: flags.zones?.flatMap((words) => words.split(',')).map(parseZone),
  };
  let extraction: Extraction;
  if (kind === 'line') {
    const [from, to] = [readPoint('--from', flags.from), readPoint('--to', flags.to)];
    if (norm(subtract(to, from)) === 0) refuse('--to', 'the line has no length', 'Give two different points.');
    extraction = { ...common, kind, from, to, points: readCount('--points', flags.points ?? 100, 2) };
  } else if (kind === 'loads') {
    const span = flags.span === undefined ? undefined : readDirection(flags.span);
    extraction = { ...common, kind, span, strips: readCount('--strips', flags.strips ?? 20, 1) };
  } else extraction = { ...common, kind, planes: flags.plane?.flatMap(readPlanes) ?? [{}] };

  const recipe = readRecipe(files);
  const shared = {
    directory,
    auto: recipe?.auto,
    define: recipe?.define,
    ranks: flags.ntask,
    device: 'cpu',
    resume: true,
  };
  const screen = chooseScreen(false);
  if (recipe?.pairs) {
    // Its flow where the meshes meet depends on all the others.
    const member = recipe.pairs.findIndex(([, control]) => control === recipe.control);
    const pairs = recipe.pairs.map(([mesh, control], k) => [k === member ? (flags.mesh ?? mesh) : mesh, control]);
    await supervise({ ...shared, override: { problem_case_pair: pairs } }, screen, undefined, {
      ...extraction,
      member,
    });
    return;
  }
  const mesh =
    flags.mesh ?? recipe?.mesh ?? refuse('-p', `${basename(files.status)} does not name the mesh`, 'Give it with -p.');
  const parameters = recipe ? (recipe.control ?? storedParameters(files.parameters)) : name;
  await supervise({ ...shared, mesh, parameters, name }, screen, undefined, extraction);
});
