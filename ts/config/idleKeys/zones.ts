/** Idle keys of fluid zones and structures. */
import type { Case } from '../case.js';
import type { Noter, Root } from './noter.js';

export function noteZones({ equations }: Case, root: Root, note: Noter): void {
  for (const given of root.FZ_n) {
    note(given, given.type !== 'disc' && 'only a disc has columns in the report', 'name');
    const noSources = given.type === 'canopy' && equations.turbulence?.model !== 'sst';
    note(given, noSources && "only SST has a canopy's sources of turbulence", 'beta_p', 'beta_d', 'Ceps_4', 'Ceps_5');
  }
}

export function noteDiscs(root: Root, note: Noter): void {
  for (const given of root.FZ_n.filter(({ type }) => type === 'disc')) {
    if (given.model === 'simple' || given.model === 'induction') {
      for (const key of ['thrust coefficient', 'tip speed ratio', 'turbine power'] as const)
        note(given, given[`${key} curve`] && 'its curve is given', key);
      note(given, !given['reference point'] && "there is no 'reference point'", 'reference plane');
      const swirls = given['tip speed ratio curve'] ?? given['tip speed ratio'];
      note(given, !swirls && "without a 'tip speed ratio' the wake has no swirl", 'rotation direction');
    } else note(given, 'blade elements read the flow at the disc', 'reference plane');
    if (given.model !== 'blade element theory' || given.controller) continue;
    const noInertia = !given.inertia && "'inertia' is not True";
    const noMass = noInertia || (given['rotor moment'] !== undefined && "'rotor moment' is given");
    note(given, noInertia, 'dt', 'rotor moment');
    note(given, noMass, 'aerofoil section area', 'mean blade material density');
    const hasArea = given['aerofoil section area'] !== undefined && "'aerofoil section area' is given";
    note(given, noMass || hasArea, 'aerofoil profile');
  }
}

export function noteStructures({ marching: { stepping } }: Case, root: Root, note: Noter): void {
  for (const given of root['modal model'].MM_n) {
    const isSteady = stepping.kind === 'steady';
    note(given, isSteady && 'the run is steady', 'modal damping', 'initial velocity', 'newmark alpha', 'newmark delta');
    const hasSteadyCycles = isSteady || (stepping.kind === 'dual' && stepping.start > 0);
    note(given, !hasSteadyCycles && 'the run has no steady cycles', 'relaxation factor');
    note(given, stepping.kind === 'global' && 'the structure answers at each time step', 'update frequency');
  }
}
