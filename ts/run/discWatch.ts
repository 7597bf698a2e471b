/** The discs' columns of the report, and their lines of the log. */
import type { Note } from '../config/findings.js';
import type { Solution } from '../fv/flowReader.js';
import type { Moment, Observer, Scene } from '../output/observer.js';
import type { Column, ColumnGroup } from '../output/reportColumns.js';
import type { Discs } from '../zones/discs/discs.js';
import type { Rotor } from '../zones/discs/rotor.js';
import { concernsOf, describeRotor } from '../zones/discs/warnings.js';
import { describeDisc, discColumnNames, readingsOf } from '../zones/discs/zone.js';

/** With more discs the log would be too wide to read. */
const mostLogged = 8;
/** Of the loads: where the case sets none, and for a warning at the end. */
const [usualTolerance, notableLag] = [1e-4, 0.01];
const notableRefinement = 0.05;

export class DiscWatch implements ColumnGroup, Observer {
  readonly stage = 'reporting';
  readonly columns: readonly Column[];
  readonly #told = new Set<string>();

  constructor(
    private readonly scene: Scene,
    private readonly discs: Discs,
    private readonly solution: Solution,
    private readonly note: (level: Note['level'], text: string) => void,
  ) {
    this.columns = discs.rotors.flatMap(({ disc }, k) =>
      discColumnNames(disc).map((name, column) => ({ name, logged: k < mostLogged && column === 0 })),
    );
  }

  values(): number[] {
    return this.discs.rotors.flatMap((rotor) => {
      const readings = rotor.readings();
      return readingsOf(rotor.disc).map((reading) => readings[reading]);
    });
  }

  /** Collective. A flow that has met its target is no answer while loads are yet to follow it. */
  get isSettled(): boolean {
    const target = this.scene.settings.marching.convergence;
    return (
      this.discs.unsettled(this.solution.state, target?.columns.length ? target.tolerance : usualTolerance).length === 0
    );
  }

  begin(): void {
    // The discs were described with the case.
  }

  observe({ cycle, last, isSteady }: Moment): void {
    if (!last && cycle !== 1 && cycle % this.scene.settings.report.frequency !== 0) return;
    for (const rotor of this.discs.rotors) {
      if (rotor.disc.isVerbose) this.note('info', `${rotor.disc.name}, cycle ${cycle}: ${describeRotor(rotor)}`);
      // A rotor passes through any angle of attack as it starts, so only the last ones count.
      for (const [kind, text] of concernsOf(rotor)) {
        const key = `${rotor.spread.zone.key} ${kind}`;
        if (last || !(kind === 'polar' || (isSteady && kind === 'attack') || this.#told.has(key)))
          this.#warn(rotor, last ? 'at the last cycle' : `at cycle ${cycle}`, text, key);
      }
    }
    if (!last) return;
    for (const rotor of this.discs.rotors) {
      const change = rotor.loads().omega > 0 ? rotor.refinedShare() - 1 : 0;
      const text = `would have ${Math.abs(100 * change).toFixed(0)} % ${change < 0 ? 'less' : 'more'} thrust on narrower rings. Raise its 'number of segments'`;
      if (Math.abs(change) > notableRefinement) this.#warn(rotor, 'at the last cycle', text);
    }
    if (!isSteady) return;
    for (const rotor of this.discs.unsettled(this.solution.state, notableLag))
      this.#warn(rotor, 'at the last cycle', "has not settled. Run more cycles, or lower its 'update frequency'");
  }

  #warn({ spread: { zone } }: Rotor, when: string, text: string, key = ''): void {
    this.#told.add(key);
    this.note('warning', `${zone.key}: ${when}, ${describeDisc(zone)} ${text}.`);
  }
}
