/** `validate_input`: checks control files, and their zones against meshes, without running them. */
import { FieldFiles, findFileFaults } from '../conditions/fieldFiles.js';
import { describeOverruled, findDisagreements } from '../config/agreement.js';
import { parseDefinitions } from '../config/definitions.js';
import type { Note } from '../config/findings.js';
import { loadCase, type LoadedCase, type LoadOptions } from '../config/loadCase.js';
import { assignBoundaries } from '../config/zones.js';
import type { ZoneSummary } from '../mesh/zones.js';
import { findMeshFile } from '../formats/meshPath.js';
import { chooseModes } from '../motion/structures/chosenModes.js';
import { estimateBytes, memoryMargin } from '../run/capacity.js';
import { roomOfRank } from '../run/machineMemory.js';
import { findOversetPairs, findUnreadByAll } from '../run/pairs.js';
import { findColumnFaults } from '../run/preflight.js';
import { type CaseOnMesh, rehearseSetUp } from '../run/rehearsal.js';
import { InputError, type Problem, problemsOf, throwIfAny } from '../support/errors.js';
import { describeBytes } from '../support/memory.js';
import { caseOptions, keepLast, overrideOption } from './caseOptions.js';
import { runCommand } from './command.js';

/** Their functions are needed until the set-up has been tried. */
const opened: LoadedCase[] = [];
const printed = new Set<string>();

await runCommand('validate_input', async (parser) => {
  const options = await parser
    .command('$0 [case]', 'Check a control file without running it')
    .positional('case', { type: 'string', describe: 'The control file; its suffix is optional' })
    .option('mesh', {
      alias: ['m', 'p'],
      type: 'string',
      requiresArg: true,
      describe: "Also check the case's zones against this mesh; .h5 is optional",
    })
    .options({ override: overrideOption, ...caseOptions })
    .middleware(keepLast('define'), true)
    .example('$0 aerofoil -m naca0012', 'Check aerofoil.py against naca0012.h5')
    .example('$0 -f override.py', 'Check each control file that override.py lists against its mesh')
    .parse();
  const { case: caseName, mesh, override, auto } = options;
  const flags = { auto, define: parseDefinitions(options.define) };
  if (override !== undefined && (caseName ?? mesh) !== undefined) {
    const remedy = 'Leave them out: the override file names them.';
    throw new InputError({ where: '-f', message: 'it does not go with a control file or -m', remedy });
  }
  if (override !== undefined) return validateOverset(override, flags);
  if (caseName === undefined) {
    const remedy = "Give one, or an override file with -f. Run 'validate_input --help' for the options.";
    throw new InputError({ message: 'no control file is named', remedy });
  }
  const checked = await validate(caseName, mesh, flags);
  if (mesh !== undefined) await trySetUp([{ ...checked, mesh }]);
  console.log(`zCFD input file ${caseName} is valid`);
});
await Promise.all(opened.map((loaded) => loaded.close()));

async function trySetUp(pairs: readonly CaseOnMesh[]): Promise<void> {
  console.log('Trying the set-up of a run...');
  const notes = await rehearseSetUp(pairs, process.cwd());
  print(notes.filter(({ text }) => ![...printed].some((earlier) => text.endsWith(earlier))));
}

async function validateOverset(name: string, flags: Partial<LoadOptions>): Promise<void> {
  const lineup = await findOversetPairs(name, { ...flags, directory: process.cwd(), onPrint: console.log });
  print(lineup.override.notes);
  const problems: Problem[] = [];
  const pairs: CaseOnMesh[] = [];
  for (const [k, { mesh, parameters }] of lineup.pairs.entries()) {
    console.log(`Pair ${k + 1} of ${lineup.pairs.length}: ${parameters} on ${mesh}`);
    const checked = await validate(parameters, mesh, { ...flags, sharesDefine: true }).catch(keepingIn(problems));
    if (checked) pairs.push({ ...checked, mesh });
  }
  throwIfAny(problems);
  const cases = pairs.map(({ loaded }) => loaded);
  const [lead, ...others] = cases.map(({ settings }) => settings);
  throwIfAny([
    ...findUnreadByAll(flags.define, lineup, cases),
    ...others.flatMap((own) => findDisagreements(lead, own)),
  ]);
  for (const own of others)
    print(describeOverruled(lead, own).map((note) => ({ ...note, text: `${own.source}: ${note.text}` })));
  await trySetUp(pairs);
  for (const { parameters } of lineup.pairs) console.log(`zCFD input file ${parameters} is valid`);
  console.log(`zCFD override file ${name} is valid`);
}

function keepingIn(problems: Problem[]): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.problems);
  };
}

async function validate(
  caseName: string,
  meshName: string | undefined,
  flags: Partial<LoadOptions>,
): Promise<Omit<CaseOnMesh, 'mesh'>> {
  const directory = process.cwd();
  const problems: Problem[] = [];
  const keepProblems = keepingIn(problems);

  console.log('Validating parameters dictionary...');
  const mesh = meshName === undefined ? undefined : await surveyMesh(meshName, directory).catch(keepProblems);
  const zones = mesh?.zones;
  const loaded = await loadCase(caseName, { ...flags, directory, zones, onPrint: console.log }).catch(keepProblems);
  if (!loaded) throw new InputError(problems);
  opened.push(loaded);
  const { settings, notes } = loaded;
  const files = new FieldFiles(settings, directory);
  throwIfAny([
    ...problems,
    ...findColumnFaults(settings),
    ...findFileFaults(settings, files),
    ...settings.modalModels.flatMap((model) => problemsOf(() => chooseModes(model, settings, files))),
  ]);

  print(notes);
  console.log('Parameters dictionary is valid');
  describeNumbering(loaded);
  if (zones) {
    console.log(`Checking zones against ${meshName}...`);
    print(assignBoundaries(settings, zones).notes);
    console.log('Every zone exists, and every boundary face has a condition');
  }
  if (!mesh) return { loaded };
  const estimate = estimateBytes(settings, mesh.cells, mesh.zones);
  describeMemory(estimate, mesh.cells);
  return { loaded, bytes: memoryMargin * estimate };
}

/** In the guide's words. Loading has refused any gap. */
function describeNumbering({ settings: { report, fluidZones, transforms, boundaries } }: LoadedCase): void {
  console.log('Checking BC_, FR_, FZ_, IC_ and TR_ numbering...');
  console.log('IC_ numbering is correct');
  const families = { FR: report.forces, MR: report.monitors, FZ: fluidZones, TR: transforms, BC: boundaries };
  for (const [family, blocks] of Object.entries(families))
    if (blocks.length > 0) console.log(`${family}_ numbering is correct`);
}

async function surveyMesh(meshName: string, directory: string): Promise<{ cells: number; zones: ZoneSummary[] }> {
  // HDF5 is slow to load, and most checks have no mesh.
  const { readZcfdMesh } = await import('../formats/zcfdMesh.js');
  const { summariseZones } = await import('../mesh/zones.js');
  const mesh = await readZcfdMesh(findMeshFile(meshName, directory));
  return { cells: mesh.cellCount, zones: summariseZones(mesh) };
}

/** The case may be meant for another machine, so one that is too large is still valid. */
function describeMemory(estimate: number, cells: number): void {
  const [bytes, room] = [memoryMargin * estimate, roomOfRank()];
  console.log(`Memory: about ${describeBytes(bytes)} for ${cells} cells`);
  if (bytes > room) print([{ level: 'warning', text: `this machine has room for only ${describeBytes(room)}.` }]);
}

function print(notes: readonly Note[]): void {
  for (const { level, text } of notes) {
    printed.add(text);
    console.log(`${level === 'warning' ? 'Warning' : 'Note'}: ${text}`);
  }
}
