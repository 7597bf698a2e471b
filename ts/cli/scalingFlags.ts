/** The flags with which `zcfd_spectrum` scales to another span and distance. */
import type { InferredOptionTypes } from 'yargs';
import type { Scaling } from '../acoustics/scaling.js';
import { InputError } from '../support/errors.js';

const number = { type: 'number', requiresArg: true, group: 'Scaling:' } as const;
const seaLevelSoundSpeed = 340.3;

export const scalingOptions = {
  distance: { ...number, describe: 'From the source to where the spectrum is wanted, in m' },
  'microphone-distance': { ...number, describe: 'From the source to the microphone, in m' },
  span: { ...number, describe: 'The span that is wanted, in m' },
  'simulated-span': { ...number, describe: 'That of a 3D run, in m' },
  '2d': { type: 'boolean', group: 'Scaling:', describe: 'The run was 2D, so its waves are cylindrical' },
  'correlation-length': { ...number, describe: 'Of the sources along the span, in m; Infinity if they are in phase' },
  'correlation-speed': { ...number, describe: 'Or that length times the angular frequency, in m/s' },
  'sound-speed': { ...number, describe: `For --2d with --span, in m/s; by default ${seaLevelSoundSpeed}` },
} as const;

type Flags = InferredOptionTypes<typeof scalingOptions>;
type Amount = Exclude<keyof Flags, '2d'>;

export function refuseFlag(flag: string, message: string, remedy: string): never {
  throw new InputError({ where: `--${flag}`, message, remedy });
}

export function readScaling(flags: Flags): Scaling {
  const unused = new Set((Object.keys(scalingOptions) as Amount[]).filter((flag) => typeof flags[flag] === 'number'));
  const need = (flag: Amount, user: string, remedy = 'Give it too.'): number => {
    const value = flags[flag] ?? refuseFlag(user, `it needs --${flag}`, remedy);
    if (!(value > 0 && (value < Infinity || flag === 'correlation-length')))
      refuseFlag(flag, 'it is not a positive number', 'Give one, with no unit.');
    unused.delete(flag);
    return value;
  };
  const distancesFor = (user: string): [number, number] => {
    const near = need('microphone-distance', user);
    return [near, unused.has('distance') ? need('distance', user) : near];
  };
  const choose = (): Scaling => {
    const span = unused.has('span') ? need('span', 'span') : undefined;
    if (flags['2d'] && span) {
      const speed = unused.has('correlation-speed') && need('correlation-speed', 'span');
      const length = speed || need('correlation-length', 'span', 'With --2d, give that or --correlation-speed.');
      return {
        from: '2D',
        span,
        distances: distancesFor('span'),
        correlationLength: (frequency) => (speed ? speed / (2 * Math.PI * frequency) : length),
        soundSpeed: unused.has('sound-speed') ? need('sound-speed', 'span') : seaLevelSoundSpeed,
      };
    }
    const distances = unused.has('distance') ? distancesFor('distance') : undefined;
    if (flags['2d']) return { from: '2D', distances };
    const spans = span ? ([need('simulated-span', 'span', 'Give it too, or --2d.'), span] as const) : undefined;
    return { from: '3D', distances, spans };
  };
  const scaling = choose();
  for (const flag of unused)
    refuseFlag(
      flag,
      'with these flags it would change nothing',
      'A 3D run takes --span with --simulated-span, and a 2D one --2d and --span with one of the correlations. --distance goes with --microphone-distance.',
    );
  return scaling;
}
