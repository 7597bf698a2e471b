// Laminar flows that walls drive.
import { join } from 'node:path';
import { air, density, dictionary, largest, soundSpeed } from '../../test/helpers/cases.js';
import { writeDrum } from '../../test/helpers/surfaces.js';
import { publishedRows } from './publishedCurves.js';
import { publishedMesh } from './publishedMeshes.js';
import { repeatsAlongX, shapedBox, solveOn } from './shapedBoxes.js';
import { automatic } from './steadyFlows.js';

/** Gas at rest, with a reference stream of `speed` for the coefficients. */
function atRest(speed, viscosity, more) {
  const moving = dictionary({
    mach: speed / soundSpeed,
    equations: 'viscous',
    stream: { viscosity },
    'time marching': automatic(),
    ...more,
  });
  return { ...moving, IC_2: { pressure: air.pressure, temperature: air.temperature }, initial: 'IC_2' };
}

/** The errors are over the wall's speed and the peak rise of temperature. */
export async function couette(directory, across, more, options) {
  const [speed, viscosity, prandtl, heat] = [70, 0.417, 0.72, 3.5 * air.gasConstant];
  const solve = await shapedBox(directory, { cells: [2, across, 1], sides: 'ffwwss' });
  const temperature = { scalar: air.temperature };
  const result = await solve(
    atRest(speed, viscosity, {
      BC_1: repeatsAlongX(1),
      BC_2: { zone: ['ymin'], type: 'wall', temperature },
      BC_3: { zone: ['ymax'], type: 'wall', temperature, V: { linear: { vector: [speed, 0, 0] } } },
      ...more,
    }),
    options,
  );
  const riseAt = (y) => (prandtl * speed ** 2 * y * (1 - y)) / (2 * heat);
  return {
    ...result,
    riseAt,
    heatFlux: 0.5 * viscosity * speed ** 2,
    velocityError: largest(result.cells.map(({ centre, velocity }) => velocity[0] / speed - centre[1])),
    heatError:
      largest(result.cells.map((cell) => cell.temperature - air.temperature - riseAt(cell.centre[1]))) / riseAt(0.5),
  };
}

/**
 * The inner of two cylinders turns: as a 'wall', in a 'frame' that fills the gap, or in one that fills 'half' of it.
 * Gives the torque on each over the exact one.
 */
export async function cylinders(
  directory,
  how,
  { across = 32, marching = automatic(), viscosity = 2, ...options } = {},
) {
  const [inner, outer, omega, sectors] = [1, 2, 30, 4 * across];
  const angle = (2 * Math.PI) / sectors;
  const solve = await shapedBox(directory, {
    cells: [across, 3, 1],
    sides: 'wwffss',
    bend: ([r, turn, z]) => [(inner + r) * Math.cos(3 * angle * turn), (inner + r) * Math.sin(3 * angle * turn), z],
  });
  const turning = (rate) => ({ omega: rate, axis: [0, 0, 1], origin: [0, 0, 0] });
  const wall = (zone, rate) => ({
    zone: [zone],
    type: 'wall',
    temperature: air.temperature,
    V: rate === undefined ? undefined : { rotating: turning(rate) },
  });
  const cells = { frame: { zone: [0] }, half: { def: writeDrum(join(directory, 'drum.vtp'), 1.5) } }[how];
  const force = (zone) => ({ name: zone, zone: [zone] });
  const result = await solve(
    atRest(omega * inner, viscosity, {
      BC_1: { zone: ['ymin', 'ymax'], type: 'periodic', kind: { rotated: { theta: 3 * angle, axis: [0, 0, 1] } } },
      BC_2: wall('xmin', cells ? undefined : omega),
      BC_3: wall('xmax', how === 'frame' ? 0 : undefined),
      FZ_1: cells && { type: 'rotating', ...cells, ...turning(omega) },
      report: { forces: { FR_1: force('xmin'), FR_2: force('xmax') } },
      'time marching': marching,
    }),
    options,
  );
  const exact = (4 * Math.PI * viscosity * omega * (inner * outer) ** 2) / (outer ** 2 - inner ** 2);
  const share = (coefficient) => (coefficient * 0.5 * density * (omega * inner) ** 2 * sectors) / 3 / exact;
  return { ...result, torques: [-share(result.last.xmin_Mz), share(result.last.xmax_Mz)] };
}

/** At Re 1000: u over the lid's speed on the vertical centre line, and v on the horizontal one, with Ghia's. */
export async function cavity(directory, more, options) {
  const speed = 0.1 * soundSpeed;
  const { cells, state } = await solveOn(
    publishedMesh(directory, 'validation/cavity/mesh_cavity_stretch.su2.gz'),
    directory,
    atRest(speed, (density * speed) / 1000, {
      BC_1: { zone: ['upper'], type: 'wall', V: { linear: { vector: [1, 0, 0], mach: 0.1 } } },
      BC_2: { zone: ['lower', 'left', 'right'], type: 'wall', temperature: air.temperature },
      scheme: { precondition: true },
      ...more,
    }),
    options,
  );
  const table = publishedRows('cavity/ghia_et_al_1982_lid_driven_cavity.dat').slice(1, -1);
  // The mean of the two rows of cells beside the line.
  const line = (across) => {
    const gap = (cell) => Math.abs(cell.centre[across] - 0.5);
    const beside = cells
      .toSorted((a, b) => gap(a) - gap(b))
      .slice(0, 128)
      .sort((a, b) => a.centre[1 - across] - b.centre[1 - across]);
    return beside.flatMap((cell, k) =>
      k % 2 ? [] : [[cell.centre[1 - across], (cell.velocity[across] + beside[k + 1].velocity[across]) / (2 * speed)]],
    );
  };
  return {
    state,
    u: line(0),
    v: line(1),
    ghiaU: table.map((row) => [row[0], row[2]]),
    ghiaV: table.map((row) => [row[6], row[8]]),
  };
}
