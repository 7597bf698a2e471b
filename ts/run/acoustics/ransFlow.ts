/** The RANS result that an acoustic case names, ready to be sampled. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Case, RansResult } from '../../config/case.js';
import { isDictionary, toNumber } from '../../config/data.js';
import { fold } from '../../config/spelling.js';
import { type CaseFiles, caseFiles } from '../../output/caseFiles.js';
import { readCheckpointHeader, type StoredHeader } from '../../output/checkpointFile.js';
import { readRecipe } from '../../output/status.js';
import { onFirstRank } from '../../parallel/communicator.js';
import { InputError, type Refusal } from '../../support/errors.js';
import { type Donor, findDonorMesh, loadDonor, type Source } from '../interpolation/donor.js';
import type { ReportedMesh } from '../member.js';

/** Collective. */
export async function loadRansFlow({ context, scene, files: own }: ReportedMesh, rans: RansResult): Promise<Donor> {
  const [{ link, communicator, directory }, { settings }] = [context, scene];
  const files = caseFiles(resolve(directory, dirname(rans.caseName)), rans.caseName.replace(/.*\//, ''), 1);
  const refuse: Refusal = (message, remedy) =>
    new InputError({ file: settings.source, where: `${rans.where} > rans case name`, message, remedy });
  if (files.checkpoint === own.checkpoint)
    throw refuse(
      'it is this case, whose checkpoint would replace the RANS result',
      'Give the acoustic control file another name.',
    );
  const { header, recordedMesh, placing } = onFirstRank(communicator, () => {
    const [mesh, keys] = [readRecipe(files)?.mesh, readKeys(files)];
    const frame = [...(keys ?? [])].find(([key, zone]) => key.startsWith('fz_') && isFrame(zone));
    if (frame)
      throw refuse(
        `that case's ${frame[0].toUpperCase()} is a moving frame, and the acoustic solver's walls are at rest`,
        'Map a flow round walls at rest.',
      );
    return {
      header: readHeader(files.checkpoint, settings, refuse),
      recordedMesh: mesh && resolve(dirname(files.checkpoint), mesh),
      placing: keys && placingOf(keys),
    };
  });
  const place = { file: settings.source, where: `${rans.where} > rans mesh name` };
  const meshName = rans.meshName ?? recordedMesh;
  const meshPath = meshName ? findDonorMesh(context, meshName, place) : context.meshPath;
  link.note('info', `RANS result: ${files.checkpoint}, written at cycle ${header.clock.cycle}, on ${meshPath}`);
  if (!placing) link.note('info', "  Its mesh takes this case's 'scale'");
  if (header.deformed || header.moves)
    link.note(
      'warning',
      "the RANS result's mesh had been deformed or moved, and is mapped from where its file has it.",
    );
  const remedy = "Name the mesh that it was made on in 'rans mesh name'.";
  return loadDonor(context, scene, { path: files.checkpoint, header, meshPath, placing, remedy });
}

function readHeader(path: string, { equations, material }: Case, refuse: Refusal): StoredHeader {
  if (!existsSync(path)) throw refuse(`there is no checkpoint ${path}`, 'Run that case first, or check its name.');
  const header = readCheckpointHeader(path);
  const needy = equations.acoustics!.frpm.find(({ isMapped }) => isMapped);
  if (needy && (header.model === undefined || header.model === 'sa'))
    throw refuse(
      `${needy.key} needs k and ω, and ${path} has ${header.model ? "Spalart and Allmaras's model" : 'no turbulence model'}`,
      "Run that case with the model 'sst'.",
    );
  if (header.gas && (header.gas.gamma !== material.gamma || header.gas.gasConstant !== material.gasConstant))
    throw refuse(`${path} is of another gas`, "Give both cases the same 'material'.");
  return header;
}

function foldKeys(dictionary: unknown): Map<string, unknown> {
  return new Map(Object.entries(isDictionary(dictionary) ? dictionary : {}).map(([key, value]) => [fold(key), value]));
}

/** Of the dictionary that the run left, unless it is gone. */
function readKeys({ parameters }: CaseFiles): Map<string, unknown> | undefined {
  try {
    return foldKeys(JSON.parse(readFileSync(parameters, 'utf8')));
  } catch {
    return undefined;
  }
}

const isFrame = (zone: unknown): boolean => /^(rotating|translating)$/i.test(String(foldKeys(zone).get('type')));

/** Undefined if the run did more than multiply the coordinates. */
function placingOf(keys: ReadonlyMap<string, unknown>): Source['placing'] {
  const factors = [keys.get('scale') ?? [1, 1, 1]].flat().map(toNumber);
  if (factors.length !== 3 || keys.has('mesh transform matrix')) return undefined;
  const isFactor = (value: unknown): value is number => typeof value === 'number' && value > 0;
  return factors.every(isFactor) ? { scale: [factors[0], factors[1], factors[2]] } : undefined;
}
