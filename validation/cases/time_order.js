import { near } from '../checks.js';
import { observedOrder, timeSchemes, waves } from '../problems/unsteadyFlows.js';

export const description =
  'Sound and a temperature wave in a periodic stream, with 40, 80 and 160 time steps on one mesh. The order is that at which the change between them falls.';

export async function validate(directory) {
  const [densities, checks, series] = [await waves(directory), [], []];
  for (const [label, { order, marching }] of Object.entries(timeSchemes)) {
    const found = await observedOrder(densities, marching, 40);
    checks.push(near(`Order, ${label}`, found.order, order, 0.1));
    series.push({ label, points: found.changes.map((change, k) => [40 * 2 ** k, change]) });
  }
  return {
    checks,
    figure: { x: { label: 'Steps', log: true }, y: { label: 'Change of density (kg/m³)', log: true }, series },
  };
}
