// Actuator discs in a uniform inviscid stream along x, and blade-element-momentum theory for the same rotors.
import { air, density, dictionary } from '../../test/helpers/cases.js';
import { shapedBox } from './shapedBoxes.js';
import { automatic } from './steadyFlows.js';

/** Node k of a line: `core` even cells on each side of the middle, and then cells that grow. */
function graded(k, core, growth) {
  const beyond = Math.max(Math.abs(k) - core, 0);
  return Math.sign(k) * (Math.min(Math.abs(k), core) + (growth * (growth ** beyond - 1)) / (growth - 1));
}

/** A tunnel with slip walls about 8 diameters from a disc at `centre`, which has so many cells `across` it. */
export function tunnel(directory, { radius, across = 8, growth = 1.5, centre = [0, 0, 0], ...options }) {
  const [size, core] = [(2 * radius) / across, Math.ceil(0.7 * across)];
  const half = core + Math.ceil(Math.log(1 + (7 * across * (growth - 1)) / growth) / Math.log(growth));
  return shapedBox(directory, {
    cells: Array(3).fill(2 * half),
    size: Array(3).fill(2 * half),
    origin: Array(3).fill(-half),
    sides: 'ffssss',
    bend: (node) => node.map((k, axis) => centre[axis] + size * graded(k, core, growth)),
    ...options,
  });
}

export const windCase = (speed, discs, more = {}) =>
  dictionary({
    scheme: { precondition: true, 'inviscid flux scheme': 'Roe' },
    stream: { V: { vector: [speed, 0, 0] } },
    BC_1: { ref: 9, type: 'farfield', kind: 'pressure', condition: 'IC_1' },
    'time marching': automatic({ convergence: { 'residual orders': 4 } }),
    ...Object.fromEntries(
      discs.map((disc, k) => [`FZ_${k + 1}`, { type: 'disc', centre: [0, 0, 0], normal: [-1, 0, 0], ...disc }]),
    ),
    ...more,
  });

/** What passes through the layer of a tunnel's cells that is nearest to `x`: momentum, and its moment about the axis. */
export function fluxesAt(cells, x) {
  const places = [...new Set(cells.map(({ centre }) => centre[0].toFixed(6)))].map(Number).sort((a, b) => a - b);
  const place = places.reduce((a, b) => (Math.abs(b - x) < Math.abs(a - x) ? b : a));
  const layer = cells.filter(({ centre }) => Math.abs(centre[0] - place) < 1e-5);
  const halfWidth = (axis) => {
    // Each face is as far beyond a centre as the last was before it.
    const centres = [...new Set(cells.map(({ centre }) => centre[axis].toFixed(9)))].map(Number).filter((at) => at > 0);
    return centres.sort((a, b) => a - b).reduce((face, centre) => 2 * centre - face, 0);
  };
  const perVolume = (4 * halfWidth(1) * halfWidth(2)) / layer.reduce((sum, { volume }) => sum + volume, 0);
  const total = (term) => layer.reduce((sum, cell) => sum + perVolume * cell.volume * term(cell), 0);
  return {
    momentum: total((cell) => cell.pressure - air.pressure + cell.density * cell.velocity[0] ** 2),
    swirl: total(({ density, velocity: [u, v, w], centre: [, y, z] }) => density * u * (y * w - z * v)),
  };
}

/** A disc with a thrust coefficient of 0.75, for which momentum theory has a speed of three quarters at the disc. */
export async function loneDisc(directory, { across, direction = 'clockwise', ...options }) {
  const [radius, speed] = [40, 8];
  const solve = await tunnel(directory, { radius, across });
  const disc = {
    name: 'T',
    model: 'induction',
    'outer radius': radius,
    'inner radius': 2,
    'thrust coefficient': 0.75,
    'tip speed ratio': 7,
    'reference point': [-10 * radius, 0, 0],
    'rotation direction': direction,
  };
  // One that is off reads the mean speed over its area.
  const gauge = { ...disc, name: 'gauge', status: 'off', 'reference point': undefined };
  const { cells, last, state } = await solve(windCase(speed, [disc, gauge]), options);
  return {
    state,
    last,
    cells,
    deficit: fluxesAt(cells, -4 * radius).momentum - fluxesAt(cells, 4 * radius).momentum,
    swirl: fluxesAt(cells, 1.2 * radius).swirl,
    atDisc: last.gauge_uref / speed,
  };
}

const polars = {
  'aerofoil cl': [
    [-90, 0],
    [-12, -1.2],
    [12, 1.2],
    [30, 1],
    [90, 0],
  ],
  'aerofoil cd': [
    [-90, 1.8],
    [-12, 0.012],
    [12, 0.012],
    [90, 1.8],
  ],
};
const along = (value) => Array.from({ length: 11 }, (_, k) => [k / 10, value(Math.max(k / 10, 0.15))]);
const toDegrees = 180 / Math.PI;

export const turbine = {
  name: 'T',
  model: 'blade element theory',
  'inner radius': 6,
  'outer radius': 40,
  'blade chord': along((x) => 0.035 - 0.02 * x),
  'blade twist': along((x) => toDegrees * Math.atan(0.9 / (6 * x)) - 7),
  'tip loss correction': 'acos-fit',
  ...polars,
};

export const propeller = {
  name: 'T',
  model: 'blade element propellor',
  'number of blades': 2,
  'inner radius': 0.2,
  'outer radius': 1,
  omega: 100,
  'blade chord': along(() => 0.12),
  'blade twist': along((x) => toDegrees * Math.atan(0.25 / x) + 6),
  'tip loss correction': 'elliptic',
  'tip loss correction radius': 0.8,
  ...polars,
};

function interpolate(table, at) {
  const k = Math.max(
    table.findIndex(([x]) => x >= at),
    1,
  );
  const [[x0, y0], [x1, y1]] = [table[k - 1], table[k]];
  return y0 + ((y1 - y0) * (at - x0)) / (x1 - x0);
}

/** Glauert's theory, on thin annuli. It shares nothing with the solver but the formulas of the tip loss. */
export function bladeElementMomentum(rotor, speed, omega, pitch = 0) {
  const [inner, outer, blades] = [rotor['inner radius'], rotor['outer radius'], rotor['number of blades'] ?? 3];
  const [drives, width, totals] = [rotor.model.endsWith('propellor'), (outer - inner) / 400, { thrust: 0, power: 0 }];
  const sign = drives ? 1 : -1;
  for (let r = inner + width / 2; r < outer; r += width) {
    const x = r / outer;
    const loss = drives
      ? Math.sqrt(1 - (Math.max(x - 0.8, 0) / 0.2) ** 2)
      : (2 / Math.PI) * Math.acos(Math.exp(-63 * (1 - x * x)));
    let [axial, swirl, thrust, force] = [0, 0, 0, 0];
    for (let pass = 0; pass < 300; pass++) {
      const [through, round] = [speed + sign * axial, omega * r - sign * swirl];
      const phi = Math.atan(through / round);
      const alpha = sign * (interpolate(rotor['blade twist'], x) + pitch - toDegrees * phi);
      const lift = loss * interpolate(rotor['aerofoil cl'], alpha);
      const drag = (drives ? loss : 1) * interpolate(rotor['aerofoil cd'], alpha);
      const load = 0.5 * density * (through ** 2 + round ** 2) * blades * outer * interpolate(rotor['blade chord'], x);
      thrust = load * (lift * Math.cos(phi) - sign * drag * Math.sin(phi));
      force = load * (lift * Math.sin(phi) + sign * drag * Math.cos(phi));
      const twiceMassFlow = 4 * Math.PI * r * density * through;
      axial += 0.3 * (thrust / twiceMassFlow - axial);
      swirl += 0.3 * (force / twiceMassFlow - swirl);
    }
    totals.thrust += thrust * width;
    totals.power += force * r * omega * width;
  }
  return totals;
}

/** The solver's loads beside the theory's, at the speed and pitch that the solver ended with. */
export async function againstTheory(directory, rotor, speed, { across, ...options } = {}) {
  const solve = await tunnel(directory, { radius: rotor['outer radius'], across });
  const { last, state, ...result } = await solve(windCase(speed, [rotor]), options);
  return { ...result, state, last, theory: bladeElementMomentum(rotor, speed, last.T_omega, last.T_blade_pitch) };
}
