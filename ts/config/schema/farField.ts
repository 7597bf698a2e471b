/** `report` > `fwh`: surfaces that carry sound to far microphones. */
import * as z from 'zod';
import { norm } from '../../support/vector.js';
import type { Case, SoundSurface } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { type Context, outerStream } from './context.js';
import { soundSpeed } from './motions.js';
import { at, isGiven, keyOf } from './places.js';
import { block, numbered, setting, withRules } from './rules.js';
import { box, count, fileName, name, positive, vector, zoneList } from './values.js';

const points = withRules(z.array(vector).min(1), { expects: 'a list of points, [[x, y, z], ...]' });

const surfaceBlock = block({
  name: setting(name.optional(), "In its files' names; by default the block's key."),
  zone: setting(zoneList.optional(), 'A solid surface: walls, with any inflows and outflows.', {
    spellings: ['zones'],
  }),
  box: setting(box.optional(), 'Or a permeable one: the sides of this box, in m.'),
  surface: setting(fileName.optional(), 'Or a permeable one from a file, which must be closed.'),
  spacing: setting(positive.optional(), "Between a permeable surface's points, in m; by default the solution's."),
  span: setting(positive.optional(), 'A 2D run needs it: the length over which its flow is in phase, in m.'),
  microphones: setting(points, 'Their positions in m, outside the surface and at any distance.'),
  frequency: setting(count.prefault(1), 'Real time steps between samples.'),
  start: setting(count.prefault(1), 'None is taken before this step.'),
});

export const soundSurfaces = block({
  FWH_n: numbered(setting(surfaceBlock, 'A Ffowcs Williams-Hawkings surface and its microphones.')),
});

type Given = z.output<typeof surfaceBlock>;

export function resolveSoundSurfaces(given: z.output<typeof soundSurfaces>, { findings }: Context): SoundSurface[] {
  const owners = new Map<string, string>();
  return given.FWH_n.map((surface) =>
    gather<SoundSurface>({
      where: () => at(surface),
      name: () => {
        const stem = (surface.name ?? keyOf(surface)).replace(/[^\p{L}\p{N}.-]+/gu, '_');
        const owner = owners.get(stem.toLowerCase());
        if (owner) findings.reject(at(surface, 'name'), `${owner} is also named '${stem}'`, 'Give each its own name.');
        owners.set(stem.toLowerCase(), keyOf(surface));
        return stem;
      },
      shape: () => resolveShape(surface, findings),
      spacing: () => surface.spacing,
      span: () => surface.span,
      microphones: () => surface.microphones,
      every: () => surface.frequency,
      start: () => surface.start,
    }),
  );
}

function resolveShape(given: Given, findings: Findings): SoundSurface['shape'] {
  const { zone, box, surface } = given;
  if ([zone, box, surface].filter(Boolean).length !== 1)
    findings.reject(
      at(given),
      "it needs just one of 'zone', 'box' and 'surface'",
      'The first is solid, the others permeable.',
    );
  if (zone?.length === 0) findings.reject(at(given, 'zone'), 'the list is empty', 'Name the walls.');
  if (zone && isGiven(given, 'spacing')) findings.unused(at(given, 'spacing'), "a solid surface has the mesh's faces");
  return zone ? { zones: zone } : box ? { box } : { file: surface!, key: at(given, 'surface') };
}

export function checkSoundSurfaces(settings: Case, findings: Findings): void {
  for (const { where, start } of settings.report.soundSurfaces)
    attempt(() => {
      const { marching, equations, material, fluidZones } = settings;
      const { stepping } = marching;
      if (stepping.kind === 'steady')
        return findings.reject(
          where,
          'a steady run makes no sound',
          "Remove it, or give 'time marching' an 'unsteady'.",
        );
      if (equations.acoustics?.propagates === false)
        findings.reject(where, "no sound is carried under 'frpm solver only'", 'Remove one of the two.');
      const frame = fluidZones.find(({ model }) => 'motion' in model);
      if (frame)
        findings.refuse(where, `a Ffowcs Williams-Hawkings surface with the ${frame.model.type} zone ${frame.key}`);
      const { key, velocity, temperature } = outerStream(settings);
      const mach = norm(velocity) / soundSpeed(material, temperature);
      if (mach > 0.99)
        findings.reject(
          where,
          `the stream ${key} is at Mach ${mach.toFixed(2)}`,
          'The integral holds only up to Mach 0.99.',
        );
      if (start > stepping.steps)
        findings.warn(`${where} > start`, `the run ends before it, at step ${stepping.steps}`);
    });
}
