/** The weight of the gas at the nodes, in a form that the polynomials' fluxes balance exactly at rest. */
import type { Device, Field } from '../device/device.js';
import { levelAt } from '../fv/level.js';
import type { GravityProblem } from '../fv/problem.js';
import { vectorAt } from '../support/vector.js';
import { maps } from './linearMaps.js';
import type { Operators } from './operators.js';
import type { SubcellShapes } from './subcells.js';

/** As `FindPulls`: the divergence of the resting gas's pressure, and the part of gravity that it cannot bear. */
export function findNodePulls(
  device: Device,
  operators: Operators,
  { geometry: { cellCentre, cellVolume, faceCentre, faceArea }, areas }: SubcellShapes,
  { atmosphere, temperature, unborne }: GravityProblem,
): Field<3> {
  const pressedOn = (vectors: Float64Array, places: Float64Array, width: number): Field => {
    const field = device.allocate(places.length / 3 + 1, width);
    const pressures = Float64Array.from(
      { length: places.length / 3 },
      (_, row) => temperature * levelAt(atmosphere, vectorAt(places, row)),
    );
    device.upload(
      field,
      vectors.map((area, at) => area * pressures[Math.floor(at / width)]),
    );
    return field;
  };
  const result = device.allocate(cellVolume.length, 3);
  const [from, faces] = [pressedOn(areas, cellCentre, 3 * operators.dimensions), pressedOn(faceArea, faceCentre, 3)];
  operators.apply(maps.divergence, { from, faces, result });
  const pulls = device.download(result);
  cellVolume.forEach((volume, row) => {
    const mass = volume * levelAt(atmosphere, vectorAt(cellCentre, row));
    for (let k = 0; k < 3; k++) pulls[3 * row + k] += mass * unborne[k];
  });
  device.upload(result, pulls);
  return result;
}
