// An aerofoil whose far field a function turns until it has the lift wanted.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { command } from '../../test/helpers/environment.js';
import { run } from '../../test/helpers/solver.js';

/** Built as the user guide's example is, with `lift` outside `monitor`. It acts every `period` cycles after `settling`. */
export const liftTargeting = (marching, period, settling, more = '') => `
import zutil

def stream(alpha):
    return {'temperature': 300, 'pressure': 101325.0, 'v': {'mach': 0.15, 'vector': zutil.vector_from_angle(alpha, 0.0)},
            'reynolds no': 6.0e6, 'eddy viscosity ratio': 1.0}

def steer(**row):
    alpha, lift = row.get('lift_target_alpha', 0), 0
    if 'wall_Fx' in row:
        lift = zutil.rotate_vector([row['wall_F' + axis] for axis in 'xyz'], alpha, 0.0)[2]
    if row['Cycle'] >= ${settling} and row['Cycle'] % ${period} == 0:
        alpha += 1.15 * (0.5 - lift) / 0.1
    return {**stream(alpha), 'monitor': {'prefix': 'lift_target', 'alpha': alpha}, 'lift': lift}

parameters = {
    'equations': 'euler', 'euler': {'order': 'second'}, 'IC_1': stream(0), 'IC_2': steer,
    'scale': lambda p: {'coord': [p[0], -p[2], p[1]]},
    'BC_1': {'ref': 9, 'type': 'farfield', 'condition': 'IC_2'},
    'time marching': ${JSON.stringify(marching)},
    'report': {'frequency': 10, 'forces': {'FR_1': {'name': 'wall', 'zone': ['aerofoil'], 'reference pressure': 101325.0}}},
    'write output': {'format': 'none'}, ${more}
}
`;

/** Gives a function that runs a control file on a coarse NACA 0012. */
export function steeredAerofoil(directory, surfaceCells) {
  command('make_mesh', [
    'aerofoil',
    join(directory, 'aerofoil.h5'),
    '--surface-cells',
    surfaceCells,
    '--wall-spacing',
    0.02,
    '--farfield',
    10,
  ]);
  return (text, options) => {
    writeFileSync(join(directory, 'case.py'), text);
    return run({ mesh: 'aerofoil', parameters: 'case.py', directory, threads: 1, ...options });
  };
}
