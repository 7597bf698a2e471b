/** `modal model`: structures that are given by their modes. */
import * as z from 'zod';
import type { ModalModel } from '../case.js';
import { gather } from '../findings.js';
import type { Context } from './context.js';
import { at, fileAt, isGiven } from './places.js';
import { block, numbered, setting, unused, withRules } from './rules.js';
import { deformationKeys, methodName, resolveDeformation } from './transforms.js';
import {
  choice,
  count,
  either,
  factors,
  fileName,
  notNegative,
  numberWhere,
  positive,
  real,
  share,
  vector,
  whole,
} from './values.js';

const listOf = <T extends z.ZodType>(item: T, expects: string): z.ZodArray<T> => withRules(z.array(item), { expects });
const forModes = (item: typeof real): z.ZodType<number | number[], unknown> =>
  either(item, listOf(item, 'a list with one for each mode')).prefault(0);

const forcingBlock = block({
  frequency: setting(notNegative.prefault(0), 'In Hz. The force is a sine of time, or constant at 0.'),
  location: setting(vector, "Where it acts on the structure, in metres after 'scale'."),
  force: setting(vector, 'Its amplitude, in newtons.'),
});

const modelBlock = block({
  'file format': setting(
    choice({ nastran: 'nastran', json: 'json' }).prefault('nastran'),
    'Where the modes come from.',
  ),
  'nastran casename': setting(fileName, 'The stem of the .op2 and .bdf files.', {
    onlyFor: ['file format', 'nastran'],
  }),
  file: setting(fileName, 'The JSON file of points and modes.', { onlyFor: ['file format', 'json'] }),
  'mode list': setting(
    listOf(whole, 'a list of whole numbers from 0').prefault([]),
    'The modes to use, counted from 0. Empty means all.',
  ),
  'modal damping': setting(forModes(notNegative), 'The share of critical damping.'),
  'initial displacement': setting(forModes(real), 'The modal coordinates at the start.'),
  'initial velocity': setting(forModes(real), 'Their rates at the first time step.'),
  scale: setting(either(positive, factors).prefault(1), "Turns the positions of the structure's points into metres."),
  'mass scale': setting(positive.prefault(1), "The structure's unit of mass, in kg: 1000 for a model in N and mm."),
  'fluid force scaling': setting(real.prefault(1), "Multiplies the flow's loads."),
  'mode mapping max distance': setting(
    positive.optional(),
    'Nodes further than this from every point of the structure stay still, in metres.',
  ),
  forcing: setting(forcingBlock.optional(), 'A force at one point.'),
  'update frequency': setting(count.prefault(1), "The cycles between the structure's answers to the flow."),
  'newmark alpha': setting(share.prefault(0.25), "Newmark's β."),
  'newmark delta': setting(
    numberWhere('a number from 0.5 to 1', (value) => value >= 0.5 && value <= 1).prefault(0.5),
    "Newmark's γ. Above 0.5 it damps, and is of first order.",
  ),
  'relaxation factor': setting(
    share.prefault(0.5),
    'In a steady run, the share of the way to the static shape that each answer goes.',
  ),
  'transform type': methodName,
  ...deformationKeys('transform type'),
  'recalculate rbfs alpha fraction': unused('the mesh is always deformed from its first shape'),
  'use local rbf nodes': unused('every rank has the whole surface'),
});

export const modalBlock = setting(
  block({ MM_n: numbered(setting(modelBlock, 'A structure that the flow moves.')) }).prefault({}),
  'Structures that are given by their modes.',
);

export function resolveModalModel(given: z.output<typeof modelBlock>, { flow, findings }: Context): ModalModel {
  const deformation = resolveDeformation(given, () => given['transform type'], findings);
  const isSteady = (): boolean => flow.marching.stepping.kind === 'steady';
  return gather<ModalModel>({
    key: () => deformation.key,
    zones: () => deformation.zones,
    fixedZones: () => deformation.fixedZones,
    method: () => deformation.method,
    format: () => given['file format'],
    file: () => fileAt(given, given['file format'] === 'json' ? 'file' : 'nastran casename')!,
    modeList: () => {
      const twice = given['mode list'].find((number, k, all) => all.indexOf(number) < k);
      return twice === undefined
        ? given['mode list']
        : findings.reject(at(given, 'mode list'), `mode ${twice} is listed twice`, 'Remove one.');
    },
    damping: () => given['modal damping'],
    displacement: () => given['initial displacement'],
    velocity: () => given['initial velocity'],
    scale: () => (typeof given.scale === 'number' ? [given.scale, given.scale, given.scale] : given.scale),
    massScale: () => {
      if ([given.scale].flat().some((factor) => factor !== 1) && !isGiven(given, 'mass scale'))
        findings.warn(
          at(given, 'scale'),
          "it moves only the points, and the masses are taken to be in kg. Give 'mass scale' to confirm or change that",
        );
      return given['mass scale'];
    },
    fluidScale: () => given['fluid force scaling'],
    farthest: () => given['mode mapping max distance'] ?? Number.MAX_VALUE,
    forcing: () => {
      if (!given.forcing) return undefined;
      const { frequency, location, force } = given.forcing;
      if (frequency > 0 && isSteady()) findings.unused(at(given, 'forcing'), 'a force that oscillates has no mean');
      return { frequency, location, force };
    },
    updateFrequency: () => given['update frequency'],
    newmark: () => {
      const [beta, gamma] = [given['newmark alpha'], given['newmark delta']];
      if (2 * beta < gamma && !isSteady())
        findings.warn(
          at(given, 'newmark alpha'),
          "below half of 'newmark delta', modes whose period is only a few steps will grow",
        );
      return { beta, gamma };
    },
    relaxation: () => given['relaxation factor'],
  });
}
