import { atMost } from '../checks.js';
import { surfaceLayer } from '../problems/wallLaws.js';

export const description =
  'A neutral atmospheric profile, with a roughness length of 0.03 m, blows over 5 km of flat ground under a top at 500 m. It should not change.';

export async function validate(directory) {
  const [checks, series] = [[], []];
  for (const model of ['sa', 'sst']) {
    const { drift, cells, speedAt } = await surfaceLayer(directory, model);
    checks.push(atMost(`Largest relative change of speed above 20 m, ${model}`, drift, 0.05));
    const last = cells.filter(({ centre }) => centre[0] > 4900).sort((a, b) => a.centre[1] - b.centre[1]);
    if (series.length === 0)
      series.push({
        label: 'Given',
        points: last.map(({ centre }) => [speedAt(centre[1]), centre[1]]),
        reference: true,
      });
    series.push({
      label: `After 5 km, ${model}`,
      points: last.map(({ centre, velocity }) => [velocity[0], centre[1]]),
      dots: true,
    });
  }
  return { checks, figure: { x: { label: 'Speed (m/s)' }, y: { label: 'Height (m)' }, series } };
}
