// The atmosphere's own stratification is no shock, and no disturbance either.
import t from 'tap';
import { repeatsAlongX, shapedBox } from '../../validation/problems/shapedBoxes.js';
import { dictionary, difference, largest, unsteady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { below } from './support.js';

const material = { gravity: [0, 0, -9.81] };
const winds = ({ cells }) => cells.flatMap(({ velocity }) => velocity);

t.test('shock sensing leaves a smooth wind alone in tall cells', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [2, 1, 3], size: [2000, 1000, 3000], sides: 'ffssss' });
  const initial = { func: ({ location }) => ({ velocity: [location[2] / 300, 0, 0] }) };
  const parameters = dictionary({
    mach: 0,
    material,
    initial,
    BC_1: repeatsAlongX(2000),
    'time marching': unsteady(1, 5),
  });
  const plain = await solve(parameters, { highOrder: { order: 1 } });
  const sensed = await solve(parameters, { highOrder: { order: 1, 'shock sensing': true } });
  below(t, difference(winds(sensed), winds(plain)), 1e-9, 'the change of wind');
});

t.test("a shock is smeared alike at any height, since Euler's equations know no scale of density", async (t) => {
  const tubeAt = async (height) => {
    const bend = ([x, y, z]) => [x, y, z + height];
    const solve = await shapedBox(scratch(t), { cells: [8, 1, 1], size: [1, 0.1, 0.1], sides: 'ssssss', bend });
    const func = ({ location }) => ({ velocity: [location[0] < 0.5 ? 150 : -150, 0, 0] });
    const parameters = dictionary({ mach: 0, material, initial: { func }, 'time marching': unsteady(2e-4, 40) });
    return winds(await solve(parameters, { highOrder: { order: 2, 'shock sensing': true } }));
  };
  below(t, difference(await tubeAt(5000), await tubeAt(0)), 1e-6, 'the change of velocity');
});

t.test('a still atmosphere stays still over a restart from finite volumes', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [2, 1, 3], size: [600, 300, 900], sides: 'ssssss' });
  const until = (time, restart) => {
    const marching = {
      scheme: { name: 'implicit euler' },
      cycles: 3,
      unsteady: { 'total time': time, 'time step': 0.1 },
    };
    return dictionary({ mach: 0, material, restart, 'time marching': marching });
  };
  await solve(until(0.2, false));
  const carried = await solve(until(0.3, true), { highOrder: { order: 2 } });
  below(t, largest(winds(carried)), 1e-8, 'the wind');
});
