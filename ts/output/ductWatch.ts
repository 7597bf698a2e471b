/** Tells the log of inflows and outflows that do not do as they were asked. */
import type { Boundaries, Entry } from '../conditions/boundaries.js';
import type { Note } from '../config/findings.js';
import type { Throughflow } from '../fv/flowReader.js';
import { brief } from '../support/vector.js';
import type { Moment, Observer, Scene } from './observer.js';

const cyclesBetween = 10;
/** Less than these shares, of the mass that crosses and of the reference's sonic flux, is round-off. */
const [leastShare, leastFlux] = [1e-6, 1e-10];
const rateTolerance = 1e-3;

export class DuctWatch implements Observer {
  readonly stage = 'reporting';
  readonly #ends: { readonly entry: Entry; readonly sum: () => Throughflow; warned: boolean }[];

  constructor(
    private readonly scene: Scene,
    { entries }: Boundaries,
    private readonly note: (level: Note['level'], text: string) => void,
  ) {
    const { flow, mesh } = scene;
    this.#ends = entries
      .filter(({ condition: { type } }) => type === 'inflow' || type === 'outflow')
      .map((entry) => ({
        entry,
        sum: flow.flowThrough(entry.faces.patches.map((k) => mesh.patches[k])),
        warned: false,
      }));
  }

  begin(): void {
    // It writes no file.
  }

  observe({ cycle, last }: Moment): void {
    for (const end of this.#ends) {
      if (!last && (end.warned || cycle % cyclesBetween !== 0)) continue;
      const [{ key, condition, posed }, sums] = [end.entry, end.sum()];
      const { massFlux } = this.scene.units;
      const leaving = sums.mass + sums.enteringMass;
      const [mass, area] =
        condition.type === 'inflow' ? [leaving, sums.leavingArea] : [sums.enteringMass, sums.enteringArea];
      if (mass > leastShare * (leaving + sums.enteringMass) + leastFlux * sums.area) {
        const amount = `${brief(mass * massFlux)} kg/s, on ${((100 * area) / sums.area).toFixed(1)} % of its area`;
        const text = `${key}: reversed flow through this ${condition.type} at cycle ${cycle}: ${amount}`;
        if (last) this.note('warning', `${text}. Check the pressures, or move the boundary away from the eddy.`);
        else this.note('info', text);
        end.warned = true;
      }
      if (last && posed.rate && Math.abs((sums.mass * massFlux) / posed.rate - 1) > rateTolerance) {
        const [found, asked] = [sums.mass * massFlux, posed.rate].map((rate) => brief(Math.sign(posed.rate!) * rate));
        this.note(
          'warning',
          `${key}: ${found} kg/s crosses this ${condition.type}, and not the ${asked} asked for. It is choked, or its Mach number does not suit the flow inside.`,
        );
      }
    }
  }
}
