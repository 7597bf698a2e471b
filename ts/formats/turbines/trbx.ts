/** WindFarmer's XML description of a turbine. */
import { readFileSync } from 'node:fs';
import { decodeText } from '../../support/text.js';
import { readableSize } from '../inputFile.js';
import { numeralReader } from '../typed/numerals.js';
import { children, type Element, parseElements, refusalAt } from '../xmlElements.js';
import { type CurvePoint, inOrder } from './curves.js';

/** Lengths are in metres. */
export interface TurbineFile {
  readonly rotorDiameter?: number;
  /** Of the hub, where the rotor starts. */
  readonly diskDiameter?: number;
  readonly hubHeight?: number;
  /** Of the first table of performance. */
  readonly points: readonly CurvePoint[];
  readonly tableCount: number;
}

const tagsOf = (parent: Element): string[] => Object.keys(parent).filter((tag) => !/^[@#?]/.test(tag));
const allChildren = (parent: Element): Element[] => tagsOf(parent).flatMap((tag) => children(parent, tag));

/** Those that lie least deep, whatever their letter case and namespace. */
function find(parents: readonly Element[], name: string): Element[] {
  const isNamed = (tag: string): boolean => tag.replace(/.*:/, '').toLowerCase() === name.toLowerCase();
  const found = parents.flatMap((parent) =>
    tagsOf(parent)
      .filter(isNamed)
      .flatMap((tag) => children(parent, tag)),
  );
  return found.length > 0 || parents.length === 0 ? found : find(parents.flatMap(allChildren), name);
}

const textOf = (element?: Element): string => ((element?.['#text'] ?? '') as string).trim();
const textsIn = (parent: Element): string[] => [textOf(parent), ...allChildren(parent).flatMap(textsIn)];

export function readTrbx(path: string): TurbineFile {
  readableSize(path);
  const document = parseElements(decodeText(readFileSync(path)).trimStart(), refusalAt(path));
  const valueOf = numeralReader(textsIn(document));
  const numberIn = (parent: Element, tag: string, where?: string): number | undefined => {
    const text = textOf(find([parent], tag)[0]);
    const value = valueOf(text);
    if (text === '' || value !== undefined) return value;
    throw refusalAt(path, where)(`${tag} is '${text}', which is no plain number`, 'Write it as 1234.5, say.');
  };

  const tables = find([document], 'DataTable');
  const remedy = 'Each entry of its DataTable needs a WindSpeed, a PowerOutput and a ThrustCoEfficient.';
  if (tables.length === 0) throw refusalAt(path)('this is not a TRBX file: it has no DataTable', remedy);
  const placeOf = (point?: number): string => (point === undefined ? 'DataTable' : `DataTable, entry ${point + 1}`);
  const refuse = (point: number | undefined, message: string): never => {
    throw refusalAt(path, placeOf(point))(point === undefined ? message : `it ${message}`, remedy);
  };
  const entries = allChildren(tables[0]);
  const hasRpm = entries.some((entry, k) => numberIn(entry, 'RotorSpeed', placeOf(k)));
  const points = entries.map((entry, k): CurvePoint => {
    const required = (tag: string): number => numberIn(entry, tag, placeOf(k)) ?? refuse(k, `has no ${tag}`);
    return {
      speed: required('WindSpeed'),
      power: required('PowerOutput'),
      thrustCoefficient: required('ThrustCoEfficient'),
      rpm: hasRpm ? required('RotorSpeed') : undefined,
    };
  });
  return {
    rotorDiameter: numberIn(document, 'RotorDiameter'),
    diskDiameter: numberIn(document, 'DiskDiameter'),
    hubHeight: numberIn(document, 'SelectedHeight'),
    points: inOrder(points, refuse),
    tableCount: tables.length,
  };
}
