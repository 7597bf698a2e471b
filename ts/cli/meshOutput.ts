/** The options and the output that all converters and generators share. */
import { resolve } from 'node:path';
import type { Options } from 'yargs';
import { writeZcfdMesh } from '../formats/zcfdMesh.js';
import { zoneFileText } from '../formats/zoneFile.js';
import type { BuiltMesh } from '../mesh/buildFaces.js';
import { findMeshFaults } from '../mesh/faults.js';
import { computeGeometry } from '../mesh/geometry.js';
import { summariseZones } from '../mesh/zones.js';
import { codeName } from '../support/boundaryCodes.js';
import { describeProblem, InputError, throwIfAny } from '../support/errors.js';
import { replaceText } from '../support/files.js';
import { textTable } from './textTable.js';

/** For `parser.options(meshOptions)`. The parsed values are `buildFaceMesh`'s options. */
export const meshOptions = {
  plane: {
    choices: ['xy', 'xz'],
    default: 'xy',
    requiresArg: true,
    describe: 'The plane of a 2D mesh; xz turns its y into z, as is usual in zCFD',
  },
  depth: { type: 'number', default: 1, requiresArg: true, describe: 'How far a 2D mesh is extruded, after scaling' },
  layers: { type: 'number', default: 1, requiresArg: true, describe: 'Cells across the depth of a 2D mesh' },
  scale: { type: 'number', default: 1, requiresArg: true, describe: 'Multiplies the coordinates: 0.001 for mm to m' },
} as const satisfies Record<string, Options>;

/** Writes `<output>.h5` and `<output>_zone.py`, and prints the zones. A mesh with faulty cells is refused. */
export async function saveMesh(
  path: string,
  { mesh, guessedZones, warnings = [], checked, file }: BuiltMesh,
): Promise<void> {
  const stem = outputStem(path, file);
  for (const warning of warnings) console.error(`Warning: ${describeProblem(warning)}`);
  if (!checked) throwIfAny(findMeshFaults(mesh, computeGeometry(mesh), { file }));

  const zones = summariseZones(mesh);
  await writeZcfdMesh(`${stem}.h5`, mesh);
  replaceText(`${stem}_zone.py`, zoneFileText(mesh, zones));

  const rows = zones
    .filter(({ name, boundary }) => boundary || name !== undefined)
    .map(({ name = '', zone, code, faceCount, boundary }) => {
      const guess = boundary && guessedZones.has(zone) ? ' (guessed)' : '';
      return [name, zone, code, faceCount, codeName(code) + guess];
    });
  console.log(textTable(['Name', 'Zone', 'Code', 'Faces', 'Kind'], rows));
  if (mesh.cellZoneNames?.size)
    console.log(
      `\n${textTable(
        ['Cell zone', 'Id'],
        [...mesh.cellZoneNames].map(([id, name]) => [name, id]),
      )}`,
    );
  if (guessedZones.size > 0) {
    console.log(
      '\nNothing says what a guessed zone is. Unless it is of that kind, give it a BC_n in the control file.',
    );
  }
  const counts = `${mesh.cellCount} cells, ${mesh.faceCount} faces, ${mesh.nodes.length / 3} nodes`;
  console.log(`\nWrote ${stem}.h5 (${counts}) and ${stem}_zone.py`);
}

export function outputStem(path: string, source?: string): string {
  const stem = path.replace(/\.h5$/, '');
  if (stem === '' || stem.endsWith('/')) {
    throw new InputError({ message: `the output '${path}' has no file name`, remedy: 'Give one, such as mesh.h5.' });
  }
  if (source !== undefined && resolve(source) === resolve(`${stem}.h5`)) {
    throw new InputError({
      file: source,
      message: 'the output would replace the input',
      remedy: 'Give it another name.',
    });
  }
  return stem;
}
