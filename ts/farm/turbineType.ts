/** A make of turbine: from a TRBX file, a table of curves or a dictionary, to the keys of its discs. */
import { readFileSync } from 'node:fs';
import { type Dictionary, isDictionary } from '../config/data.js';
import type { Note } from '../config/findings.js';
import { fileName, notNegative, positive, real, table } from '../config/schema/values.js';
import { readableSize } from '../formats/inputFile.js';
import { type CurvePoint, readCurves } from '../formats/turbines/curves.js';
import { readTrbx, type TurbineFile } from '../formats/turbines/trbx.js';
import { InputError } from '../support/errors.js';
import { lookUp, rising, type Table } from '../support/table.js';
import { decodeText } from '../support/text.js';
import { brief } from '../support/vector.js';
import { checked, valueAt, without } from './arguments.js';

export interface TurbineType {
  readonly hubHeight: number;
  readonly radius: number;
  /** In W against m/s. Absent for a dictionary of blades. */
  readonly power?: Table;
  /** Those of a disc, with single values for a wind of this speed. */
  keysAt(speed: number): Dictionary;
}

export interface TypeContext {
  /** Names the entry in messages. */
  readonly where: string;
  readonly hasBlades: boolean;
  /** In m/s. It is taken from the speeds of the curves. */
  readonly calibrationOffset: number;
  readonly locate: (file: string) => string;
  readonly notes: Note[];
}

/** In m/s. The solver holds a curve's end values, so it must fall to zero within this of its ends. */
const cutWidth = 0.01;
const seaLevelDensity = 1.225;
const betzLimit = 16 / 27;

export function turbineTypeOf(source: unknown, context: TypeContext): TurbineType {
  const { where, hasBlades } = context;
  const given = isDictionary(source) ? source : { curves: checked(where, source, fileName) };
  const named = valueAt(given, 'curves');
  if (hasBlades ? named !== undefined : valueAt(given, 'blade chord') !== undefined) {
    const message = hasBlades ? 'blade elements need a dictionary of the blades' : 'blades need a blade-element model';
    const remedy = "Use the model 'simple' or 'induction' with curves, and 'blade element theory' with blades.";
    throw new InputError({ where, message, remedy });
  }
  const path = named === undefined ? undefined : context.locate(checked(`${where} > curves`, named, fileName));
  const file = path === undefined ? undefined : readTurbineFile(path);
  const length = (key: string, inFile: number | undefined, tag: string): number => {
    const value = valueAt(given, key) ?? inFile;
    if (value !== undefined || !file) return checked(`${where} > ${key}`, value, positive);
    throw new InputError({
      file: path,
      message: `it does not give the ${key}${file.tableCount > 0 ? ` (${tag})` : ''}`,
      remedy:
        "Give zcfd_farm --diameter and --hub-height, or put {'curves': <file>, 'hub height': ..., 'outer radius': ...} in turbine_files.",
    });
  };
  const half = (diameter?: number): number | undefined => diameter && diameter / 2;
  const radius = length('outer radius', half(file?.rotorDiameter), 'RotorDiameter');
  const hubHeight = length('hub height', file?.hubHeight, 'SelectedHeight');
  const hub = valueAt(given, 'inner radius') ?? half(file?.diskDiameter) ?? 0;
  const innerRadius = checked(`${where} > inner radius`, hub, notNegative);
  if (hubHeight < radius || innerRadius >= radius) {
    const message = `a rotor from ${innerRadius} to ${radius} m in radius cannot turn on a hub ${hubHeight} m high`;
    throw new InputError({ where, message, remedy: 'Check which lengths are radii and which diameters.' });
  }
  const own = {
    'inner radius': innerRadius,
    'outer radius': radius,
    ...without(given, 'curves', 'hub height', 'inner radius', 'outer radius'),
  };
  if (!file) return { hubHeight, radius, keysAt: () => own };

  const curves = curvesOf(file, path!, radius, valueAt(given, 'tip speed ratio') !== undefined, context);
  // A value in the dictionary stands in for the file's curve.
  const kept = Object.entries(curves).filter(([key]) => !curveIn(given, key));
  const keysAt = (speed: number): Dictionary => ({
    ...Object.fromEntries(
      kept.flatMap(([key, curve]): [string, unknown][] => [
        [key, lookUp(curve, speed)],
        [`${key} curve`, curve],
      ]),
    ),
    ...own,
  });
  return { hubHeight, radius, power: curveIn(given, 'turbine power') ?? curves['turbine power'], keysAt };
}

/** As a disc reads it: the key's curve, by rising speed, or else its one value. */
function curveIn(keys: Dictionary, key: string): Table | undefined {
  const [curve, value] = [valueAt(keys, `${key} curve`), valueAt(keys, key)];
  if (curve !== undefined) return rising(checked(`${key} curve`, curve, table));
  return value === undefined ? undefined : [[0, checked(key, value, real)]];
}

function readTurbineFile(path: string): TurbineFile {
  readableSize(path);
  const isXml = decodeText(readFileSync(path)).trimStart().startsWith('<');
  return isXml ? readTrbx(path) : { points: readCurves(path), tableCount: 0 };
}

function curvesOf(
  file: TurbineFile,
  path: string,
  radius: number,
  hasOwnRatio: boolean,
  { calibrationOffset, notes }: TypeContext,
): Record<string, Table> {
  const { points, tableCount } = file;
  const note = (level: Note['level'], text: string): void => void notes.push({ level, text: `${path}: ${text}` });
  const curve = (valueOf: (point: CurvePoint) => number): Table =>
    points.map((point) => [point.speed - calibrationOffset, valueOf(point)]);
  const watts = wattsPerUnit(file, path, radius, note);
  const turns = points[0].rpm !== undefined || points[0].tipSpeedRatio !== undefined;
  if (!turns && !hasOwnRatio) note('info', 'it has no rotor speeds, so the wake has no swirl');
  if (tableCount > 1) note('warning', `it has ${tableCount} tables of performance, and the first is used`);
  const last = points[points.length - 1];
  if (last.power > 0) note('info', `the turbine is taken to stop above ${brief(last.speed)} m/s, where its curves end`);
  const ratioAt = ({ speed, rpm, tipSpeedRatio }: CurvePoint): number =>
    tipSpeedRatio ?? (((rpm! * Math.PI) / 30) * radius) / Math.max(speed, 1);
  return {
    'thrust coefficient': stoppedOutside(curve(({ thrustCoefficient }) => thrustCoefficient)),
    ...(turns && { 'tip speed ratio': curve(ratioAt) }),
    'turbine power': stoppedOutside(curve(({ power }) => watts * power)),
  };
}

function stoppedOutside(curve: Table): Table {
  const [[low, first], [high, last]] = [curve[0], curve[curve.length - 1]];
  return [
    ...(first !== 0 && low >= cutWidth ? [[low - cutWidth, 0] as const] : []),
    ...curve,
    ...(last !== 0 ? [[high + cutWidth, 0] as const] : []),
  ];
}

/** The power that the wind has to give shows whether the curve suits the rotor. A TRBX file states no unit. */
function wattsPerUnit(
  { points, tableCount }: TurbineFile,
  path: string,
  radius: number,
  note: (level: 'warning', text: string) => void,
): number {
  const windPower = (speed: number): number => 0.5 * seaLevelDensity * Math.PI * radius ** 2 * speed ** 3;
  const best = Math.max(
    ...points.filter(({ speed }) => speed >= 1).map(({ speed, power }) => power / windPower(speed)),
  );
  const isPossible = (coefficient: number): boolean => coefficient > 0.01 && coefficient < 10;
  const watts = tableCount > 0 && isPossible(1000 * best) ? 1000 : 1;
  const found = `its best power coefficient on a rotor of ${brief(2 * radius)} m is ${(watts * best).toPrecision(3)}`;
  const remedy = "Check the power's unit and the rotor's size.";
  if (!isPossible(watts * best)) throw new InputError({ file: path, message: found, remedy });
  if (watts > 1) note('warning', 'its PowerOutput is a thousand times too small for watts, and is taken as kW');
  if (watts * best > betzLimit || watts * best < betzLimit / 3)
    note('warning', `${found}, which is unlikely. ${remedy}`);
  return watts;
}

export function thrustCoefficientOf(type: TurbineType, speed: number): number {
  const curve = curveIn(type.keysAt(speed), 'thrust coefficient');
  return curve ? lookUp(curve, speed) : NaN;
}
