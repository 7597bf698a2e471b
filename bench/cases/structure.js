import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shown, under } from '../checks.js';
import { makeMesh, runZcfd } from '../solvers/zcfd.js';
import { median } from '../timing.js';

export const description = 'A wing with ten modes in a turbulent stream, in implicit dual time on one thread';

const span = 2;

const hooks = `
from zcfd.solvers.utils.RuntimeLoader import create_generic_fsi

def begin(solver):
    solver.fsi = create_generic_fsi(solver.solverlib, 'case', 'wing', solver.parameters)
    solver.spans = solver.fsi.get_fsi_nodes(solver.mesh[0])[2::3]

def bend(solver):
    tip = 2e-7 * solver.real_time_cycle * sum(solver.fsi.get_face_forces()[1::3])
    solver.fsi.deform_mesh(solver.mesh[0], [part for z in solver.spans for part in (0, tip * z * z, 0)])

generic_fsi_coupling = {'post init hook': begin, 'start real time cycle hook': bend}
`;

/** Bending and twisting in turn, on a plate of 11 by 21 points that is clamped at z = 0. */
function modes() {
  const points = Array.from({ length: 11 * 21 }, (_, k) => [(k % 11) / 10, 0, (span * Math.floor(k / 11)) / 20]);
  return {
    points,
    modes: Array.from({ length: 10 }, (_, k) => ({
      frequency: 12 * (k + 1),
      shape: points.map(([x, , z]) => [
        0,
        0.2 * (1 - Math.cos((((k >> 1) + 0.5) * Math.PI * z) / span)) * (k % 2 ? x - 0.3 : 1),
        0,
      ]),
    })),
  };
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const [around, out, layers] = [48, 40, 24].map((count, k) => (k === 0 ? 2 : 1) * Math.round(count * scale));
  const sizes = `--surface-cells ${around} --normal-cells ${out} --layers ${layers}`;
  await makeMesh(
    directory,
    `aerofoil wing.h5 ${sizes} --depth ${span} --yplus 1 --reynolds 1e6 --farfield 20`.split(' '),
  );
  writeFileSync(join(directory, 'modes.json'), JSON.stringify(modes()));
  writeFileSync(join(directory, 'genericfsi.py'), hooks);
  const stream = {
    equations: 'rans',
    rans: { order: 'euler_second', turbulence: { model: 'sa' } },
    IC_1: { pressure: 1e5, temperature: 300, V: { vector: [1, 0.03, 0], mach: 0.3 }, 'reynolds no': 1e6 },
    'write output': { format: 'none' },
  };
  const scheme = { name: 'implicit euler' };
  await runZcfd(
    directory,
    'wing.h5',
    { ...stream, 'time marching': { scheme, cycles: 60, convergence: { 'residual orders': 4 } } },
    2,
    ['--name', 'rigid'],
  );

  const checks = [];
  const multiscale = { zone: ['aerofoil'], 'transform type': 'rbf multiscale', alpha: 5 };
  const idw = { zone: ['aerofoil'], 'transform type': 'idw', 'deformation distance': 5 };
  const file = { 'file format': 'json', file: 'modes.json' };
  const structures = {
    'modes and multiscale': { 'modal model': { MM_1: { ...file, ...multiscale } } },
    'modes and IDW': { 'modal model': { MM_1: { ...file, ...idw } } },
    'Python hooks, once a step, and multiscale': { fsi: { type: 'generic', ...multiscale } },
  };
  for (const [name, structure] of Object.entries(structures)) {
    const parameters = {
      ...stream,
      restart: true,
      'restart casename': 'rigid',
      'restart ignore history': true,
      ...structure,
      'time marching': {
        scheme,
        cycles: 10,
        convergence: { 'residual orders': 2 },
        unsteady: { 'time step': 1e-3, 'total time': 3e-3 },
      },
    };
    const shares = [];
    while (shares.length < repeats) {
      const { output } = await runZcfd(directory, 'wing.h5', parameters, 1);
      const [motion, solving] = (/^Motion: (\S+) s of the (\S+) s/m.exec(output) ?? []).slice(1).map(Number);
      console.log(`      ${/(\d+) cells/.exec(output)?.[1]} cells: ${shown(motion)} s of ${shown(solving)} s`);
      shares.push((100 * motion) / (solving - motion));
    }
    checks.push(under(`what coupling and deformation add to a step, by ${name}`, median(shares), 30, '%'));
  }
  return checks;
}
