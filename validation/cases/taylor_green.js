import { atMost, within } from '../checks.js';
import { taylorGreenDns } from '../problems/publishedCurves.js';
import { taylorGreen, wale } from '../problems/resolvedEddies.js';

export const needsData = true;
export const description =
  "An octant of the Taylor-Green vortex at Re 1600 and Mach 0.08, on 32³ cells between symmetry planes, with WALE. The low-dissipation flux has the sensor NONE and a minimum of 0.05. The reference is the High-Order Workshop's 512³ spectral DNS.";

export async function validate(directory) {
  const dns = taylorGreenDns();
  const low = await taylorGreen(directory, wale);
  const roe = await taylorGreen(directory, { ...wale, scheme: { ...wale.scheme, 'inviscid flux scheme': 'Roe' } });
  const checks = [
    [5, 0.06],
    [10, 0.18],
  ].flatMap(([time, share]) => {
    const [exact, ours, plain] = [dns, low, roe].map((points) => points.find(([at]) => Math.abs(at - time) < 1e-3)[1]);
    return [
      within(`Kinetic energy at t = ${time}`, ours, exact, share),
      atMost(`Its error over plain Roe's at t = ${time}`, Math.abs((ours - exact) / (plain - exact)), 1),
    ];
  });
  const series = [
    { label: 'DNS', points: dns, reference: true },
    { label: 'Roe low diss', points: low, dots: true },
    { label: 'Roe', points: roe, dots: true },
  ];
  return { checks, figure: { x: { label: 't' }, y: { label: 'Kinetic energy' }, series } };
}
