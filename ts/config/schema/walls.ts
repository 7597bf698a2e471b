/** The keys of a `BC_n` that is a wall. */
import type { z } from 'zod';
import type { Distribution, RigidVelocity, Wall } from '../case.js';
import { type Findings, gather } from '../findings.js';
import { type Context, defaultWall, isViscous } from './context.js';
import { rotation, soundSpeed, translation, velocityOf } from './motions.js';
import { at, fileAt, handleAt, isGiven } from './places.js';
import { block, type Rules, setting } from './rules.js';
import { choice, either, fileName, func, notNegative, positive, real, vector } from './values.js';

const motionBlock = block({
  linear: setting(
    block({
      vector: setting(vector, "In m/s, or only the direction when 'mach' is given."),
      mach: setting(notNegative.optional(), "The speed, over the reference condition's speed of sound."),
    }).optional(),
    'For a wall that slides.',
  ),
  rotating: setting(
    block({
      omega: setting(real, 'In rad/s, right-handed about the axis.'),
      axis: setting(vector, 'The direction of the axis.'),
      origin: setting(vector.prefault([0, 0, 0]), "A point on the axis, in metres after 'scale'."),
    }).optional(),
    'For a wall that turns.',
  ),
});

const temperatureBlock = block({
  scalar: setting(positive.optional(), 'In K.'),
  field: setting(fileName.optional(), "A surface file, whose nearest point gives 'Temperature'."),
});

const roughnessBlock = block({
  type: setting(
    choice({ height: 'height', length: 'length' }).prefault('height'),
    'The height of sand grains, or the roughness length, which is a thirtieth of it.',
  ),
  scalar: setting(notNegative.optional(), 'In m.'),
  field: setting(fileName.optional(), "A surface file, whose nearest point gives 'Roughness'."),
});

const onWalls: Rules = { onlyFor: ['type', 'wall'] };

export const wallKeys = {
  V: setting(
    either(vector, motionBlock).optional(),
    "The wall's absolute velocity, of which the part along it counts. By default it moves with its fluid zone.",
    { ...onWalls, spellings: ['velocity'] },
  ),
  temperature: setting(either(positive, temperatureBlock).optional(), 'By default the wall is adiabatic.', onWalls),
  roughness: setting(roughnessBlock.optional(), 'A rough wall always has the wall function.', onWalls),
  'normal velocity': setting(
    func.optional(),
    "Ours, for 'dgcaa': f(x, y, z, time) gives the speed at which the wall pushes into the fluid, in m/s.",
    onWalls,
  ),
};

type Given = z.output<z.ZodObject<typeof wallKeys>> & { readonly kind?: unknown };

export function resolveWall(given: Given, asked: Wall['kind'] | undefined, context: Context): Wall {
  const { flow, findings } = context;
  const leaveOut = (because: string, ...keys: (keyof typeof wallKeys)[]): undefined => {
    for (const key of keys) if (isGiven(given, key)) findings.unused(at(given, key), because);
  };
  const vibration = handleAt(given, 'normal velocity');
  if (vibration && !flow.equations.acoustics)
    findings.reject(
      vibration.key,
      "it is a source of sound, for the equations 'dgcaa'",
      "Remove it, or move the wall with 'TR_1'.",
    );
  if (asked === 'slip' || !isViscous(flow)) {
    if (asked && asked !== 'slip')
      findings.info(
        at(given, 'kind'),
        `'${asked}' acts as 'slip', since the ${flow.equations.acoustics ? 'acoustic' : 'Euler'} equations have no viscosity`,
      );
    leaveOut('the wall slips', 'V', 'temperature', 'roughness');
    return { ...defaultWall(false), ...(vibration && { vibration }) };
  }
  const turbulent = flow.equations.set !== 'viscous';
  if (asked === 'wallfunction' && !turbulent)
    findings.info(at(given, 'kind'), "'wallfunction' acts as 'noslip', since the flow is laminar");
  const roughness = (): Wall['roughness'] => {
    if (!turbulent) return leaveOut('the flow is laminar', 'roughness');
    const size = given.roughness && distribution(given.roughness, 'Roughness', findings);
    if (size && asked === 'noslip')
      findings.info(at(given, 'kind'), "'noslip' acts as 'wallfunction', since the wall is rough");
    return size ? { size, isLength: given.roughness?.type === 'length' } : undefined;
  };
  return gather<Wall>({
    type: () => 'wall',
    kind: () => (turbulent && (asked === 'wallfunction' || roughness()) ? 'wallfunction' : 'noslip'),
    motion: () => given.V && motionOf(given.V, context),
    temperature: () =>
      typeof given.temperature === 'object'
        ? distribution(given.temperature, 'Temperature', findings)
        : given.temperature,
    roughness,
    vibration: () => undefined,
  });
}

function distribution(given: z.output<typeof temperatureBlock>, array: string, findings: Findings): Distribution {
  const file = fileAt(given, 'field');
  if (!file)
    return given.scalar ?? findings.reject(at(given), "it needs 'scalar' or 'field'", "Add 'scalar', with a number.");
  if (given.scalar !== undefined) findings.unused(at(given, 'scalar'), "'field' is given");
  return { ...file, array };
}

function motionOf(given: NonNullable<Given['V']>, { flow, findings }: Context): RigidVelocity {
  if (Array.isArray(given)) return translation(given);
  const { linear, rotating } = given;
  const sliding = linear && velocityOf(linear, () => soundSpeed(flow.material, flow.reference.temperature), findings);
  if (sliding && rotating) findings.warn(at(given), "it has both 'linear' and 'rotating', and the wall has their sum");
  if (rotating) return { ...rotation(rotating, findings), ...(sliding && { velocity: sliding }) };
  if (sliding) return translation(sliding);
  return findings.reject(at(given), "it needs 'linear' or 'rotating'", "Add 'linear': {'vector': [1, 0, 0]}, say.");
}
