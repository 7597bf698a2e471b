/** Checks that a mesh's sides let each wind of a rose through. */
import type { Case } from '../../config/case.js';
import { assignBoundaries } from '../../config/zones.js';
import { triangulateFaces } from '../../mesh/triangles.js';
import { patchFinder, summariseZones } from '../../mesh/zones.js';
import { type Problem, throwIfAny } from '../../support/errors.js';
import { cross, dot, norm, subtract, vectorAt } from '../../support/vector.js';
import type { SiteMesh } from '../siteMesh.js';
import { upwindOf } from '../wind.js';

/** The sine of the angle at which a wind may still be said to run along a side. */
const grazing = 0.005;

export function checkSides({ mesh, boundary, ground }: SiteMesh, settings: Case, directions: readonly number[]): void {
  const zones = summariseZones(mesh);
  const { conditions, problems } = assignBoundaries(settings, zones);
  throwIfAny(problems);
  const [[, , lowest], [, , highest]] = ground.bounds;
  const top = highest - 1e-3 * (highest - lowest);
  const outer = [...zones.keys()].filter((k) => zones[k].boundary);
  const patchOf = patchFinder(
    mesh,
    outer.map((k) => zones[k]),
  );
  const faults = outer.flatMap((place, patch): Problem[] => {
    const [condition, { zone, name }] = [conditions[place]!, zones[place]];
    const { type } = condition;
    if (type === 'farfield' || type === 'periodic') return [];
    const fault = (message: string): Problem[] => [
      {
        file: settings.source,
        where: `zone ${name ?? zone}`,
        message,
        remedy: "Make the sides of the domain 'farfield'.",
      },
    ];
    if (type === 'inflow') return fault("an inflow's totals cannot be set to a sector's wind");
    const triangles = triangulateFaces(
      mesh,
      boundary.filter((face) => patchOf(face) === patch),
    );
    const areas = Array.from({ length: triangles.length / 9 }, (_, k) => {
      const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(triangles, 3 * k + corner));
      return cross(subtract(b, a), subtract(c, a));
    });
    // What stops short of the top, such as a building or a cliff, is no side.
    const upright = areas.filter(
      (area, k) => Math.abs(area[2]) <= 0.1 * norm(area) && [2, 5, 8].some((z) => triangles[9 * k + z] >= top),
    );
    const blocked = directions.find((direction) =>
      upright.some((area) => {
        const entering = dot(area, upwindOf(direction)) / norm(area);
        return (type === 'outflow' ? entering : Math.abs(entering)) > grazing;
      }),
    );
    return blocked === undefined ? [] : fault(`a wind from ${blocked}° cannot blow through this ${type} boundary`);
  });
  throwIfAny(faults);
}
