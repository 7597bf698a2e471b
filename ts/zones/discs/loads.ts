/** The four models of a disc's loads, in SI units. */
import type { BladeRotor, CurveRotor, TipLoss } from '../../config/case.js';
import { lookUp } from '../../support/table.js';
import { degrees } from '../../support/vector.js';
import type { Elements } from './elements.js';

/** Each is positive in its machine's usual work: a turbine's thrust is downwind, and a propeller's upwind. */
export interface Loads {
  /** For each element: its thrust, and its force round the axis. */
  readonly axial: Float64Array;
  readonly tangential: Float64Array;
  readonly thrust: number;
  readonly torque: number;
  readonly omega: number;
  readonly power: number;
}

/** For each element: the flow through the disc, and that along the blades' way. */
export interface Inflow {
  readonly density: number;
  readonly through: Float64Array;
  readonly along: Float64Array;
}

function totalled(elements: Elements, axial: Float64Array, tangential: Float64Array, omega: number): Loads {
  let [thrust, torque] = [0, 0];
  for (let element = 0; element < elements.count; element++) {
    thrust += axial[element];
    torque += tangential[element] * elements.radii[elements.ringOf(element)];
  }
  return { axial, tangential, thrust, torque, omega, power: torque * omega };
}

export const noLoads = (elements: Elements): Loads =>
  totalled(elements, new Float64Array(elements.count), new Float64Array(elements.count), 0);

/** Momentum theory has no answer beyond a thrust coefficient of 1. */
export const inductionFor = (thrustCoefficient: number): number =>
  (1 - Math.sqrt(Math.max(1 - thrustCoefficient, 0))) / 2;

/** The free stream that momentum theory slows to that speed at the disc. */
export function freeStreamFor({ thrustCoefficient }: CurveRotor, atDisc: number): number {
  let [low, high] = [atDisc, 2 * atDisc];
  for (let halving = 0; halving < 54; halving++) {
    const speed = (low + high) / 2;
    if (speed * (1 - inductionFor(lookUp(thrustCoefficient, speed))) > atDisc) high = speed;
    else low = speed;
  }
  return low;
}

export function curveLoads(rotor: CurveRotor, elements: Elements, speed: number, density: number): Loads {
  const { edges, radii, areas, area, sectors, count } = elements;
  const coefficient = lookUp(rotor.thrustCoefficient, speed);
  const [pressure, a] = [0.5 * density * speed ** 2 * coefficient, inductionFor(coefficient)];
  const omega = rotor.tipSpeedRatio ? (lookUp(rotor.tipSpeedRatio, speed) * speed) / edges.at(-1)! : 0;
  const betz = 0.5 * density * (1.5 * speed) ** 3 * area * (16 / 27);
  const power = rotor.power ? lookUp(rotor.power, speed) : betz;
  const stress = (radius: number): number => {
    if (rotor.kind === 'simple') return power / (omega * area * radius);
    const swirl = Math.sqrt(0.25 + a * (1 - a) * (speed / (omega * radius)) ** 2) - 0.5;
    return 2 * density * speed * omega * radius * swirl * (1 - a);
  };
  const [axial, tangential] = [new Float64Array(count), new Float64Array(count)];
  radii.forEach((radius, ring) => {
    axial.fill(pressure * areas[ring], ring * sectors, (ring + 1) * sectors);
    if (omega > 0) tangential.fill(stress(radius) * areas[ring], ring * sectors, (ring + 1) * sectors);
  });
  const loads = totalled(elements, axial, tangential, omega);
  if (rotor.kind === 'simple') return { ...loads, power };
  return rotor.tipSpeedRatio ? loads : { ...loads, power: loads.thrust * speed * (1 - a) };
}

/** Of the share of the radius. */
const tipLosses: Record<TipLoss, (x: number) => number> = {
  none: () => 1,
  elliptic: (x) => Math.sqrt(1 - x ** 2),
  'acos-fit': (x) => (2 / Math.PI) * Math.acos(Math.exp(-63 * (1 - x ** 2))),
  'acos shift-fit': (x) => (2 / Math.PI) * Math.acos(Math.exp(-48 * (1 - x ** 2) - 0.5)),
  'f-fit': (x) => 1 - (2.5 * (1 - x ** 2) ** 0.39) / (2 - x ** 2) ** 64,
};

function tipLossAt({ kind, tipLoss, tipLossFrom }: BladeRotor, x: number): number {
  if (kind === 'turbine' || tipLoss === 'none') return tipLosses[tipLoss](x);
  return tipLosses.elliptic(Math.max(x - tipLossFrom, 0) / (1 - tipLossFrom));
}

/** For each element: a turbine's angle of attack at no pitch, and its dynamic load by the inflow angle's sine and cosine. */
interface Meeting extends Record<'attack' | 'sines' | 'cosines', Float64Array> {
  inflow?: Inflow;
  omega?: number;
}

/** Each answer's arrays are used again for the next. */
export class Blades {
  readonly #axial: Float64Array;
  readonly #tangential: Float64Array;
  readonly #met: Meeting;
  /** For each ring. `planform` is the area of blade in one of its elements. */
  readonly #sections: readonly Record<'twist' | 'loss' | 'planform', number>[];

  constructor(
    readonly rotor: BladeRotor,
    readonly elements: Elements,
  ) {
    const outer = elements.edges.at(-1)!;
    const row = (): Float64Array => new Float64Array(elements.count);
    [this.#axial, this.#tangential, this.#met] = [row(), row(), { attack: row(), sines: row(), cosines: row() }];
    this.#sections = elements.radii.map((radius, ring) => ({
      twist: lookUp(rotor.twist, radius / outer),
      loss: tipLossAt(rotor, radius / outer),
      planform:
        (outer * lookUp(rotor.chord, radius / outer) * rotor.blades * elements.areas[ring]) / (2 * Math.PI * radius),
    }));
  }

  /** With the least and the greatest angle of attack, in degrees. */
  loads(inflow: Inflow, omega: number, pitch: number): Loads & { attack: [number, number] } {
    const [{ rotor, elements }, { attack, sines, cosines }] = [this, this.#meet(inflow, omega)];
    const [axial, tangential, sense] = [this.#axial, this.#tangential, rotor.kind === 'turbine' ? 1 : -1];
    let [least, most] = [Infinity, -Infinity];
    for (let ring = 0, element = 0; ring < this.#sections.length; ring++) {
      const { loss } = this.#sections[ring];
      for (const end = element + elements.sectors; element < end; element++) {
        const angle = sense * (attack[element] - pitch);
        const lift = loss * lookUp(rotor.lift, angle);
        // A propeller's drag has the tip loss too, and acts against its thrust.
        const drag = (sense > 0 ? 1 : -loss) * lookUp(rotor.drag, angle);
        axial[element] = rotor.thrustFactor * (lift * cosines[element] + drag * sines[element]);
        tangential[element] = lift * sines[element] - drag * cosines[element];
        least = Math.min(least, angle);
        most = Math.max(most, angle);
      }
    }
    return Object.assign(totalled(elements, axial, tangential, omega), { attack: [least, most] as [number, number] });
  }

  /** What does not depend on the pitch, which a controller tries many times over. */
  #meet(inflow: Inflow, omega: number): Meeting {
    const [{ density, through, along }, { elements }, met] = [inflow, this, this.#met];
    if (met.inflow === inflow && met.omega === omega) return met;
    Object.assign(met, { inflow, omega });
    for (let element = 0; element < elements.count; element++) {
      const ring = elements.ringOf(element);
      const round = omega * elements.radii[ring] - along[element];
      const speed = Math.sqrt(through[element] ** 2 + round ** 2);
      const isSquare = this.rotor.kind === 'turbine' && round <= 0;
      const load = 0.5 * density * speed * this.#sections[ring].planform;
      met.attack[element] = (isSquare ? 90 : degrees(Math.atan2(through[element], round))) - this.#sections[ring].twist;
      met.sines[element] = load * (isSquare ? speed : through[element]);
      met.cosines[element] = isSquare ? 0 : load * round;
    }
    return met;
  }
}
