import { atMost, near, within } from '../checks.js';
import { bumpedChannel, duct, nozzleShock, porousBlock, radialCascade, swirlingExit } from '../problems/ducts.js';

export const needsData = true;
export const description =
  "Given mass flows through a channel with a bump; the shock in a choked nozzle, against quasi-1D theory; a swirling annulus, against the integral of ρv²/r; a porous block, against Darcy and Forchheimer's formula; and a radial rotor with SA and least-squares gradients, where rothalpy is conserved (nozzle and rotor meshes: SU2 test cases).";

const imbalance = (row, from, to) => Math.abs(1 + row[`${from}_massflow`] / row[`${to}_massflow`]);

export async function validate(directory) {
  const solve = await bumpedChannel(directory);
  const checks = [];
  const ends = {
    inflow: { inlet: { 'mass flow rate': 110, 'total temperature ratio': 1 } },
    outflow: { outlet: { 'mass flow rate': 110 } },
  };
  for (const [name, keys] of Object.entries(ends)) {
    const { last } = await solve(duct(keys));
    checks.push(
      within(
        `Mass flow at the other end of a given ${name} (kg/s)`,
        name === 'inflow' ? last.xmax_massflow : -last.xmin_massflow,
        110,
        1e-3,
      ),
      atMost('Relative imbalance of its two columns', imbalance(last, 'xmin', 'xmax'), 1e-6),
    );
  }
  const [nozzle, swirl, rotor] = [
    await nozzleShock(directory),
    await swirlingExit(directory),
    await radialCascade(directory),
  ];
  checks.push(
    near("The nozzle's shock", nozzle.shock, 0.657, 0.03),
    atMost('Departure from radial equilibrium, over the rise from hub to tip', swirl.imbalance, 0.03),
    within("A porous block's pressure drop, over the formula's", (await porousBlock(directory)).share, 1, 0.01),
    atMost("Relative imbalance of the rotor's mass flows", imbalance(rotor.last, 'inflow', 'outflow'), 1e-6),
    atMost('Change of its mass-averaged rothalpy, over that of (ωr)²/2', Math.abs(rotor.gain), 0.03),
  );
  const series = [
    { label: 'Ours', points: swirl.line.map(({ radius, pressure }) => [radius, pressure]), dots: true },
    { label: 'In equilibrium', points: swirl.line.map(({ radius, balanced }) => [radius, balanced]), reference: true },
  ];
  return { checks, figure: { x: { label: 'Radius at the outflow (m)' }, y: { label: 'Pressure (Pa)' }, series } };
}
