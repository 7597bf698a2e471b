/** The keys of overset runs, beside the boundary type. */
import type { z } from 'zod';
import type { OversetSettings } from '../case.js';
import { type Findings, gather } from '../findings.js';
import { at, isGiven } from './places.js';
import { block, setting } from './rules.js';
import { choice, flag, whole } from './values.js';

const mappingBlock = block({
  'idw from cells order': setting(
    choice({ 0: 'donorCell', 1: 'inverseDistance' }).optional(),
    '0 takes the value of the cell that holds a point, and 1 weights that cell and its neighbours by inverse distance. Without it, interpolation is exact for linear fields.',
  ),
  'number of additional overset active layers': setting(
    whole.prefault(0),
    'How much further each mesh is solved into those that cover it.',
  ),
});

export const oversetKeys = {
  mapping: setting(mappingBlock.prefault({}), "How overset meshes are joined. The first case's counts."),
  'create overset halos': setting(
    flag.prefault(false),
    'For sliding meshes. Overset boundaries always have halos here.',
  ),
};

type Given = { [Key in keyof typeof oversetKeys]: z.output<(typeof oversetKeys)[Key]> };

export function resolveOverset(root: Given, findings: Findings): OversetSettings {
  return gather<OversetSettings>({
    transfer: () => root.mapping['idw from cells order'] ?? 'linear',
    extraLayers: () => root.mapping['number of additional overset active layers'],
    isGiven: () => {
      if (root['create overset halos'])
        findings.info(
          at(root, 'create overset halos'),
          'every overset boundary has halos, so meshes may slide or overlap',
        );
      return isGiven(root, 'mapping');
    },
  });
}
