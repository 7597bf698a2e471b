/** `validate_input`: checks a control file, and its zones against a mesh, without running the case. */
import { FieldFiles, findFileFaults } from '../conditions/fieldFiles.js';
import { parseDefinitions } from '../config/definitions.js';
import type { Note } from '../config/findings.js';
import { loadCase, type LoadOptions } from '../config/loadCase.js';
import { assignBoundaries, type ZoneSummary } from '../config/zones.js';
import { findColumnFaults } from '../run/preflight.js';
import { InputError, type Problem, throwIfAny } from '../support/errors.js';
import { caseOptions, keepLast } from './caseOptions.js';
import { runCommand } from './command.js';

await runCommand('validate_input', async (parser) => {
  const options = await parser
    .command('$0 <case>', 'Check a control file without running it')
    .positional('case', { type: 'string', demandOption: true, describe: 'The control file; its suffix is optional' })
    .option('mesh', {
      alias: ['m', 'p'],
      type: 'string',
      requiresArg: true,
      describe: "Also check the case's zones against this mesh; .h5 is optional",
    })
    .options(caseOptions)
    .middleware(keepLast('define'), true)
    .example('$0 aerofoil -m naca0012', 'Check aerofoil.py against naca0012.h5')
    .parse();
  await validate(options.case, options.mesh, { auto: options.auto, define: parseDefinitions(options.define) });
});

async function validate(caseName: string, meshName: string | undefined, flags: Partial<LoadOptions>): Promise<void> {
  const directory = process.cwd();
  const problems: Problem[] = [];
  const keepProblems = (error: unknown): undefined => {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.problems);
  };

  console.log('Validating parameters dictionary...');
  const zones = meshName === undefined ? undefined : await readZones(meshName, directory).catch(keepProblems);
  const loaded = await loadCase(caseName, { ...flags, directory, zones, onPrint: console.log }).catch(keepProblems);
  await loaded?.close();
  if (!loaded) return throwIfAny(problems);
  const { settings, notes } = loaded;
  throwIfAny([
    ...problems,
    ...findColumnFaults(settings),
    ...findFileFaults(settings, new FieldFiles(settings, directory)),
  ]);

  print(notes);
  console.log('Parameters dictionary is valid');
  console.log('Checking BC_, FR_, IC_ and MR_ numbering...');
  const { boundaries, report } = settings;
  const families = { IC: true, FR: report.forces.length, MR: report.monitors.length, BC: boundaries.length };
  for (const [family, present] of Object.entries(families)) if (present) console.log(`${family}_ numbering is correct`);
  if (zones) {
    console.log(`Checking zones against ${meshName}...`);
    print(assignBoundaries(settings, zones).notes);
    console.log('Every zone exists, and every boundary face has a condition');
  }
  console.log(`zCFD input file ${caseName} is valid`);
}

async function readZones(meshName: string, directory: string): Promise<ZoneSummary[]> {
  // HDF5 is slow to load, and most checks have no mesh.
  const { findMeshFile } = await import('../formats/meshPath.js');
  const { readZcfdMesh } = await import('../formats/zcfdMesh.js');
  const { summariseZones } = await import('../mesh/zones.js');
  return summariseZones(await readZcfdMesh(findMeshFile(meshName, directory)));
}

function print(notes: readonly Note[]): void {
  for (const { level, text } of notes) console.log(`${level === 'warning' ? 'Warning' : 'Note'}: ${text}`);
}
