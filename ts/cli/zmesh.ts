/** `zmesh`: an acoustic mesh round the walls of a flow's mesh, or round a surface. */
import { boundaryCode, type FaceMesh } from '../mesh/faceMesh.js';
import { findMeshFaults } from '../mesh/faults.js';
import { computeGeometry } from '../mesh/geometry.js';
import { summariseZones } from '../mesh/zones.js';
import { readModel } from '../meshing/model.js';
import { findGmsh, MeshingFailure } from '../meshing/runGmsh.js';
import { meshSection } from '../meshing/section.js';
import { meshSolid } from '../meshing/solid.js';
import { findStableStep, type StableStep } from '../run/trialStep.js';
import { codeName } from '../support/boundaryCodes.js';
import { brief } from '../support/vector.js';
import { runCommand } from './command.js';
import { outputStem, saveMesh } from './meshOutput.js';
import { briefOf, checkFlags, wavesOf, wordsOf, type ZmeshFlags, zmeshOptions } from './zmeshFlags.js';

await runCommand('zmesh', async (parser) => {
  const given = await parser
    .command('$0 <input> <output>', 'Makes a mesh for the acoustic solver, round the walls of a mesh or a surface.')
    .positional('input', { type: 'string', demandOption: true, describe: 'A mesh of any known format, or a surface' })
    .positional('output', { type: 'string', demandOption: true, describe: 'The .h5 file; a _zone.py goes beside it' })
    .options(zmeshOptions)
    // The first keeps a coordinate such as -1e-3 from being taken for flags.
    .parserConfiguration({ 'unknown-options-as-args': true, 'flatten-duplicate-arrays': false })
    .example('$0 wing.h5 sound.h5 --frequency 2000 --order 3 --mach 0.2', '')
    .parseAsync();
  const { input, output, span, layers } = given;
  checkFlags(given);
  findGmsh();
  const model = await readModel(input, given.scale, given.zones && wordsOf(given.zones).flat());
  outputStem(output, model.file);
  const asked = briefOf(given, model.depthAxis);
  const { shortest, points, size } = wavesOf(given);
  console.log(
    `The shortest wave is ${brief(shortest)} m long. At ${points.toFixed(1)} points to it, cells are ${brief(size)} m`,
  );

  if (model.facets.some(({ zone }) => codeName(zone.code) === 'periodic'))
    console.error("Warning: the model's periodic boundaries do not carry over. Only --span makes a periodic mesh.");

  const built =
    model.depthAxis === undefined
      ? meshSolid(model, asked)
      : meshSection(model, asked, span ? { length: span, layers } : undefined);
  const [fault] = findMeshFaults(built.mesh, computeGeometry(built.mesh));
  if (fault) throw new MeshingFailure(fault.message);
  const advice = await describeSettings(built.mesh, given, model.depthAxis);
  console.log();
  await saveMesh(output, { ...built, checked: true });
  console.log(`\n${advice.join('\n')}`);
});

async function describeSettings(mesh: FaceMesh, flags: ZmeshFlags, depthAxis?: number): Promise<string[]> {
  const [{ order, mach, span }, { soundSpeed, sponge }] = [flags, wavesOf(flags)];
  const zonesOf = (code: number): number[] =>
    summariseZones(mesh).flatMap((summary) => (summary.code === code ? summary.zone : []));
  const walls = zonesOf(boundaryCode.wall);
  const tryWith = async (curvedZones: readonly number[]): Promise<StableStep> => {
    const { seconds, place } = await findStableStep(mesh, { order, soundSpeed, curvedZones });
    // No face meets a faster wave than this, whichever way the flow runs.
    return { seconds: roundedDown(seconds / (1 + mach)), place };
  };
  const [flat, curved = flat] = await Promise.all((order > 0 && walls.length > 0 ? [[], walls] : [[]]).map(tryWith));
  const least = Math.min(flat.seconds, curved.seconds).toExponential();
  const vector = [0, 1, 2].map((axis) => (axis === depthAxis ? span : 0)).join(', ');
  const periodic = `'zone': [${zonesOf(boundaryCode.periodic).join(', ')}], 'type': 'periodic', 'kind': {'linear': {'vector': [${vector}]}}`;
  return [
    `Cells: ${mesh.cellCount}`,
    `Stable time step: ${flat.seconds.toExponential()} s at order ${order} and Mach ${mach}, set by the cell at ${flat.place}`,
    ...(curved.seconds < flat.seconds ? [`With 'curved zones': [${walls.join(', ')}] it is ${least} s`] : []),
    '',
    "For the control file, with the second in 'time marching' > 'unsteady':",
    `  'sponge layer damping': {'distance': ${Number(sponge.toPrecision(4))}, 'damping factor': 1.0},`,
    `  'time step': ${least},`,
    ...(span ? [`  'BC_1': {${periodic}},`] : []),
  ];
}

/** To three figures, and by more than the log's own rounding. */
function roundedDown(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Number((Math.floor(value / unit - 0.01) * unit).toPrecision(3));
}
