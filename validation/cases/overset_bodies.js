import { atMost, within } from '../checks.js';
import { aerofoilLifts, cylinderDrags, twoCylinders } from '../problems/oversetBodies.js';

export const description =
  "Bodies on small meshes, over a stretched background that has no wall, against our own results on single meshes. The cylinder is at Re 40. The NACA 0012 is at 6°, Mach 0.2 and Re 3 million, and is solved to six orders with `'cfl': 'auto'`. Two cylinders at Re 40 stand half a diameter apart, on meshes that reach past each other's centres; their reference has meshes that stop short of the other's wall.";

export async function validate(directory) {
  const sizes = [64, 96, 144];
  const drags = [];
  for (const around of sizes) drags.push(await cylinderDrags(directory, around));
  const checks = drags.map(({ single, overset }, k) => within(`CD, ${sizes[k]} cells round`, overset, single, 0.015));
  for (const model of ['sa', 'sst']) {
    const { single, overset, run } = await aerofoilLifts(directory, 128, model);
    const cycles = run.state === 'converged' ? run.report.at(-1).Cycle : Infinity;
    checks.push(within(`CL, ${model}`, overset, single, 0.01), atMost(`Cycles to six orders, ${model}`, cycles, 400));
  }
  const scheme = { limiter: 'none', precondition: true };
  const apart = (await twoCylinders(directory, 96, { scheme, reach: 0.95 })).meshes;
  const crossed = (await twoCylinders(directory, 96, { scheme })).meshes;
  for (const name of ['upper', 'lower'])
    for (const [label, column] of Object.entries({ CD: 'body_Fx', CL: 'body_Fy' }))
      checks.push(
        within(`${label} of the ${name} cylinder`, crossed[name].last[column], apart[name].last[column], 0.015),
      );
  const series = ['single', 'overset'].map((label) => ({
    label,
    points: sizes.map((around, k) => [around, drags[k][label]]),
  }));
  return { checks, figure: { x: { label: 'Cells round the cylinder' }, y: { label: 'CD' }, series } };
}
