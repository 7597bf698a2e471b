/** Override files, which list the meshes of an overset run, each with its control file. */
import { throwIfAny } from '../support/errors.js';
import { isDictionary, showValue } from './data.js';
import { abandon, attempt, Findings, type Note } from './findings.js';
import { findControlFile, suffixOf } from './sources/controlFile.js';
import { adoptDictionary } from './sources/javascript.js';
import type { Surroundings } from './sources/program.js';
import { noteRepeatedKeys, runFile } from './sources/runFile.js';
import { fold, listed, nearest, quoted } from './spelling.js';

export interface ListedPair {
  /** As they are written. */
  readonly mesh: string;
  readonly control: string;
  /** Its place in the file, for a message. */
  readonly where: string;
}

export interface Override {
  /** As the user named it; 'override' for a dictionary. */
  readonly file: string;
  /** The background comes first. */
  readonly pairs: readonly ListedPair[];
  readonly notes: readonly Note[];
  readonly definesRead: readonly string[];
}

/** Later releases of zCFD have the second. */
const listKeys = ['problem_case_pair', 'mesh_case_pair'];
const example = "[('background.h5', 'background.py'), ('wing.h5', 'wing.py')]";

/** Throws one `InputError` with every problem found. The files that it names are not looked for. */
export async function loadOverride(source: string | object, surroundings: Surroundings): Promise<Override> {
  const file =
    typeof source === 'string' ? findControlFile(source, surroundings.directory, 'override file') : undefined;
  const program = file ? await runFile(file, surroundings, 'override') : adoptDictionary(source);
  await program.close();
  const findings = new Findings(file?.shown ?? 'override');
  noteRepeatedKeys(program.repeatedKeys, findings);
  const pairs = attempt(() => readPairs(unwrapped(program.parameters), findings)) ?? [];
  throwIfAny(findings.problems);
  return { file: findings.file, pairs, notes: findings.notes, definesRead: program.definesRead };
}

/** JSON has no variables, so its author may well write the name as a key. */
function unwrapped(given: unknown): unknown {
  return isDictionary(given) && Object.keys(given).join() === 'override' ? given.override : given;
}

function readPairs(dictionary: unknown, findings: Findings): ListedPair[] {
  const [key, list] = findList(dictionary, findings);
  if (!Array.isArray(list) || (list.length > 0 && list.every((item) => typeof item === 'string')))
    return findings.reject(key, `expected a list of pairs, not ${showValue(list)}`, `Write ${example}, say.`);
  if (list.length === 0) findings.reject(key, 'the list is empty', `Name the background first, as in ${example}.`);
  return list.flatMap((item, k) => attempt(() => readPair(item, `${key} > pair ${k + 1}`, findings)) ?? []);
}

function findList(dictionary: unknown, findings: Findings): [key: string, list: unknown] {
  const form = `override = {'${listKeys[0]}': ${example}}`;
  if (dictionary === undefined)
    findings.reject(
      undefined,
      "there is no dictionary named 'override'",
      `Write ${form}. A control file goes with -c.`,
    );
  if (!isDictionary(dictionary))
    return findings.reject(undefined, `expected a dictionary, not ${showValue(dictionary)}`, `Write ${form}.`);
  const keys = Object.keys(dictionary);
  const lists = keys.filter((key) => listKeys.includes(fold(key).replaceAll(' ', '_')));
  for (const key of keys.filter((each) => !lists.includes(each))) {
    const meant = nearest(key, listKeys);
    const remedy = meant ? `Did you mean '${meant}'?` : `An override file has only '${listKeys[0]}'.`;
    findings.problem(key, 'there is no such key', remedy);
  }
  if (lists.length > 1) findings.reject(undefined, `${listed(lists.map(quoted), 'and')} mean the same`, 'Keep one.');
  if (lists.length === 0 && keys.some((key) => nearest(key, listKeys))) abandon();
  if (lists.length === 0) findings.reject(undefined, `'${listKeys[0]}' is missing`, `Write ${form}.`);
  return [lists[0], dictionary[lists[0]]];
}

function readPair(item: unknown, where: string, findings: Findings): ListedPair {
  const names = Array.isArray(item) ? (item as unknown[]) : [];
  const [mesh, control] = names.map((name) => (typeof name === 'string' ? name.trim() : ''));
  if (names.length !== 2 || !mesh || !control) {
    const remedy = "Write two names, such as ('wing.h5', 'wing.py').";
    findings.reject(where, `expected a mesh and its control file, not ${showValue(item)}`, remedy);
  }
  if (suffixOf(mesh) || /\.h5$/i.test(control))
    findings.reject(where, `${showValue(item)} is not a mesh and then a control file`, 'Name the mesh first.');
  return { mesh, control, where };
}
