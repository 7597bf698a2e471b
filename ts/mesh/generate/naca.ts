/** NACA four- and five-digit sections of unit chord. */
import { InputError } from '../../support/errors.js';
import type { Point } from './planeCurve.js';
import type { Section } from './section.js';

type MeanLine = (x: number) => { height: number; slope: number };

const pointsPerSide = 400;

/** The published constants of the five-digit mean lines, by their second and third digits, for a lift of 0.3. */
const fiveDigitLines: Readonly<Record<string, { r: number; k1: number; k2OverK1: number } | undefined>> = {
  10: { r: 0.058, k1: 361.4, k2OverK1: 0 },
  20: { r: 0.126, k1: 51.64, k2OverK1: 0 },
  30: { r: 0.2025, k1: 15.957, k2OverK1: 0 },
  40: { r: 0.29, k1: 6.643, k2OverK1: 0 },
  50: { r: 0.391, k1: 3.23, k2OverK1: 0 },
  21: { r: 0.13, k1: 51.99, k2OverK1: 0.000764 },
  31: { r: 0.217, k1: 15.793, k2OverK1: 0.00677 },
  41: { r: 0.318, k1: 6.52, k2OverK1: 0.0303 },
  51: { r: 0.441, k1: 3.191, k2OverK1: 0.1355 },
};

/** The original thickness leaves a blunt trailing edge; the usual change to its last coefficient closes it. */
export function nacaSection(designation: string, trailingEdge: 'open' | 'closed' = 'closed'): Section {
  const refuse = (message: string, remedy: string): never => {
    throw new InputError({ where: '--naca', message: `'${designation}' ${message}`, remedy });
  };
  const digits =
    /^(?:naca)?[ -]?(\d{4,5})$/i.exec(designation.trim())?.[1] ??
    refuse('is not four or five digits', 'Give digits such as 0012 or 23012, or any other section with --coordinates.');
  const thickness = Number(digits.slice(-2)) / 100;
  if (thickness === 0) refuse('has no thickness', 'The last two digits are the thickness, in per cent of the chord.');
  const meanLine =
    (digits.length === 4 ? fourDigitLine(digits) : fiveDigitLine(digits)) ??
    refuse(
      'names no mean line',
      'With four digits, camber needs a position from 1 to 9. With five, the second and third are 10, 20, 30, 40, 50, 21, 31, 41 or 51.',
    );

  const quartic = trailingEdge === 'open' ? 0.1015 : 0.1036;
  return Array.from({ length: 2 * pointsPerSide + 1 }, (_, k): Point => {
    const x = (1 + Math.cos((Math.PI * k) / pointsPerSide)) / 2;
    const half = 5 * thickness * (0.2969 * Math.sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * quartic))));
    const { height, slope } = meanLine(x);
    const offset = (k < pointsPerSide ? -half : half) / Math.hypot(1, slope);
    return [x - offset * slope, height + offset];
  });
}

function fourDigitLine(digits: string): MeanLine | undefined {
  const camber = Number(digits[0]) / 100;
  const position = Number(digits[1]) / 10;
  if (camber > 0 && position === 0) return undefined;
  return (x) => {
    const reach = x < position ? position : 1 - position;
    return { height: camber * (1 - ((x - position) / reach) ** 2), slope: (-2 * camber * (x - position)) / reach ** 2 };
  };
}

function fiveDigitLine(digits: string): MeanLine | undefined {
  const line = fiveDigitLines[digits.slice(1, 3)];
  if (!line) return undefined;
  const { r, k1, k2OverK1 } = line;
  const factor = (Number(digits[0]) / 2) * (k1 / 6);
  const fall = k2OverK1 * (1 - r) ** 3 + r ** 3;
  return (x) => {
    const cubic = x < r ? 1 : k2OverK1;
    return {
      height: factor * (cubic * (x - r) ** 3 - fall * x + r ** 3),
      slope: factor * (3 * cubic * (x - r) ** 2 - fall),
    };
  };
}
