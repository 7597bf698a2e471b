/** `FZ_n`: frames, porous media, canopies and actuator discs. */
import * as z from 'zod';
import type { Canopy, FluidZone } from '../case.js';
import { ProgramFunction } from '../data.js';
import { attempt, gather } from '../findings.js';
import type { Context } from './context.js';
import { discKeys } from './discKeys.js';
import { resolveDisc } from './discs.js';
import { rotation, soundSpeed, translation, velocityOf } from './motions.js';
import { at, fileAt, handleAt, keyOf } from './places.js';
import { columnNamer, type Namer } from './report.js';
import { block, type Rules, setting, withRules } from './rules.js';
import { choice, either, fileName, func, name, notNegative, positive, real, vector, zoneList } from './values.js';

const only = (type: FluidZone['model']['type']): Rules => ({ onlyFor: ['type', type] });

/** Turbines are often known by their numbers. */
const label = withRules(
  z.preprocess((value) => (typeof value === 'number' ? String(value) : value), name),
  { expects: 'a name' },
);

export const fluidZoneBlock = setting(
  block({
    type: setting(
      choice({ rotating: 'rotating', translating: 'translating', porous: 'porous', canopy: 'canopy', disc: 'disc' }),
      'What acts in the zone.',
    ),
    def: setting(
      fileName.optional(),
      "A closed surface, in metres after 'scale'. The zone is the cells whose centres it holds. A disc's may be an open tube.",
    ),
    zone: setting(
      zoneList.optional(),
      "Without 'def', the mesh's cell zones, by id or name. An unzoned mesh is all zone 0.",
      {
        spellings: ['zones'],
      },
    ),
    omega: setting(real.optional(), "In rad/s: a frame's, right-handed about the axis, or a rotor's at the start.", {
      onlyFor: ['type', 'rotating', 'disc'],
    }),
    axis: setting(vector, 'The direction of the axis.', only('rotating')),
    origin: setting(vector.prefault([0, 0, 0]), "A point on the axis, in metres after 'scale'.", only('rotating')),
    vector: setting(
      vector.optional(),
      "The frame's velocity in m/s, or only its direction when 'mach' is given.",
      only('translating'),
    ),
    mach: setting(
      notNegative.optional(),
      "Its speed, over the reference condition's speed of sound.",
      only('translating'),
    ),
    alpha: setting(
      positive.optional(),
      'The permeability, in m²; by default there is no viscous loss.',
      only('porous'),
    ),
    c2: setting(notNegative.prefault(0), 'Dynamic pressures lost in each metre.', only('porous')),
    field: setting(
      fileName.optional(),
      "A surface file, whose nearest point gives the canopy's 'Height' above the walls.",
      only('canopy'),
    ),
    func: setting(
      either(func, notNegative),
      'The leaf area density, in 1/m. A function maps a list of (x, y, z, wall distance) to a list of 1-tuples.',
      only('canopy'),
    ),
    cd: setting(notNegative.prefault(0.25), "The leaves' drag coefficient.", only('canopy')),
    beta_p: setting(notNegative.prefault(0.17), "The share of the drag's work that becomes k.", only('canopy')),
    beta_d: setting(notNegative.prefault(3.37), 'The rate at which leaves break k down.', only('canopy')),
    Ceps_4: setting(
      notNegative.prefault(0.9),
      "The factor on the first of these in the dissipation's equation.",
      only('canopy'),
    ),
    Ceps_5: setting(notNegative.prefault(0.9), 'The factor on the second.', only('canopy')),
    'translation function': setting(
      func.optional(),
      "With 'moving mesh', f(**kwargs) is given 'time' and 'time step' and returns {'velocity': [u, v, w]}, in place of 'vector'.",
      only('translating'),
    ),
    name: setting(label.optional(), "A label. A disc's starts its columns in the report, and is by default its key."),
    ...discKeys,
  }),
  'A fluid zone.',
);

type Given = z.output<typeof fluidZoneBlock>;

/** Under `moving mesh`, a rotation and a translation become one zone: the axis is carried along. */
export function resolveFluidZones(blocks: readonly Given[], context: Context): FluidZone[] {
  const nameOf = columnNamer(context.findings);
  const zones = blocks.map((given) => resolveFluidZone(given, nameOf, context));
  const joined = attempt(() => {
    if (!context.flow.marching.movesMesh) return undefined;
    const [turning, sliding] = (['rotating', 'translating'] as const).map((type) => {
      const found = zones.flatMap(({ key, model }) => (model.type === type ? { key, model } : []));
      if (found.length > 1)
        context.findings.reject(
          found[1].key,
          `with 'moving mesh' the whole mesh moves as one, and ${found[0].key} is ${type} too`,
          'Give each moving part a mesh of its own, in an overset run.',
        );
      return found.at(0);
    });
    if (!turning || !sliding) return undefined;
    const motion = { ...turning.model.motion, velocity: sliding.model.motion.velocity };
    const both = {
      key: `${turning.key} with ${sliding.key}`,
      model: { ...sliding.model, type: turning.model.type, motion },
    };
    return [both, ...zones.filter(({ model }) => !('motion' in model))];
  });
  return joined ?? zones;
}

function resolveFluidZone(given: Given, nameOf: Namer, context: Context): FluidZone {
  const { flow, findings } = context;
  const carriesAll = (): boolean =>
    (given.type === 'rotating' || given.type === 'translating') && Boolean(attempt(() => flow.marching.movesMesh));
  return gather<FluidZone>({
    key: () => keyOf(given),
    surface: () => (carriesAll() ? undefined : fileAt(given, 'def')),
    cellZones: () => {
      if (carriesAll()) {
        for (const key of ['def', 'zone'] as const)
          if (given[key] !== undefined) findings.unused(at(given, key), "'moving mesh' moves every cell");
        return undefined;
      }
      if (given.type !== 'disc' && given.def === undefined && given.zone === undefined && given.field === undefined)
        findings.reject(
          at(given),
          "it needs 'def' or 'zone' to choose its cells",
          "On an unzoned mesh, 'zone': [0] is all of them.",
        );
      if (given.def === undefined) return given.type === 'disc' && given.zone?.length === 0 ? undefined : given.zone;
      if (given.zone?.length) findings.unused(at(given, 'zone'), "'def' chooses the cells");
      return undefined;
    },
    model: () => modelOf(given, nameOf, context),
  });
}

function modelOf(given: Given, nameOf: Namer, context: Context): FluidZone['model'] {
  const { flow, findings } = context;
  const { type } = given;
  if (type === 'disc') return resolveDisc(given, nameOf, context);
  if (type === 'rotating') {
    const omega = given.omega ?? findings.reject(at(given, 'omega'), 'this key is required', 'Add it, in rad/s.');
    return { type, motion: rotation(Object.assign(given, { omega }), findings) };
  }
  if (type === 'canopy') return canopy(given, context);
  if (type === 'translating') return translating(given, context);
  if (given.alpha === undefined && given.c2 === 0)
    findings.warn(at(given), "with neither 'alpha' nor 'c2' it resists nothing");
  if (given.alpha !== undefined && flow.reference.viscosity === undefined)
    findings.reject(
      at(given, 'alpha'),
      'a permeability needs the viscosity',
      `Add 'viscosity' to ${flow.reference.key}.`,
    );
  return { type, permeability: given.alpha, inertialLoss: given.c2 };
}

function translating(given: Given, { flow, findings }: Context): FluidZone['model'] {
  const [{ vector, mach }, func] = [given, handleAt(given, 'translation function')];
  if (func) {
    if (!flow.marching.movesMesh || flow.marching.stepping.kind === 'steady')
      findings.reject(
        func.key,
        'a velocity that changes needs an unsteady run whose mesh moves',
        "Set 'moving mesh' to True in 'time marching', or give 'vector' alone.",
      );
    for (const key of ['vector', 'mach'] as const)
      if (given[key] !== undefined) findings.unused(at(given, key), "'translation function' gives the velocity");
    return { type: 'translating', motion: translation([0, 0, 0]), func };
  }
  if (!vector)
    return findings.reject(
      at(given, 'vector'),
      'this key is required',
      "Add the frame's velocity in m/s, as [u, v, w].",
    );
  const sound = (): number => soundSpeed(flow.material, flow.reference.temperature);
  return {
    type: 'translating',
    motion: translation(velocityOf(Object.assign(given, { vector, mach }), sound, findings)),
  };
}

function canopy(given: Given, { flow, findings }: Context): Canopy {
  attempt(() => {
    if (flow.equations.turbulence?.model.startsWith('sa'))
      findings.info(at(given), "SA has the canopy's drag, and no sources of its own");
  });
  return gather<Canopy>({
    type: () => 'canopy',
    heights: () => fileAt(given, 'field'),
    leaves: () => (given.func instanceof ProgramFunction ? { id: given.func.id, key: at(given, 'func') } : given.func),
    drag: () => given.cd,
    constants: () => [given.beta_p, given.beta_d, given.Ceps_4, given.Ceps_5],
  });
}
