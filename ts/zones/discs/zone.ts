import { type Case, type Disc, type FluidZone, hasBlades } from '../../config/case.js';

export interface DiscZone extends FluidZone {
  readonly model: Disc;
}

export const isDisc = (zone: FluidZone): zone is DiscZone => zone.model.type === 'disc';

export const discsOf = ({ fluidZones }: Case): DiscZone[] => fluidZones.filter(isDisc);

export const describeDisc = ({ key, model: { name } }: DiscZone): string =>
  name === key ? 'the disc' : `the disc '${name}'`;

const everyDiscs = ['power', 'uref', 'omega', 'thrust', 'torque'] as const;
const bladedDiscs = ['tilt', 'yaw', 'blade_pitch', 'ang_ind'] as const;

export type Reading = (typeof everyDiscs)[number] | (typeof bladedDiscs)[number];

export function readingsOf({ rotor, followsWind }: Disc): Reading[] {
  return [...everyDiscs, ...bladedDiscs.filter((reading) => hasBlades(rotor) || (followsWind && reading === 'yaw'))];
}

export const discColumnNames = (disc: Disc): string[] => readingsOf(disc).map((reading) => `${disc.name}_${reading}`);
