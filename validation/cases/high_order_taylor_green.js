import { within } from '../checks.js';
import { taylorGreenElements } from '../problems/highOrderFlows.js';
import { taylorGreenDns } from '../problems/publishedCurves.js';

export const needsData = true;
export const description =
  'The flow of `taylor_green` at Mach 0.1, on 8³ elements at P3, which have as many nodes as that has cells. There is no subgrid model.';

export async function validate(directory) {
  const [dns, ours] = [taylorGreenDns(), await taylorGreenElements(directory)];
  const at = (points, time) => points.find(([own]) => Math.abs(own - time) < 1e-3)[1];
  const series = [
    { label: 'DNS', points: dns, reference: true },
    { label: 'P3', points: ours, dots: true },
  ];
  return {
    checks: [5, 10].map((time) => within(`Kinetic energy at t = ${time}`, at(ours, time), at(dns, time), 0.05)),
    figure: { x: { label: 't' }, y: { label: 'Kinetic energy' }, series },
  };
}
