import { within } from '../checks.js';
import { againstTheory, loneDisc, propeller, turbine } from '../problems/discs.js';

export const description =
  'Lone discs in a uniform inviscid stream, with 12 cells across. One with a thrust coefficient of 0.75 is set against momentum theory, and a lightly loaded turbine and propeller against blade-element-momentum theory on 400 annuli. The plot has the speed along the axis of the first, beside that of a vortex cylinder.';

const across = 12;

export async function validate(directory) {
  const checks = [];
  let axis;
  for (const [direction, sense] of Object.entries({ clockwise: -1, anticlockwise: 1 })) {
    const { last, deficit, swirl, atDisc, cells } = await loneDisc(directory, { across, direction });
    axis = cells.filter(({ centre: [x, y, z] }) => Math.abs(x) < 200 && y > 0 && y < 6 && z > 0 && z < 6);
    if (sense < 0)
      checks.push(
        within('Momentum deficit, against the thrust (N)', deficit, last.T_thrust, 0.01),
        within('Speed at the disc, over the stream', atDisc, 0.75, 0.04),
      );
    checks.push(
      within(`Swirl of the wake, ${direction}, against the torque (N m)`, swirl, sense * last.T_torque, 0.05),
    );
  }
  const rotors = { Turbine: [{ ...turbine, 'tip speed limit': 48 }, 8], Propeller: [propeller, 25] };
  for (const [name, [rotor, speed]] of Object.entries(rotors)) {
    const { last, theory } = await againstTheory(directory, rotor, speed, { across });
    checks.push(
      within(`${name}: thrust (N)`, last.T_thrust, theory.thrust, 0.1),
      within(`${name}: power (W)`, last.T_power, theory.power, 0.1),
    );
  }
  const places = Array.from({ length: 101 }, (_, k) => (k - 50) / 10);
  const series = [
    { label: 'Vortex cylinder', points: places.map((x) => [x, 0.75 - (0.25 * x) / Math.hypot(1, x)]), reference: true },
    { label: 'Ours', points: axis.map(({ centre, velocity }) => [centre[0] / 40, velocity[0] / 8]), dots: true },
  ];
  return { checks, figure: { x: { label: 'x / R' }, y: { label: 'Speed over the stream' }, series } };
}
