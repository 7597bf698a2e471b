import { readFileSync } from 'node:fs';
import { dataPath } from '../../test/helpers/environment.js';
import { atMost, beside, between, within } from '../checks.js';
import { windRow } from '../problems/windRow.js';

export const needsData = true;

export const description =
  "`examples/wind_farm`, by its own commands: the first four turbines of a row at Horns Rev, at 8 m/s, with SST on 195,700 cells and 8 across a disc. The measurements, distributed by DTU Wind Energy, span 5° of wind direction, whose uncertainty fills in their wakes. Van der Laan's k-ε-fP result is for one direction, as ours is. With SST's viscosity limiter left on, the second turbine gives 0.28 of the first.";

const powers = (file) =>
  readFileSync(dataPath(`validation/horns_rev/Hornsrev1_${file}_wd270_InnerRowMean.dat`), 'utf8')
    .split('\n')
    .filter((line) => /^\s*[1-4]\s/.test(line))
    .map((line) => line.trim().split(/\s+/).slice(0, 2).map(Number));

export async function validate(cwd) {
  const began = performance.now();
  const { last, exported } = windRow(cwd);
  const minutes = (performance.now() - began) / 6e4;
  const ours = [1, 2, 3, 4].map((n) => [n, last[`T${n}_power`] / last.T1_power]);
  const [measured, published] = [powers('WFdata'), powers('RANS')];
  return {
    checks: [
      within('First turbine, against its power curve (kW)', last.T1_power / 1e3, 696, 0.1),
      between('Second turbine over the first', ours[1][1], measured[1][1], 0.45, 0.8),
      ...['Third', 'Fourth'].map((name, k) => beside(`${name} over the first`, ours[k + 2][1], measured[k + 2][1])),
      within('Turbines in the WindFarmer file', exported.length - 1, 4, 0),
      atMost('Minutes from the layout to that file', minutes, 15),
    ],
    figure: {
      x: { label: 'Turbine' },
      y: { label: "Power over the first turbine's", range: [0, 1.05] },
      series: [
        { label: 'Measured', points: measured, reference: true, dots: true },
        { label: 'EllipSys3D, k-ε-fP', points: published },
        { label: 'Ours', points: ours },
      ],
    },
  };
}
