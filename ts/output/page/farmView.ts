/** How the page shows actuator discs: wind turbines from above at their hubs' height, and a propeller from the side. */
import type { Site } from '../../conditions/site.js';
import { type CutPlane, pointingUp } from '../../mesh/planeCut.js';
import type { DiscMark } from '../../page/data.js';
import { add, cross, dot, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import type { Rotor } from '../../zones/discs/rotor.js';

export class FarmView {
  constructor(
    private readonly site: Site,
    private readonly rotors: readonly Rotor[],
  ) {}

  /** Collective. Over ground, the cut follows it at the hubs' mean height. */
  cut(): { plane: CutPlane; caption?: string } {
    const [{ units, mesh, walls }, { disc, axes }] = [this.site, this.rotors[0]];
    if (disc.rotor.kind === 'propeller')
      return { plane: { point: units.solverPosition(disc.centre), normal: pointingUp(axes.first) } };
    const hubs = this.rotors.map((rotor) => units.solverPosition(rotor.disc.centre));
    const plane = { point: scale(hubs.reduce(add), 1 / hubs.length), normal: pointingUp(disc.up) };
    const above = walls.ground(disc.up);
    const height = above ? hubs.reduce((sum, hub) => sum + above(hub), 0) / hubs.length : NaN;
    if (!above || !(height > 0 && height < 10 * disc.outerRadius)) return { plane };
    const heights = new Float64Array(mesh.nodes.length / 3).map(
      (_, node) => above(vectorAt(mesh.nodes, node)) - height,
    );
    return { plane: { ...plane, heights }, caption: `From above, ${Number(height.toPrecision(3))} m over the ground` };
  }

  /** Points that the picture should hold at first: each disc, and its wake for some diameters. */
  surroundings(): Float64Array {
    const points = this.rotors.flatMap(({ disc, axes }) => {
      const centre = this.site.units.solverPosition(disc.centre);
      const ways = [-10, 3].map((radii) => scale(axes.normal, radii));
      ways.push(...[-3, 3].flatMap((radii) => [scale(axes.first, radii), scale(axes.second, radii)]));
      return ways.flatMap((way) => add(centre, scale(way, disc.outerRadius)));
    });
    return Float64Array.from(points);
  }

  /** `flatten` takes a point to the picture. Only a disc that the cut meets has `ends`. */
  marks(plane: CutPlane, flatten: (point: Vector) => number[]): DiscMark[] {
    return this.rotors.map((rotor) => {
      const [{ name, centre: hub, outerRadius }, { power, thrust, uref }] = [rotor.disc, rotor.readings()];
      const [centre, across] = [this.site.units.solverPosition(hub), cross(rotor.axes.normal, plane.normal)];
      const isMet = plane.heights ?? Math.abs(dot(subtract(centre, plane.point), plane.normal)) < outerRadius;
      const ends = [-1, 1].flatMap((side) => flatten(add(centre, scale(across, side * outerRadius))));
      const state = !rotor.disc.isOn ? 'off' : rotor.stowage ? `stowed: ${rotor.stowage}` : '';
      return { name, power, thrust, speed: uref, state, ends: isMet ? ends : undefined };
    });
  }
}
