import { near, within } from '../checks.js';
import { flyingAerofoil, plunge, plungingAerofoil, theodorsen } from '../problems/movingBodies.js';

export const description =
  'A NACA 0012 at Mach 0.5 and 3°, carried 20 chords through still air, against our own forces on a fixed one in a stream. Then a NACA 0004 that plunges 0.01 chord at Mach 0.1 and ωc/2U = 0.25, with the far field at 50 chords, against Theodorsen (1935): the fourth period, of 48 steps. Both are inviscid.';

const degrees = ([inPhase, ahead]) => (Math.atan2(ahead, inPhase) * 180) / Math.PI;

export async function validate(directory) {
  const { fixed, moving } = await flyingAerofoil(directory, 128, 20);
  const checks = ['Fx', 'Fy', 'Mz'].map((load) =>
    within(`Flown, ${load}`, moving[`body_${load}`], fixed[`body_${load}`], 0.005),
  );
  const exact = theodorsen(plunge);
  const series = [];
  for (const how of ['rigid', 'deforming']) {
    const { lift, history } = await plungingAerofoil(directory, how, { around: 128, steps: 48, periods: 4 });
    checks.push(
      within(`Amplitude of CL, ${how} mesh`, Math.hypot(...lift), Math.hypot(...exact), 0.08),
      near(`Its lead on the height in degrees, ${how} mesh`, degrees(lift), degrees(exact), 5),
    );
    series.push({ label: `A ${how} mesh`, points: history.filter(([periods]) => periods >= 2) });
  }
  const points = series[0].points.map(([periods]) => [
    periods,
    exact[0] * Math.sin(2 * Math.PI * periods) + exact[1] * Math.cos(2 * Math.PI * periods),
  ]);
  series.push({ label: 'Theodorsen', reference: true, points });
  return { checks, figure: { x: { label: 'Periods' }, y: { label: 'CL' }, series } };
}
