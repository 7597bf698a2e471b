import { atLeast, atMost, within } from '../checks.js';
import {
  flutteringAerofoil,
  flutterPoint,
  historyOf,
  oscillation,
  pistonOmega,
  pistonPeriod,
  sprungCylinder,
  sprungPiston,
} from '../problems/sprungBodies.js';
import { dualTime } from '../problems/unsteadyFlows.js';

export const description =
  "Rigid bodies on springs, as `modal model`s in inviscid flow. A piston as heavy as the gas in its tube has the exact acoustic frequency. A cylinder in still air adds the mass that it displaces. A NACA 0004 that pitches and plunges at Mach 0.15 (axis at 0.4 chord, centre of mass at 0.45, mass ratio 20, squared radius of gyration 0.24 semichords², frequency ratio 0.4) is run at 0.9 and 1.1 times the flutter speed of Theodorsen's theory, and its own is interpolated from the two rates of growth.";

export async function validate(directory) {
  const solve = await sprungPiston(directory, 48);
  const histories = [];
  for (const steps of [40, 80, 160])
    histories.push(historyOf((await solve(dualTime(pistonPeriod / steps, 2 * steps, { orders: 6 }))).report));
  const passing = histories.map((history) => history[0.625 * history.length - 1]);
  const checks = [
    within(
      'Piston, rad/s at 80 steps a period',
      (80 * oscillation(histories[1]).omega) / pistonPeriod,
      pistonOmega,
      0.01,
    ),
    atLeast('Piston, order in time', Math.log2((passing[0] - passing[1]) / (passing[1] - passing[2])), 2, 1.8),
  ];
  for (const lightness of [0.25, 0.05]) {
    const { ratio } = await sprungCylinder(directory, { around: 96, steps: 64, lightness });
    checks.push(within(`Cylinder of ${lightness} times the gas's density, frequency over the exact`, ratio, 1, 0.03));
  }
  const [shares, steps, runs] = [[0.9, 1.1], 32, []];
  for (const share of shares) runs.push(await flutteringAerofoil(directory, share, { around: 96, steps, periods: 6 }));
  const [slower, faster] = runs.map(({ growth }) => growth);
  const { speed } = flutterPoint();
  checks.push(
    atMost('Aerofoil, logarithmic growth in a period at 0.9', slower, 0),
    atLeast('The same at 1.1', faster, 0, 0),
    within('Flutter speed over bω of pitch', speed * (0.9 + (0.2 * slower) / (slower - faster)), speed, 0.1),
  );
  const series = runs.map(({ history }, k) => ({
    label: `${shares[k]} of the flutter speed`,
    points: history.map((q, step) => [(step + 1) / steps, q]),
  }));
  return { checks, figure: { x: { label: 'Periods' }, y: { label: 'Coordinate of the pitching mode' }, series } };
}
